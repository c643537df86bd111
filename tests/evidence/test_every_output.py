"""Every kind of evidence in the table, through every output."""

import csv
import io

import docx
import openpyxl
import pytest
from pytest import approx
from support import EVIDENCE, ROOT, html_text, need_pango, pdf_pages

from lecalc.evidence import KINDS


@pytest.mark.parametrize("key", KINDS)
def test_a_kind_reaches_every_output(lecalc, write_case, key):
    need_pango()
    keys = next(case for case in EVIDENCE.values() if key in case)
    case = write_case(**keys, damages={"discount_rate": "1%", "annual_cost": 1000})
    years = lecalc("calc", case, "--json").json["life_expectancy"]
    shown = f"{years:.1f}"
    assert f"{shown} more years" in lecalc("calc", case).out
    assert f"Evidence: {key}." in lecalc("check", case).out
    assert key in lecalc("schema").json["properties"]
    assert (ROOT / "templates" / "evidence" / f"{key}.html").is_file()

    formats = [word for name in ("pdf", "html", "docx", "xlsx") for word in ("--format", name)]
    assert lecalc("report", case, *formats).code == 0
    in_word = " ".join(paragraph.text for paragraph in docx.Document("case.docx").paragraphs)
    for text in (pdf_pages("case.pdf")[0], html_text("case.html"), in_word):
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
