"""Life tables in every layout. The small files are made here from the bundled figures."""

import math
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest
import xlwt
from pytest import approx
from support import OFFICIAL, TABLES, codes, html_text, needs_official_files, rows_of

from lecalc.reference.importing.table_file import TableFile


def figures(table, sex):
    rows = rows_of(TABLES / f"{table}.csv", sex=sex)
    return [(int(row["age"]), float(row["qx"]), float(row["ex"])) for row in rows]


US = figures("us-2024", "male")
SURVIVORS = [100_000 * math.prod(1 - q for _, q, _ in US[:age]) for age in range(101)]
BANDS = list(pairwise([0, 1, *range(5, 101, 5)]))
CASE = {"mortality_rate": 0.012}


def save(name, sheets, separator=","):
    """`sheets` is a list of rows, or for a workbook a dict of them."""
    if name.endswith(".xlsx"):
        book = openpyxl.Workbook()
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(list(row))
        book.save(name)
    elif name.endswith(".xls"):
        book = xlwt.Workbook()
        for title, rows in sheets.items():
            sheet = book.add_sheet(title)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    sheet.write(number, column, cell)
        book.save(name)
    else:
        Path(name).write_text("\n".join(separator.join(map(str, row)) for row in sheets), "utf-8")
    return name


def plain(heading, value):
    return [["age", heading], *((age, value(q)) for age, q, _ in US[:100])]


def banded(heading, label, value):
    return [["age", heading], *((label(a, b), value(a, b)) for a, b in BANDS)]


def band_q(start, end):
    return 1 - SURVIVORS[end] / SURVIVORS[start]


@pytest.mark.parametrize(
    ("rows", "units"),
    [
        ([["age", "qx"], *((age, q) for age, q, _ in US)], "(qx), as plain fractions"),
        (plain("mx", lambda q: -math.log(1 - q)), "death rates (mx)"),
        (plain("qx per 1000", lambda q: q * 1000), "per 1,000."),
        (plain("qx", lambda q: q * 1000), "per 1,000, judged"),
        (plain("q(x)", lambda q: q * 100_000), "per 100,000, judged"),
        (plain("qx (%)", lambda q: q * 100), "per 100."),
        (plain("Probability of dying", lambda q: f"{q * 100:.4f}%"), "as percentages"),
        ([["Age", "lx"], *((a, f'"{n:,.2f}"') for a, n in enumerate(SURVIVORS))], "survivors"),
        ([["age", "qx"], *((f"{a}–{a + 1}", q) for a, q, _ in US[:100]), ("100+", 1)], "(qx)"),
        (banded("nqx", lambda a, b: f"{a}-{b - 1}", band_q), "Bands of up to 5 years"),
        (banded("qx", lambda a, b: f"{a}–{b}", band_q), "Bands of up to 5 years"),
        (banded("mx", lambda a, b: a, lambda a, b: -math.log(1 - band_q(a, b)) / (b - a)), "(mx)"),
        ([["age", "lx"], *((a, SURVIVORS[a]) for a in [0, 1, *range(5, 101, 5)])], "Bands"),
    ],
)
def test_any_measure_unit_or_band_gives_the_same_life_expectancy(lecalc, calc, rows, units):
    result = calc(table=save("table.csv", rows), **CASE)
    assert result["normal_life_expectancy"] == approx(48.09, abs=0.02)
    assert result["life_expectancy"] == approx(33.35, abs=0.1 if len(rows) < 30 else 0.02)
    assert units in " ".join(lecalc("tables", "table.csv").out.split())


def test_whole_survivors_with_thousands_marked(calc):
    rows = [["Age", "lx"], *((age, f'"{alive:,.0f}"') for age, alive in enumerate(SURVIVORS))]
    first = calc(table=save("table.csv", rows), **CASE)["life_table"][0]
    assert first["reference_rate"] == approx(math.log(round(SURVIVORS[30]) / round(SURVIVORS[31])))
    assert first["reference_life_expectancy"] == approx(48.09, abs=0.02)


