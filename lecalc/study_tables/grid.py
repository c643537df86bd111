"""A study's figures as rows of text, from what was pasted or from a sheet."""

import re
from pathlib import Path
from typing import NamedTuple

from lecalc.errors import refusal
from lecalc.reading import limits
from lecalc.reading.text import OLD_OFFICE, ZIP, decode, read_bytes

MOST_CELLS = 5000
_CELL = r'(?:"[^"]*"|[(\[][^)\]]*[)\]]|[^{0}])*'
_BY_SPACES = re.compile(
    r"\S+(?: to [0-9]\S*| (?:and|or) (?:over|older)| %| per [0-9,]+)?(?: ?[(\[][^)\]]*[)\]])?"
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


def pasted_rows(text: str, first_line: int, file: str) -> list[Line]:
    lines = [
        (number, line.strip(" "))
        for number, line in enumerate(text.split("\n"), first_line)
        if line.strip(" |:-+\t")  # not blank, and not a rule under the headings
    ]
    if long := next((number for number, line in lines if len(line) > 2000), None):
        raise refusal("this row is longer than the limit of 2,000 characters.", file, long)
    bare = [re.sub(r"[(\[][^)\]]*[)\]]", "", line) for _, line in lines]
    counts = {mark: sum(mark in line for line in bare) for mark in "|\t;,"}
    if bare and "," not in bare[0] and not re.search(r"(?<![0-9]),|,(?![0-9])", "\n".join(bare)):
        counts[","] = 0  # they are inside numbers
    delimiter = next((mark for mark, count in counts.items() if count > len(bare) / 2), " ")
    rows = [Line(number, _split(line, delimiter)) for number, line in lines]
    wide = [row.cells for row in rows if len(row.cells) > 1]
    for end in (0, -1):  # the outer bars of a Markdown table
        for cells in () if any(cells[end] for cells in wide) else wide:
            del cells[end]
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
    return [
        Line(line, [" ".join(cell_text(c).split()) for c in cells + [""] * (width - len(cells))])
        for line, cells in filled[0]
    ]


def as_text(rows: list[Line]) -> str:
    """The rows in a form that `pasted_rows` reads back the same."""
    return "\n".join(" | ".join(cell.replace("|", "/") for cell in row.cells) for row in rows)
