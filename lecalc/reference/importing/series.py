"""A table as it was found, before anything in it is checked or converted."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from lecalc.errors import InputError, refusal
from lecalc.reading.cells import Cell, cell_text
from lecalc.reading.sheets import Row
from lecalc.reference.importing.labels import AgeLabel

_FIGURE = re.compile(r"[.,]?[0-9].{0,30}")


class Page(NamedTuple):
    """One sheet of a file."""

    file: str
    name: str
    rows: list[Row]
    sex: str | None  # as its name gives it
    aligned: bool  # cut at spaces, so that each word is a cell

    def refuse(self, message: str, line: int | None = None) -> InputError:
        return refusal(message, self.file + (f", sheet {self.name}" if self.name else ""), line)


@dataclass
class Series:
    """One sex's figures for one period, or for one column of a grid."""

    page: Page
    title: str
    sex: str | None
    period: str | None
    layout: str  # "columns", "years" (a long table), "grid" or "cohorts" (a grid by year of birth)
    headings: dict[str, str]
    places: dict[str, str] = field(default_factory=dict)  # the columns of "age" and each measure
    remarks: list[str] = field(default_factory=list)  # sentences on how it was read
    unused: list[str] = field(default_factory=list)  # columns that might have been the one to use
    ages: list[AgeLabel] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    cell_lines: dict[tuple[int, str], int] = field(default_factory=dict)  # if not the age's own

    def add(self, line: int, age: AgeLabel, values: dict[str, Cell]) -> None:
        self.ages.append(age)
        self.lines.append(line)
        for measure, value in values.items():
            self.cells.setdefault(measure, []).append(value)


def cell_at(row: Row, column: int) -> Cell:
    return row.cells[column] if 0 <= column < len(row.cells) else ""


def text_at(row: Row, column: int) -> str:
    return cell_text(cell_at(row, column))


def filled(row: Row) -> list[str]:
    return [cell_text(cell) for cell in row.cells if cell != ""]


def lines_of(rows: list[Row]) -> list[str]:
    return [" ".join(filled(row)) for row in rows]


def is_figure(cell: Cell) -> bool:
    return bool(_FIGURE.fullmatch(cell_text(cell)))


def has_figure(cells: list[Cell]) -> bool:
    return any(map(is_figure, cells))