def test_semicolons_decimal_commas_a_title_and_blank_rows(calc):
    rows = [["Males"], [], *plain("qx per 1000", lambda q: f"{q * 1000:.3f}".replace(".", ","))]
    rows.insert(40, ["", ""])
    result = calc(table=save("table.csv", rows, ";"), **CASE)
    assert result["life_expectancy"] == approx(33.35, abs=0.02)


def test_the_nchs_layout(calc, attempt):
    rows = [
        ["Table 2. Life table for males: United States, 2024"],
        [
            "Age (years)",
            "Probability of dying between ages x and x + 1",
            "Person-years",
            "Expectation of life at age x",
        ],
        ["", "qx", "Lx", "ex"],
        *((f"{a}–{a + 1}" if a < 100 else "100 and over", q, 1, e) for a, q, e in US),
        ["SOURCE: made for this test."],
    ]
    table = save("nchs.xlsx", {"Table 2": rows})
    assert calc(table=table, **CASE)["life_table"] == calc(**CASE)["life_table"]
    attempt(table=table, sex="female", **CASE).refused("nchs.xlsx", "this table is for males")


@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
def test_both_ons_layouts_and_their_periods(calc, attempt, suffix):
    def sheet(table):
        both = zip(figures(table, "male"), figures(table, "female"), strict=True)
        if suffix == "xls":
            header = [["Age", "Males", "", "", "Females"], ["x", "qx", "ex", "", "qx", "ex"]]
            return [["National Life Tables"], *header, *((*m, "", *f[1:]) for m, f in both)]
        header = [["Males", "", "", "", "Females"], ["age", "qx", "ex", "", "age", "qx", "ex"]]
        return [["National Life Tables"], *header, *((*m, "", *f) for m, f in both)]

    sheets = {"Notes": [["qx", "is a rate"]], "2017-2019": sheet("uk-2017-19")}
    file = save(f"ons.{suffix}", sheets | {"2022-2024": sheet("uk-2022-24")})
    for sex in ("male", "female"):
        for chosen, bundled in ((file, "uk"), ({"file": file, "period": "2017-19"}, "uk-2017-19")):
            imported, same = (calc(sex=sex, table=table, **CASE) for table in (chosen, bundled))
            assert imported["life_table"] == same["life_table"]
    attempt(table={"file": file, "period": 1999}, **CASE).refused("2022-2024, 2017-2019")


def test_the_human_mortality_database_layout(calc):
    rows = [["Nowhere, Life tables (period 1x1), Males\tLast modified: 05 Sep 2024;  v6"], []]
    rows += [["  Year", "Age", "qx", "ex"]]
    for year, table in ((2010, "us-2010"), (2024, "us-2024")):
        rows += [
            (f"  {year}", f"{a}{'+' * (a == 100)}", q, e) for a, q, e in figures(table, "male")
        ]
    file = save("hmd.txt", rows, "     ")
    assert calc(table=file, **CASE)["life_table"] == calc(**CASE)["life_table"]
    older = calc(table={"file": file, "period": 2010}, **CASE)
    assert older["life_table"] == calc(table="us-2010", **CASE)["life_table"]


def falling(year, age):
    return US[age][1] * 0.99 ** (year - 2024)


YEARS, AGES = range(2024, 2101), range(100)


def grid(heading, label, chance, scale):
    return [
        [heading, *map(label, YEARS)],
        *([a, *(chance(y, a) * scale for y in YEARS)] for a in AGES),
    ]


