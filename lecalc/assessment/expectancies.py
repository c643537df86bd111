"""Evidence that is a life expectancy: solve for the rate at which the method gives that figure."""

from lecalc import words
from lecalc.assessment.findings import Findings, LimitsSource, Piece, Target
from lecalc.assessment.profiles import proportion_at
from lecalc.assessment.rates import ranged
from lecalc.assessment.schedules import PARTIAL_INTERVAL, from_schedule
from lecalc.case.model import Case
from lecalc.errors import Notice
from lecalc.mortality.curves import Curve, Extrapolated
from lecalc.mortality.life_table import life_expectancy
from lecalc.mortality.limits import log_limits
from lecalc.mortality.methods import Anchor, Reference
from lecalc.reference import cerebral_palsy

_LIMIT_CAPPED = Notice(
    "limit_raised",
    "The upper limit of the life expectancy passes the normal figure, and was held at it.",
)
_Limits = tuple[Extrapolated, Extrapolated, LimitsSource | None, tuple[Notice, ...]]


def carried(years: float, source_normal: float, normal: float) -> dict[str, float]:
    """A life expectancy moved to another normal figure (2008, "Projected life expectancies")."""
    return {
        "percent": years / source_normal * normal,
        "years": years,
        "increment": years + normal - source_normal,
    }


def _age_of_the_figure(case: Case) -> float:
    bands, at_age = case.inputs.mortality_schedule, case.beside_figure("at_age")
    start = float(bands[-1].to_age) if bands else case.age
    if bands and at_age is not None and at_age < start:
        message = f"the schedule runs up to age {start:g}, so at_age cannot be less than that."
        raise case.refuse((case.evidence, "at_age"), message)
    if start > 110:
        raise case.refuse(("mortality_schedule",), "a second stage must start by age 110.")
    return start if at_age is None else float(at_age)


def _target(case: Case, age: float, normal: float, value: float, source: float | None) -> Target:
    """`value` is in years for a stated life expectancy, and otherwise a proportion."""
    in_years = case.evidence == "life_expectancy"
    if source is None:
        if in_years:
            return Target(age, normal, value, source_years=value)
        return Target(age, normal, value * normal, proportion=value)
    years = value if in_years else value * source
    by_rule = carried(years, source, normal)
    return Target(age, normal, by_rule[case.inputs.carry], years / source, years, source, by_rule)


def _check(case: Case, target: Target) -> None:
    if target.years > target.normal + 1e-9:
        raise case.refuse(
            (case.evidence,),
            f"this gives {target.years:.2f} years, more than the normal {target.normal:.2f} at "
            f"age {words.plain(target.age, 2)}. Give additional years, not the age reached, and "
            "check the table and `carry`.",
        )
    if target.years <= 0:
        raise case.refuse((case.evidence,), "this leaves no life. Check the figure and `carry`.")


def _profile_limits(case: Case, curve: Extrapolated, target: Target) -> _Limits:
    """The current rate times exp(±z / √deaths)."""
    assert target.deaths
    anchor = curve.anchor
    low, high = log_limits(anchor.rate, target.deaths**-0.5, case.inputs.confidence)
    lighter, heavier = (
        curve._replace(
            anchor=Anchor(anchor.age, max(rate, anchor.reference_rate), anchor.reference_rate)
        )
        for rate in (low, high)
    )
    notices = (_LIMIT_CAPPED,) if low < anchor.reference_rate else ()
    return lighter, heavier, "cohort" if target.cohort else "deaths", notices


def _stated_limits(case: Case, curve: Extrapolated, target: Target) -> _Limits:
    given = ranged(case.figure.value, case.figure, case.inputs.confidence)
    if given.source is None:
        return curve, curve, None, ()
    longer, shorter = (
        _target(case, target.age, target.normal, limit, target.source_normal).years
        for limit in (given.high, given.low)
    )
    return (
        curve.with_anchor_for(min(longer, target.normal), target.age),
        curve.with_anchor_for(shorter, target.age),
        given.source,
        (_LIMIT_CAPPED,) if longer > target.normal + 1e-9 else (),
    )


def _find_target(case: Case, reference: Reference) -> tuple[Target, tuple[Notice, ...]]:
    age = _age_of_the_figure(case)
    normal = life_expectancy(reference.rates, age)
    if case.evidence != "cerebral_palsy":
        source = case.beside_figure("source_normal")
        if source is not None and (not source or case.figure.value > source > 1):
            message = f"the source's normal figure, {source:g}, is less than the life expectancy."
            raise case.refuse((case.evidence,), message)
        return _target(case, age, normal, case.figure.value, source), ()
    proportion = proportion_at(case, age)
    deaths = next(filter(None, (profile.deaths for profile in case.figure)), None)
    cohort = cerebral_palsy.nearest_cohort(age)
    target = _target(case, age, normal, proportion.value, proportion.source_normal)._replace(
        profiles=proportion.steps,
        deaths=deaths or cerebral_palsy.COHORT_DEATHS[cohort] / cerebral_palsy.GROUPS,
        cohort=None if deaths else cohort,
    )
    return target, proportion.notices


def from_expectancy(case: Case, reference: Reference) -> Findings:
    target, notices = _find_target(case, reference)
    _check(case, target)
    normal_rate = float(reference.rates[int(target.age)])
    unloaded = Anchor(int(target.age), normal_rate, normal_rate)
    curve = Extrapolated(reference, case.method, unloaded, case.decline).with_anchor_for(
        min(target.years, target.normal), target.age
    )
    limits = _profile_limits if target.profiles else _stated_limits
    lighter, heavier, source, raised = limits(case, curve, target)
    sources: tuple[LimitsSource, ...] = (source,) if source else ()
    notices = (*notices, *raised)
    if not case.inputs.mortality_schedule:
        return Findings(curve, lighter, heavier, sources, target=target, notices=notices)

    first = from_schedule(case, reference, curve)
    if bool(first.limits_sources) != bool(source):
        notices = (*notices, PARTIAL_INTERVAL)

    def joined(second: Extrapolated, known: Curve) -> Extrapolated:
        assert isinstance(known, Extrapolated)
        return second._replace(bands=known.bands)

    sources = tuple(dict.fromkeys((*first.limits_sources, *sources)))
    ends = joined(lighter, first.curve), joined(heavier, first.curve)
    second = (Piece(f"Life expectancy at age {words.plain(target.age, 2)}", *ends),)
    return first._replace(
        pieces=first.pieces + (second if source else ()),
        lighter=joined(lighter, first.lighter),
        heavier=joined(heavier, first.heavier),
        limits_sources=sources,
        target=target,
        notices=tuple(dict.fromkeys((*notices, *first.notices))),
    )
