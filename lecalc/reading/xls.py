"""What calamine leaves out of an .xls file: error cells, number formats and the date system.

The layouts are those of Microsoft's [MS-CFB] and [MS-XLS]. A damaged file raises any exception.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from struct import iter_unpack, unpack_from

Place = tuple[int, int]  # row and column, from 0

_END_OF_CHAIN = 0xFFFFFFFA  # and above
_SMALL_STREAM = 4096
_BOF, _EOF, _SHEET, _DATE_MODE, _FORMAT, _STYLE = 0x809, 0x0A, 0x85, 0x22, 0x41E, 0xE0
_NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _FORMULA, _BOOLEAN_OR_ERROR = 0x203, 0x27E, 0xBD, 6, 0x205
_EXCEL_97 = 0x600
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


@dataclass
class SheetMarks:
    from_1904: bool
    errors: dict[Place, str] = field(default_factory=dict)
    formats: dict[Place, str] = field(default_factory=dict)  # only those with % or ‰


def _words(data: bytes) -> list[int]:
    return [word for (word,) in iter_unpack("<I", data[: len(data) // 4 * 4])]


def _chain(sectors: bytes, size: int, following: Sequence[int], at: int) -> bytes:
    parts: dict[int, bytes] = {}
    while at < _END_OF_CHAIN and at not in parts:
        parts[at] = sectors[at * size : (at + 1) * size]
        at = following[at]
    return b"".join(parts.values())


def _workbook_stream(data: bytes) -> bytes:
    size = 1 << unpack_from("<H", data, 30)[0]
    directory_at, _, _, small_table_at, _, more_at, more = unpack_from("<7I", data, 48)
    sectors, table_sectors = data[size:], _words(data[76:512])
    count = len(sectors) // size + 1
    for _ in range(min(more, count)):
        *listed, more_at = _words(sectors[more_at * size : (more_at + 1) * size])
        table_sectors += listed
    following = _words(b"".join(sectors[n * size : (n + 1) * size] for n in table_sectors[:count]))
    directory = _chain(sectors, size, following, directory_at)
    streams: dict[str, tuple[int, int]] = {}
    for name, start, length in iter_unpack("<64s52xII4x", directory[: len(directory) // 128 * 128]):
        title = name.decode("utf-16-le", "replace").partition("\0")[0]
        streams.setdefault(title.lower(), (start, length))
    start, length = streams.get("workbook") or streams["book"]
    if length >= _SMALL_STREAM:
        return _chain(sectors, size, following, start)[:length]
    small_sectors = _chain(sectors, size, following, unpack_from("<I", directory, 116)[0])
    small_table = _words(_chain(sectors, size, following, small_table_at))
    return _chain(small_sectors, 64, small_table, start)[:length]


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """One part's records, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, length = unpack_from("<HH", stream, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _marks(records: Iterator[tuple[int, bytes]], styles: list[str], from_1904: bool) -> SheetMarks:
    marks, shares = SheetMarks(from_1904), {n for n, s in enumerate(styles) if set(s) & {"%", "‰"}}
    for kind, body in records:
        if kind not in (_NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _FORMULA, _BOOLEAN_OR_ERROR):
            continue
        row, column = unpack_from("<HH", body)
        if kind == _BOOLEAN_OR_ERROR and body[7]:
            marks.errors[row, column] = _ERRORS.get(body[6], "#N/A")
        elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
            marks.errors[row, column] = _ERRORS.get(body[8], "#N/A")
        elif shares:
            cells = body[4:-2] if kind == _SHORT_NUMBERS else body[4:6] + bytes(4)
            for offset, (style,) in enumerate(iter_unpack("<H4x", cells)):
                if style in shares:
                    marks.formats[row, column + offset] = styles[style]
    return marks


def sheet_marks(data: bytes) -> Iterator[SheetMarks]:
    """For each sheet, in the workbook's order."""
    stream = _workbook_stream(data)
    unicode = unpack_from("<H", stream, 4)[0] >= _EXCEL_97
    formats, used, starts, from_1904 = {9: "0%", 10: "0.00%"}, [], [], False
    for kind, body in _records(stream, 0):
        if kind == _SHEET:
            starts.append(unpack_from("<I", body)[0])
        elif kind == _DATE_MODE:
            from_1904 = bool(body[0])
        elif kind == _STYLE:
            used.append(unpack_from("<H", body, 2)[0])
        elif kind == _FORMAT:
            encoding = "utf-16-le" if unicode and body[4] & 1 else "cp1252"
            text = body[5 if unicode else 3 :].decode(encoding, "replace")
            formats[unpack_from("<H", body)[0]] = text
    styles = [formats.get(number, "") for number in used]
    for start in starts:
        yield _marks(_records(stream, start), styles, from_1904)
