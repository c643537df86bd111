"""Excel files. .xlsx is streamed by openpyxl, which also shows which cells are percentages."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from lecalc.errors import InputError, refusal
from lecalc.reading import limits
from lecalc.reading.cells import Cell
from lecalc.reading.text import ZIP, tidy

_UNCALCULATED = re.compile(rb"</f>\s*(?:<v\s*/>|<v></v>)?\s*</c>")


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    """The libraries raise many types for a damaged file, and warn of features that they skip."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException:  # a panic in calamine is not an Exception
        raise refusal(
            "this is not an Excel workbook that can be read: it may be damaged, have a password "
            "or be another kind of file. Save it again as .xlsx or .csv.",
            name,
        ) from None


def _part_limit(part: str, most_unpacked: int) -> int:
    if "sharedStrings" in part:
        return limits.WORKBOOK_STRINGS_BYTES
    return (
        most_unpacked
        if re.search("worksheets/|media/|calcChain", part)
        else (limits.WORKBOOK_PART_BYTES)
    )


def _check_package(data: bytes, name: str, most_unpacked: int) -> None:
    """Sizes come from the directory, and zipfile never unpacks more than is declared there."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = package.infolist()
        if sum(part.file_size for part in parts) > most_unpacked or any(
            part.file_size > _part_limit(part.filename, most_unpacked) for part in parts
        ):
            raise refusal(
                "the workbook unpacks to more than the limit "
                f"({most_unpacked // limits.MEGABYTE} MB in all). Save the sheet alone, as CSV.",
                name,
            )
        for part in parts:
            with package.open(part) as stream:
                while part.filename.endswith(".xml") and (chunk := stream.read(limits.MEGABYTE)):
                    _check_xml(chunk, name)


def _check_xml(chunk: bytes, name: str) -> None:
    if b"<!DOCTYPE" in chunk:  # entities can expand past any size that the directory declares
        raise ValueError
    for formula in _UNCALCULATED.finditer(chunk):
        opening = chunk[chunk.rfind(b"<c ", 0, formula.start()) : formula.start()]
        if b't="str"' not in opening and opening:
            raise refusal(
                "the workbook has formulas with no stored result. Open it in a spreadsheet "
                "program and save it again.",
                name,
            )


def _cell(value: Any, number_format: str | None = None) -> Cell:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        if number_format and "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
            return f"{Decimal(repr(value)) * 100:.12f}%"
        if number_format and (shown := re.search("[%‰]", number_format)):  # typed into the format
            return f"{value!r}{shown[0]}"
        return float(value)
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return tidy(str(value)).strip()


def _xlsx_rows(sheet: Any, name: str) -> Iterator[list[Cell]]:
    sheet.reset_dimensions()  # the declared size is often wrong
    rows = sheet.iter_rows()
    while True:
        with _damage_reported(name):
            row = next(rows, None)
            if row is None:
                return
            cells = [_cell(cell.value, cell.number_format) for cell in row]
        yield cells


def workbook_sheets(
    data: bytes, name: str, most_unpacked: int
) -> Iterator[tuple[str, Iterator[list[Cell]]]]:
    """Each visible sheet's name, and its rows from the first."""
    if data.startswith(ZIP):
        with _damage_reported(name):
            _check_package(data, name, most_unpacked)
            import openpyxl

            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                yield sheet.title, _xlsx_rows(sheet, name)
        return
    from python_calamine import CalamineWorkbook

    with _damage_reported(name):
        old_book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for title in old_book.sheet_names:
        with _damage_reported(name):
            rows = old_book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        yield title, ([_cell(value) for value in row] for row in rows)
