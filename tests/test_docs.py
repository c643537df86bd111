"""The docs' examples run, their links lead somewhere, and their lists are complete."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, SAMPLE_FOLDER, html_text, linux_only, need_pango

from lecalc.case.keys import homes
from lecalc.reference.catalogue import bundled_tables
from lecalc.study_tables.files import bundled_ids

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
EVERYTHING = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def run_page(name):
    shutil.copytree(SAMPLE_FOLDER, "sample_cases", ignore=shutil.ignore_patterns("schedule.yaml"))
    if name != "studies":
        shutil.copy(SAMPLE_FOLDER / "study/schedule.yaml", "sample_cases/study")
    script = "\n".join(blocks((DOCS / f"{name}.md").read_text(encoding="utf-8"), "sh"))
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    command = ["bash", "-euo", "pipefail", "-c", script]
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stderr
    return done.stdout


@linux_only
def test_the_shell_recipes():
    lines = run_page("scripting").splitlines()
    assert float(lines[0]) == pytest.approx(33.35, abs=0.02)
    assert lines[2] == f"us {lines[0]}"
    assert lines[5:7] == ["Read the warnings first", "id,life_expectancy"]
    assert float(lines[-1]) > 1e6


@linux_only
def test_from_the_sample_cohort_to_a_report():
    assert "Parity age:" in run_page("studies")
    assert "a study of 1,500 people" in html_text("sample_cases/study/from-study.html")
    made, kept = (Path(folder, "study/schedule.yaml") for folder in ("sample_cases", SAMPLE_FOLDER))
    assert made.read_text() == kept.read_text()


@linux_only
@pytest.mark.parametrize(
    ("page", "made"),
    [
        ("batch", "reports/A2.html"),
        ("checking", "workings.xlsx"),
        ("reports", "smith.docx"),
        ("study-tables", "my-study.html"),
    ],
)
def test_the_other_pages_commands(page, made):
    need_pango()
    run_page(page)
    assert Path(made).stat().st_size > 1000


def test_the_python_example(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(blocks(EVERYTHING, "python")[0], {})
    assert capsys.readouterr().out.startswith("33.35")


EXAMPLES = blocks(EVERYTHING, "yaml")
NAMED_FILES = {found[1]: text for text in EXAMPLES if (found := re.match(r"# (\S+)\n", text))}


@pytest.mark.parametrize(
    "case", [one for one in EXAMPLES if one not in NAMED_FILES.values()], ids=lambda c: str(len(c))
)
def test_the_example_cases(calc, write_case, case):
    for name, text in NAMED_FILES.items():
        write_case(text, name)
    assert calc(case + "valuation_date: 2026-12-01")["life_expectancy"] > 10


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub("[',?]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_every_key_table_and_warning_is_documented():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "lecalc").rglob("*.py"))
    codes = set(re.findall(r'Notice\(\s*"(\w+)"', source))
    keys = {key for key, home in homes().items() if "study" not in home}
    assert len(codes) > 20
    missing = [
        n
        for n in {*codes, *keys, *bundled_tables(), *bundled_ids()}
        if not re.search(rf"[`{{ ]{n}[`,}}:]", EVERYTHING)
    ]
    assert not missing
