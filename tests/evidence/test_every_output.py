"""Every kind of evidence in the table, through every output."""

import csv
import io

import docx
import openpyxl
import pytest
from printing import need, quickest_engine
from pytest import approx
from support import EVIDENCE, ROOT, SLOW_PARTS, html_text, leaving_out, pdf_page

from lecalc.evidence import KINDS


@pytest.mark.parametrize("key", KINDS)
def test_a_kind_reaches_every_output(lecalc, write_case, key):
    engine = quickest_engine()
    need(engine)
    keys = next(case for case in EVIDENCE.values() if key in case)
    case = write_case(**keys, damages={"discount_rate": "1%", "annual_cost": 1000})
    years = lecalc("calc", case, "--json").json["life_expectancy"]
    shown = f"{years:.1f}"
    assert f"{shown} more years" in lecalc("calc", case).out
    assert f"Evidence: {key}." in lecalc("check", case).out
    assert key in lecalc("schema").json["properties"]
    assert (ROOT / "templates" / "evidence" / f"{key}.html").is_file()

    formats = [word for name in ("pdf", "html", "xlsx") for word in ("--format", name)]
    assert lecalc("report", case, *formats, "--pdf-engine", engine).code == 0
    assert lecalc("report", case, "--format", "docx", *leaving_out(SLOW_PARTS)).code == 0
    in_word = " ".join(paragraph.text for paragraph in docx.Document("case.docx").paragraphs)
    for text in (pdf_page("case.pdf", 1), html_text("case.html"), in_word):
        assert f"Life expectancy: {shown} additional years" in text
    summary = openpyxl.load_workbook("case.xlsx", data_only=True)["Summary"]
    assert dict(summary.iter_rows(max_col=2, values_only=True))["Life expectancy"] == approx(years)

    for report in ("case.pdf", "case.html"):
        assert lecalc("verify", report, "--json").json["life_expectancy"] == approx(years)
    assert lecalc("diff", "case.html", case, "--json").json["steps"] == []
    other = write_case(
        file="other.yaml",
        **{k: v for k, v in keys.items() if k in ("age", "table")},
        relative_risk=1.01,
    )
    steps = lecalc("diff", other, "case.html", "--json").json["steps"]
    assert any(step["inputs"].startswith("Evidence") for step in steps)
    assert steps[-1]["life_expectancy"] == approx(years)
    (row,) = csv.DictReader(io.StringIO(lecalc("batch", case).out))
    assert float(row["life_expectancy"]) == approx(years)
