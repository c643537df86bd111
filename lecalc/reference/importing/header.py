"""Telling a sheet's title, header and body apart, where the table has a row an age."""

import re
from itertools import takewhile
from typing import NamedTuple

from lecalc.reading.cells import Cell, cell_text
from lecalc.reading.names import normal_name
from lecalc.reading.sheets import Row
from lecalc.reference.importing import labels
from lecalc.reference.importing.series import (
    Page,
    cell_at,
    filled,
    has_figure,
    is_figure,
    lines_of,
    text_at,
)

TITLE_ROWS = 60
_HEADER_ROWS = 3  # above the one that heads the ages, and again below it


class Header(NamedTuple):
    title: list[str]
    rows: list[Row]
    body: list[Row]
    age_columns: list[int]

    @property
    def start(self) -> int:
        """Where in the sheet's rows the header starts."""
        return len(self.title)

    def has_age(self, row: Row) -> bool:
        return any(labels.age_label(cell_at(row, column)) for column in self.age_columns)


def letter_of(column: int) -> str:
    return (letter_of(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def same_heading(text: str, typed: str) -> bool:
    return (normal_name(text) or text) == (normal_name(typed) or typed)


def find_header(page: Page, age_column: str | None) -> Header | None:
    """The header above the first row that has an age and a figure."""
    headed: list[tuple[int, list[int]]] = []
    for at, row in enumerate(page.rows[:TITLE_ROWS]):
        for above, columns in reversed(headed):
            if any(_holds_an_age(row, column) for column in columns):
                return _header_at(page, above, columns)
        columns = [
            column
            for column, cell in enumerate(row.cells)
            if (
                same_heading(cell_text(cell), age_column)
                if age_column
                else labels.is_age_heading(cell)
            )
        ]
        if columns:
            headed.append((at, columns))
    lettered = [n for n in range(26 * 27) if letter_of(n) == (age_column or "").upper()]
    return header_over_ages(page, lettered[0]) if lettered else None


def header_over_ages(page: Page, column: int) -> Header | None:
    """The header over a column of ages that has no known heading."""
    for at, row in enumerate(page.rows[:TITLE_ROWS]):
        following = page.rows[at + 1 : at + 3]
        if following and all(_holds_an_age(one, column) for one in [row, *following]):
            if at and len(page.rows[at - 1].cells) > 1:
                return _header_at(page, at - 1, [column])
            return Header(lines_of(page.rows[:at]), [], page.rows[at:], [column])
    return None


def _holds_an_age(row: Row, column: int) -> bool:
    others = row.cells[:column] + row.cells[column + 1 :]
    return bool(labels.age_label(cell_at(row, column))) and has_figure(others)


def _header_at(page: Page, at: int, age_columns: list[int]) -> Header:
    rows, age = page.rows, age_columns[0]
    above = reversed(rows[max(at - _HEADER_ROWS, 0) : at])
    start = at - len(list(takewhile(lambda row: _heads_groups(row, age, page.aligned), above)))
    below = list(takewhile(lambda row: _holds_headings(row, age), rows[at + 1 :]))
    end = at + 1 + min(len(below), _HEADER_ROWS)
    header = Header(lines_of(rows[:start]), rows[start:end], rows[end:], age_columns)
    body = rows[at + 1 + len(below) :]
    if body and (pasted := _pasted(rows[at], below, len(body[0].cells))):
        return header._replace(rows=[*rows[start:at], *pasted], body=body)
    return header


def _heads_groups(row: Row, age: int, aligned: bool) -> bool:
    """Whether a row above the ages' heading is part of the header, and not of the title."""
    texts = filled(row)
    sexes = sum(map(labels.is_sex_label, texts))
    headed = labels.is_age_heading(cell_at(row, age))
    if aligned:  # a title's words may fall anywhere
        return sexes > 1 and sexes + headed == len(texts)
    if sexes > 1 or (headed and len(texts) > 1):
        return True
    measures = sum(len(text) < 100 and labels.measure_in([text]) is not None for text in texts)
    periods = sum(map(labels.is_period, texts))
    symbol = any(len(text) < 20 and labels.symbol_in(text) for text in texts)
    return not cell_at(row, age) and row.cells[0] == "" and (max(measures, periods) > 1 or symbol)


def _holds_headings(row: Row, age: int) -> bool:
    if labels.age_label(cell_at(row, age)):
        return False
    if len(row.cells) <= age + 1 and labels.sex_in(" ".join(filled(row))):
        return False  # it starts one sex's rows
    return all(
        not is_figure(text) or labels.is_period(text) or re.search("[a-z/]", text.lower())
        for text in filled(row)
    )


def _pasted(row: Row, below: list[Row], width: int) -> list[Row] | None:
    """A header copied from a web page, which loses its merged cells and breaks inside cells."""
    sexes = row.cells[1:]
    if not below or not sexes or len(row.cells) > width or (width - 1) % len(sexes):
        return None
    if not all(labels.is_sex_label(cell_text(cell)) for cell in sexes):
        return None
    headings: list[Cell] = [""]
    for part in below:
        headings[-1:] = [f"{headings[-1]} {text_at(part, 0)}".strip(), *part.cells[1:]]
    if len(headings) == width - 1 and labels.measure_in([cell_text(headings[0])]):
        headings.insert(0, "")
    elif len(headings) != width or len(below) > 1:
        return None
    gap: list[Cell] = [""] * ((width - 1) // len(sexes) - 1)
    spread = [row.cells[0], *(cell for sex in sexes for cell in (sex, *gap))]
    return [Row(row.line, spread), Row(below[0].line, headings)]
