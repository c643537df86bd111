"""OpenDocument sheets. Calamine would drop their percent signs and show an error as a blank."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import repeat
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from lecalc.reading import limits
from lecalc.reading.cells import Cell, workbook_cell

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_NUMBER_FORMATS = {"float": None, "currency": None, "percentage": "%"}
_GAPS = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}

# A row's cells with how often each repeats, and how often the row does.
_Run = tuple[list[tuple[Cell, int]], int]


def _text(element: Element) -> str:
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return _GAPS.get(element.tag, element.text or "") + inner


def _cell(element: Element, from_1904: bool) -> Cell:
    kind = element.get(f"{_OFFICE}value-type", "")
    shown = "\n".join(map(_text, element.findall(f"{_TEXT}p")))
    if kind in _NUMBER_FORMATS and not re.match("#[A-Z]|Err:", shown):
        typed_sign = f'"{shown[-1]}"' if shown.endswith(("%", "‰")) else None
        value = float(element.attrib[f"{_OFFICE}value"])
        return workbook_cell(value, _NUMBER_FORMATS[kind] or typed_sign, from_1904)
    if kind == "date":
        return date.fromisoformat(element.attrib[f"{_OFFICE}date-value"][:10])
    if kind == "boolean":
        return element.attrib[f"{_OFFICE}boolean-value"]
    if not kind and not element.findall(f"{_TEXT}p") and element.get(f"{_TABLE}formula"):
        return "#N/A"  # a formula with no stored result
    return workbook_cell(shown, None, from_1904)


def _run(row: Element, from_1904: bool) -> _Run:
    cells = [
        (_cell(cell, from_1904), int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        for cell in row
    ]
    while cells and cells[-1][0] == "":
        cells.pop()
    return cells, int(row.get(f"{_TABLE}number-rows-repeated", 1))


def _rows(runs: list[_Run]) -> Iterator[list[Cell]]:
    """Repeats are written out only to just past the limits, which the caller enforces."""
    while runs and not runs[-1][0]:
        runs.pop()
    for cells, times in runs:
        row: list[Cell] = []
        for cell, count in cells:
            row += repeat(cell, min(count, max(limits.SHEET_COLUMNS + 1 - len(row), 1)))
        for _ in range(times):
            yield row.copy()


def ods_sheets(content: IO[bytes]) -> list[tuple[str, Iterator[list[Cell]]]]:
    """Each visible sheet's name and rows, from the package's content.xml."""
    sheets, hidden, from_1904 = [], set(), False
    runs: list[_Run] = []
    for _, element in iterparse(content):
        if element.tag == f"{_TABLE}table-row":
            runs.append(_run(element, from_1904))
            element.clear()
        elif element.tag == f"{_TABLE}null-date":
            from_1904 = element.get(f"{_TABLE}date-value", "").startswith("1904")
        elif element.tag == f"{_STYLE}style":
            if any(part.get(f"{_TABLE}display") == "false" for part in element):
                hidden.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table":
            if element.get(f"{_TABLE}style-name") not in hidden:
                sheets.append((element.get(f"{_TABLE}name", ""), _rows(runs)))
            runs = []
    return sheets
