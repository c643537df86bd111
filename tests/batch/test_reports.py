"""A batch's reports, and what an interruption leaves behind."""

import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from printing import shares_the_pdf_of
from support import COMMAND, SHORTEST, TABLES, US_RATE, html_text, linux_only, process, rows_of

HTML = ("--reports", "out", "--format", "html", "--jobs", "1")


def test_names_never_collide_or_leave_the_folder(lecalc, write_case):
    ids = [
        "../../up",
        "/etc/x",
        "a",
        "A",
        "a",
        "a-2",
        "..",
        "CON",
        "x" * 400,
        "é",
        "e\u0301",
        "c:\\d",
    ]
    lines = (f"{name},{30 + number},m,2" for number, name in enumerate(ids))
    sheet = write_case("\n".join(["id,age,sex,relative_risk", *lines]), "cases.csv")
    assert lecalc("batch", sheet, *HTML, "-o", "rows.csv").code == 0
    reports = [Path(row["report"]) for row in rows_of("rows.csv")]
    assert len({path.name.casefold() for path in reports}) == len(ids)
    assert sorted(reports) == sorted(Path().rglob("*.html")) == sorted(Path("out").glob("[!.]*"))
    assert all(f"is aged {30 + n} on" in html_text(path) for n, path in enumerate(reports))


def test_a_rerun_writes_only_what_has_changed(lecalc, write_case, monkeypatch):
    def written(*options):
        return int(lecalc("batch", "cases", *HTML, *options).err.split("Reports: ")[1].split()[0])

    write_case("name: One", "cases/expert.yaml")
    write_case(file="cases/a.yaml", relative_risk=2, expert="expert.yaml")
    write_case(file="cases/b.yaml", relative_risk=2, table="table.csv")
    shutil.copy(TABLES / "us-2010.csv", "cases/table.csv")
    assert (written(), written()) == (2, 0)
    write_case("name: Two", "cases/expert.yaml")
    assert written() == 1
    shutil.copy(TABLES / "us-2019.csv", "cases/table.csv")
    assert written() == 1
    Path("out/a.html").write_text("damaged")
    assert written() == 1
    monkeypatch.setattr("lecalc.batch.reports.__version__", "99")
    assert written() == 2
    write_case("<p>A practice</p>", "house/letterhead.html")
    assert (written("--template", "house"), written("--template", "house")) == (2, 0)


def test_an_edited_word_report_is_kept(lecalc, write_case):
    run = ("batch", write_case(**SHORTEST), "--reports", "out", "--format", "docx", "--jobs", "1")
    lecalc(*run)
    Path("out/case.docx").write_text("my edits")
    write_case(**SHORTEST, sex="female")
    outcome = lecalc(*run)
    assert (outcome.code, Path("out/case.docx").read_text()) == (1, "my edits")
    assert "--force" in outcome.err
    assert lecalc(*run, "--force").code == 0


def lock(monkeypatch, method, name):
    """As Windows does for a file that is open in a viewer."""
    real = getattr(Path, method)

    def locked(path, *target):
        if Path(*target or [path]).name == name:
            raise PermissionError(13, "Permission denied", str(path))
        return real(path, *target)

    monkeypatch.setattr(Path, method, locked)


@pytest.mark.parametrize("method", ["replace", "read_bytes"])
def test_a_locked_report_is_that_cases_error(lecalc, write_case, monkeypatch, method):
    sheet = write_case("id,age,sex,relative_risk\na,30,m,2\nb,40,m,2\nc,50,m,2\n", "cases.csv")
    write_case("earlier", "out/b.html")
    with monkeypatch.context() as patch:
        lock(patch, method, "b.html")
        outcome = lecalc("batch", sheet, *HTML, "-o", "rows.csv")
    rows = rows_of("rows.csv")
    assert (outcome.code, [row["status"] for row in rows]) == (1, ["ok", "error", "ok"])
    assert "b.html could not be" in rows[1]["error"] and "another program" in outcome.err
    assert (rows[1]["report"], Path("out/b.html").read_text()) == ("", "earlier")
    assert "is aged 50" in html_text(rows[2]["report"])
    assert "1 written, 2 unchanged" in lecalc("batch", sheet, *HTML).err


def test_a_manifest_that_cannot_be_written_loses_no_results(lecalc, write_case):
    Path("out/.lecalc-reports.json").mkdir(parents=True)
    outcome = lecalc("batch", write_case(relative_risk=2), *HTML, "-o", "rows.csv")
    assert (outcome.code, rows_of("rows.csv")[0]["status"]) == (1, "ok")
    assert ".lecalc-reports.json could not be written" in outcome.err


@shares_the_pdf_of(US_RATE)
def test_a_batchs_pdfs_are_those_of_single_runs(sample_pdf, write_case):
    single = sample_pdf(US_RATE, "weasyprint")
    cases = write_case(**SHORTEST), US_RATE
    assert process("batch", *cases, "--reports", "out", "--jobs", "2").returncode == 0
    assert Path("out/us-rate.pdf").read_bytes() == single.read_bytes()


@pytest.fixture
def long_sheet(write_case):
    write_case("earlier", "results.csv")
    return write_case("age,sex,relative_risk\n" + "30,male,2\n" * 200_000, "cases.csv")


def assert_untouched():
    assert {path.name for path in Path().iterdir()} == {"cases.csv", "results.csv"}
    assert Path("results.csv").read_text() == "earlier"


def kill_a_worker(run):
    worker = Path(f"/proc/{run.pid}/task/{run.pid}/children").read_text().split()[-1]
    os.kill(int(worker), signal.SIGKILL)


def kill_the_workers_as_they_send_results(run):
    """With the parent paused, a worker soon blocks part-way through a result."""
    run.send_signal(signal.SIGSTOP)
    time.sleep(1)
    for worker in Path(f"/proc/{run.pid}/task/{run.pid}/children").read_text().split():
        os.kill(int(worker), signal.SIGKILL)
    run.send_signal(signal.SIGCONT)


@linux_only
@pytest.mark.parametrize(
    ("fault", "code", "message"),
    [
        (lambda run: os.killpg(run.pid, signal.SIGINT), 130, "Interrupted"),
        (lambda run: run.terminate(), 130, "Interrupted"),
        (kill_a_worker, 1, "worker process was killed"),
        (kill_the_workers_as_they_send_results, 1, "worker process was killed"),
    ],
    ids=["ctrl-c", "terminated", "killed-worker", "killed-mid-result"],
)
def test_an_interrupted_run_harms_nothing(long_sheet, fault, code, message):
    with subprocess.Popen(
        [*COMMAND, "batch", long_sheet, "-o", "results.csv", "--jobs", "2"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        while run.poll() is None and not any(p.stat().st_size for p in Path().glob(".*.part")):
            time.sleep(0.02)
        fault(run)
        try:
            errors = run.communicate(timeout=60)[1]
        finally:
            run.kill()
    assert run.returncode == code
    assert message in errors
    assert "Traceback" not in errors
    assert_untouched()


@linux_only
@pytest.mark.parametrize("output", ["results.csv", "results.xlsx"])
def test_a_full_disk_harms_nothing(long_sheet, output):
    import resource

    limit = (200_000, 200_000)
    done = process(
        "batch",
        long_sheet,
        "-o",
        output,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit),
    )
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1), done.stderr
    assert "could not be written" in done.stderr
    assert_untouched()
