"""File names and patterns on Windows' command line, mocked."""

import csv
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from support import html_text

from lecalc.cli import main


@pytest.fixture
def on_windows(monkeypatch, capsys):
    """Runs a command line that no shell has expanded, and gives what it printed."""
    monkeypatch.setattr("lecalc.cli.patterns._WINDOWS", True)
    monkeypatch.setattr("typer.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["lecalc", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        printed = capsys.readouterr()
        assert stop.value.code == 0, printed.err
        return printed.out

    return run


@pytest.fixture(autouse=True)
def _namesakes(write_case):
    ages = {"Smith [2].yaml": 30, "Smith 2.yaml": 60, "Smith 3.yaml": 70}
    ages |= {"Cases [1]/a.yaml": 31, "Cases 1/a.yaml": 61}
    for file, age in ages.items():
        write_case(file=file, age=age, relative_risk=2)


@pytest.mark.parametrize(
    ("typed", "ages"),
    [
        ("Smith [2].yaml", [30]),
        ("~/Smith [2].yaml", [30]),
        ("${CASES}/Smith [2].yaml", [30]),
        ("Cases [1]", [31]),
        ("Cases [1]/*.yaml", [31]),
        ("Smith*.yaml", [60, 70, 30]),
        ("Smith ?.yaml", [60, 70]),
        ("Smith [23].yaml", [60, 70]),
        ("**/a.yaml", [61, 31]),
    ],
)
def test_a_name_that_exists_wins_over_a_pattern(on_windows, monkeypatch, tmp_path, typed, ages):
    for variable in ("HOME", "USERPROFILE", "CASES"):
        monkeypatch.setenv(variable, str(tmp_path))
    rows = csv.DictReader(on_windows("batch", typed).splitlines())
    assert [float(row["age"]) for row in rows] == ages


@pytest.mark.parametrize("option", ["-o", "-qo", "--output"])
def test_an_output_is_never_a_pattern(on_windows, write_case, option):
    write_case("another person's", "Smith 2.html")
    on_windows("report", "Smith [2].yaml", option, "Smith [2].html")
    assert "is aged 30" in html_text("Smith [2].html")
    assert Path("Smith 2.html").read_text() == "another person's"


def test_nor_is_a_folder_of_reports_or_a_new_case(on_windows):
    Path("out 1").mkdir()
    on_windows("batch", "Smith 2.yaml", "--reports", "out [1]", "--format", "html", "--jobs", "1")
    assert "is aged 60" in html_text("out [1]/Smith-2.html")
    on_windows("new", "Smith [3].yaml")
    assert Path("Smith [3].yaml").is_file()
