"""A report that is not written again still has the warnings that rendering it gave."""

import json
from pathlib import Path

import pytest
from support import rows_of

MANIFEST = Path("out/.lecalc-reports.json")


@pytest.fixture
def batch(lecalc, write_case):
    """The font lacks the second person's name, which only rendering finds."""
    sheet = write_case("id,name,age,sex,relative_risk\na,Al,40,m,2\nb,张伟,40,m,2\n", "cases.csv")

    def run(*options, format="html"):
        usual = ["--reports", "out", "--format", format, "--jobs", "1", "-o", "rows.csv"]
        return lecalc("batch", sheet, *usual, *options), rows_of("rows.csv")

    return run


def as_release_1_1_wrote_it():
    entries = json.loads(MANIFEST.read_text())
    MANIFEST.write_text(json.dumps({name: entry[:2] for name, entry in entries.items()}))


@pytest.mark.parametrize("from_1_1", [False, True])
def test_a_rerun_gives_the_same_rows(batch, from_1_1):
    _, first = batch()
    assert [row["warnings"] for row in first] == ["", "missing_glyphs"]
    if from_1_1:
        as_release_1_1_wrote_it()
    outcome, second = batch()
    assert (outcome.code, second) == (0, first)
    assert "Warnings: missing_glyphs (1)" in outcome.err
    assert "0 written, 2 unchanged" in outcome.err


@pytest.mark.parametrize("from_1_1", [False, True])
def test_strict_fails_whether_or_not_the_report_is_there(batch, from_1_1):
    _, fresh = batch("--strict")
    assert [(row["status"], bool(row["report"])) for row in fresh] == [("ok", 1), ("error", 0)]
    assert batch()[0].code == 0
    if from_1_1:
        as_release_1_1_wrote_it()
    outcome, again = batch("--strict")
    assert (outcome.code, again) == (1, fresh)
    assert "missing_glyphs fails under --strict" in outcome.err


def test_a_warning_about_a_template_is_remembered_too(batch, write_case):
    write_case("<html><body>Nothing more</body></html>", "house/report.html")
    sheet = "id,age,sex,mortality_rate,risk_factor_name,risk_factor_relative_risk\n"
    write_case(sheet + "a,40,m,0.02,Made up,2\n", "cases.csv")
    _, (first,) = batch("--template", "house")
    assert "template" in first["warnings"]
    outcome, (second,) = batch("--template", "house", "--strict")
    assert (outcome.code, second["warnings"]) == (1, first["warnings"])


def test_a_second_format_does_not_double_a_warning(batch):
    batch()
    outcome, rows = batch("--format", "docx")
    assert rows[1]["warnings"] == "missing_glyphs"
    assert "2 written, 2 unchanged" in outcome.err


def test_an_old_folder_is_rendered_once_and_keeps_its_edits(batch, monkeypatch):
    batch(format="docx")
    as_release_1_1_wrote_it()
    Path("out/b.docx").write_text("my edits")
    outcome, rows = batch(format="docx")
    assert (outcome.code, rows[1]["warnings"]) == (0, "missing_glyphs")
    assert Path("out/b.docx").read_text() == "my edits"
    monkeypatch.delattr("lecalc.batch.reports.report_page")
    assert batch(format="docx")[1] == rows


@pytest.mark.parametrize("entry", [None, "text", [], [1, 2], ["a", "b", "c"]], ids=str)
def test_a_damaged_entry_is_written_again(batch, entry):
    _, first = batch()
    MANIFEST.write_text(json.dumps(json.loads(MANIFEST.read_text()) | {"b.html": entry}))
    outcome, second = batch()
    assert second == first
    assert "1 written, 1 unchanged" in outcome.err
