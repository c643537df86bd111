"""Templates stay readable, and a user's copy of an old one keeps working."""

import shutil
from pathlib import Path

import jinja2
import pytest
from jinja2 import nodes
from support import ADJUSTMENTS, EVIDENCE_1_0, ROOT, SAMPLE_FOLDER, html_text

RELEASED = ROOT / "tests" / "released"
CURRENT = sorted((ROOT / "templates").rglob("*.html"))


@pytest.mark.parametrize("path", CURRENT, ids=lambda path: path.name)
def test_a_template_has_short_lines_and_no_arithmetic(path):
    text = path.read_text(encoding="utf-8")
    assert max(map(len, text.splitlines())) <= 120
    arithmetic = nodes.Sub, nodes.Mul, nodes.Div, nodes.FloorDiv, nodes.Mod, nodes.Pow
    assert not [node.lineno for node in jinja2.Environment().parse(text).find_all(arithmetic)]


@pytest.mark.parametrize("copy", sorted(RELEASED.glob("templates-1.0/*")), ids=lambda p: p.name)
def test_a_copy_of_one_1_0_template_still_works(lecalc, write_case, copy):
    Path("house").mkdir()
    shutil.copy(copy, "house")
    if copy.name != "report.html":  # shows that the copy, and not the bundled one, was used
        Path("house", copy.name).write_text(copy.read_text() + "/* A copy */")
    full = {"adjustments": ADJUSTMENTS, "damages": {"discount_rate": "1%", "annual_cost": 10}}
    for number, (name, keys) in enumerate(EVIDENCE_1_0.items()):
        write_case(file=f"cases/{name}.yaml", **keys, **({} if number % 2 else full))
    write_case(file="cases/normal.yaml", relative_risk=1)
    samples = [SAMPLE_FOLDER / f"{name}.yaml" for name in ("english-child", "study/from-study")]
    options = "--reports", "out", "--format", "html", "--template", "house", "--jobs", 1
    outcome = lecalc("batch", "cases", *samples, *options)
    assert outcome.code == 0, outcome.err
    reports = sorted(Path("out").glob("*.html"))
    assert len(reports) == len(EVIDENCE_1_0) + 3
    assert all("additional years" in html_text(report) for report in reports)
    used = any("/* A copy */" in report.read_text() for report in reports)
    assert used or copy.name in ("report.html", "macros.html")
    assert lecalc("verify", "out/walker.html").code == 0
    assert ("outdated_template" in outcome.err) == (
        copy.name in ("uncertainty.html", "damages.html")
    )


@pytest.mark.parametrize("part", ["*.*", "evidence/*", "**/*.*"])
def test_copies_of_the_1_1_templates_still_work(lecalc, part):
    Path("house/evidence").mkdir(parents=True)
    for copy in (RELEASED / "templates-1.1").glob(part):
        shutil.copy(copy, "house" / copy.relative_to(RELEASED / "templates-1.1"))
    options = "--reports", "out", "--format", "html", "--template", "house", "--jobs", 1
    outcome = lecalc("batch", RELEASED / "format-2", *options)
    assert outcome.code == 0, outcome.err
    reports = [html_text(report) for report in Path("out").glob("*.html")]
    assert len(reports) == len([*RELEASED.glob("format-2/*.html")])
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
