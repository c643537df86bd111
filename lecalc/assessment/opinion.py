"""The one calculation behind every command: evidence, risk factors, interval, adjustments."""

import math
from typing import NamedTuple

from lecalc import words
from lecalc.assessment.adjustments import AdjustmentStep, adjusted_years, adjustment_steps
from lecalc.assessment.factor_curves import with_factors
from lecalc.assessment.interval import Interval, find_interval
from lecalc.assessment.rules import Rules
from lecalc.assessment.tables import CaseTables, rates_for
from lecalc.case.model import Case
from lecalc.errors import InputError
from lecalc.evidence.findings import Findings
from lecalc.mortality.curves import ABOVE_NORMAL, Curve, Extrapolated
from lecalc.mortality.life_table import TINY, Floats, life_expectancy
from lecalc.mortality.methods import NoResultError, PastParityError


class Opinion(NamedTuple):
    """`curve`, `rates` and `interval` are after the adjustments; `findings` is before them."""

    findings: Findings
    steps: tuple[AdjustmentStep, ...]
    curve: Curve
    rates: Floats
    life_expectancy: float
    normal: float
    interval: Interval | None
    unadjusted_interval: Interval | None
    rules: Rules

    def again(self, case: Case, tables: CaseTables) -> "Opinion | None":
        """The opinion on a variation of the case, if that has a result."""
        try:
            return form_opinion(case, tables, self.rules)
        except InputError:
            return None

    def years_again(self, case: Case, tables: CaseTables) -> float | None:
        opinion = self.again(case, tables)
        return opinion.life_expectancy if opinion else None


def form_opinion(case: Case, tables: CaseTables, rules: Rules) -> Opinion:
    reference = rates_for(case, tables.reference)
    normal = life_expectancy(reference.rates, case.age)
    try:
        main_findings = rules.findings(case, tables, reference)
        findings = with_factors(case, main_findings, rules.factors(case))
        opinion = _before_adjustments(case, rules.for_the_interval(findings), normal, rules)
        _check_not_above_normal(case, main_findings, findings, opinion)
    except NoResultError as error:
        raise _no_result(case, error) from None
    return _adjusted(case, opinion)


def _meant_to_be_better(case: Case, curve: Curve) -> bool:
    """Whether the evidence may give more than a normal life without being a mistake."""
    if case.inputs.justification:
        return True
    if not isinstance(curve, Extrapolated):
        return False
    return curve.anchor.better or any(band.form == "ratio" for band in curve.bands)


def _upper_cap(case: Case, curve: Curve, years: float, normal: float) -> float:
    """Where the interval's upper end is held: at normal, unless the case may exceed it."""
    if case.risk_factors or years > normal + ABOVE_NORMAL:
        return math.inf
    if years > normal and _meant_to_be_better(case, curve):
        return math.inf
    return normal


def _before_adjustments(case: Case, findings: Findings, normal: float, rules: Rules) -> Opinion:
    curve = findings.curve
    rates = curve.rates()
    rules.check_rates(curve, rates, case.age)
    if findings.limits_sources:
        rules.check_rates(findings.lighter, findings.lighter.rates(), case.age)
    years = life_expectancy(rates, case.age)
    upper_cap = _upper_cap(case, curve, years, normal)
    interval = find_interval(findings, case.age, years, case.inputs.confidence, upper_cap)
    return Opinion(findings, (), curve, rates, years, normal, interval, interval, rules)


def _no_result(case: Case, error: NoResultError) -> InputError:
    advice = "Check the figure, or choose another `method`"
    if isinstance(error, PastParityError):
        advice += " or a higher `parity_age`"
    return case.refuse(
        (case.evidence,),
        f"{words.METHODS[case.method]} gives no result for this figure or its limits: {error}. "
        f"{advice}.",
    )


def _check_not_above_normal(
    case: Case, main_findings: Findings, findings: Findings, opinion: Opinion
) -> None:
    """The main evidence, without any risk factors, must not pass normal by mistake."""
    years, normal = opinion.life_expectancy, opinion.normal
    if case.risk_factors:
        years = life_expectancy(main_findings.curve.rates(), case.age)
    if years <= normal + ABOVE_NORMAL or _meant_to_be_better(case, main_findings.curve):
        return
    level = case.inputs.confidence
    by_every_limit = find_interval(findings, case.age, opinion.life_expectancy, level, math.inf)
    if main_findings.pieces and by_every_limit and by_every_limit.lower <= normal:
        return  # bands whose limits reach normal may be low by chance
    raise case.refuse(
        (case.evidence,),
        f"this gives {years:.2f} years, more than the normal {normal:.2f}. Check the figures and "
        "the table. If that is really meant, add a `justification`.",
    )


def _in_proportion(case: Case, opinion: Opinion, interval: Interval, after: float) -> Interval:
    """The upper end keeps the cap that it had, unless the adjustments themselves pass normal."""
    before, normal = opinion.life_expectancy, opinion.normal
    lower, upper = interval.lower * after / before, interval.upper * after / before
    adjusted_past_normal = after > normal + TINY
    if not adjusted_past_normal:
        upper = min(upper, _upper_cap(case, opinion.curve, before, normal))
    return interval._replace(lower=min(lower, after), upper=max(upper, after))


def _adjusted(case: Case, opinion: Opinion) -> Opinion:
    """The curve is solved again for the adjusted figure, and the interval moves with it."""
    steps = adjustment_steps(case, opinion.life_expectancy)
    if not steps:
        return opinion
    after, interval = steps[-1].after, opinion.interval
    try:
        curve = opinion.curve.solved_for(after, case.age)
    except NoResultError as error:
        raise case.refuse(("adjustments",), f"{error}. Make the adjustments smaller.") from None
    if interval and opinion.rules.adjusts_each_end(interval):
        lower, upper = (adjusted_years(case, end) for end in (interval.lower, interval.upper))
        interval = interval._replace(lower=lower, upper=upper)
    elif interval:
        interval = _in_proportion(case, opinion, interval, after)
    return opinion._replace(
        steps=steps, curve=curve, rates=curve.rates(), life_expectancy=after, interval=interval
    )
