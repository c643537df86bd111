"""Grids of ages and calendar years, either way round."""

import re

from lecalc.reading.names import is_sex_heading
from lecalc.reading.sheets import Row
from lecalc.reading.text import quoted
from lecalc.reference.importing import labels
from lecalc.reference.importing.series import (
    Page,
    Series,
    cell_at,
    filled,
    has_figure,
    lines_of,
    text_at,
)
from lecalc.reference.picks import Picks

_FEWEST_AGES_ACROSS = 21


def grid_at(page: Page, at: int, picks: Picks) -> list[Series] | None:
    """The grid that this row heads, if it heads one."""
    row, below = page.rows[at], page.rows[at + 1 :]
    if not below:
        return None
    years = {i: year for i, cell in enumerate(row.cells) if (year := labels.year_label(cell))}
    title = lines_of(page.rows[: at + labels.is_age_heading(row.cells[0])])
    if len(years) > 1 and len(years) >= len(filled(row)) - 1 and min(years):
        beside = page.rows[max(at - 1, 0) : at + 2]
        if any(map(_parts_the_sexes, beside[-1:] if page.aligned else beside)):
            return None
        if sum(bool(labels.measure_in([text])) for text in filled(below[0])) > len(years):
            return None  # each year stands over several measures
        return _ages_by_years(_Grid(page, title, picks), below, years)
    ages = {i: age for i, cell in enumerate(row.cells) if (age := labels.age_label(cell))}
    if len(ages) >= _FEWEST_AGES_ACROSS:
        return _years_by_ages(_Grid(page, title, picks), below, ages)
    return None


def _parts_the_sexes(row: Row) -> bool:
    texts = [text for text in filled(row) if len(text) < 40]
    return any(map(is_sex_heading, texts)) or sum(bool(labels.column_sex(t)) for t in texts) > 1


class _Grid:
    def __init__(self, page: Page, title: list[str], picks: Picks) -> None:
        self.page, self.title = page, " ".join(title)
        about = f"{page.name} {self.title}".lower()
        # The first words name the sheet; a note further on may mention both kinds.
        by_birth = "cohort" in about[:60] and "period" not in about[:60]
        self.layout = "cohorts" if by_birth or "year of birth" in about else "grid"
        self.sex = page.sex or labels.title_sex(title)
        probable = re.search("qx|probabilit", about)
        central = "mx" in about or ("central" in about and not probable)
        stated = "mx" if central and labels.measure_in([about]) == "mx" else probable and "qx"
        self.measure = picks.measure or stated or "qx"
        assumed = "The file does not say whether they are qx or mx; `measure` can."
        self.remarks = [] if picks.measure or stated else [assumed]

    def series(self, year: int) -> Series:
        headings = {self.measure: ""}
        return Series(
            self.page, self.title, self.sex, str(year), self.layout, headings, remarks=self.remarks
        )


def _ages_by_years(grid: _Grid, rows: list[Row], years: dict[int, int]) -> list[Series]:
    series = {column: grid.series(year) for column, year in years.items()}
    for row in rows:
        label = cell_at(row, min(years) - 1)
        age = labels.age_label(label)
        if age is None and has_figure(row.cells[min(years) :]):
            raise grid.page.refuse(f"{quoted(label)} is not an age.", row.line)
        for column, one in series.items():
            if age and cell_at(row, column) != "":
                one.add(row.line, age, {grid.measure: row.cells[column]})
    return [one for one in series.values() if one.ages]


def _years_by_ages(grid: _Grid, rows: list[Row], ages: dict[int, labels.AgeLabel]) -> list[Series]:
    found = []
    for row in rows:
        keys = [text_at(row, column) for column in range(min(ages))]
        if year := next(filter(None, map(labels.year_label, reversed(keys))), None):
            one = grid.series(year)
            one.sex = next(filter(None, map(labels.sex_label, keys)), one.sex)
            for column, age in ages.items():
                one.add(row.line, age, {grid.measure: cell_at(row, column)})
            found.append(one)
    return found
