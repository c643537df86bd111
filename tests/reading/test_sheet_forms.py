"""Sheets and text as Excel, LibreOffice, Word and other keyboards leave them."""

import csv
import io
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt
from support import TABLES

from lecalc.reading.records import read_records

AWKWARD = Path(__file__).parent / "awkward"
HEADER = "id,age,sex,relative_risk\n"


@pytest.fixture
def batch(lecalc):
    return lambda file: list(csv.DictReader(io.StringIO(lecalc("batch", file).out)))


def written(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def cells_of(file):
    records = read_records(Path(file), lambda heading: heading in ("id", "time", "age"))
    return [records.headings, *(row.cells for row in records.rows)]


def test_days_counted_from_1904(batch):
    book = xlwt.Workbook()
    book.dates_1904 = True
    sheet = book.add_sheet("cases")
    row = {"dob": 31412, "sex": "m", "rr": 2, "valuation_date": "2026-01-01"}
    for column, (heading, value) in enumerate(row.items()):
        sheet.write(0, column, heading)
        sheet.write(1, column, value)
    book.save("mac.xls")
    rows = batch(AWKWARD / "dates-1904.xlsx") + batch("mac.xls")
    assert [float(row["age"]) for row in rows] == [36, 36, 36]


def test_an_error_cell_is_an_error_row(batch):
    good, bad = batch(AWKWARD / "error-cell.xls")
    assert (good["status"], bad["status"]) == ("ok", "error")
    assert "line 3: parity_age: '#REF!'" in bad["error"]


def test_a_percentage_format_in_xls(batch, calc):
    book = xlwt.Workbook()
    sheet = book.add_sheet("cases")
    for column, heading in enumerate(["age", "sex", "percent_of_normal"]):
        sheet.write(0, column, heading)
    for row, (value, shown) in enumerate([(0.44, "0%"), (0.44, "0.0%"), (44, '0"%"')], 1):
        sheet.write(row, 0, 30)
        sheet.write(row, 1, "male")
        sheet.write(row, 2, value, xlwt.easyxf(num_format_str=shown))
    book.save("cases.xls")
    expected = calc(percent_of_normal="44%")["life_expectancy"]
    assert [float(row["life_expectancy"]) for row in batch("cases.xls")] == [expected] * 3


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("suffix", ["ods", "xls"])
def test_what_libreoffice_saves(batch, tmp_path, suffix):
    book = openpyxl.load_workbook(AWKWARD / "dates-1904.xlsx")
    sheet = book.active
    sheet["D1"], sheet["D2"], sheet["D3"], sheet["F1"] = (
        "percent_of_normal",
        0.44,
        "=D2",
        "parity_age",
    )
    sheet["D2"].number_format = sheet["D3"].number_format = "0%"
    sheet.append(["two  spaces", "1990-01-01", "m", 44, "2026-01-01", "=1/0"])
    book.save("cases.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--convert-to", suffix, "cases.xlsx"], check=True)
    *good, bad = batch(f"cases.{suffix}")
    assert [(float(r["age"]), round(float(r["percent_of_normal"]), 6)) for r in good] == [
        (36, 44)
    ] * 2
    assert bad["id"] == "two  spaces"
    assert "line 4: parity_age: '#DIV/0!'" in bad["error"]


def ods(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile("book.ods", "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        table = f'<table:table table:name="One">{rows}</table:table>'
        package.writestr("content.xml", f"<office:body {spaces}>{table}</office:body>")
    return "book.ods"


def ods_row(text, across, down):
    cell = f'<table:table-cell table:number-columns-repeated="{across}"><text:p>{text}</text:p>'
    row = f'<table:table-row table:number-rows-repeated="{down}">'
    return f"{row}{cell}</table:table-cell></table:table-row>"


def test_repeats_in_ods_are_written_out_within_the_limits(lecalc):
    rows = ods_row("id", 1, 1) + ods_row("a", 2, 2) + ods_row("", 16384, 1048576)
    assert cells_of(ods(rows)) == [["id"], ["a", "a"], ["a", "a"]]
    lecalc("tables", ods(ods_row("a", 10**9, 1))).refused("limit")
    lecalc("tables", ods(ods_row("a", 900, 10**9))).refused("limit")


@pytest.mark.parametrize("name", ["Zoë", "René", "Müller", "Françoise", "O’Brien", "Émile"])
def test_mac_roman_is_named_and_windows_1252_is_read(lecalc, batch, name):
    text = f"{HEADER}{name},30,m,2\n"
    lecalc("batch", written("mac.csv", text.encode("mac-roman"))).refused("line 2", "Mac Roman")
    assert batch(written("windows.csv", text.encode("cp1252")))[0]["id"] == name


def test_a_file_from_an_old_mac(lecalc):
    lecalc("batch", AWKWARD / "mac-roman.csv").refused("line 2", "Mac Roman")
    text = f"{HEADER}Muñoz,30,m,2\n".replace("\n", "\r")
    lecalc("batch", written("mac.csv", text.encode("mac-roman"))).refused("line 2", "Mac Roman")


def test_semicolons_in_text_do_not_part_cells():
    assert cells_of(AWKWARD / "semicolon.csv")[:2] == [
        ["time", "died", "grade"],
        ["1", "0", "Moderate; Grade II"],
    ]
    european = written("rates.csv", "Rates, males\nage;qx, per 1000\n0;3,1\n1;0,2\n")
    assert cells_of(european)[:2] == [["age", "qx, per 1000"], ["0", "3,1"]]


def test_words_line_break_in_a_cell_is_a_space(batch):
    assert cells_of(AWKWARD / "vertical-tab.csv")[1] == ["a", "x y", "30", "m", "2"]
    assert [row["status"] for row in batch(AWKWARD / "vertical-tab.csv")] == ["ok"]


def test_excels_escapes_and_full_width_forms_in_a_sheet(batch):
    rows = [
        ["ｉｄ", "Age_x000D_", "sex", "relative_x0020_risk"],
        ["Ａ１_x000B_scan_x1200_，b", "３０", "Ｍ_x000D_", "２．５"],
    ]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save("cases.xlsx")
    clean = batch(written("clean.csv", f"{HEADER}A1 scan_x1200_，b,30,m,2.5"))[0]
    for file in ("cases.xlsx", written("cases.csv", "\n".join(map(",".join, rows)))):
        assert batch(file) == [clean | {"file": file}]


def test_excels_escapes_and_full_width_forms_in_a_case(calc):
    odd = (
        "id: Ａ１_x000D_\nｄｏｂ：１９９０－０１－０１\nsex: Ｍ_x000D_\nmortality_rate:_x000D_\n"
        "  value: １．２％\nvaluation_date: 2026-12-01_x0009_\n"
    )
    clean = "id: A1\ndob: 1990-01-01\nsex: m\nmortality_rate: 1.2%\nvaluation_date: 2026-12-01\n"
    assert calc(odd) == calc(clean)


def test_a_file_with_full_width_digits_in_its_name_is_found_and_verified(lecalc, write_case):
    Path("表１").mkdir()
    shutil.copy(TABLES / "us-2024.csv", "表１/２０２４.csv")
    case = write_case("age: 30\nsex: m\nrelative_risk: 2\ntable: 表１/２０２４.csv\n")
    assert lecalc("report", case, "-o", "report.html").code == 0
    assert lecalc("verify", "report.html").code == 0
