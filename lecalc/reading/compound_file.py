"""The container of an .xls file, as Microsoft's [MS-CFB] lays it out.

It is a small file system: equal sectors, a table that gives the sector after each, and a directory
of named streams. A damaged file raises any exception, but never loops.
"""

from collections.abc import Sequence
from struct import iter_unpack, unpack_from
from typing import NamedTuple

_END_OF_CHAIN = 0xFFFFFFFA  # and above
_SMALL_STREAM = 4096  # a shorter stream is kept in small sectors, inside the root's stream
_SMALL_SECTOR = 64
_ENTRY_SIZE = 128


class _FileHeader(NamedTuple):
    """Section 2.2. Each `_start` is the number of a sector."""

    sector_shift: int
    directory_start: int
    small_table_start: int
    index_start: int
    index_sectors: int


class _Stream(NamedTuple):
    start: int
    length: int


def _integers(data: bytes) -> list[int]:
    return [number for (number,) in iter_unpack("<I", data[: len(data) // 4 * 4])]


def _sector(sectors: bytes, size: int, number: int) -> bytes:
    return sectors[number * size : (number + 1) * size]


def _chain(sectors: bytes, size: int, following: Sequence[int], start: int) -> bytes:
    parts: dict[int, bytes] = {}
    number = start
    while number < _END_OF_CHAIN and number not in parts:
        parts[number] = _sector(sectors, size, number)
        number = following[number]
    return b"".join(parts.values())


def _sector_table(data: bytes, header: _FileHeader, sectors: bytes, size: int) -> list[int]:
    """The sector that follows each. The header lists the table's start, and an index the rest."""
    in_the_file = len(sectors) // size + 1
    table_sectors = _integers(data[76:512])
    next_index = header.index_start
    for _ in range(min(header.index_sectors, in_the_file)):
        *listed, next_index = _integers(_sector(sectors, size, next_index))
        table_sectors += listed
    parts = [_sector(sectors, size, number) for number in table_sectors[:in_the_file]]
    return _integers(b"".join(parts))


def _streams(directory: bytes) -> dict[str, _Stream]:
    """Section 2.6.1. The root comes first."""
    streams: dict[str, _Stream] = {}
    entries = directory[: len(directory) // _ENTRY_SIZE * _ENTRY_SIZE]
    for padded_name, start, length in iter_unpack("<64s52xII4x", entries):
        name, _, _ = padded_name.decode("utf-16-le", "replace").partition("\0")
        streams.setdefault(name.lower(), _Stream(start, length))
    return streams


def workbook_stream(data: bytes) -> bytes:
    header = _FileHeader(*unpack_from("<30xH16xI8xI4xII", data))
    size = 1 << header.sector_shift
    sectors = data[size:]
    following = _sector_table(data, header, sectors, size)
    streams = _streams(_chain(sectors, size, following, header.directory_start))
    workbook = streams.get("workbook") or streams["book"]
    if workbook.length >= _SMALL_STREAM:
        return _chain(sectors, size, following, workbook.start)[: workbook.length]
    root = next(iter(streams.values()))
    small_sectors = _chain(sectors, size, following, root.start)
    small_following = _integers(_chain(sectors, size, following, header.small_table_start))
    return _chain(small_sectors, _SMALL_SECTOR, small_following, workbook.start)[: workbook.length]
