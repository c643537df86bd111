"""The tables in a user's file, and choosing among them."""

import hashlib
import math
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from pathlib import Path

import numpy as np

from lecalc.errors import InputError, Notice, refusal
from lecalc.mortality.life_table import LAST_AGE
from lecalc.reading import limits
from lecalc.reading.sheets import read_sheets
from lecalc.reading.text import quoted, read_bytes
from lecalc.reference.catalogue import TableInfo
from lecalc.reference.importing import labels
from lecalc.reference.importing.figures import SeriesReader, read_projection
from lecalc.reference.importing.layouts import Series, find_series
from lecalc.reference.table import PeriodTable, ProjectedTable, Table

# A column of years that runs this far is a projection, not a series of past periods.
_PROJECTED_BY = 2040
_TOLERANCE = 0.1
# Life expectancy at 65, in years, outside which the units must have been misread.
_PLAUSIBLE_AT_65 = (5, 30)


@dataclass(frozen=True)
class TableFile:
    path: Path
    fingerprint: str
    series: list[Series]

    @classmethod
    def read(cls, path: Path) -> "TableFile":
        data, name = read_bytes(path, limits.TABLE_BYTES, named_in_a_file=True), str(path)
        sheets = read_sheets(
            data, name, most_unpacked=limits.TABLE_UNPACKED_BYTES, most_cells=limits.TABLE_CELLS
        )
        series = [
            one for sheet in sheets for one in find_series(list(sheet.rows), sheet.name, name)
        ]
        if not series:
            raise refusal(
                "no life table was found. It needs a column headed `age` and one headed `qx` "
                "(probability of dying), `mx` (death rate) or `lx` (survivors), or a grid of ages "
                "and calendar years.",
                name,
            )
        if not any(one.sex for one in series):
            for one in series:
                one.sex = labels.sex_in(path.stem)
        return cls(path, hashlib.sha256(data).hexdigest(), series)

    @property
    def sexes(self) -> list[str]:
        """The sexes that the file names; none if it does not say."""
        return [sex for sex in ("male", "female") if any(one.sex == sex for one in self.series)]

    @property
    def periods(self) -> list[str]:
        """Newest first."""
        found = {one.period for one in self.series if one.period and one.layout != "cohorts"}
        return sorted(found, key=lambda period: (period[-4:], period), reverse=True)

    def refuse(self, message: str) -> InputError:
        return refusal(message, str(self.path))

    def table(
        self,
        sex: str,
        period: str | None = None,
        source: str | None = None,
        *,
        condition: bool = False,
    ) -> Table:
        if self.sexes and sex not in self.sexes:
            raise self.refuse(f"this table is for {self.sexes[0]}s, and one for {sex}s is needed.")
        series = [one for one in self.series if not self.sexes or one.sex == sex]
        info = TableInfo(
            id=self.path.name,
            title=self.path.name,
            country=labels.country_in(series[0].title),
            kind="condition" if condition else "period",
            publication=source or "",
            imported=True,
            fingerprint=self.fingerprint,
        )
        if series[0].sex == "both":
            message = f"The table {info.id} is for both sexes together, not for {sex}s."
            info = replace(info, notices=(Notice("table_for_both_sexes", message),))
        elif not self.sexes:
            info = replace(info, reading=("The file does not say which sex it is for.",))
        if period is None and self._is_projection(series):
            return self._projection(info, sex, series)
        return self._period_table(info, sex, self._chosen(series, period), condition)

    def _is_projection(self, series: list[Series]) -> bool:
        return any(one.layout in ("grid", "cohorts") for one in series) or (
            all(one.layout == "years" and len(one.period or "") == 4 for one in series)
            and len(series) > 1
            and int(self.periods[0]) >= _PROJECTED_BY
        )

    def _chosen(self, series: list[Series], period: str | None) -> Series:
        periods = self.periods
        if period is not None and labels.period_in(period) not in periods:
            shown = periods if len(periods) <= 6 else [*periods[:3], "...", periods[-1]]
            has = f"It has: {', '.join(shown)}." if periods else "It names no period."
            raise self.refuse(f"the file has no period {quoted(period)}. {has}")
        wanted = labels.period_in(period) if period else next(iter(periods), None)
        if not period and len(periods) > 1 and int(periods[0][-4:]) > date.today().year:
            raise self.refuse(
                f"the newest period, {wanted}, is in the future. Name one as `period`."
            )
        chosen = [one for one in series if one.period == wanted and one.layout != "cohorts"]
        if len(chosen) != 1:
            sheets = ", ".join(one.sheet for one in chosen if one.sheet)
            raise self.refuse(
                f"more than one table could be meant ({sheets}). Keep one in the file."
                if chosen
                else f"the period {wanted} has no table for this sex."
            )
        return chosen[0]

    def _period_table(self, info: TableInfo, sex: str, series: Series, condition: bool) -> Table:
        figures = SeriesReader(series, str(self.path)).figures(condition=condition)
        end, needed = figures.first_age + len(figures.rates), 60 if condition else 80
        alive = math.exp(-figures.rates.sum())
        if (end < needed and alive > 0.01) or figures.first_age > 100:
            raise self.refuse(
                f"the table covers ages {figures.first_age} to {end - 1}, and must start by 100 "
                f"and reach {needed}. Rates for a few ages go in a case's mortality_schedule."
            )
        published = {age: ex for age, ex in figures.published.items() if age <= LAST_AGE}
        table = PeriodTable.complete(info, sex, figures.first_age, figures.rates, published)
        self._check_plausible(float(table.rates.life_expectancies[65]), figures.reading, condition)
        notices, checked = list(info.notices), "The file has no life expectancies to recompute."
        if "ex" in series.cells and (largest := table.largest_difference()):
            age, gap = largest
            checked = f"Its life expectancies are recomputed within {gap:.3f} years."
            if gap > _TOLERANCE:
                message = (
                    f"In {info.id}, the life expectancy at age {age} is {published[age]:.2f} "
                    f"years, but the death rates give {table.rates.life_expectancies[age]:.2f}. "
                    "The rates were used."
                )
                notices.append(Notice("table_inconsistent", message))
        if end < 95 and alive > 0.01 and not table.growth_fitted:
            message = (
                f"The table {info.id} ends at age {end}, when {alive:.0%} are still alive. "
                "Later rates are assumed to rise by 8.3% a year."
            )
            notices.append(Notice("short_table", message))
        info = replace(
            info,
            period=series.period or "",
            checked=checked,
            reading=(*figures.reading, *info.reading),
            notices=tuple(notices),
        )
        return replace(table, info=info)

    def _projection(self, info: TableInfo, sex: str, series: list[Series]) -> Table:
        if len({(one.layout, one.period) for one in series}) < len(series):
            raise self.refuse("a year appears more than once for this sex. Keep one projection.")
        cells, reading = read_projection(series, str(self.path))
        cells = {(year, age): q for (year, age), q in cells.items() if age <= LAST_AGE}
        ages = sorted({age for _, age in cells})
        if not ages or ages[-1] < 80 or ages[0] > 65 or len(ages) != ages[-1] - ages[0] + 1:
            raise self.refuse(
                "a projection needs every year of age, from 65 or less to 80 or more."
            )
        for earlier, later in pairwise(sorted({year for year, _ in cells})):
            if later != earlier + 1:
                raise self.refuse(f"there is a gap between the years {earlier} and {later}.")
        info = replace(
            info,
            kind="projected",
            checked="The file has no life expectancies to recompute.",
            reading=(*reading, *info.reading),
        )
        table = ProjectedTable.complete(info, sex, np.array([(*at, q) for at, q in cells.items()]))
        first_year = PeriodTable.complete(info, sex, 0, table.grid[0], {})
        self._check_plausible(float(first_year.rates.life_expectancies[65]), reading, False)
        if table.grid[:, -1].min() <= 0:
            raise self.refuse("the oldest age has a year with no deaths, so it cannot be closed.")
        return table

    def _check_plausible(self, years: float, reading: list[str], condition: bool) -> None:
        least, most = _PLAUSIBLE_AT_65
        if years > most or (years < least and not condition):
            raise self.refuse(
                f"the figures give {years:.0f} years of life at age 65, which cannot be right. "
                f"{' '.join(reading)} Put the unit in the heading, such as `qx per 1000` or "
                "`qx (%)`, and give a band's qx for the whole band."
            )
