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
from lecalc.reading.names import normal_name
from lecalc.reading.text import quoted, read_bytes, tidy
from lecalc.reference.catalogue import TableInfo
from lecalc.reference.importing import labels
from lecalc.reference.importing.advice import listed, may_hold_a_table, no_table
from lecalc.reference.importing.figures import SeriesReader
from lecalc.reference.importing.layouts import find_series, read_pages
from lecalc.reference.importing.projections import read_projection
from lecalc.reference.importing.series import Page, Series
from lecalc.reference.picks import UNAIDED, Picks
from lecalc.reference.table import MortalityTable, PeriodTable, ProjectedTable

# A column of years that runs this far is a projection, not a series of past periods.
_PROJECTED_BY = 2040
_TOLERANCE = 0.1
# Life expectancy at 65, in years, outside which the units must have been misread.
_PLAUSIBLE_AT_65 = (5, 30)


def _picked_pages(pages: list[Page], sheet: str | None, file: str) -> list[Page]:
    if not pages:
        raise refusal("the workbook has no visible sheet.", file)
    if sheet is None:
        return pages
    if not pages[0].name:
        raise refusal("this file is text, and has no sheets. Leave `sheet` out.", file)
    picked = [page for page in pages if page.name == sheet] or [
        page for page in pages if normal_name(page.name) == normal_name(sheet)
    ]
    if not picked:
        raise refusal(f"there is no sheet {quoted(sheet)}. It has: {_sheets(pages)}.", file)
    return picked


def _sheets(pages: list[Page]) -> str:
    return listed(list(dict.fromkeys(page.name for page in pages)), 60)


@dataclass(frozen=True)
class TableFile:
    path: Path
    fingerprint: str
    series: list[Series]
    picks: Picks
    unread: list[Page]

    @classmethod
    def read(cls, path: Path, picks: Picks = UNAIDED, *, condition: bool = False) -> "TableFile":
        data, name = read_bytes(path, limits.TABLE_BYTES, named_in_a_file=True), str(path)
        pages = _picked_pages(read_pages(data, name), picks.sheet, name)
        found = [find_series(page, picks) for page in pages]
        series = [one for in_page in found for one in in_page]
        if not series:
            raise refusal(no_table(pages, picks, "condition_table" if condition else "table"), name)
        if not any(one.sex for one in series):
            for one in series:
                mixed = not picks.column and labels.names_both_sexes(one.title)
                one.sex = labels.sex_in(path.stem) or ("both" if mixed else None)
        unread = [page for page, in_page in zip(pages, found, strict=True) if not in_page]
        return cls(path, hashlib.sha256(data).hexdigest(), series, picks, unread)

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
    ) -> MortalityTable:
        if self.sexes and sex not in self.sexes:
            raise self.refuse(f"this table is for {self.sexes[0]}s, and one for {sex}s is needed.")
        series = [one for one in self.series if not self.sexes or one.sex == sex]
        info = TableInfo(
            id=tidy(self.path.name),
            title=self.path.name,
            country=labels.country_in(series[0].title),
            kind="condition" if condition else "period",
            publication=source or "",
            imported=True,
            fingerprint=self.fingerprint,
        )
        projected = period is None and self._is_projection(series)
        series = series if projected else [self._chosen(series, period)]
        if series[0].sex == "both":
            one_sex = f"{sex}s" if sex in ("male", "female") else "one"
            message = f"The table {info.id} is for both sexes together, not for {one_sex}."
            info = replace(info, notices=(Notice("table_for_both_sexes", message),))
        elif not self.sexes:
            info = replace(info, reading=("The file does not say which sex it is for.",))
        info = self._with_leftovers(info, series[0])
        if projected:
            return self._projection(info, sex, series)
        return self._period_table(info, sex, series[0], condition)

    def _with_leftovers(self, info: TableInfo, used: Series) -> TableInfo:
        """Figures that might have been meant are named; with a warning, unless the user chose."""
        names = [f"the column {name}" for name in used.unused]
        if len(self.sexes) < 2:
            others = self.unread + [one.page for one in self.series if self.sexes and not one.sex]
            sheets = {page.name: page for page in others if page is not used.page}
            names += [
                f"the sheet {quoted(n)}" for n, page in sheets.items() if may_hold_a_table(page)
            ]
        if not names:
            return info
        info = replace(info, reading=(*info.reading, f"Not used: {listed(names, 6)}."))
        if self.picks.column:
            return info
        message = (
            f"In {info.id}, figures that could be the other sex's, or the same measure again, were "
            f"not used: {listed(names, 6)}. Name what to use with `column` or `sheet`."
        )
        return replace(info, notices=(*info.notices, Notice("table_figures_unused", message)))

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
        if not chosen:
            raise self.refuse(f"the period {wanted} has no table for this sex.")
        if len(chosen) > 1:
            raise self._several("more than one table could be meant", chosen)
        return chosen[0]

    def _several(self, cause: str, series: list[Series]) -> InputError:
        pages = [one.page for one in series]
        if all(page is pages[0] for page in pages):
            return self.refuse(f"{cause}. Give the heading or letter of one column as `column`.")
        return self.refuse(f"{cause}. Give one of these as `sheet`: {_sheets(pages)}.")

    def _period_table(
        self, info: TableInfo, sex: str, series: Series, condition: bool
    ) -> MortalityTable:
        figures = SeriesReader(series).figures(condition=condition)
        end, needed = figures.first_age + len(figures.rates), 60 if condition else 80
        alive = math.exp(-figures.rates.sum())
        if (end < needed and alive > 0.01) or figures.first_age > 100:
            raise self.refuse(
                f"the table covers ages {figures.first_age} to {end - 1}, and must start by 100 "
                f"and reach {needed}. Rates for a few ages go in a case's mortality_schedule."
            )
        published = {age: ex for age, ex in figures.published.items() if age <= LAST_AGE}
        table = PeriodTable.complete(info, sex, figures.first_age, figures.rates, published)
        self._check_plausible(
            float(table.rates.life_expectancies[65]), figures.reading[:1], condition
        )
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

    def _projection(self, info: TableInfo, sex: str, series: list[Series]) -> MortalityTable:
        if len({(one.layout, one.period) for one in series}) < len(series):
            raise self._several("a year appears more than once for this sex", series)
        cells, reading = read_projection(series)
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
