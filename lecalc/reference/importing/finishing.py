"""From the chosen series to a whole table, with the checks that need the whole of it."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from lecalc.errors import Notice, refusal
from lecalc.mortality.life_table import LAST_AGE
from lecalc.reference.catalogue import TableInfo
from lecalc.reference.importing.projections import read_projection
from lecalc.reference.importing.series import Series
from lecalc.reference.importing.yearly_rates import yearly_rates
from lecalc.reference.table import PeriodTable, ProjectedTable

_TOLERANCE = 0.1  # years, between a published life expectancy and the recomputed one
# Life expectancy at 65, in years, outside which the units must have been misread.
_PLAUSIBLE_AT_65 = (5, 30)
_NOTHING_TO_CHECK = "The file has no life expectancies to recompute."


def _check_plausible(table: PeriodTable, reading: list[str], file: str, *, condition: bool) -> None:
    years = float(table.rates.life_expectancies[65])
    shortest, longest = _PLAUSIBLE_AT_65
    if years > longest or (years < shortest and not condition):
        raise refusal(
            f"the figures give {years:.0f} years of life at age 65, which cannot be right. "
            f"{' '.join(reading)} Put the unit in the heading, such as `qx per 1000` or "
            "`qx (%)`, and give a band's qx for the whole band.",
            file,
        )


def _recomputed(table: PeriodTable, series: Series) -> tuple[str, list[Notice]]:
    """A sentence on how near the file's own life expectancies are, and a warning if far."""
    largest = table.largest_difference()
    if "ex" not in series.cells or largest is None:
        return _NOTHING_TO_CHECK, []
    age, gap = largest
    notices = []
    if gap > _TOLERANCE:
        message = (
            f"In {table.info.id}, the life expectancy at age {age} is {table.published[age]:.2f} "
            f"years, but the death rates give {table.rates.life_expectancies[age]:.2f}. "
            "The rates were used."
        )
        notices.append(Notice("table_inconsistent", message))
    return f"Its life expectancies are recomputed within {gap:.3f} years.", notices


def period_table_from(series: Series, info: TableInfo, sex: str, *, condition: bool) -> PeriodTable:
    file = series.sheet.file
    yearly = yearly_rates(series, condition=condition)
    end = yearly.first_age + len(yearly.rates)
    alive = math.exp(-yearly.rates.sum())
    leaves_survivors = alive > 0.01
    needed = 60 if condition else 80
    if (end < needed and leaves_survivors) or yearly.first_age > 100:
        raise refusal(
            f"the table covers ages {yearly.first_age} to {end - 1}, and must start by 100 "
            f"and reach {needed}. Rates for a few ages go in a case's mortality_schedule.",
            file,
        )
    published = {age: ex for age, ex in yearly.published.items() if age <= LAST_AGE}
    table = PeriodTable.complete(info, sex, yearly.first_age, yearly.rates, published)
    _check_plausible(table, yearly.reading[:1], file, condition=condition)
    checked, notices = _recomputed(table, series)
    if end < 95 and leaves_survivors and not table.growth_fitted:
        message = (
            f"The table {info.id} ends at age {end}, when {alive:.0%} are still alive. "
            "Later rates are assumed to rise by 8.3% a year."
        )
        notices.append(Notice("short_table", message))
    info = replace(
        info,
        period=series.period or "",
        checked=checked,
        reading=(*yearly.reading, *info.reading),
        notices=(*info.notices, *notices),
    )
    return replace(table, info=info)


def _check_no_gaps(cells: dict[tuple[int, int], float], file: str) -> None:
    ages = sorted({age for _, age in cells})
    if not ages or ages[-1] < 80 or ages[0] > 65 or len(ages) != ages[-1] - ages[0] + 1:
        raise refusal("a projection needs every year of age, from 65 or less to 80 or more.", file)
    for earlier, later in pairwise(sorted({year for year, _ in cells})):
        if later != earlier + 1:
            raise refusal(f"there is a gap between the years {earlier} and {later}.", file)


def projection_from(years: list[Series], info: TableInfo, sex: str) -> ProjectedTable:
    file = years[0].sheet.file
    cells, reading = read_projection(years)
    cells = {(year, age): q for (year, age), q in cells.items() if age <= LAST_AGE}
    _check_no_gaps(cells, file)
    info = replace(
        info, kind="projected", checked=_NOTHING_TO_CHECK, reading=(*reading, *info.reading)
    )
    rows = np.array([(year, age, q) for (year, age), q in cells.items()])
    table = ProjectedTable.complete(info, sex, rows)
    first_year = PeriodTable.complete(info, sex, 0, table.grid[0], {})
    _check_plausible(first_year, reading, file, condition=False)
    if table.grid[:, -1].min() <= 0:
        raise refusal("the oldest age has a year with no deaths, so it cannot be closed.", file)
    return table
