"""The one calculation behind every command: evidence, then adjustments, then the interval."""

import math
from typing import NamedTuple

from lecalc import words
from lecalc.assessment.interval import Interval, find_interval
from lecalc.assessment.risk_factors import with_factors
from lecalc.assessment.tables import CaseTables, rates_for
from lecalc.case.inputs import Adjustment
from lecalc.case.model import Case
from lecalc.errors import InputError
from lecalc.evidence.findings import Findings
from lecalc.fields import OLDEST
from lecalc.mortality.curves import ABOVE_NORMAL, Curve, Extrapolated
from lecalc.mortality.life_table import Floats, life_expectancy
from lecalc.mortality.methods import NoResultError, PastParityError, Reference

_PAST_THE_OLDEST = 5  # years: no adjustment may take the mean age at death further


class Step(NamedTuple):
    adjustment: Adjustment
    before: float
    after: float

    @property
    def change(self) -> float:
        return self.after - self.before


class Opinion(NamedTuple):
    """`curve`, `rates` and `interval` are after the adjustments; `findings` is before them."""

    findings: Findings
    steps: tuple[Step, ...]
    curve: Curve
    rates: Floats
    life_expectancy: float
    normal: float
    interval: Interval | None
    unadjusted_interval: Interval | None


def read_evidence(case: Case, tables: CaseTables, reference: Reference) -> Findings:
    own = rates_for(case, tables.condition, case.evidence) if tables.condition else None
    return case.kind.findings(reference, own)


def _steps(case: Case, years: float) -> tuple[Step, ...]:
    steps = []
    for index, adjustment in enumerate(case.inputs.adjustments):
        after = years + (adjustment.years or 0.0) + years * (adjustment.percent or 0.0)
        if not 0 < after < OLDEST + _PAST_THE_OLDEST - case.age:
            outcome = "leaves no life" if after <= 0 else "nobody lives on average"
            raise case.refuse(
                ("adjustments", index),
                f"this takes {years:.2f} years to {after:.2f}, which {outcome}. "
                "Make the adjustment smaller.",
            )
        steps.append(Step(adjustment, years, after))
        years = after
    return tuple(steps)


def _meant_to_be_better(case: Case, curve: Curve) -> bool:
    ratios = isinstance(curve, Extrapolated) and (
        curve.anchor.better or any(band.form == "ratio" for band in curve.bands)
    )
    return ratios or bool(case.inputs.justification)


def form_opinion(case: Case, tables: CaseTables) -> Opinion:
    reference = rates_for(case, tables.reference)
    normal = life_expectancy(reference.rates, case.age)
    try:
        findings = (tables.superseded or read_evidence)(case, tables, reference)
        rates = findings.curve.rates()
        years = unloaded = life_expectancy(rates, case.age)
        own_pieces = findings.pieces
        if case.risk_factors:
            findings = with_factors(case, findings)
            rates = findings.curve.rates()
            years = life_expectancy(rates, case.age)
        meant = _meant_to_be_better(case, findings.curve)
        free = (
            years > normal + ABOVE_NORMAL or bool(case.risk_factors) or (meant and years > normal)
        )
        most = math.inf if free else normal
        interval = find_interval(findings, case.age, years, case.inputs.confidence, most)
    except NoResultError as error:
        raise case.refuse(
            (case.evidence,),
            f"{words.METHODS[case.method]} gives no result for this figure or its limits: "
            f"{error}. Check the figure, or choose another `method`"
            + (" or a higher `parity_age`." if isinstance(error, PastParityError) else "."),
        ) from None
    by_chance = own_pieces and interval and interval.lower <= normal
    if unloaded > normal + ABOVE_NORMAL and not (meant or by_chance):
        raise case.refuse(
            (case.evidence,),
            f"this gives {unloaded:.2f} years, more than the normal {normal:.2f}. Check the "
            "figures and the table. If that is really meant, add a `justification`.",
        )
    steps = _steps(case, years) if case.inputs.adjustments else ()
    if not steps:
        return Opinion(findings, steps, findings.curve, rates, years, normal, interval, interval)
    final = steps[-1].after
    try:
        curve = findings.curve.solved_for(final, case.age)
    except NoResultError as error:
        raise case.refuse(("adjustments",), f"{error}. Make the adjustments smaller.") from None
    most = math.inf if final > normal + 1e-9 else most
    moved = interval and interval._replace(
        lower=min(interval.lower * final / years, final),
        upper=max(min(interval.upper * final / years, most), final),
    )
    return Opinion(findings, steps, curve, curve.rates(), final, normal, moved, interval)


def opinion_or_none(case: Case, tables: CaseTables) -> Opinion | None:
    """For a variation of the case, which may have no result."""
    try:
        return form_opinion(case, tables)
    except InputError:
        return None


def years_or_none(case: Case, tables: CaseTables) -> float | None:
    opinion = opinion_or_none(case, tables)
    return opinion.life_expectancy if opinion else None
