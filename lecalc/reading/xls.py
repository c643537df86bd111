"""What calamine leaves out of an .xls file: error cells, number formats, the date system and size.

xlrd gives these too, but it can loop for ever on a damaged file. The layouts are those of
Microsoft's [MS-XLS], whose names for the records are used. A damaged file raises any exception.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from struct import iter_unpack, unpack_from

from lecalc.reading.compound_file import workbook_stream

Place = tuple[int, int]  # row and column, from 0

_BOF = 0x809
_EOF = 0x0A
_BOUND_SHEET = 0x85
_DATE_1904 = 0x22
_FORMAT = 0x41E
_XF = 0xE0  # a cell style
_NUMBER = 0x203
_RK = 0x27E  # a short number
_MUL_RK = 0xBD  # several short numbers, side by side
_FORMULA = 0x06
_BOOL_ERR = 0x205
_TEXT_CELLS = {0xFD, 0x204, 0xD6}  # LabelSst, Label and RString
_CELLS = {_NUMBER, _RK, _MUL_RK, _FORMULA, _BOOL_ERR, *_TEXT_CELLS}

_EXCEL_97 = 0x600  # the first version with Unicode text
_BUILT_IN_PERCENTAGES = {9: "0%", 10: "0.00%"}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


@dataclass
class SheetMarks:
    from_1904: bool
    errors: dict[Place, str] = field(default_factory=dict)
    formats: dict[Place, str] = field(default_factory=dict)  # only those with % or ‰
    height: int = 0
    width: int = 0


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The kind and body of one part's records, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, length = unpack_from("<HH", stream, at)
        if kind == _BOF:
            depth += 1
        elif kind == _EOF:
            depth -= 1
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _error(kind: int, body: bytes) -> str | None:
    """The error that a cell's record holds, if it holds one."""
    if kind == _BOOL_ERR:
        code, is_error = unpack_from("<6xB?", body)
    elif kind == _FORMULA:
        result_type, code, ending = unpack_from("<6xBxB3xH", body)
        is_error = ending == 0xFFFF and result_type == 2  # any other ending is a number's
    else:
        return None
    return _ERRORS.get(code, "#N/A") if is_error else None


def _styles(kind: int, body: bytes) -> list[int]:
    """The style of each cell in a record."""
    if kind == _MUL_RK:
        return [style for (style,) in iter_unpack("<H4x", body[4:-2])]
    return list(unpack_from("<4xH", body))


def _marks(stream: bytes, start: int, percentages: dict[int, str], from_1904: bool) -> SheetMarks:
    marks = SheetMarks(from_1904)
    for kind, body in _records(stream, start):
        if kind not in _CELLS:
            continue
        row, first_column = unpack_from("<HH", body)
        styles = _styles(kind, body)
        marks.height = max(marks.height, row + 1)
        marks.width = max(marks.width, first_column + len(styles))
        if error := _error(kind, body):
            marks.errors[row, first_column] = error
        for column, style in enumerate(styles, first_column):
            if style in percentages:
                marks.formats[row, column] = percentages[style]
    return marks


def _format_text(body: bytes, version: int) -> str:
    if version < _EXCEL_97:
        return body[3:].decode("cp1252", "replace")
    two_bytes_a_letter = body[4] & 1
    return body[5:].decode("utf-16-le" if two_bytes_a_letter else "cp1252", "replace")


def sheet_marks(data: bytes) -> Iterator[SheetMarks]:
    """For each sheet, in the workbook's order."""
    stream = workbook_stream(data)
    (version,) = unpack_from("<4xH", stream)
    formats = dict(_BUILT_IN_PERCENTAGES)
    format_of_style: list[int] = []
    sheet_starts: list[int] = []
    from_1904 = False
    for kind, body in _records(stream, 0):
        if kind == _BOUND_SHEET:
            sheet_starts += unpack_from("<I", body)
        elif kind == _DATE_1904:
            from_1904 = bool(body[0])
        elif kind == _XF:
            format_of_style += unpack_from("<2xH", body)
        elif kind == _FORMAT:
            (number,) = unpack_from("<H", body)
            formats[number] = _format_text(body, version)
    percentages = {}
    for style, number in enumerate(format_of_style):
        text = formats.get(number, "")
        if "%" in text or "‰" in text:
            percentages[style] = text
    for start in sheet_starts:
        yield _marks(stream, start, percentages, from_1904)
