"""Tests run the command line as a user does: in this process for speed, or as a real one."""

import gc
import io
import json
import os
import sys
from dataclasses import dataclass
from functools import cache

import pytest
import typer
from hypothesis import HealthCheck, settings
from support import case_text, succeed

from lecalc import cli

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure():
    """The settings that `lecalc.__main__` makes for speed, which a call of `main` would miss."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000, 5, 5)


def pytest_collection_finish():
    """The libraries and the tests stay to the end, so they need not be searched for garbage."""
    gc.freeze()


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)

    def refused(self, *fragments):
        assert (self.code, self.out) == (2, ""), self.err
        for fragment in fragments:
            assert fragment in self.err


@pytest.fixture(scope="session", autouse=True)
def _commands_built_once():
    """Typer takes longer to build the commands than most of them take to run."""
    application = cli._application

    @cache
    def built(*arguments):
        return typer.main.get_command(application(*arguments))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cli, "_application", built)
        yield


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LECALC_DEBUG", "1")


@pytest.fixture
def lecalc(capsys, monkeypatch):
    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as stop:
            cli.main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def write_case(tmp_path):
    """A case file from its text or bytes, or from keys laid over a man of 30."""

    def write(content=None, file="case.yaml", **keys):
        if content is None:
            content = case_text(**keys)
        path = tmp_path / file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return file

    return write


@pytest.fixture
def attempt(lecalc, write_case):
    return lambda content=None, **keys: lecalc("calc", write_case(content, **keys), "--json")


@pytest.fixture
def calc(attempt):
    return lambda content=None, **keys: attempt(content, **keys).json


@pytest.fixture(scope="session")
def sample_pdf(tmp_path_factory):
    """A sample's PDF, with its HTML beside it. Each is printed once, so a test only reads it.

    Mark the test with `printing.shares_the_pdf_of`, or each worker prints its own.
    """
    from printing import need  # which loads numpy, and so must come after `pytest_configure`

    @cache
    def printed(sample, engine):
        need(engine)
        pdf = tmp_path_factory.mktemp("printed") / "report.pdf"
        succeed("report", sample, "--pdf-engine", engine, "--format", "html", "-o", pdf)
        return pdf

    return printed
