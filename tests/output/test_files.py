"""Where reports are written, what is never replaced, and what happens without Pango."""

import os
import sys
from pathlib import Path

import pytest
from support import SAMPLE_FOLDER, html_text, linux_only, need_pango, process

SAMPLE = SAMPLE_FOLDER / "us-rate.yaml"


def test_formats_beside_the_case(lecalc, write_case):
    case = write_case(file="in/smith.v2.yaml", relative_risk=2)
    assert lecalc("report", case, "--format", "html", "--format", "xlsx").code == 0
    assert {path.name for path in Path("in").iterdir()} == {
        f"smith.v2.{s}" for s in ("yaml", "html", "xlsx")
    }
    lecalc("report", case, "-o", "report.txt").refused("pdf, html, docx, xlsx")


def test_an_input_is_never_replaced(lecalc, write_case):
    case = write_case(file="case.html", relative_risk=2)
    before = Path(case).read_bytes()
    lecalc("report", case, "-o", "./case.html", "--force").refused("one of the inputs")
    write_case("name: A", "expert.html")
    other = write_case(relative_risk=2, expert="expert.html")
    lecalc("report", other, "-o", "expert.html").refused("one of the inputs")
    assert Path(case).read_bytes() == before


@pytest.mark.parametrize("name", ["report.docx", "report.xlsx"])
def test_an_editable_file_needs_force(lecalc, name):
    Path(name).write_text("my edits")
    lecalc("report", SAMPLE, "-o", name).refused("--force")
    assert Path(name).read_text() == "my edits"
    assert lecalc("report", SAMPLE, "-o", name, "--force").code == 0
    assert Path(name).read_bytes().startswith(b"PK")


@linux_only
def test_a_failed_write_leaves_the_earlier_report():
    import resource

    Path("report.html").write_text("earlier")
    limit = (10_000, 10_000)
    done = process(
        "report",
        SAMPLE,
        "-o",
        "report.html",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit),
    )
    assert done.returncode == 1
    assert "could not be written" in done.stderr
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [
        ("report.html", "earlier")
    ]


def test_the_same_case_gives_the_same_bytes(write_case):
    need_pango()
    for number, zone in enumerate(["UTC", "Asia/Tokyo"]):
        case = write_case(SAMPLE.read_text(), f"{number}/case.yaml")
        environment = os.environ | {"PYTHONHASHSEED": str(number), "TZ": zone}
        assert (
            process(
                "report", case, "--format", "pdf", "--format", "html", env=environment
            ).returncode
            == 0
        )
    for name in ("case.pdf", "case.html"):
        assert Path("0", name).read_bytes() == Path("1", name).read_bytes()


@pytest.fixture
def no_pango(monkeypatch, write_case):
    """WeasyPrint fails to import as it does where the library is absent."""
    from lecalc.output.page.pdf import load_weasyprint

    write_case("print('advice'); raise OSError('cannot load library')", "stub/weasyprint.py")
    monkeypatch.syspath_prepend(Path("stub").resolve())
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    load_weasyprint.cache_clear()


@pytest.mark.parametrize(
    ("system", "advice"), [("linux", "apt install"), ("darwin", "brew install"), ("win32", "MSYS2")]
)
def test_without_pango_the_html_is_written(lecalc, no_pango, monkeypatch, system, advice):
    assert lecalc("report", SAMPLE, "-o", "report.docx").code == 0
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        outcome = lecalc("report", SAMPLE, "-o", "report.pdf")
    assert (outcome.code, outcome.out) == (1, "report.html\n")
    assert advice in outcome.err
    assert "33.4 additional years" in html_text("report.html")
    assert not Path("report.pdf").exists()


def test_without_pango_a_batch_writes_html(lecalc, no_pango):
    outcome = lecalc("batch", SAMPLE, "--reports", "out", "--jobs", "1")
    assert outcome.code == 1
    assert "Pango" in outcome.err
    assert Path("out/us-rate.html").exists()
