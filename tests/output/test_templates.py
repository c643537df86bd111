"""Templates stay readable, and a user's copy of an old one keeps working."""

import shutil
from pathlib import Path

import jinja2
import pytest
from jinja2 import nodes
from support import ADJUSTMENTS, EVIDENCE_1_0, ROOT, SAMPLE_FOLDER, html_text

from lecalc import assess, load_case, make_case
from lecalc.output.page.report import report_page

RELEASED = ROOT / "tests" / "released"
CURRENT = sorted((ROOT / "templates").rglob("*.html"))


@pytest.mark.parametrize("path", CURRENT, ids=lambda path: path.name)
def test_a_template_has_short_lines_and_no_arithmetic(path):
    text = path.read_text(encoding="utf-8")
    assert max(map(len, text.splitlines())) <= 120
    arithmetic = nodes.Sub, nodes.Mul, nodes.Div, nodes.FloorDiv, nodes.Mod, nodes.Pow
    assert not [node.lineno for node in jinja2.Environment().parse(text).find_all(arithmetic)]


FULL = {"adjustments": ADJUSTMENTS, "damages": {"discount_rate": "1%", "annual_cost": 10}}
# These include the other parts, are imported by them, or list what they cite.
USED_WITH_EVERY_PART = ("base.html", "report.html", "macros.html", "references.html")


@pytest.fixture(scope="module")
def results_of_1_0():
    """A case of each kind that 1.0 knew. Every second one has adjustments and damages."""
    person = {"age": 30, "sex": "male", "valuation_date": "2026-12-01"}
    cases = [make_case(person | {"relative_risk": 1})]
    for number, keys in enumerate(EVIDENCE_1_0.values()):
        cases.append(make_case(person | keys | ({} if number % 2 else FULL)))
    for name in ("english-child", "study/from-study"):
        cases.append(load_case(SAMPLE_FOLDER / f"{name}.yaml"))
    return [assess(case) for case in cases]


@pytest.mark.parametrize("copy", sorted(RELEASED.glob("templates-1.0/*")), ids=lambda p: p.name)
def test_a_copy_of_one_1_0_template_still_works(lecalc, write_case, results_of_1_0, copy):
    Path("house").mkdir()
    shutil.copy(copy, "house")
    if copy.name != "report.html":  # shows that the copy, and not the bundled one, was used
        Path("house", copy.name).write_text(copy.read_text() + "/* A copy */")
    quick = Path(shutil.copytree("house", "quick"))
    if copy.name not in USED_WITH_EVERY_PART:
        for part in ("results.html", "comparison.html", "appendix.html"):
            (quick / part).touch()  # slow, and left empty unless it is the copy
    pages = [report_page(result, quick) for result in results_of_1_0]
    assert all("additional years" in page.html for page in pages)
    used = any("/* A copy */" in page.html for page in pages)
    assert used or copy.name in ("report.html", "macros.html")
    outdated = copy.name in ("uncertainty.html", "damages.html")
    assert any(page.notices for page in pages) == outdated

    write_case(file="cases/walker.yaml", **EVIDENCE_1_0["walker"], **FULL)
    write_case(file="cases/two_stages.yaml", **EVIDENCE_1_0["two_stages"])
    options = "--reports", "out", "--format", "html", "--template", "house", "--jobs", 1
    outcome = lecalc("batch", "cases", *options)
    assert outcome.code == 0, outcome.err
    assert ("outdated_template" in outcome.err) == outdated
    assert lecalc("verify", "out/walker.html").code == 0


@pytest.mark.parametrize("part", ["*.*", "evidence/*", "**/*.*"])
@pytest.mark.parametrize(("release", "cases"), [("1.1", "format-2"), ("1.2", "format-3")])
def test_copies_of_a_releases_templates_still_work(lecalc, release, cases, part):
    templates = RELEASED / f"templates-{release}"
    Path("house/evidence").mkdir(parents=True)
    for copy in templates.glob(part):
        shutil.copy(copy, "house" / copy.relative_to(templates))
    options = "--reports", "out", "--format", "html", "--template", "house", "--jobs", 1
    outcome = lecalc("batch", RELEASED / cases, *options)
    assert outcome.code == 0, outcome.err
    reports = [html_text(report) for report in Path("out").glob("*.html")]
    assert len(reports) == len([*RELEASED.glob(f"{cases}/*.html")])
    assert all("additional years" in report for report in reports)


def test_one_kinds_words_can_be_replaced(lecalc, write_case):
    text = (ROOT / "templates/evidence/relative_risk.html").read_text()
    write_case(
        text.replace("similar people", "comparable patients"), "house/evidence/relative_risk.html"
    )
    assert (
        lecalc("report", write_case(relative_risk=2), "--template", "house", "-o", "r.html").code
        == 0
    )
    assert "among comparable patients" in html_text("r.html")