PROJECTIONS = {
    "ssa.csv": lambda: [
        ["Probability of death for males by calendar year."],
        ["Year", *AGES],
        *([y, *(falling(y, a) for a in AGES)] for y in YEARS),
    ],
    "grid.csv": lambda: grid("", int, falling, 1e5),
    "long.csv": lambda: [
        ["year", "age", "qx"],
        *((y, a, falling(y, a)) for y in YEARS for a in AGES),
    ],
    "ons.xlsx": lambda: {
        "males cohort qx": [
            ["Per 100,000"],
            *grid("age", str, lambda y, a: falling(y + a, a), 1e5),
        ],
        "males period qx": [
            ["Per 100,000"],
            *grid("Exact age (years)", "Year {}".format, falling, 1e5),
        ],
        "females period qx": grid("age", str, falling, 0.5e5),
    },
}


@pytest.mark.parametrize("name", PROJECTIONS)
def test_projections_are_read_along_the_cohort(calc, name):
    file = save(name, PROJECTIONS[name]())
    table = calc(table=file, relative_risk=1)["life_table"]
    assert [row["q"] for row in table[:70]] == approx(
        [falling(2026 + n, 30 + n) for n in range(70)]
    )
    one_year = calc(table={"file": file, "period": 2030}, relative_risk=1)["life_table"]
    assert one_year[20]["q"] == approx(falling(2030, 50))


def test_a_base_year_is_only_for_an_imported_projection(lecalc, write_case, attempt):
    file = save("grid.csv", PROJECTIONS["grid.csv"]())
    based, plainly = (
        " ".join(lecalc("check", write_case(table=table, **CASE)).out.split())
        for table in ({"file": file, "base_year": 2030}, file)
    )
    assert "is read from 2030, whatever the valuation date" in based
    assert "Read as a projection" in plainly
    assert "2030" not in plainly
    for table, cause in (
        ({"file": file, "base_year": 2020}, "covers 2024 to 2100"),
        ({"file": file, "base_year": 2030, "period": 2030}, "read as a period table"),
        ({"file": save("one.csv", plain("qx", float)), "base_year": 2030}, "as a period table"),
        ({"file": "uk-projected", "base_year": 2030}, "bundled"),
    ):
        attempt(table=table, **CASE).refused("base_year", cause)


def test_a_conditions_own_file(calc):
    for sex in ("male", "female"):
        own, bundled = (
            calc(sex=sex, condition_table=str(table))["life_expectancy"]
            for table in (TABLES / "down-syndrome-1979.csv", "down-syndrome-1979")
        )
        assert own == approx(bundled)


def test_a_conditions_annual_probabilities_by_band(calc, attempt):
    def table(heading, value):
        return save("own.csv", banded(heading, lambda a, b: f"{a}-{b - 1}", lambda a, b: value))

    for heading, value in (("Annual probability of death", 0.05), ("% qx per year", 5)):
        assert calc(condition_table=table(heading, value))["life_table"][0]["q"] == approx(0.05)
    attempt(condition_table=table("mx", 50)).refused("the unit is not stated")
    attempt(condition_table=table("Excess death rate", 0.05)).refused("not total mortality")


@pytest.mark.parametrize("headings", ["qx_m,qx_f,Total qx", "Boys qx,Girls qx,All qx"])
def test_short_names_for_the_sexes(calc, headings):
    rows = [["age", headings], *((age, q, q / 2, q / 3) for age, q, _ in US[:100])]
    first = calc(sex="female", table=save("table.csv", rows), relative_risk=1)["life_table"][0]
    assert first["q"] == approx(US[30][1] / 2)


def changed(row, value=None):
    rows = plain("qx", lambda q: q)
    rows[row : row + 1] = [value] if value else []
    return rows


