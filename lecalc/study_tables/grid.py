"""A study's figures as rows of text, from what was pasted or from a sheet."""

import re
from pathlib import Path
from typing import NamedTuple

from lecalc.errors import refusal
from lecalc.reading import limits
from lecalc.reading.text import OLD_OFFICE, ZIP, decode, read_bytes

MOST_CELLS = 5000
_LONGEST_ROW = 2000
_CELL = r'(?:"[^"]*"|[(\[][^)\]]*[)\]]|[^{0}])*'
_BY_SPACES = re.compile(
    r"\S+(?: to [0-9]\S*| (?:and|or) (?:over|older)| %| per [0-9,]+)?"
    r"(?: ?± ?\S+|(?<=±) \S+)?(?: ?[(\[][^)\]]*[)\]]\S?(?!\S)| ?[(\[][^)\]]*[)\]])?"
)


class Line(NamedTuple):
    number: int
    cells: list[str]


def _split(line: str, delimiter: str) -> list[str]:
    """A separator inside brackets or quotation marks is part of its cell."""
    if delimiter == " ":
        headings = "  " in line and not re.search(r"(^| )[-–0-9.]+%?( |$)", line)
        return re.split(" {2,}", line) if headings else _BY_SPACES.findall(line)
    if delimiter in "|\t":
        return [cell.strip() for cell in line.split(delimiter)]
    cells = re.findall(f"({_CELL.format(delimiter)}){delimiter}", line + delimiter)
    return [cell.strip().strip('"') for cell in cells]


def _delimiter(lines: list[str]) -> str:
    """The first of these marks that most lines have outside brackets, or else a space."""
    bare = [re.sub(r"[(\[][^)\]]*[)\]]", "", line) for line in lines]
    marks = "|\t;"
    comma_in_the_headings = bool(bare) and "," in bare[0]
    comma_outside_a_number = re.search(r"(?<![0-9]),|,(?![0-9])", "\n".join(bare))
    if comma_in_the_headings or comma_outside_a_number:
        marks += ","
    for mark in marks:
        if len([line for line in bare if mark in line]) > len(bare) / 2:
            return mark
    return " "


def _drop_outer_bars(rows: list[Line]) -> None:
    """A Markdown table's rows start and end with a bar, which leaves an empty cell."""
    wide_rows = [row.cells for row in rows if len(row.cells) > 1]
    for end in (0, -1):
        if not any(cells[end] for cells in wide_rows):
            for cells in wide_rows:
                del cells[end]


def pasted_rows(text: str, first_line: int, file: str) -> list[Line]:
    lines = {}
    for number, line in enumerate(text.split("\n"), first_line):
        if not line.strip(" |:-+\t"):  # it is blank, or a rule under the headings
            continue
        lines[number] = line.strip(" ")
        if len(lines[number]) > _LONGEST_ROW:
            message = f"this row is longer than the limit of {_LONGEST_ROW:,} characters."
            raise refusal(message, file, number)
    delimiter = _delimiter(list(lines.values()))
    rows = [Line(number, _split(line, delimiter)) for number, line in lines.items()]
    _drop_outer_bars(rows)
    return rows


def sheet_rows(path: Path) -> list[Line]:
    data, name = read_bytes(path, limits.CASE_BYTES, named_in_a_file=True), str(path)
    if not data.startswith((ZIP, OLD_OFFICE)):
        return pasted_rows(re.sub(r'^"?sep=."?', "", decode(data, name)[0]), 1, name)
    from lecalc.reading.sheets import cell_text, read_sheets

    sheets = read_sheets(
        data, name, most_unpacked=limits.TABLE_UNPACKED_BYTES, most_cells=4 * MOST_CELLS
    )
    filled = [rows for sheet in sheets if (rows := list(sheet.rows))]
    if len(filled) != 1:
        raise refusal(f"there are {len(filled)} sheets with figures. Keep the one table.", name)
    width = max(len(row.cells) for row in filled[0])  # a workbook's row has no end to be short of
    lines = []
    for number, cells in filled[0]:
        texts = [" ".join(cell_text(cell).split()) for cell in cells]
        lines.append(Line(number, texts + [""] * (width - len(texts))))
    return lines


def as_text(rows: list[Line]) -> str:
    """The rows in a form that `pasted_rows` reads back the same."""
    return "\n".join(" | ".join(cell.replace("|", "/") for cell in row.cells) for row in rows)
