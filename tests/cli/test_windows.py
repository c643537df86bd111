"""What Windows does differently, mocked: closed pipes, and files that are read-only or open."""

import errno
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from support import SAMPLE_FOLDER, linux_only

CALC = ["calc", SAMPLE_FOLDER / "us-rate.yaml"]
AS_ON_WINDOWS = """
import errno, io, sys
import lecalc.cli.pipes

class Output(io.FileIO):
    def write(self, data):
        try:
            return super().write(data)
        except OSError:
            raise OSError(errno.EINVAL, "Invalid argument") from None

def fault(*arguments):
    raise OSError(errno.EINVAL, "Invalid argument")

sys.stdout = io.TextIOWrapper(io.BufferedWriter(Output(1, "w", closefd=False)))
lecalc.cli.pipes._WINDOWS = True
%s
lecalc.cli.main()
"""


def on_windows(arguments, stdout, also=""):
    command = [sys.executable, "-c", AS_ON_WINDOWS % also, *arguments]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE)


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@linux_only
@pytest.mark.parametrize(
    "arguments", [CALC, ["schema"], ["batch", SAMPLE_FOLDER, "-q"], ["--help"]], ids=lambda a: a[0]
)
def test_a_closed_pipe_ends_as_it_does_elsewhere(closed_pipe, arguments):
    """`test_a_closed_pipe_ends_quietly` holds the same of these commands without the mock."""
    done = on_windows(arguments, closed_pipe)
    assert (done.returncode, done.stderr) == (0, b"")


def test_an_open_pipe_gets_everything(lecalc):
    done = on_windows(["schema"], subprocess.PIPE)
    assert done.stdout.decode().splitlines() == lecalc("schema").out.splitlines()


@linux_only
def test_another_invalid_argument_is_still_a_failure(closed_pipe):
    in_the_work = "import lecalc.assessment.result as it; it.form_opinion = fault"
    with Path("/dev/full").open("wb") as not_a_pipe:
        for done in (on_windows(CALC, closed_pipe, in_the_work), on_windows(CALC, not_a_pipe)):
            assert done.returncode == 1
            assert b"Invalid argument" in done.stderr


@pytest.fixture
def open_files(monkeypatch):
    """Windows neither replaces nor deletes a file that is read-only, or named in this set."""
    names, replace, unlink = set(), os.replace, os.unlink

    def check(path):
        path = Path(path)
        if path.name in names or (path.exists() and not path.stat().st_mode & stat.S_IWUSR):
            raise PermissionError(errno.EACCES, "Access is denied", str(path))

    monkeypatch.setattr(os, "replace", lambda old, new: check(new) or replace(old, new))
    monkeypatch.setattr(os, "unlink", lambda path, **how: check(path) or unlink(path, **how))
    return names


@pytest.mark.parametrize("command", ["report", "batch"])
@pytest.mark.parametrize("cause", ["read-only", "open in another program"])
def test_a_locked_target_leaves_no_part_file(lecalc, write_case, open_files, command, cause):
    target = Path("earlier.html" if command == "report" else "earlier.csv")
    target.write_text("earlier")
    if cause == "read-only":
        target.chmod(stat.S_IRUSR)
    else:
        open_files.add(target.name)
    outcome = lecalc(command, write_case(relative_risk=2), "-o", target)
    assert outcome.code == 1
    assert cause in outcome.err
    assert target.read_text() == "earlier"
    assert {path.name for path in Path().iterdir()} == {"case.yaml", target.name}
