"""A batch's rows as CSV, JSON Lines or a workbook, written as they come."""

import codecs
import csv
import io
import json
import re
import tempfile
from collections.abc import Iterable, Sequence
from typing import Any, BinaryIO

from lecalc.reading.text import printable

BatchRows = Iterable[dict[str, Any]]
ROW_FORMATS = ("csv", "jsonl", "xlsx")

_USERS_TEXT = ("file", "id", "error", "table", "report")
_FORMULA = re.compile(r"[\s']*[=+\-@]")
_WIDE = {"file": 28, "id": 20, "error": 30, "table": 18, "warnings": 24, "report": 28}
_NUMBER_FORMATS = {"line": "0", "schema_version": "0", "current_rate": "0.000000"}


def _never_a_formula(text: str) -> str:
    """An apostrophe goes before text that a spreadsheet would take for a formula."""
    if _FORMULA.match(text):
        return "'" + printable(text)
    return printable(text)


def write_csv(stream: BinaryIO, columns: Sequence[str], rows: BatchRows) -> None:
    writer = csv.writer(codecs.getwriter("utf-8")(stream, "replace"), lineterminator="\n")
    writer.writerow(columns)
    guarded = [index for index, column in enumerate(columns) if column in _USERS_TEXT]
    for row in rows:
        cells = [row[column] for column in columns]
        for index in guarded:
            if text := cells[index]:
                cells[index] = _never_a_formula(text)
        writer.writerow(cells)


def write_jsonl(stream: BinaryIO, columns: Sequence[str], rows: BatchRows) -> None:
    for row in rows:
        values = {column: row.get(column) for column in columns}
        stream.write(json.dumps(values, allow_nan=False).encode() + b"\n")


def as_cell_text(text: str) -> str:
    """XlsxWriter takes a string wrapped in <r> tags for its own XML."""
    if text.startswith("<r>") and text.endswith("</r>"):
        return printable(text) + " "
    return printable(text)


def _write_headings(book: Any, sheet: Any, columns: Sequence[str]) -> None:
    heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#EEEEEE"})
    for index, column in enumerate(columns):
        usual = "#,##0" if "present_value" in column else "0.00"
        style = book.add_format({"num_format": _NUMBER_FORMATS.get(column, usual)})
        sheet.set_column(index, index, _WIDE.get(column, max(len(column) + 3, 10)), style)
        sheet.write_string(0, index, column, heading)
    sheet.freeze_panes(1, 2)


def _write_results(book: Any, columns: Sequence[str], rows: BatchRows) -> None:
    sheet = book.add_worksheet("Results")
    _write_headings(book, sheet, columns)
    failed = book.add_format({"font_color": "#B00020"})
    number = 0
    for number, row in enumerate(rows, 1):
        style = failed if row["error"] else None
        for index, column in enumerate(columns):
            cell = row[column]
            if isinstance(cell, str):
                sheet.write_string(number, index, as_cell_text(cell), style)
            elif cell is not None:
                sheet.write_number(number, index, cell)
    sheet.autofilter(0, 0, number, len(columns) - 1)


def write_xlsx(stream: BinaryIO, columns: Sequence[str], rows: BatchRows) -> None:
    import xlsxwriter

    packed = io.BytesIO()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": scratch})
        _write_results(book, columns, rows)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
    stream.write(packed.getbuffer())


WRITERS = {"csv": write_csv, "jsonl": write_jsonl, "xlsx": write_xlsx}
