"""Reports that 1.0 wrote under rules that have since been corrected."""

import json
import re
from pathlib import Path

import pypdf
import pytest
from pytest import approx
from support import ROOT, SHORTEST, SLOW_PARTS, leaving_out, need_pango

RELEASED = ROOT / "tests" / "released"
CORRECTED = RELEASED / "format-1-corrected"


def corrections(lecalc, path):
    found = lecalc("verify", path, "--json").json
    assert found["agrees"]
    return {one["name"]: (one["stored"], one["corrected"]) for one in found["corrections"]}


@pytest.mark.parametrize(
    ("name", "value", "stored", "corrected"),
    [
        ("six-bands", "interval.lower", 22.0, 26.2),
        ("six-bands", "interval.upper", 41.0, 34.7),
        ("projected", "life_expectancy", 23.8, 26.5),
    ],
)
def test_verify_passes_and_says_what_is_corrected(lecalc, name, value, stored, corrected):
    found = corrections(lecalc, CORRECTED / f"{name}.html")
    assert found[value] == approx((stored, corrected), abs=0.05)
    assert "since been corrected" in lecalc("verify", CORRECTED / f"{name}.html").out


@pytest.mark.parametrize("path", sorted(CORRECTED.glob("*.html")), ids=lambda path: path.stem)
def test_the_corrected_figures_are_those_of_the_case_today(lecalc, path):
    found = corrections(lecalc, path)
    name = "life_expectancy" if "life_expectancy" in found else "interval.lower"
    today = lecalc("calc", path.with_suffix(".yaml"), "--field", name).out
    assert found[name][1] == approx(float(today))


@pytest.mark.parametrize("path", sorted(CORRECTED.glob("*.html")), ids=lambda path: path.stem)
def test_an_altered_report_still_fails(lecalc, path):
    altered = re.sub(r"(median_survival&#34;:)", r"\g<1>1", path.read_text(), count=1)
    Path("report.html").write_text(altered)
    outcome = lecalc("verify", "report.html", "--json")
    assert (outcome.code, json.loads(outcome.out)["corrections"]) == (1, [])


def test_only_the_two_stage_interval_moves_among_the_other_released_reports(lecalc):
    for path in (RELEASED / "format-1").glob("*.html"):
        moved = set(corrections(lecalc, path))
        assert bool(moved) == (path.stem == "english-child")
        assert all("interval." in name or "range." in name for name in moved)


def test_diff_says_when_a_report_is_not_compared_as_it_was_served(lecalc):
    outcome = lecalc("diff", CORRECTED / "projected.html", CORRECTED / "projected.yaml")
    assert "holds 23.77" in outcome.err
    assert "[recomputed]" in outcome.err


def test_a_pdf_that_only_restricts_editing_is_read(lecalc, write_case):
    need_pango()
    lecalc("report", write_case(**SHORTEST), *leaving_out(SLOW_PARTS))
    for algorithm in ("RC4-128", "AES-256"):
        for name, password in (("open.pdf", ""), ("locked.pdf", "secret")):
            writer = pypdf.PdfWriter(clone_from="case.pdf")
            writer.encrypt(password, "owner", permissions_flag=4, algorithm=algorithm)
            writer.write(name)
        assert lecalc("verify", "open.pdf", "--json").json["agrees"], algorithm
        lecalc("verify", "locked.pdf").refused("has a password")


OF_1_1 = RELEASED / "format-2-corrected"
# What verify says of each report that 1.1 wrote: a value that is corrected, or a warning.
SINCE_1_1 = {
    "rated-age-on-projection": "life_expectancy",
    "factor-starts-later": "life_expectancy",
    "open-band-as-factor": "life_expectancy",
    "study-method-ignored": "life_expectancy",
    "eight-digit-limits": "life_expectancy",
    "first-payment-dropped": "damages.present_value",
    "set-aside-rounding": "damages.present_value",
    "rated-age-words": "damages.present_value",
    "opinion-mixed-with-limits": "interval.lower",
    "ogden-above-life": "uk_bases.projected.life_expectancy",
    "same-study-twice": "now_refused",
    "same-factor-twice": "now_refused",
    "wrong-gmfcs-group": "now_refused",
    "diagnosed-after-today": "now_refused",
    "ages-reached": "now_refused",
    "zero-death-rates": "now_refused",
    "rated-on-imported": "correction_not_computed",
}


@pytest.mark.parametrize("path", sorted(OF_1_1.glob("*.html")), ids=lambda path: path.stem)
def test_a_report_from_1_1_verifies_and_says_what_has_changed(lecalc, path):
    outcome, expected = lecalc("verify", path, "--json"), SINCE_1_1.get(path.stem)
    assert outcome.json["agrees"]
    corrected = {one["name"]: one["corrected"] for one in outcome.json["corrections"]}
    if expected is None:
        assert (corrected, outcome.err) == ({}, "")
    elif expected in ("now_refused", "correction_not_computed"):
        assert f"[{expected}]" in outcome.err
    else:
        today = lecalc("calc", path.with_suffix(".yaml"), "--field", expected).out
        assert corrected[expected] == approx(float(today))
