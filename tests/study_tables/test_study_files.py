"""Study tables as users type them, and the slips that they make."""

import itertools
import re
from pathlib import Path

import openpyxl
import pytest
from pytest import approx
from support import SAMPLE_FOLDER, TABLES, codes, html_text, rows_of

from lecalc import InputError
from lecalc.study_tables.files import read_study

HEAD = "citation: A made-up study\npopulation: Nobody\n"
CELLS = rows_of(TABLES / "cerebral-palsy-2008.csv")
MOTOR = {"cannot_lift_head": "Cannot lift head", "lifts_head": "Lifts head or chest"}
MOTOR |= {"rolls_or_sits": "Rolls/sits, cannot walk"}
FEEDING = {"tube_fed": "TF", "fed_by_others": "FBO", "self_feeds": "SF"}
COLUMNS = [*itertools.product(MOTOR, FEEDING), ("walks_unaided", "")]


def table_i():
    """The 2008 table in the paper's layout: two rows of headings, and a row that names each sex."""
    top = ["Sex/age (y)", *(cell for name in MOTOR.values() for cell in (name, "", ""))]
    rows = [[*top, "Walks unaided", "General population"], ["", *[*FEEDING.values()] * 3, "", ""]]
    for sex in ("female", "male"):
        rows.append([sex.title()])
        for age in ("15", "30", "45", "60"):
            own = {
                (c["motor"], c["feeding"]): c for c in CELLS if (c["sex"], c["age"]) == (sex, age)
            }
            figures = [own[one]["life_expectancy"] if one in own else "–" for one in COLUMNS]
            rows.append([age, *figures, own["walks_unaided", ""]["general_population"]])
    return rows


def study(figures, measure="life_expectancy", extra="", name="study.yaml", indent="  "):
    if not isinstance(figures, str):
        figures = "\n".join("\t".join(row) for row in figures)
    body = "".join(f"{indent}{line}\n" for line in figures.strip("\n").split("\n"))
    Path(name).write_text(f"{HEAD}measure: {measure}\n{extra}figures: |\n{body}", encoding="utf-8")
    return name


@pytest.mark.parametrize("indent", ["  ", ""], ids=["indented", "pasted-at-the-margin"])
def test_the_2008_table_as_pasted_gives_the_shorthands_figures(lecalc, indent):
    study(table_i(), indent=indent)
    lines = ["id,sex,age,study_table,group,motor,feeding"]
    for cell in CELLS:
        key = cell["motor"], cell["feeding"]
        group = f"{MOTOR[key[0]]} {FEEDING[key[1]]}" if key[1] else "walks unaided"
        lines.append(f'a,{cell["sex"]},{cell["age"]},study.yaml,"{group}",,')
        lines.append(f"b,{cell['sex']},{cell['age']},,,{key[0]},{key[1]}")
    Path("cases.csv").write_text("\n".join(lines))
    assert lecalc("batch", "cases.csv", "-o", "out.csv", "--jobs", 1).code == 0
    pasted, shorthand = (rows_of("out.csv", id=one) for one in "ab")
    assert len(pasted) == 52
    assert {row["warnings"] for row in pasted} == {""}
    for column in ("life_expectancy", "median_survival"):
        assert [float(r[column]) for r in pasted] == approx([float(r[column]) for r in shorthand])


def caught(rows):
    try:
        return bool(read_study(Path(study(rows))).notices)
    except InputError:
        return True


def slips(change):
    """The share caught, of the same slip made at every cell where it changes the table."""
    outcomes = []
    for row, column in itertools.product(range(3, 12), range(1, 12)):
        rows = table_i()
        if len(rows[row]) > 1 and change(rows, row, column) and rows != table_i():
            outcomes.append(caught(rows))
    return sum(outcomes), len(outcomes)


def swap(across, down):
    def change(rows, row, column):
        other = rows[row + down] if row + down < len(rows) else []
        if column + across < len(other) and "–" not in (rows[row][column], other[column + across]):
            rows[row][column], other[column + across] = other[column + across], rows[row][column]
            return True
        return False

    return change


def drop(digit):
    def change(rows, row, column):
        cell = rows[row][column]
        rows[row][column] = cell if cell == "–" else cell[:digit] + cell[digit + 1 :]
        return True

    return change


@pytest.mark.parametrize(
    "change", [swap(1, 0), swap(0, 1), drop(0), drop(1)], ids=["across", "down", "tens", "units"]
)
def test_every_swapped_pair_and_dropped_digit_is_caught(change):
    found, made = slips(change)
    assert found == made > 30


def test_a_slip_is_named(calc):
    rows = table_i()
    rows[4][8], rows[4][9] = rows[4][9], rows[4][8]
    result = calc(study_table={"file": study(rows), "group": "Walks unaided"})
    assert codes(result) == ["study_out_of_order"]
    assert "Rolls/sits, cannot walk, FBO, female, age 30" in result["warnings"][0]["message"]


@pytest.mark.parametrize(
    ("lost", "message"),
    [
        (
            lambda n, row: row[:-1] if len(row) > 1 else row,
            "`General population` figure is missing",
        ),
        (lambda n, row: row[:2] + row[3:] if n > 1 else row, "has 11 cells, and there are 12"),
    ],
)
def test_a_missing_column(lecalc, lost, message):
    rows = [lost(number, row) for number, row in enumerate(table_i())]
    lecalc("tables", study(rows)).refused("study.yaml, line 8", message)


