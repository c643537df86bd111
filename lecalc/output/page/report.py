"""The report as a page: what its templates are given."""

from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from lecalc.assessment.interval import combined
from lecalc.assessment.result import Assessment
from lecalc.assessment.workings import workings
from lecalc.case.conditions import SPINAL_PARITY_AGES
from lecalc.errors import Notice
from lecalc.evidence.base import Evidence
from lecalc.mortality.annuities import discounted_years
from lecalc.mortality.curves import Extrapolated
from lecalc.output.charts import report as charts
from lecalc.output.data.record import make_record, record_text
from lecalc.output.page.rendering import Page, render_page
from lecalc.reference import trials

# Of the 100,000 who start. Later rows add less than 0.0001 years.
_FEWEST_SURVIVORS = 0.5


def paper_for(result: Assessment) -> str:
    country = result.case.court_country or result.tables.reference.info.country
    return result.case.inputs.paper or ("letter" if country == "US" else "a4")


@jinja2.pass_context
def _evidence_words(context: Any, part: str, stage: Evidence[object] | None = None) -> Markup:
    """One block of the evidence's template: that of one stage, or of each in turn."""
    return Markup(
        "".join(
            context.environment.get_template(one.template).render(
                context.parent, part=part, evidence=one
            )
            for one in ([stage] if stage else context["case"].kind.stages)
        )
    )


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
        "spinal": SPINAL_PARITY_AGES,
        "this_year": (year := result.tables.reference.info.year_for(case.valuation_date)),
        "next_year": year + 1,
        "evidence_words": _evidence_words,
        "own_trials": trials.BY_CONDITION.get(case.condition or "", []),
        "variations": charts.variations_shown(result),
    }
    page = render_page("report.html", context, paper=paper_for(result), folder=folder)
    page.record = record_text(record)
    page.notices += _left_out(result, page) if folder else []
    return page


def _left_out(result: Assessment, page: Page) -> list[Notice]:
    """A copy of an older template still renders, but cannot describe what came after it."""
    needed = {
        "pieces": result.swings and "how the interval is worked out (uncertainty.html)",
        "bounds": result.if_walking_stops and result.damages and "the lower bound (damages.html)",
    }
    lacking = " or ".join(what for name, what in needed.items() if what and name not in page.shown)
    message = f"The templates in use do not describe {lacking}. Start again from a new copy."
    return [Notice("outdated_template", message)] if lacking else []
