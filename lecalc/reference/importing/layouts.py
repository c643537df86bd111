"""Finding the tables in a sheet, whatever its layout. Nothing is checked or converted here."""

import re
from dataclasses import dataclass, field
from itertools import takewhile

from lecalc.errors import refusal
from lecalc.reading.names import SEXES, is_sex_heading, normal_name
from lecalc.reading.sheets import Cell, Row, cell_text
from lecalc.reading.text import quoted
from lecalc.reference.importing import labels
from lecalc.reference.importing.labels import AgeLabel

_TITLE_ROWS = 30


@dataclass
class Series:
    """One sex's figures for one period, or for one column of a grid."""

    sheet: str
    title: str
    sex: str | None
    period: str | None
    layout: str  # "columns", "years" (a long table), "grid" or "cohorts" (a grid by year of birth)
    headings: dict[str, str]
    ages: list[AgeLabel] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    cells: dict[str, list[Cell]] = field(default_factory=dict)

    def add(self, line: int, age: AgeLabel, values: dict[str, Cell]) -> None:
        self.ages.append(age)
        self.lines.append(line)
        for measure, value in values.items():
            self.cells.setdefault(measure, []).append(value)


def _at(row: Row, column: int | None) -> Cell:
    return row.cells[column] if column is not None and column < len(row.cells) else ""


def _title(rows: list[Row]) -> str:
    return " ".join(cell_text(cell) for row in rows for cell in row.cells if cell != "")


def _has_figure(cells: list[Cell]) -> bool:
    return any(cell_text(cell)[:1].isdigit() and len(cell_text(cell)) < 25 for cell in cells)


def find_series(rows: list[Row], sheet: str, file: str) -> list[Series]:
    for at, row in enumerate(rows[:_TITLE_ROWS]):
        years = {i: year for i, cell in enumerate(row.cells) if (year := labels.year_label(cell))}
        figures = [cell for cell in row.cells if cell != ""][1:]
        below = rows[at + 1 :]
        title = _title(rows[: at + 1] if labels.is_age_heading(row.cells[0]) else rows[:at])
        if len(years) > 1 and len(years) >= len(figures) and below and min(years):
            return _ages_by_years(below, years, sheet, title, file)
        ages = {i: age for i, cell in enumerate(row.cells) if (age := labels.age_label(cell))}
        if len(ages) > 20 and below:
            return _years_by_ages(below, ages, sheet, title)
        if any(map(labels.is_age_heading, row.cells)) and len(row.cells) > 1:
            return _ColumnLayout(rows, at, sheet, file).series()
    return []


def _grid_series(sheet: str, title: str, year: int) -> Series:
    about = f"{sheet} {title}".lower()
    # The first words name the sheet; a note further on may mention both kinds.
    by_birth = "year of birth" in about or ("cohort" in about[:60] and "period" not in about[:60])
    measure = "mx" if labels.measure_in([about]) == "mx" and "mx" in about else "qx"
    layout = "cohorts" if by_birth else "grid"
    sex = labels.sex_in(sheet) or labels.sex_in(title)
    return Series(sheet, title, sex, str(year), layout, {measure: ""})


def _ages_by_years(
    rows: list[Row], years: dict[int, int], sheet: str, title: str, file: str
) -> list[Series]:
    series = {column: _grid_series(sheet, title, year) for column, year in years.items()}
    for row in rows:
        age = labels.age_label(_at(row, min(years) - 1))
        if age is None and _has_figure(row.cells[min(years) :]):
            raise refusal(f"{quoted(_at(row, min(years) - 1))} is not an age.", file, row.line)
        for column, one in series.items():
            if age and _at(row, column) != "":
                one.add(row.line, age, dict.fromkeys(one.headings, row.cells[column]))
    return [one for one in series.values() if one.ages]


def _years_by_ages(
    rows: list[Row], ages: dict[int, AgeLabel], sheet: str, title: str
) -> list[Series]:
    found = []
    for row in rows:
        if year := labels.year_label(_at(row, min(ages) - 1)):
            one = _grid_series(sheet, title, year)
            for column, age in ages.items():
                one.add(row.line, age, dict.fromkeys(one.headings, _at(row, column)))
            found.append(one)
    return found


