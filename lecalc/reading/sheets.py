"""CSV files, aligned text and workbooks as rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from lecalc.errors import refusal
from lecalc.reading import limits
from lecalc.reading.cells import Cell, cell_text
from lecalc.reading.text import OLD_OFFICE, ZIP, decode

__all__ = ["Cell", "Row", "Sheet", "cell_text", "read_sheets"]

_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_DELIMITERS = "\t;|,"


class Row(NamedTuple):
    line: int
    cells: list[Cell]


class Sheet(NamedTuple):
    """`rows` leaves out blank rows and the empty cells at a row's end, and can be read once."""

    name: str
    rows: Iterator[Row]
    delimiter: str | None = None


def _lines(text: str) -> Iterator[str]:
    return (found[0] for found in _LINE.finditer(text))


def _delimiter(text: str) -> str:
    """The separator that cuts the most lines into the same number of cells; else spaces."""
    sample = [line for line in islice(_lines(text), 200) if line.strip()]

    def score(delimiter: str) -> int:
        try:
            widths = Counter(len(cells) for cells in csv.reader(sample, delimiter=delimiter))
        except csv.Error:
            return 0
        return max((lines for width, lines in widths.items() if width > 1), default=0)

    scores = {delimiter: score(delimiter) for delimiter in _DELIMITERS}
    # Commas also turn up inside numbers and names, so a rarer separator wins a close contest.
    for delimiter, lines in scores.items():
        if lines and lines >= max(len(sample) / 4, max(scores.values()) * 0.6):
            return delimiter
    return " "


def _text_rows(text: str, name: str, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        for number, line in enumerate(_lines(text), 1):
            spaced = re.sub(r"(?<=[0-9]) and (over|older)", "+", line)
            yield Row(number, list(spaced.split(maxsplit=limits.SHEET_COLUMNS)))
        return
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    line_number = 1
    try:
        for cells in reader:
            if reader.line_num > line_number and _swallows_rows(cells, delimiter):
                raise csv.Error("a quotation mark is not closed")
            yield Row(line_number, [cell.strip() for cell in cells])
            line_number = reader.line_num + 1
    except csv.Error as error:
        message = f"this row cannot be read ({error}). Check its quotation marks."
        raise refusal(message, name, line_number) from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines looks like later rows, taken in by a stray quotation mark."""
    return any(
        (cell.endswith("\n") and delimiter in cell) or cell.partition("\n")[2].count(delimiter) > 1
        for cell in cells
        if "\n" in cell and any(character.isdigit() for character in cell)
    )


def _limiter(name: str, most_cells: int) -> Callable[[Iterable[Row]], Iterator[Row]]:
    """Trims rows, and counts cells over all the sheets of one file."""
    total = 0

    def limited(rows: Iterable[Row]) -> Iterator[Row]:
        nonlocal total
        for row in rows:
            cells = row.cells
            total += len(cells)
            while cells and cells[-1] == "":
                cells.pop()
            wide = len(cells) > limits.SHEET_COLUMNS
            if wide or total > most_cells or row.line > limits.SHEET_ROWS:
                raise refusal(
                    f"the file passes the limit of {limits.SHEET_ROWS:,} rows, "
                    f"{limits.SHEET_COLUMNS:,} columns or {most_cells:,} cells.",
                    name,
                    row.line,
                )
            if cells:
                yield row

    return limited


def read_sheets(data: bytes, name: str, *, most_unpacked: int, most_cells: int) -> Iterator[Sheet]:
    """Each sheet of a file. The kind of file is told from its bytes, not from its name."""
    limited = _limiter(name, most_cells)
    if data.startswith((ZIP, OLD_OFFICE)):
        from lecalc.reading.workbooks import workbook_sheets

        for title, rows in workbook_sheets(data, name, most_unpacked):
            yield Sheet(title, limited(Row(line, cells) for line, cells in enumerate(rows, 1)))
        return
    text, _ = decode(data, name)
    if hint := re.match(r'"?sep=(.)"?\n', text):  # Excel's own note of the separator
        delimiter, text = hint[1], text[hint.end() - 1 :]
    else:
        delimiter = _delimiter(text)
    yield Sheet("", limited(_text_rows(text, name, delimiter)), delimiter)
