"""An output that is a symbolic link stays one, and the file that it leads to is written."""

import os
import stat
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")

FIT = ["fit", "cohort.csv", "--time", "years", "--event", "died", "--age", "age", "--sex", "male"]
COMMANDS = {
    "out.html": (["report", "case.yaml", "-o", "out.html"], b"<html"),
    "out.xlsx": (["report", "case.yaml", "-o", "out.xlsx", "--force"], b"xl/workbook"),
    "out.csv": (["batch", "case.yaml", "-o", "out.csv", "--force"], b"life_expectancy"),
    "out.md": (["diff", "case.yaml", "case.yaml", "-o", "out.md"], b"# "),
    "case.html": (
        ["batch", "case.yaml", "--reports", ".", "--format", "html", "--jobs", 1],
        b"<html",
    ),
    "bands.csv": ([*FIT, "--bands", "bands.csv", "--force"], b"person_years"),
}


@pytest.fixture(autouse=True)
def _inputs(write_case):
    write_case(relative_risk=2)
    rows = (f"{1 + n % 9},{n % 2},{30 + n}\n" for n in range(40))
    write_case("years,died,age\n" + "".join(rows), "cohort.csv")
    Path("shared").mkdir()


@pytest.mark.parametrize("dangling", [False, True])
@pytest.mark.parametrize("name", COMMANDS)
def test_the_file_behind_a_link_is_written(lecalc, name, dangling):
    command, expected = COMMANDS[name]
    real = Path("shared/real")
    Path("shared/between").symlink_to("real")
    Path(name).symlink_to("shared/between")
    if not dangling:
        real.write_text("old")
        real.chmod(0o640)
    outcome = lecalc(*command)
    assert outcome.code == 0, outcome.err
    assert Path(name).readlink() == Path("shared/between")
    assert expected in real.read_bytes()
    assert sorted(path.name for path in Path("shared").iterdir()) == ["between", "real"]
    if not dangling:
        assert stat.S_IMODE(real.stat().st_mode) == 0o640


@pytest.mark.parametrize("name", COMMANDS)
def test_a_link_to_an_input_is_refused(lecalc, name):
    source = Path("cohort.csv" if name == "bands.csv" else "case.yaml")
    before = source.read_bytes()
    Path(name).symlink_to(source)
    outcome = lecalc(*COMMANDS[name][0])
    assert outcome.code != 0
    assert "one of the inputs" in outcome.out + outcome.err
    assert source.read_bytes() == before


@pytest.mark.parametrize("destination", ["out.html", "unplugged/out.html"])
def test_a_link_that_leads_nowhere_is_left(lecalc, destination):
    Path("out.html").symlink_to(destination)
    outcome = lecalc("report", "case.yaml", "-o", "out.html")
    assert outcome.code == 1
    assert "out.html could not be written" in outcome.err
    assert Path("out.html").readlink() == Path(destination)
    assert not Path("unplugged").exists()


def test_two_formats_cannot_share_a_file(lecalc):
    Path("case.xlsx").symlink_to("case.html")
    outcome = lecalc("report", "case.yaml", "--format", "html", "--format", "xlsx")
    outcome.refused("the same file as case.html")
    assert not Path("case.html").exists()


def test_a_shared_file_stays_its_groups(lecalc):
    groups = {12345} if os.geteuid() == 0 else set(os.getgroups()) - {os.getegid()}
    if not groups:
        pytest.skip("needs a second group")
    Path("out.html").write_text("old")
    os.chown("out.html", -1, min(groups))
    assert lecalc("report", "case.yaml", "-o", "out.html").code == 0
    assert Path("out.html").stat().st_gid == min(groups)


def test_a_fits_outputs_cannot_share_a_file(lecalc):
    Path("bands.csv").symlink_to("fit.md")
    lecalc(*FIT, "--bands", "bands.csv", "-o", "fit.md").refused("the same file as fit.md")


def test_one_cases_report_is_not_written_over_anothers(lecalc, write_case):
    write_case(file="other.yaml", name="Olive Other", relative_risk=5)
    Path("other.html").write_text("old")
    Path("case.html").symlink_to("other.html")
    outcome = lecalc("batch", ".", "--reports", ".", "--format", "html", "--jobs", 1)
    assert outcome.code == 1
    assert "the same file as other.html" in outcome.err
    assert "Olive Other" in Path("other.html").read_text("utf-8")


def test_a_batchs_manifest_is_not_written_over_an_input(lecalc):
    Path(".lecalc-reports.json").symlink_to("case.yaml")
    lecalc(*COMMANDS["case.html"][0]).refused("one of the inputs")
