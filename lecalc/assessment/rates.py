"""Evidence that is a death rate at one age."""

import math
from collections.abc import Callable
from typing import Any

from lecalc import words
from lecalc.assessment.findings import Findings, Ranged
from lecalc.case.model import Case
from lecalc.errors import Notice
from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.limits import log_limits, poisson_limits
from lecalc.mortality.methods import Anchor, Reference

LIMIT_RAISED = Notice(
    "limit_raised",
    "The lower limit of the death rate is below the general population's rate, and was raised "
    "to it.",
)
# A reference rate typed back in from a report differs from the table's by rounding alone.
ROUNDING = 1e-12
_FEW_DEATHS = 10


def ranged(value: float, figure: Any, level: float) -> Ranged:
    """A value with the limits that its `ci` or `se` gives."""
    if figure.ci:
        return Ranged(value, figure.ci[0], figure.ci[1], "given")
    if figure.se is not None:
        return Ranged(value, *log_limits(value, figure.se / value, level), source="standard_error")
    return Ranged(value, value, value)


def counted(deaths: int, person_years: float, level: float) -> Ranged:
    low, high = poisson_limits(deaths, person_years, level)
    return Ranged(deaths / person_years, low, high, "poisson")


def trend_factor(case: Case) -> float:
    """(1 - annual decline) ^ years since the data (2008, appendix, 2(j))."""
    trend = case.inputs.secular_trend
    if trend is None:
        return 1.0
    years = (trend.to_year or case.valuation_date.year) - trend.data_year
    return float((1 - trend.annual_decline) ** years)


def below_reference(case: Case, rate: float, normal: float, where: str) -> str:
    trend = " after the secular trend" if case.inputs.secular_trend else ""
    return (
        f"the rate {words.significant(rate)}{trend} is below the general population's "
        f"{words.significant(normal, 6)} {where}. The methods extrapolate an excess. Check the "
        "figure and its unit; for normal mortality, write `relative_risk: 1`."
    )


def few_deaths(deaths: int | None) -> tuple[Notice, ...]:
    if deaths is None or deaths >= _FEW_DEATHS:
        return ()
    message = (
        f"The rate that is carried over the rest of life rests on {deaths or 'no'} "
        f"death{'s' * (deaths != 1)}, so chance weighs heavily on the result. A wider group or "
        "band of ages would be safer."
    )
    return (Notice("few_deaths", message),)


def _normal_rate(case: Case, table: Reference, age: int) -> float:
    """The table's rate, or its neighbours' mean where a ratio needs a rate above zero."""
    on_the_line = case.method == "ldr" and age >= case.decline.from_age
    if case.evidence == "relative_risk" or case.method == "rr" or on_the_line:
        return table.rate_for_ratio(age)
    return float(table.rates[age])


def _as_rates(
    case: Case, reference: Reference, age: int, normal: float
) -> tuple[Ranged, Ranged | None]:
    """The evidence as death rates, and as years of rating up if that is how it was given."""
    figure, level = case.figure, case.inputs.confidence
    if figure.value is None:
        return counted(figure.deaths, figure.person_years, level), None
    given = ranged(figure.value, figure, level)
    if case.evidence == "mortality_rate":
        return given, None
    if case.evidence == "death_probability" and given.high >= 1:
        raise case.refuse((case.evidence,), "a probability, and its limits, must be below 1.")
    conversions: dict[str, Callable[[float], float]] = {
        "death_probability": lambda q: -math.log1p(-q),
        "excess_death_rate": lambda excess: normal + excess,
        "relative_risk": lambda risk: normal * risk,
        "rate_up_years": lambda years: reference.rate_at(age + years),
    }
    convert = conversions[case.evidence]
    rates = Ranged(convert(given.value), convert(given.low), convert(given.high), given.source)
    return rates, given if case.evidence == "rate_up_years" else None


def from_one_rate(case: Case, reference: Reference) -> Findings:
    at_age = case.beside_figure("at_age")
    age = int(case.age if at_age is None else at_age)
    measured = case.evidence in ("mortality_rate", "death_probability") or (
        case.evidence == "excess_death_rate" and age != int(case.age)
    )
    table = reference.today if measured else reference
    normal, factor = _normal_rate(case, table, age), trend_factor(case)
    observed, shifts = _as_rates(case, reference, age, normal)
    method, decline = case.method, case.decline
    rated_up = shifts is not None and method == "rate_up"
    if observed.value * factor < normal - ROUNDING and not rated_up:
        message = below_reference(case, observed.value * factor, normal, f"at age {age}")
        raise case.refuse((case.evidence,), message)

    def curve(which: int) -> Extrapolated:
        rate = observed[:3][which] * factor
        if shifts and (rated_up or rate >= normal):
            anchor = Anchor(age, rate, normal, shifts[:3][which])
        else:
            anchor = Anchor(age, max(rate, normal), normal, observed=measured)
        return Extrapolated(reference, method, anchor, decline)

    if observed.source is None:
        central = curve(0)
        return Findings(central, central, central, observed=(observed,), trend_factor=factor)
    notices: tuple[Notice, ...]
    notices = (LIMIT_RAISED,) if observed.low * factor < normal and not rated_up else ()
    notices += few_deaths(getattr(case.figure, "deaths", None))
    sources = (observed.source,)
    return Findings(curve(0), curve(1), curve(2), sources, (observed,), factor, notices=notices)
