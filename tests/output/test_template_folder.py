"""The folder of templates may be the one that holds the cases and the reports."""

from pathlib import Path

import pytest

BATCH = ["batch", ".", "--template", ".", "--format", "html", "--jobs", 1, "-o", "rows.csv"]


@pytest.fixture(autouse=True)
def _working_folder(write_case):
    write_case(name="Ann First", relative_risk=2)
    write_case("<p>A practice</p>", "letterhead.html")


@pytest.mark.parametrize("name", ["case.html", "out/case.htm", "case.xlsx", "case.docx"])
def test_a_report_can_be_written_again(lecalc, write_case, name):
    written = []
    for risk in (2, 3):
        write_case(relative_risk=risk)
        outcome = lecalc("report", "case.yaml", "--template", ".", "-o", name, "--force")
        assert outcome.code == 0, outcome.err
        written.append(Path(name).read_bytes())
    assert written[0] != written[1]


@pytest.mark.parametrize("reports", [".", "reports"])
def test_a_batchs_own_files_do_not_make_its_reports_stale(lecalc, write_case, reports):
    assert "1 written, 0 unchanged" in lecalc(*BATCH, "--reports", reports).err
    write_case(file="second.yaml", relative_risk=3)
    assert lecalc("diff", "case.yaml", "second.yaml", "-o", "exhibit.html").code == 0
    assert "1 written, 1 unchanged" in lecalc(*BATCH, "--reports", reports).err
    assert "0 written, 2 unchanged" in lecalc(*BATCH, "--reports", reports).err


@pytest.mark.parametrize(
    ("use", "file"),
    [
        ('{% include "parts/address.html" %}', "parts/address.html"),
        ('{% include "address.md" %}', "address.md"),
        ('{% include ".address" %}', ".address"),
        ("<img src=\"{{ asset('.hidden/logo.png') }}\">", ".hidden/logo.png"),
        ('{{ asset(case.id ~ ".png") }}', "case.png"),
    ],
)
def test_a_file_that_a_template_uses_makes_them_stale(lecalc, write_case, use, file):
    write_case(use, "letterhead.html")
    for content in ("one", "two"):
        write_case(content, file)
        assert "1 written, 0 unchanged" in lecalc(*BATCH, "--reports", "reports").err


def test_a_template_is_never_written_over(lecalc, write_case):
    write_case('{% include "address.html" %}', "letterhead.html")
    write_case("1 High Street", "address.html")
    for name in ("letterhead.html", "address.html"):
        lecalc("report", "case.yaml", "--template", ".", "-o", name).refused("one of the inputs")


def test_a_report_never_takes_a_templates_name(lecalc):
    outcome = lecalc("report", "case.yaml", "--template", ".", "-o", "report.html")
    outcome.refused("would be read as a template")
    assert not Path("report.html").exists()


def test_a_batchs_report_never_takes_a_templates_name(lecalc, write_case):
    write_case(file="letterhead.yaml", relative_risk=2)
    write_case(file="report.yaml", relative_risk=2)
    assert lecalc(*BATCH, "--reports", ".").code == 0
    assert Path("letterhead.html").read_text() == "<p>A practice</p>"
    pages = {path.stem for path in Path().glob("*.html")}
    assert pages == {"case", "letterhead", "letterhead-2", "report-2"}


def test_one_persons_report_is_not_the_template_for_the_next(lecalc, write_case):
    assert lecalc("report", "case.yaml", "-o", "report.html").code == 0
    second = write_case(file="second.yaml", name="Bob Second", relative_risk=9)
    outcome = lecalc("report", second, "--template", ".", "--format", "html")
    outcome.refused("report.html", "finished report")
    lecalc(*BATCH, "--reports", "reports").refused("report.html", "finished report")
