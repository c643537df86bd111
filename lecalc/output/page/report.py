"""The report as a page: what its templates are given."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from lecalc.assessment.interval import combined
from lecalc.assessment.result import Assessment
from lecalc.assessment.workings import workings
from lecalc.case.model import Case
from lecalc.errors import Notice
from lecalc.evidence.base import Evidence
from lecalc.fields import age_text
from lecalc.mortality.annuities import discounted_years
from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.limits import z_score
from lecalc.output.charts import report as charts
from lecalc.output.data.record import make_record, record_text
from lecalc.output.page.rendering import Page, render_page
from lecalc.reference import trials
from lecalc.reference.conditions import SPINAL_PARITY_AGES
from lecalc.study_tables import cerebral_palsy
from lecalc.study_tables.table import EXPECTANCIES, StudyCell, StudyTable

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


def _studies(case: Case) -> Iterator[tuple[StudyTable, list[StudyCell], dict[str, float]]]:
    """Each study table in use, with the cells that no other part of the report prints, and
    their groups' weights."""
    stages = [(stage.tabled, stage.ages[1]) for stage in case.kind.stages if stage.tabled]
    factors = [(factor.tabled, math.inf) for factor in case.risk_factors if factor.tabled]
    for tabled, end in stages + factors:
        study = tabled.study
        if study.measure not in EXPECTANCIES:
            cells = [cell for group in tabled.weights for cell in study.column(case.sex, group)]
            if study.measure == "survival":  # up to the first point at or past the schedule's end
                end = min(cell.age for cell in cells if cell.age and cell.age >= end)
                cells = [cell for cell in cells if (cell.age or 0) <= end]
            yield study, cells, tabled.weights
        elif not (study.bundled and study.id == cerebral_palsy.ID):  # which has its own words
            yield study, [], {}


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
        "studies": list(_studies(case)),
        "age_text": age_text,
        "z": z_score(case.inputs.confidence),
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


def _beyond_format_1(result: Assessment) -> bool:
    """Whether a cost or the court's rate is of a kind that the first templates had no words for."""
    damages, statutory = result.case.inputs.damages, result.case.statutory
    plain = {"item", "annual_cost", "from_age", "to_age"}
    costs = any(cost.model_fields_set - plain for cost in (damages.costs if damages else ()))
    return costs or bool(statutory and result.case.inputs.court != "england_wales")


def _left_out(result: Assessment, page: Page) -> list[Notice]:
    """A copy of an older template still renders, but cannot describe what came after it."""
    needed = {
        "pieces": result.swings and "how the interval is worked out (uncertainty.html)",
        "bounds": result.if_walking_stops and result.damages and "the lower bound (damages.html)",
        "factors": result.risk_factors and "the risk factors (method.html)",
        "reaching": result.survival_to and "the ages asked about (results.html)",
    }
    if (damages := result.damages) and (
        damages.multiplier != "life_table" or _beyond_format_1(result)
    ):
        needed["basis"] = "the basis of the damages (damages.html)"
    lacking = " or ".join(what for name, what in needed.items() if what and name not in page.shown)
    message = f"The templates in use do not describe {lacking}. Start again from a new copy."
    return [Notice("outdated_template", message)] if lacking else []
