"""The report as a page: what its templates are given."""

import html
import re
import unicodedata
from functools import cache
from pathlib import Path

from lecalc.assessment.interval import combined
from lecalc.assessment.result import Assessment
from lecalc.assessment.workings import workings
from lecalc.audit.record import make_record, record_text
from lecalc.errors import Notice
from lecalc.mortality.annuities import discounted_years
from lecalc.mortality.curves import Extrapolated
from lecalc.output import charts
from lecalc.output.pages import Page, render_page
from lecalc.reference import trials
from lecalc.resources import FONTS

# Of the 100,000 who start. Later rows add less than 0.0001 years.
_FEWEST_SURVIVORS = 0.5


def paper_for(result: Assessment) -> str:
    country = result.case.court_country or result.tables.reference.info.country
    return result.case.inputs.paper or ("letter" if country == "US" else "a4")


def report_page(result: Assessment, folder: Path | None = None) -> Page:
    case, opinion, record = result.case, result.opinion, make_record(result)
    curve, damages = opinion.findings.curve, result.damages
    extrapolated = curve if isinstance(curve, Extrapolated) else None
    together = combined(result.swings, opinion.findings.correlations if result.swings else ())
    before = opinion.unadjusted_interval
    context = {
        "result": result,
        "case": case,
        "inputs": case.inputs,
        "findings": opinion.findings,
        "target": opinion.findings.target,
        "curve": extrapolated,
        "workings": extrapolated and workings(extrapolated, case.age, case.inputs.confidence),
        "reference": result.tables.reference,
        "damages": damages,
        "rows": [row for row in result.life_table if row["survivors"] >= _FEWEST_SURVIVORS],
        "discounted": damages and discounted_years(result.lives, damages.discount_rate).tolist(),
        "fingerprint": record["fingerprint"],
        "charts": charts,
        "combined": together,
        "combined_held": bool(
            before and together.down + together.up > before[1] - before[0] + 1e-9
        ),
        "trials": trials,
        "own_trials": trials.BY_CONDITION.get(case.condition or "", []),
        "variations": charts.variations_shown(result),
    }
    page = render_page("report.html", context, paper=paper_for(result), folder=folder)
    page.record = record_text(record)
    return page


@cache
def _drawable() -> set[int]:
    from fontTools.ttLib import TTFont

    with TTFont(FONTS / "SourceSerif4-Regular.ttf", lazy=True) as font:
        return set(font.getBestCmap())


def font_notices(page: Page) -> list[Notice]:
    """A warning if the page holds letters that the bundled font lacks."""
    text = html.unescape(re.sub("<[^>]*>", "", page.html))
    lacking = sorted(
        letter
        for letter in set(text)
        if ord(letter) > 0x7E and unicodedata.category(letter) != "Cf"
        if ord(letter) not in _drawable()
    )
    if not lacking:
        return []
    message = (
        f"The report's font lacks these characters: {' '.join(lacking[:12])}. Another font on this "
        "computer is used if one has them, and otherwise they show as boxes. Check the pages."
    )
    return [Notice("missing_glyphs", message)]
