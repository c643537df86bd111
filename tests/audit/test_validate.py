"""`lecalc validate`, and the page that it generates."""

import json
import os
import shutil
from pathlib import Path

import pytest
from support import ROOT, TABLES, process


def test_the_validation_page_is_current(lecalc):
    outcome = lecalc("validate", "-o", "validation.md")
    assert outcome.code == 0
    assert all(heading in outcome.out for heading in ("Published", "Computed", "Difference"))
    stale = "stale: run `lecalc validate -o docs/validation.md`"
    assert Path("validation.md").read_bytes() == (ROOT / "docs/validation.md").read_bytes(), stale


def test_every_bundled_file_has_a_checksum():
    listed = (TABLES / "SHA256SUMS").read_text().split()[1::2]
    assert sorted(listed) == sorted(
        path.relative_to(TABLES).as_posix() for path in (*TABLES.glob("*.csv"), *TABLES.glob("*/*"))
    )


@pytest.mark.parametrize(
    ("rate", "moves_a_figure"), [("0.015886", True), ("0.005887", False), ("x", False)]
)
def test_a_corrupted_rate_fails(rate, moves_a_figure):
    for folder in ("lecalc", "templates", "reference_tables"):
        shutil.copytree(ROOT / folder, folder)
    table = Path("reference_tables/us-2024.csv")
    table.write_text(table.read_text().replace("male,0,0.005886", f"male,0,{rate}"))
    done = process("validate", "--json", env=os.environ | {"PYTHONPATH": str(Path.cwd())})
    result = json.loads(done.stdout)
    assert (done.returncode, result["altered_files"]) == (1, ["us-2024.csv"])
    assert any(not check["passes"] for check in result["checks"]) == moves_a_figure
