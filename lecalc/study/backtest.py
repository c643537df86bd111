"""Hide known rates past an age, extrapolate them five ways, and compare (2005, "Examples")."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from lecalc import words
from lecalc.errors import refusal
from lecalc.mortality.life_table import CERTAIN_DEATH, Floats, life_expectancy
from lecalc.mortality.methods import METHODS, Anchor, Decline, NoResultError, Reference, extrapolate


class BacktestTrial(NamedTuple):
    """Each method's life expectancy at `at_age` less the true one, in years."""

    anchor_age: int
    at_age: int
    true_life_expectancy: float
    errors: dict[str, float | None]


class ErrorSummary(NamedTuple):
    mean_error: float
    mean_absolute_error: float
    root_mean_square_error: float


class Backtest(NamedTuple):
    trials: list[BacktestTrial]
    summary: dict[str, ErrorSummary | None]  # over the errors at the anchor ages themselves
    rates: dict[int, dict[str, Floats]]  # by anchor age and method
    reasons: list[str]


def _summarised(errors: list[float | None]) -> ErrorSummary | None:
    known = [error for error in errors if error is not None]
    if len(known) < len(errors):
        return None  # an average over fewer ages would not compare with the other methods'
    return ErrorSummary(
        mean_error=fmean(known),
        mean_absolute_error=fmean(abs(error) for error in known),
        root_mean_square_error=math.sqrt(fmean(error * error for error in known)),
    )


def _anchor(truth: Floats, reference: Reference, age: int) -> Anchor:
    anchor = Anchor(age, float(truth[age]), float(reference.rates[age]))
    if anchor.rate >= CERTAIN_DEATH:
        raise refusal(f"nobody in the known table survives age {age}.", key="--anchor-age")
    if anchor.excess_death_rate < 0:
        raise refusal(
            f"at age {age} the known rate, {words.significant(anchor.rate)}, is below the table's "
            f"{words.significant(anchor.reference_rate)}, so there is no excess to extrapolate.",
            key="--anchor-age",
        )
    return anchor


def _trial(
    truth: Floats, by_method: dict[str, Floats], anchor_age: int, at_age: int
) -> BacktestTrial:
    true_expectancy = life_expectancy(truth, at_age)
    errors: dict[str, float | None] = dict.fromkeys(METHODS)  # None for a method with no result
    for method, rates in by_method.items():
        errors[method] = life_expectancy(rates, at_age) - true_expectancy
    return BacktestTrial(anchor_age, at_age, true_expectancy, errors)


def run_backtest(
    truth: Floats,
    reference: Reference,
    anchor_ages: Sequence[int],
    later_ages: Sequence[int],
    decline: Decline,
) -> Backtest:
    trials, reasons = [], []
    rates: dict[int, dict[str, Floats]] = {}
    for age in dict.fromkeys(anchor_ages):
        anchor = _anchor(truth, reference, age)
        rates[age] = {}
        for method in METHODS:
            try:
                rates[age][method] = extrapolate(method, reference, anchor, decline)
            except NoResultError as error:
                reasons.append(f"{words.sentence(words.METHODS[method])} from age {age}: {error}.")
        at_ages = {age} | {later for later in later_ages if later > age}
        trials += [_trial(truth, rates[age], age, at_age) for at_age in sorted(at_ages)]
    at_anchors = [trial.errors for trial in trials if trial.at_age == trial.anchor_age]
    summary = {
        str(method): _summarised([errors[method] for errors in at_anchors]) for method in METHODS
    }
    return Backtest(trials, summary, rates, reasons)
