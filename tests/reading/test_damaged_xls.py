"""An .xls file that is damaged, or far larger than its bytes, is refused and not worked on."""

import io
import struct
from pathlib import Path

import pytest
import xlwt

SECTOR = 512


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def one_case():
    book = xlwt.Workbook()
    sheet = book.add_sheet("cases")
    for column, (heading, value) in enumerate({"age": 30, "sex": "m", "rr": 2}.items()):
        sheet.write(0, column, heading)
        sheet.write(1, column, value)
    return book


def in_small_sectors(data, last_link):
    """The workbook's 40 first small sectors as a chain that ends in `last_link`."""
    (directory,) = struct.unpack_from("<I", data, 48)
    (table,) = struct.unpack_from("<I", data, 76)
    added = len(data) // SECTOR - 1
    changed = bytearray(data) + struct.pack("<128i", *range(1, 40), last_link, *[-1] * 88)
    struct.pack_into("<iI", changed, 60, added, 1)
    struct.pack_into("<i", changed, (table + 1) * SECTOR + 4 * added, -2)
    root = (directory + 1) * SECTOR
    struct.pack_into("<II", changed, root + 116, 0, 4096)
    struct.pack_into("<II", changed, root + 128 + 116, 0, 40 * 64)
    return bytes(changed)


def test_a_workbook_in_small_sectors_is_read(lecalc):
    data = saved(one_case())
    Path("large.xls").write_bytes(data)
    Path("small.xls").write_bytes(in_small_sectors(data, last_link=-2))
    large = lecalc("batch", "large.xls").out
    assert ",ok," in large
    assert lecalc("batch", "small.xls").out.replace("small", "large") == large


def test_a_chain_of_sectors_that_loops_ends(lecalc):
    Path("loop.xls").write_bytes(in_small_sectors(saved(one_case()), last_link=0))
    lecalc("batch", "loop.xls").refused("loop.xls", "may be damaged")


@pytest.mark.parametrize("length", [100, 600, 2400, 5100])
def test_a_file_that_is_cut_short(lecalc, length):
    Path("cut.xls").write_bytes(saved(one_case())[:length])
    lecalc("batch", "cut.xls").refused("cut.xls", "may be damaged")


@pytest.mark.parametrize("value", [1.5, "note"])
def test_far_corners_that_would_fill_the_memory(lecalc, value):
    book = one_case()
    for name in ("one", "two"):
        sheet = book.add_sheet(name)
        sheet.write(0, 0, value)
        sheet.write(65535, 255, value)
    Path("corners.xls").write_bytes(saved(book))
    lecalc("batch", "corners.xls").refused("corners.xls", "20,000,000 cells")
