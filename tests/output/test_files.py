"""Where reports are written, what is never replaced, and what happens without Pango."""

import os
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest
from printing import each_engine, need, shares_the_pdf_of
from support import SAMPLE_FOLDER, SHORTEST, html_text, linux_only, pdf_page, process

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
def test_an_editable_file_needs_force(lecalc, write_case, name):
    case = write_case(**SHORTEST)
    Path(name).write_text("my edits")
    lecalc("report", case, "-o", name).refused("--force")
    assert Path(name).read_text() == "my edits"
    assert lecalc("report", case, "-o", name, "--force").code == 0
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


@each_engine
@shares_the_pdf_of(SAMPLE)
def test_the_same_case_gives_the_same_bytes(sample_pdf, write_case, engine):
    """In another process, folder and time zone, and with another seed for hashes."""
    first = sample_pdf(SAMPLE, engine)
    case = write_case(SAMPLE.read_text(), f"elsewhere/{SAMPLE.name}")
    environment = os.environ | {"PYTHONHASHSEED": "1", "TZ": "Pacific/Kiritimati"}
    options = "--format", "pdf", "--format", "html", "--pdf-engine", engine
    assert process("report", case, *options, env=environment).returncode == 0
    for suffix in (".pdf", ".html"):
        assert Path(case).with_suffix(suffix).read_bytes() == first.with_suffix(suffix).read_bytes()


@pytest.fixture
def no_pango(monkeypatch, write_case):
    """WeasyPrint fails to import as it does where the library is absent."""
    from lecalc.output.page.pdf import load_weasyprint

    write_case("print('advice'); raise OSError('cannot load library')", "stub/weasyprint.py")
    monkeypatch.syspath_prepend(Path("stub").resolve())
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    load_weasyprint.cache_clear()
    yield
    load_weasyprint.cache_clear()


@pytest.fixture
def no_plutoprint(monkeypatch):
    from lecalc.output.page.with_plutoprint import load_plutoprint

    monkeypatch.setitem(sys.modules, "plutoprint", None)
    load_plutoprint.cache_clear()


def test_without_pango_plutoprint_writes_the_pdf(lecalc, no_pango):
    need("plutoprint")
    outcome = lecalc("report", SAMPLE, "-o", "report.pdf", "--quiet")
    assert (outcome.code, outcome.out, outcome.err) == (0, "report.pdf\n", "")
    assert lecalc("batch", SAMPLE, "--reports", "out", "--jobs", "1").code == 0
    assert Path("out/us-rate.pdf").read_bytes() == Path("report.pdf").read_bytes()
    verified = lecalc("verify", "report.pdf", "--json", "-o", "exhibit.pdf").json
    assert verified["pdf_engine"] == "plutoprint"
    assert "agrees with its recomputation" in pdf_page("exhibit.pdf", 1)


@pytest.mark.parametrize(
    ("engine", "absent", "cause"),
    [
        ("weasyprint", "no_pango", "WeasyPrint needs the Pango library"),
        ("plutoprint", "no_plutoprint", "plutoprint is not installed"),
    ],
)
def test_an_engine_that_is_asked_for_is_not_swapped(lecalc, request, engine, absent, cause):
    request.getfixturevalue(absent)
    outcome = lecalc("report", SAMPLE, "-o", "report.pdf", "--pdf-engine", engine)
    assert (outcome.code, outcome.out) == (1, "report.html\n")
    assert cause in outcome.err


def test_on_macos_homebrews_libraries_are_searched(no_pango, write_case, monkeypatch):
    """The stand-in looks for Pango with the search that cffi uses on macOS."""
    from lecalc.output.page.pdf import load_weasyprint

    pytest.importorskip("ctypes.macholib.dyld", reason="Debian's Python leaves out macOS's search")
    search = "from ctypes.macholib.dyld import dyld_find\nfound = dyld_find('libpango-1.0.dylib')"
    write_case(search, "stub/weasyprint.py")
    library = Path(write_case("", "brew/lib/libpango-1.0.dylib")).resolve()
    monkeypatch.setenv("HOMEBREW_PREFIX", str(library.parent.parent))
    monkeypatch.delenv("DYLD_FALLBACK_LIBRARY_PATH", raising=False)
    with mock.patch.object(sys, "platform", "darwin"), mock.patch.dict(sys.modules):
        assert Path(load_weasyprint().found) == library
    assert "DYLD_FALLBACK_LIBRARY_PATH" not in os.environ


@pytest.mark.parametrize(
    ("system", "advice"), [("linux", "apt install"), ("darwin", "brew install"), ("win32", "MSYS2")]
)
def test_with_no_engine_the_html_is_written(
    lecalc, no_pango, no_plutoprint, monkeypatch, system, advice
):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        outcome = lecalc("report", SAMPLE, "-o", "report.pdf")
    assert (outcome.code, outcome.out) == (1, "report.html\n")
    assert advice in outcome.err
    assert "33.4 additional years" in html_text("report.html")
    assert not Path("report.pdf").exists()


def test_word_needs_no_engine(lecalc, write_case, no_pango, no_plutoprint):
    assert lecalc("report", write_case(**SHORTEST), "-o", "report.docx").code == 0


def test_with_no_engine_a_batch_writes_html(lecalc, no_pango, no_plutoprint):
    outcome = lecalc("batch", SAMPLE, "--reports", "out", "--jobs", "1")
    assert outcome.code == 1
    assert "Pango" in outcome.err
    assert Path("out/us-rate.html").exists()


@pytest.fixture
def opener(lecalc, monkeypatch):
    """Stands in for the system's viewer. The libraries are loaded before the system is changed."""
    assert lecalc("report", SAMPLE, "-o", "first.html").code == 0
    start = mock.Mock()
    start.return_value.wait.return_value = 0
    monkeypatch.setattr(subprocess, "Popen", start)
    monkeypatch.setattr(os, "startfile", start, raising=False)
    return start


@pytest.mark.parametrize(
    ("system", "program"), [("linux", "xdg-open"), ("darwin", "open"), ("win32", None)]
)
def test_open_shows_the_report(lecalc, opener, system, program):
    assert lecalc("report", SAMPLE, "-o", "other.html").code == 0
    opener.assert_not_called()
    with mock.patch.object(sys, "platform", system):
        outcome = lecalc("report", SAMPLE, "--output=-a & b.html", "--open")
    assert (outcome.code, "not_opened" in outcome.err) == (0, False)
    name = str(Path("-a & b.html").absolute())
    assert [call.args for call in opener.call_args_list] == [
        ([program, name] if program else name,)
    ]


def test_a_report_that_cannot_be_shown_is_still_written(lecalc, opener):
    opener.side_effect = FileNotFoundError
    outcome = lecalc("report", SAMPLE, "-o", "report.html", "--open")
    assert (outcome.code, outcome.out) == (0, "report.html\n")
    assert "not_opened" in outcome.err
