"""A sheet with a header and a record a row: cases, a study's subjects, bands of ages."""

from collections.abc import Callable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from lecalc.errors import refusal
from lecalc.reading import limits
from lecalc.reading.names import normal_name
from lecalc.reading.numbers import DecimalMark, decimal_mark
from lecalc.reading.sheets import Row, Sheet, cell_text, read_sheets
from lecalc.reading.text import read_bytes

_TITLE_ROWS = 30
_SAMPLE_ROWS = 500


class Records(NamedTuple):
    name: str
    header_line: int
    headings: list[str]
    rows: Iterator[Row]
    decimal_mark: DecimalMark


class _Candidate(NamedTuple):
    """A sheet that might be the one that is meant."""

    known_headings: int
    records: Records


def _count_known(row: Row, known: Callable[[str], bool]) -> int:
    return sum(known(cell_text(cell)) for cell in row.cells if cell != "")


def _candidate(sheet: Sheet, name: str, known: Callable[[str], bool]) -> _Candidate | None:
    """The header is the first row with the most known headings, and if possible several cells."""
    sample = list(islice(sheet.rows, _SAMPLE_ROWS))
    if not sample:
        return None
    header = max(
        sample[:_TITLE_ROWS], key=lambda row: (_count_known(row, known), len(row.cells) > 1)
    )
    body = sample[sample.index(header) + 1 :]
    mark = None
    if sheet.delimiter:  # a workbook's numbers are not text
        mark = decimal_mark(cell for row in body for cell in row.cells)
    rows = (row for row in chain(body, sheet.rows) if row.cells != header.cells)
    headings = [cell_text(cell) for cell in header.cells]
    return _Candidate(_count_known(header, known), Records(name, header.line, headings, rows, mark))


def _is_wanted(sheet: Sheet, sheet_name: str | None) -> bool:
    if not sheet_name or not sheet.name:  # a text file's one sheet has no name
        return True
    return normal_name(sheet_name) == normal_name(sheet.name)


def parse_records(
    data: bytes, name: str, known: Callable[[str], bool], sheet_name: str | None = None
) -> Records:
    """The one sheet whose header has headings that are `known`."""
    sheets = read_sheets(
        data, name, most_unpacked=limits.SHEET_UNPACKED_BYTES, most_cells=limits.SHEET_CELLS
    )
    titles = []
    found = {}
    for sheet in sheets:
        titles.append(sheet.name)
        if not _is_wanted(sheet, sheet_name):
            continue
        if candidate := _candidate(sheet, name, known):
            found[sheet.name] = candidate
    if not found and sheet_name:
        message = f"there is no sheet '{sheet_name}' with rows. It has: {', '.join(titles)}."
        raise refusal(message, name)
    if not found:
        raise refusal("the file has no rows.", name)
    best = max(candidate.known_headings for candidate in found.values())
    enough = min(best, 2)
    likely = [title for title, candidate in found.items() if candidate.known_headings >= enough]
    if best > 0 and len(likely) > 1:
        message = f"more than one sheet could be meant ({', '.join(likely)}). Pick with --sheet."
        raise refusal(message, name)
    return found[likely[0]].records


def read_records(
    path: Path, known: Callable[[str], bool], sheet_name: str | None = None
) -> Records:
    return parse_records(read_bytes(path, limits.SHEET_BYTES), str(path), known, sheet_name)
