"""Compiled templates are kept between runs, and are never stale, foreign or a case's own."""

import os
import shutil
import sys
from pathlib import Path

import jinja2
import pytest

from lecalc.output.page import code_cache, environment
from lecalc.resources import TEMPLATES

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs owners and modes")
CODE = compile("1", "a template", "eval")


def forget():
    """What a new process would not know."""
    environment._compiled.cache_clear()
    environment._compiler.cache_clear()


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    folder = tmp_path / "home"
    (folder / "Library").mkdir(parents=True)
    (folder / "AppData").mkdir()
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(folder))
    for variable in ("XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.delenv(variable, raising=False)
    forget()
    return folder


@pytest.fixture
def compiled(monkeypatch):
    """The names of the templates that Jinja has had to compile."""
    names, real = [], jinja2.Environment.compile

    def counting(self, source, name, file):
        names.append(name)
        return real(self, source, name, file)

    monkeypatch.setattr(jinja2.Environment, "compile", counting)
    return names


@pytest.fixture
def report(lecalc, write_case):
    def run(*options):
        case = write_case(name="Zebedee Quill", relative_risk=2)
        outcome = lecalc("report", case, "-o", "out.html", *options)
        assert outcome.code == 0, outcome.err
        return Path("out.html").read_text("utf-8")

    return run


def edit_unnoticed(path, old, new):
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(old, new))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert path.stat().st_size == before.st_size


def test_a_second_run_compiles_nothing_and_gives_the_same_report(report, compiled):
    first = report()
    assert "report.html" in compiled
    compiled.clear()
    forget()
    assert report() == first
    assert compiled == []


def test_an_edit_shows_though_the_size_and_time_are_the_same(report, write_case, monkeypatch):
    bundled = Path(shutil.copytree(TEMPLATES, "bundled")).resolve()
    monkeypatch.setattr(environment, "TEMPLATES", bundled)
    (bundled / "letterhead.html").write_text("<p>Bundled AAA</p>")
    write_case("/* Own AAA */", "house/house.css")
    assert report("--template", "house").count(" AAA") == 2
    for old, new, new_process in ((b"AAA", b"BBB", False), (b"BBB", b"CCC", True)):
        edit_unnoticed(bundled / "letterhead.html", old, new)
        edit_unnoticed(Path("house/house.css"), old, new)
        if new_process:
            forget()
        page = report("--template", "house")
        assert f"Bundled {new.decode()}" in page
        assert f"Own {new.decode()}" in page
    write_case("<p>Added later</p>", "house/letterhead.html")
    assert "Added later" in report("--template", "house")


def test_neither_a_case_nor_a_users_template_is_kept(report, write_case, home):
    write_case("<p>Re: Zebedee Quill</p>", "Zebedee/letterhead.html")
    report("--template", "Zebedee")
    kept = list(home.rglob("*.code"))
    assert kept
    assert not any(b"Zebedee" in file.read_bytes() for file in kept)


@pytest.mark.parametrize(
    ("module", "name"),
    [
        (environment, "__version__"),
        (jinja2, "__version__"),
        (sys, "version"),
        (environment, "__file__"),  # the options
        (environment.words, "__file__"),  # the filters
    ],
)
def test_another_compiler_compiles_again(module, name, compiled, monkeypatch):
    environment.new_environment().get_template("letterhead.html")
    forget()
    Path("other").write_text("other")
    monkeypatch.setattr(module, name, "other")
    environment.new_environment().get_template("letterhead.html")
    assert compiled == ["letterhead.html"] * 2


def test_a_damaged_file_is_never_loaded(home):
    code_cache.store("name", b"source", CODE)
    assert code_cache.load("name", b"source") == CODE
    (file,) = home.rglob("*.code")
    whole = file.read_bytes()
    for at in range(len(whole)):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]):
            file.write_bytes(damaged)
            assert code_cache.load("name", b"source") is None
    code_cache.store("name", b"source", CODE)
    assert code_cache.load("name", b"source") == CODE


def test_a_report_needs_no_cache(report, home):
    shutil.rmtree(home)
    home.write_text("not a folder")
    assert "Zebedee Quill" in report()


def test_a_file_that_another_run_holds_open_is_left(home, monkeypatch):
    code_cache.store("name", b"source", CODE)

    def denied(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", denied)
    code_cache.store("name", b"edited", CODE)
    assert code_cache.load("name", b"edited") is None
    assert code_cache.load("name", b"source") == CODE
    assert not list(home.rglob("*.part"))


@posix_only
@pytest.mark.parametrize("pattern", ["lecalc", "*.code"])
@pytest.mark.parametrize("mode", [0o720, 0o702])
def test_what_others_can_change_is_not_loaded(home, pattern, mode):
    code_cache.store("name", b"source", CODE)
    next(home.rglob(pattern)).chmod(mode)
    assert code_cache.load("name", b"source") is None


@posix_only
def test_another_users_home_is_neither_read_nor_written(home, monkeypatch):
    code_cache.store("name", b"source", CODE)
    before = sorted(home.rglob("*"))
    monkeypatch.setattr(os, "geteuid", lambda: home.stat().st_uid + 1)
    assert code_cache.load("name", b"source") is None
    code_cache.store("another", b"source", CODE)
    assert sorted(home.rglob("*")) == before


@posix_only
@pytest.mark.parametrize(
    ("platform", "folder"),
    [("linux", ".cache"), ("darwin", "Library/Caches"), ("win32", "AppData/Local")],
)
def test_each_system_has_its_own_place(home, monkeypatch, platform, folder):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        code_cache.store("name", b"source", CODE)
        assert code_cache.load("name", b"source") == CODE
    assert [file.parent for file in home.rglob("*.code")] == [home / folder / "lecalc"]
