"""The workbook's formulas, recalculated by LibreOffice."""

import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from pytest import approx
from support import ADJUSTMENTS, EVIDENCE, FACTORS, METHODS, PROFILE

COSTS = [
    {"item": "=1+1", "annual_cost": 1000, "from_age": 40.5, "to_age": 70},
    {"item": "<r>x</r>", "annual_cost": 5},
]
DAMAGES = {"damages": {"discount_rate": "1.5%", "costs": COSTS}}
RESULTS = {
    "Life_expectancy": "life_expectancy",
    "Normal_life_expectancy": "normal_life_expectancy",
    "Median_survival": "median_survival",
    "Life_multiplier": "life_multiplier",
    "Term_certain_multiplier": "term_certain_multiplier",
    "Equivalent_age": "equivalent_age",
    "Present_value": "present_value",
}
needs_libreoffice = pytest.mark.skipif(
    not shutil.which("soffice"), reason="LibreOffice is not installed"
)


def cell(book, name):
    sheet, address = next(book.defined_names[name].destinations)
    return book[sheet][address]


def assert_agrees(path, result):
    book, figures = openpyxl.load_workbook(path, data_only=True), result | result["damages"]
    for name, key in RESULTS.items():
        assert cell(book, name).value == approx(figures[key], abs=0.001), (path, name)


def assert_every_cell_agrees(file, path):
    stored, worked = (openpyxl.load_workbook(one, data_only=True) for one in (file, path))
    for sheet in stored:
        for row in sheet.iter_rows():
            for one in (c for c in row if c.data_type == "n" and c.value is not None):
                again = worked[sheet.title][one.coordinate].value
                assert again == approx(one.value, rel=1e-6, abs=1e-8), (
                    file,
                    sheet.title,
                    one.coordinate,
                )


def recalculated(changes):
    """Saving with openpyxl drops every stored value, so LibreOffice must work them all out."""
    Path("bare").mkdir()
    for file, values in changes.items():
        book = openpyxl.load_workbook(file)
        for name, value in values.items():
            cell(book, name).value = value
        book.save(Path("bare", file))
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "done"]
    subprocess.run(
        [*command, *Path("bare").iterdir()], check=True, capture_output=True, timeout=500
    )
    return {file: Path("done", file) for file in changes}


@pytest.fixture
def workbook(lecalc, write_case):
    def write(name, /, **keys):
        assert lecalc("report", write_case(**DAMAGES | keys), "-o", f"{name}.xlsx").code == 0
        return f"{name}.xlsx"

    return write


def test_values_show_without_recalculation_and_text_is_text(workbook, calc):
    file = workbook("case", name="=1+1", cerebral_palsy=PROFILE)
    assert_agrees(file, calc(cerebral_palsy=PROFILE, **DAMAGES))
    book = openpyxl.load_workbook(file)
    assert cell(book, "Life_expectancy").data_type == "f"
    assert cell(book, "Anchor_rate").offset(column=1).value.startswith("Solved by lecalc")
    typed = [c for row in book["Summary"].iter_rows() for c in row if c.value == "=1+1"]
    assert [one.data_type for one in typed] == ["s", "s"]


@needs_libreoffice
def test_every_formula_gives_its_stored_value(workbook, calc):
    cases = EVIDENCE | {
        method: {"mortality_rate": 0.02, "age": 11.5, "method": method} for method in METHODS
    }
    for name in (
        "two_stages",
        "condition_table",
        "rate_up_years",
        "factors",
        "factors_on_a_table",
        "better",
    ):
        cases[f"{name}-adjusted"] = EVIDENCE[name] | {"adjustments": ADJUSTMENTS}
    files = {workbook(name, **keys): keys for name, keys in cases.items()}
    for file, path in recalculated({file: {} for file in files}).items():
        assert_agrees(path, calc(**files[file], **DAMAGES))
        assert_every_cell_agrees(file, path)


@needs_libreoffice
def test_changing_the_rate_and_the_parity_age_changes_the_result(workbook, calc):
    files = {workbook(m, mortality_rate=0.012, age=22.5, method=m): m for m in METHODS}
    files[workbook("profile", cerebral_palsy=PROFILE, age=22.5)] = "ple"
    changed = recalculated({file: {"Anchor_rate": 0.03, "Parity_age": 90} for file in files})
    for file, method in files.items():
        expected = calc(mortality_rate=0.03, parity_age=90, age=22.5, method=method, **DAMAGES)
        assert_agrees(changed[file], expected)


@needs_libreoffice
def test_risk_factors_are_live(workbook, calc):
    file = workbook("factors", mortality_rate=0.012, risk_factors=FACTORS)
    cells = {"Factor_1_prevalence": 0.3, "Factor_2_figure": 2.5, "Factor_3_to": 50}
    keys = [{"prevalence": 0.3}, {"relative_risk": 2.5}, {"to_age": 50}]
    changed = [factor | change for factor, change in zip(FACTORS, keys, strict=True)]
    expected = calc(mortality_rate=0.012, risk_factors=changed, **DAMAGES)
    assert_agrees(recalculated({file: cells})[file], expected)


PLAN = [
    {"item": "Care", "annual_cost": 1800, "growth": "1%", "to_age": 50},
    {"item": "Surgery", "cost": 4000, "at_age": 45.25},
    {"item": "Chair", "cost": 950, "every_years": 2.5, "from_age": 20, "discount_rate": "1%"},
    {"item": "Earnings", "annual_cost": 100, "from_age": 40, "to_age": 68, "during": "lost_years"},
    {"item": "Car", "cost": 700, "every_years": 7, "to_age": 70, "during": "lost_years"},
    {"item": "Pension", "annual_cost": 50, "from_age": 68, "during": "normal_life"},
]


@needs_libreoffice
def test_a_care_plan_is_live_on_each_basis(workbook, calc):
    def case(basis, rate=0.02, costs=PLAN):
        damages = {"discount_rate": "0.5%", "multiplier": basis, "costs": costs}
        return {"age": 30.5, "table": "uk", "mortality_rate": rate, "damages": damages}

    bases = ("life_table", "term_certain", "ogden")
    changes = {"Anchor_rate": 0.03, "Cost_3_every": 2, "Cost_2_amount": 9000, "Cost_1_to": 45}
    files = {workbook(basis, **case(basis)): {} for basis in bases}
    files |= {workbook(f"{basis}-changed", **case(basis)): changes for basis in bases}
    done = recalculated(files)
    changed = [PLAN[0] | {"to_age": 45}, PLAN[1] | {"cost": 9000}, PLAN[2] | {"every_years": 2}]
    for basis in bases:
        assert_every_cell_agrees(f"{basis}.xlsx", done[f"{basis}.xlsx"])
        assert_agrees(done[f"{basis}-changed.xlsx"], calc(**case(basis, 0.03, changed + PLAN[3:])))