@pytest.mark.parametrize(
    "figures",
    [
        "age,Mild,General population\n20,50 (48-52),58\n40,30 (28, 32),39",
        "Table 2\nAge;Mild;Normal\n20;50,0 (48,0-52,0);58\n40;30 (28 to 32);39\nCI, limits",
        "| age | Mild | General population |\n|---|---|---|\n"
        "| 20 | 50 (48–52) | 58 |\n| 40 | 30 [28-32] | 39 |",
        "Age   Mild   General population\n20 50 (48-52) 58\n40 30 (95% CI 28-32) 39",
        "sex,age,group,value,lower,upper,General population\n"
        "M,20,mild,50,48,52,58\n,40,Mild,30,28,32,39",
    ],
)
def test_layouts(calc, figures):
    result = calc(study_table=study(figures))
    share, low = (50 / 58 + 30 / 39) / 2, (48 / 58 + 28 / 39) / 2
    assert result["percent_of_normal"] == approx(100 * share)
    assert result["interval"]["lower"] == approx(low * result["normal_life_expectancy"])


def test_figures_in_a_workbook_travel_with_the_report(lecalc, write_case):
    book = openpyxl.Workbook()
    for row in (["age", "<b>A|B</b>", "{{ 7*7 }}"], [20, 0.6, 0.9], [40, 0.5, 0.8]):
        book.active.append(row)
    for cell in (*book.active["B"][1:], *book.active["C"][1:]):
        cell.number_format = "0%"
    book.save("figures.xlsx")
    write_case(f"{HEAD}measure: percent of normal\nfigures: figures.xlsx", "study.yaml")
    case = write_case(study_table={"file": "study.yaml", "group": "<b>A|B</b>"})
    lecalc("report", case, "-o", "figures.xlsx", "--force").refused("one of the inputs")
    assert lecalc("report", case, "-o", "report.html").code == 0
    assert all(part in html_text("report.html") for part in ("<b>A|B</b>", "{{ 7*7 }}", "55.00%"))
    for name in ("study.yaml", "figures.xlsx"):
        Path(name).unlink()
    assert lecalc("verify", "report.html").code == 0


@pytest.mark.parametrize(
    ("measure", "figures", "line", "message"),
    [
        ("life_expectancy", "age,A,Normal\n20,60,58", 6, "above the general population's"),
        ("life_expectancy", "age,A,Normal\n20,50,58\n20,49,58", 7, "on line 6 for the same people"),
        ("life_expectancy", "age,A,Normal\n20,50 (1.5),58", 6, "`brackets: se`"),
        ("life_expectancy", "age,A,A,Normal\n20,50,40,58", 5, "two columns are headed"),
        ("percent_of_normal", "age,A\n20,0.6", 6, "could mean 0.6% or 60%"),
        ("survival\nfrom_age: 4", "age,A\n10,80%\n15,82%", 8, "It can only fall"),
        ("survival\nfrom_age: 4", "age,A\n2,80%", 7, "Give ages, not years"),
        ("mortality_rate", "age,A\n30-39,12", 6, "per 1,000"),
        ("relative_risk", "age,A\n30-39,3\n50-59,2", 7, "no gap"),
        ("relative_risk", "age,A\n30-39,3 (3.5-4)", 6, "exclude it"),
        ("relative_risk\nauthor: Me", "age,A\n30,3", 4, "not known"),
    ],
)
def test_faults_name_the_line(attempt, measure, figures, line, message):
    attempt(study_table=study(figures, measure)).refused(f"study.yaml, line {line}", message)


def test_a_standard_error_and_another_level(calc):
    by_error = calc(study_table=study("group,value\nA,3 (0.3)", "smr", "brackets: se\n"))
    assert by_error["interval"] == approx(calc(relative_risk={"value": 3, "se": 0.3})["interval"])
    wide = calc(study_table=study("group,value\nA,3 (2-4)", "smr", "confidence: 99%\n"))
    assert wide["interval"] == approx(calc(relative_risk="3 (99% CI 2-4)")["interval"])
    assert wide["interval"]["lower"] > calc(relative_risk="3 (2-4)")["interval"]["lower"]


def test_a_general_population_far_from_any_table(calc):
    assert codes(calc(study_table=study("age,A,Normal\n20,50,58\n40,30,52"))) == [
        "study_general_population"
    ]


def test_the_starter_and_its_exhibit(lecalc, calc):
    assert lecalc("new", "--study-table", "mine.yaml").code == 0
    assert codes(calc(study_table={"file": "mine.yaml", "group": "walks"})) == []
    shown = lecalc("tables", "mine.yaml", "-o", "mine.html")
    assert re.search(r"Does not walk +25 +17", shown.out)
    assert "<svg" in Path("mine.html").read_text()
    assert len(lecalc("tables", "mine.yaml", "--json").json["cells"]) == 8
    lecalc("calc", "mine.yaml").refused("a study table, not a case")


@pytest.mark.parametrize("path", sorted((TABLES / "studies").iterdir()), ids=lambda p: p.stem)
def test_bundled_studies_pass_a_users_checks_and_match_their_source(lecalc, path):
    cells = lecalc("tables", path.stem, "--json", "-o", "study.html").json["cells"]
    text = re.sub(r"(other_names|listing):\n(  .*\n)+", "", path.read_text())
    Path("own.yaml").write_text(text.replace("../", f"{TABLES}/"))
    assert set(codes(lecalc("tables", "own.yaml", "--json").json)) <= {"study_caveat"}
    source = SAMPLE_FOLDER.parents[1] / "shared/reference_figures/studies" / f"{path.stem}.csv"
    if not source.is_file():
        pytest.skip("its transcription is not in ../shared")
    figures = [x for cell in cells for x in (cell["value"], *(cell["limits"] or ()))]
    shared = [
        float(value) / (100 if key == "percent_of_normal" else 1)
        for row in rows_of(source)
        for key, value in row.items()
        if re.match("hazard|ci9|percent_of", key)
    ]
    assert figures == approx(shared)