@pytest.mark.parametrize(
    ("rows", "fragments"),
    [
        (changed(41), ["line 42", "gap between ages 39 and 41"]),
        (changed(41, (39, 0.002)), ["line 42", "out of order"]),
        (changed(41, (40, -0.1)), ["line 42", "negative"]),
        (changed(41, (40, 1.2)), ["line 42", "more than 1"]),
        (changed(41, (40, 1)), ["line 42", "the table goes on"]),
        (changed(41, (40, "")), ["line 42", "missing"]),
        (changed(41, (40, "0,002")), ["line 42", "more cells"]),
        (changed(41, (40, 2.5)), ["line 42", "more than 1"]),
        (changed(41, ("4O", 0.002)), ["line 42", "not an age"]),
        (plain("qx", lambda q: q)[:50], ["covers ages 0 to 48"]),
        (plain("qx", lambda q: q * 100), ["cannot be right", "qx (%)"]),
        ([["age", "qx"], *((a, US[a][1]) for a in range(0, 100, 5))], ["cannot be right"]),
        (banded("qx", lambda a, b: f"{a}-{b - 1}", band_q)[:8] + [("40-44", 0.1)] * 2, ["gap"]),
        ([["age", "lx"], (0, 100), (1, 90), (2, 95)], ["line 4", "survivors rise"]),
        ([["age", "lx 2003", "lx 2024"], (0, 100, 100)], ["'lx 2003' (B) and 'lx 2024' (C)"]),
        ([["age", "qx", "qy"], (0, 0.1, 0.1)], ["each hold qx"]),
        ([["name", "colour"], ["a", "b"]], ["no life table was found"]),
    ],
)
def test_a_bad_table_is_refused(attempt, rows, fragments):
    attempt(table=save("table.csv", rows), **CASE).refused("table.csv", *fragments)


def test_a_table_that_starts_late(calc, attempt):
    rows = plain("qx", lambda q: q)
    file = save("table.csv", rows[:1] + rows[21:])
    assert calc(table=file, **CASE)["life_expectancy"] == approx(33.35, abs=0.02)
    attempt(table=file, age=19, **CASE).refused("starts at age 20")


def test_its_own_life_expectancies_are_recomputed(calc):
    rows = [["age", "qx", "ex"], *((a, q, e + 0.2 * (a == 50)) for a, q, e in US)]
    assert codes(calc(table=save("table.csv", rows), **CASE)) == ["table_inconsistent"]


def test_the_report_names_the_file_its_fingerprint_and_its_source(lecalc, write_case):
    Path("private").mkdir()
    file = save("private/next.csv", plain("qx", lambda q: q))
    case = write_case(table={"file": file, "source": "A statistics office"}, **CASE)
    assert lecalc("report", case, "-o", "report.html").code == 0
    fingerprint = lecalc("tables", file, "--json").json["fingerprint"]
    assert all(
        part in html_text("report.html")
        for part in ("next.csv", fingerprint, "A statistics office")
    )
    assert "private" not in Path("report.html").read_text()


@needs_official_files
@pytest.mark.parametrize(
    "path", sorted(set(OFFICIAL.glob("*")) - set(OFFICIAL.glob("*.md"))), ids=lambda p: p.name
)
def test_every_official_file(lecalc, path):
    shown = lecalc("tables", path, "--json").json
    assert all(70 < rows[0]["life_expectancy"] < 95 for rows in shown["figures"].values())
    if shown["kind"] == "period":
        file = TableFile.read(path)
        for table in (file.table(sex, period) for sex in file.sexes for period in file.periods):
            assert len(table.published) > 100
            for age, years in table.published.items():
                assert table.rates.life_expectancies[age] == approx(years, abs=0.06)


@needs_official_files
@pytest.mark.parametrize(("sex", "number"), [("male", 2), ("female", 3)])
def test_the_nchs_workbooks_agree_with_the_bundled_table(calc, sex, number):
    tables = str(OFFICIAL / f"cdc-2021-Table0{number}.xlsx"), "us-2021"
    imported, bundled = (
        calc(age=0, sex=sex, table=t, relative_risk=1)["life_table"] for t in tables
    )
    assert [row["q"] for row in imported[:100]] == approx([r["q"] for r in bundled[:100]], abs=1e-6)
