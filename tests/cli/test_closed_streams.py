"""A reader that leaves, as `head` does, changes neither the files written nor the exit code."""

import os
import socket
import subprocess
from pathlib import Path

import pytest
from support import COMMAND, SAMPLE_FOLDER, html_text, linux_only, rows_of

pytestmark = linux_only

WARNS = {"mortality_rate": 0.6}  # high_rate


def unread(*arguments, unbuffered=""):
    """The exit code, when nothing reads standard output or standard error."""
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
        done = subprocess.run([*COMMAND, *arguments], stdout=pipe, stderr=pipe, env=environment)
    return done.returncode


@pytest.mark.parametrize("unbuffered", ["", "1"], ids=["buffered", "unbuffered"])
def test_every_format_of_a_report_is_written(write_case, unbuffered):
    write_case("earlier", "case.html")
    formats = ["--format", "xlsx", "--format", "html"]
    assert unread("report", write_case(**WARNS), *formats, unbuffered=unbuffered) == 0
    assert "is aged 30" in html_text("case.html")
    assert Path("case.xlsx").read_bytes().startswith(b"PK")


def test_an_exhibit_is_written_after_its_warning(lecalc, write_case):
    command = ["diff", write_case(file="张.yaml", relative_risk=2), write_case(relative_risk=3)]
    assert "[missing_glyphs]" in lecalc(*command, "-o", "read.html").err
    assert unread(*command, "-o", "unread.html") == 0
    assert html_text("unread.html") == html_text("read.html")


def test_each_file_of_a_fit_is_written():
    (cohort,) = SAMPLE_FOLDER.rglob("*cohort*.csv")
    columns = ["--time", "days", "--time-unit", "days", "--event", "died"]
    files = ["--schedule", "rates.yaml", "--bands", "bands.csv", "-o", "fit.html"]
    assert unread("fit", cohort, *columns, "--current-age", "30", *files) == 0
    assert {path.name for path in Path().iterdir()} == {"rates.yaml", "bands.csv", "fit.html"}


def test_a_batch_writes_its_files_and_still_fails(write_case):
    sheet = write_case("id,age,sex,relative_risk\na,30,m,2\nb,old,m,2\n", "cases.csv")
    assert unread("batch", sheet, "--reports", "out", "--format", "html", "-o", "rows.csv") == 1
    assert [row["status"] for row in rows_of("rows.csv")] == ["ok", "error"]
    assert "is aged 30" in html_text("out/a.html")


def test_a_batch_fails_for_a_row_that_was_never_read(write_case):
    sheet = write_case("age,sex,relative_risk\n" + "30,m,2\n" * 600 + "old,m,2\n", "cases.csv")
    assert unread("batch", sheet, "--jobs", "1") == 1


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["calc", "case.yaml"], 0),
        (["calc", "case.yaml", "--strict"], 1),
        (["check", "case.yaml", "absent.yaml"], 2),
        (["calc", "absent.yaml"], 2),
        (["calc", "--no-such-option"], 2),
    ],
    ids=str,
)
def test_the_exit_code_is_the_commands_own(write_case, arguments, code):
    write_case(**WARNS)
    assert unread(*arguments) == code


def test_an_altered_report_still_fails_to_verify(lecalc, write_case):
    lecalc("report", write_case(mortality_rate=0.012), "-o", "case.html")
    report = Path("case.html")
    report.write_bytes(report.read_bytes().replace(b"33.4", b"43.4"))
    assert unread("verify", report) == 1


def test_a_socket_in_place_of_a_pipe(write_case):
    reader, writer = socket.socketpair()
    reader.close()
    command = [*COMMAND, "report", write_case(**WARNS), "-o", "case.html"]
    with writer:
        assert subprocess.run(command, stdout=writer, stderr=writer).returncode == 0
    assert "is aged 30" in html_text("case.html")


@pytest.mark.parametrize(("closing", "printed"), [("2>&-", b"case.html\n"), (">&-", b"")])
def test_a_stream_that_is_closed_from_the_start(write_case, closing, printed):
    command = [*COMMAND, "report", write_case(**WARNS), "-o", "case.html"]
    done = subprocess.run(["sh", "-c", f'"$@" {closing}', "sh", *command], capture_output=True)
    assert (done.returncode, done.stdout) == (0, printed)
    assert "is aged 30" in html_text("case.html")


@pytest.mark.parametrize("command", ["calc", "batch"])
def test_closed_standard_input_is_refused(command):
    script = ["sh", "-c", '"$@" <&-', "sh", *COMMAND, command, "-"]
    done = subprocess.run(script, capture_output=True, text=True)
    assert done.returncode == 2
    assert "standard input: it is closed" in done.stderr
