"""One sex's mortality table, and the rates that it gives a person."""

from dataclasses import dataclass, field

import numpy as np

from lecalc.mortality.completion import PERIOD_GROWTH, PROJECTION_GROWTH, fitted_growth, with_tail
from lecalc.mortality.life_table import LAST_AGE, Floats, probability_to_rate
from lecalc.mortality.methods import Reference
from lecalc.reference.catalogue import TableInfo


class OutsideTableError(Exception):
    """The table has no rates for this person. The message is written for the user."""


class OutsideYearsError(OutsideTableError):
    """The valuation date is at fault."""


@dataclass(frozen=True, eq=False)
class MortalityTable:
    """Published for ages `first_age` to `last_age`; later rates grow by `growth` a year."""

    info: TableInfo
    sex: str
    first_age: int
    last_age: int
    growth: float

    def reference(self, age: int, year: int) -> Reference:
        """The rates for someone of this whole age in this calendar year."""
        raise NotImplementedError

    def check_age(self, age: float) -> None:
        if age < self.first_age:
            raise OutsideTableError(
                f"{self.info.id} starts at age {self.first_age}, and rates are needed from age "
                f"{int(age)}. Use a table that covers that age."
            )


@dataclass(frozen=True, eq=False)
class PeriodTable(MortalityTable):
    rates: Reference
    published: dict[int, float] = field(default_factory=dict)  # life expectancies by age
    growth_fitted: bool = False

    @classmethod
    def complete(
        cls, info: TableInfo, sex: str, first_age: int, rates: Floats, published: dict[int, float]
    ) -> "PeriodTable":
        """From single-year rates that start at `first_age`. No open-ended row is among them."""
        known = np.concatenate([np.full(first_age, rates[0]), rates])[: LAST_AGE + 1]
        last_age = len(known) - 1
        closing = [age for age in (last_age + 1, last_age) if age in published]
        fitted = fitted_growth(known, closing[0], published[closing[0]]) if closing else None
        growth = fitted or PERIOD_GROWTH
        reference = Reference.from_rates(with_tail(known, growth))
        return cls(info, sex, first_age, last_age, growth, reference, published, bool(fitted))

    def reference(self, age: int, year: int) -> Reference:
        self.check_age(age)
        return self.rates

    def largest_difference(self) -> tuple[int, float] | None:
        """Where the recomputed life expectancy is furthest from the published one, to age 100."""
        computed = self.rates.life_expectancies
        gaps = {age: abs(computed[age] - ex) for age, ex in self.published.items() if age <= 100}
        return max(gaps.items(), key=lambda gap: gap[1]) if gaps else None


@dataclass(frozen=True, eq=False)
class ProjectedTable(MortalityTable):
    """Rates by calendar year (rows, from `first_year`) and age (columns, from 0)."""

    grid: Floats
    first_year: int
    last_year: int  # the last that is published for every age
    first_rows: Floats  # the row at which each age is first published
    _cohorts: dict[tuple[int, int], Reference] = field(default_factory=dict)

    @classmethod
    def complete(cls, info: TableInfo, sex: str, cells: Floats) -> "ProjectedTable":
        """From rows of year, age and qx. An unpublished year takes that age's last before."""
        years, ages = cells[:, :2].astype(int).T
        first_year, first_age = int(years.min()), int(ages.min())
        grid = np.full((years.max() - first_year + 1, ages.max() + 1), np.nan)
        grid[years - first_year, ages] = probability_to_rate(cells[:, 2])
        grid[:, :first_age] = grid[:, [first_age]]
        known = ~np.isnan(grid)
        first_rows = known.argmax(axis=0)
        latest = np.maximum.accumulate(np.where(known, np.arange(len(grid))[:, None], -1))
        filled = np.take_along_axis(grid, np.maximum(latest, first_rows), axis=0)
        last_year = first_year + int(latest[-1].min())
        return cls(
            info, sex, first_age, grid.shape[1] - 1, PROJECTION_GROWTH,
            filled, first_year, last_year, first_rows.astype(float),
        )  # fmt: skip

    def reference(self, age: int, year: int) -> Reference:
        self.check_age(age)
        if not self.first_year <= year <= self.last_year:
            way = "set `period` to one of its years" if self.info.imported else "use `table: uk`"
            raise OutsideYearsError(
                f"a valuation in {year} is outside the projection {self.info.id}, which covers "
                f"{self.first_year} to {self.last_year}. Change valuation_date, or {way}."
            )
        born = year - age
        if (born, year) not in self._cohorts:
            ages = np.arange(self.last_age + 1)
            rows = np.clip(born + ages - self.first_year, 0, len(self.grid) - 1)
            today = Reference.from_rates(with_tail(self.grid[year - self.first_year], self.growth))
            self._cohorts[born, year] = Reference.from_rates(
                with_tail(self.grid[rows, ages], self.growth), today, age
            )
        if self.first_rows.any():
            rows = born + np.arange(self.last_age + 1) - self.first_year
            if (rows < self.first_rows)[age:].any():
                raise OutsideTableError(f"{self.info.id} has no rates for people born in {born}.")
        return self._cohorts[born, year]