class _ColumnLayout:
    """A row an age, under one or more header rows. The sexes may stand side by side or stacked."""

    def __init__(self, rows: list[Row], at: int, sheet: str, file: str) -> None:
        self.sheet, self.file = sheet, file
        self.age_columns = [i for i, c in enumerate(rows[at].cells) if labels.is_age_heading(c)]
        more = list(takewhile(lambda row: not _has_figure(row.cells), rows[at + 1 : at + 3]))
        self.body = rows[at + 1 + len(more) :]
        above = rows[at - 1 : at] if at else []
        grouped = [row for row in above if sum(bool(SEXES.get(c)) for c in row.cells) > 1]
        self.header = [*grouped, rows[at], *more]
        self.title = _title(rows[: at - len(grouped)])
        self.width = max(len(row.cells) for row in self.header)
        names = [normal_name(cell_text(cell)) for cell in rows[at].cells]
        self.sex_column = next((i for i, n in enumerate(names) if is_sex_heading(n)), None)
        self.year_column = next(
            (i for i, name in enumerate(names) if name in ("year", "years", "period")), None
        )

    def blocks(self) -> dict[str | None, dict[str, int]]:
        """The column of each measure, by the sex that stands over it."""
        found: dict[str | None, dict[str, list[int]]] = {}
        over: str | None = None
        for column in range(self.width):
            texts = self.headings(column)
            own = next(filter(None, map(labels.column_sex, texts)), None)
            over = own or over
            measure = labels.measure_in(texts) or (own and labels.measure_in([self.title]))
            if measure and column not in self.age_columns:
                found.setdefault(over, {}).setdefault(measure, []).append(column)
        blocks = {sex: self.one_of_each(block) for sex, block in found.items()}
        return {sex: block for sex, block in blocks.items() if set(block) - {"ex", "to_age"}}

    def one_of_each(self, columns: dict[str, list[int]]) -> dict[str, int]:
        """Two columns of one measure are never chosen between, unless neither is needed."""
        if len(columns.get("lx", [])) > 1:  # Lx is person-years
            survivors = [i for i in columns["lx"] if "Lx" not in " ".join(self.headings(i))]
            columns["lx"] = survivors or columns["lx"]
        block = {measure: places[0] for measure, places in columns.items() if len(places) == 1}
        for measure, places in columns.items():
            names = [quoted(" ".join(self.headings(place))) for place in places]
            if measure in ("qx", "mx") and re.search("excess|relative|ratio", names[0].lower()):
                message = f"the column {names[0]} is not total mortality, which a life table needs."
                raise refusal(message, self.file, self.header[-1].line)
            if len(places) > 1 and (measure == "qx" or not set(block) & {"qx", "mx"}):
                message = f"the columns {' and '.join(names)} each hold {measure}. Keep one."
                raise refusal(message, self.file, self.header[-1].line)
        return block

    def headings(self, column: int) -> list[str]:
        return [cell_text(_at(row, column)) for row in self.header if _at(row, column) != ""]

    def series(self) -> list[Series]:
        return [one for sex, block in self.blocks().items() for one in self.read(sex, block)]

    def read(self, block_sex: str | None, block: dict[str, int]) -> list[Series]:
        first = min(block.values())
        age_column = max((i for i in self.age_columns if i < first), default=self.age_columns[0])
        headings = {measure: " ".join(self.headings(i)) for measure, i in block.items()}
        sex = block_sex or labels.sex_in(self.sheet) or labels.sex_in(self.title)
        period = labels.period_in(self.sheet) or labels.period_in(self.title)
        layout = "columns" if self.year_column is None else "years"
        found: dict[tuple[str | None, str | None], Series] = {}
        for row in self.body:
            values = {measure: _at(row, column) for measure, column in block.items()}
            age = labels.age_label(_at(row, age_column))
            if age is None:
                if self.is_data(row, age_column, values):
                    message = f"{quoted(_at(row, age_column))} is not an age or a band of ages."
                    raise refusal(message, self.file, row.line)
                sex = block_sex or labels.sex_in(_title([row])) or sex
                continue
            if len(row.cells) > self.width and _has_figure(row.cells[self.width :][:1]):
                message = "this row has more cells than the header. Is there a comma in a number?"
                raise refusal(message, self.file, row.line)
            if self.sex_column is not None:
                sex = self.row_sex(row)
            if self.year_column is not None:
                period = self.row_period(row)
            if (sex, period) not in found:
                found[sex, period] = Series(self.sheet, self.title, sex, period, layout, headings)
            found[sex, period].add(row.line, age, values)
        return list(found.values())

    def is_data(self, row: Row, age_column: int, values: dict[str, Cell]) -> bool:
        label = cell_text(_at(row, age_column)).lower()
        footnote = label[:1].isalpha() and len(row.cells) != self.width
        return _has_figure(list(values.values())) and "total" not in label and not footnote

    def row_sex(self, row: Row) -> str:
        cell = cell_text(_at(row, self.sex_column))
        if sex := SEXES.get(cell) or labels.sex_in(cell):
            return sex
        raise refusal(f"the sex {quoted(cell)} is not male or female.", self.file, row.line)

    def row_period(self, row: Row) -> str:
        cell = cell_text(_at(row, self.year_column))
        if period := labels.period_in(cell):
            return period
        raise refusal(f"{quoted(cell)} is not a year or a span of years.", self.file, row.line)
