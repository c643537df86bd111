"""One profile's death rates by period of follow-up, and the checks on what was asked for."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lecalc.errors import InputError, Problem, refusal
from lecalc.mortality.life_table import Floats
from lecalc.mortality.limits import log_limits
from lecalc.reading.names import normal_name
from lecalc.study.cox import CoxModel
from lecalc.study.risk_sets import unobserved
from lecalc.study.subjects import Subjects

_USUAL_PERIODS = 3  # 2008, appendix, 2(i)
_MOST_UNOBSERVED = 0.1  # of a period, whose rate is too low by as much


class Period(NamedTuple):
    """A period of follow-up. The ages are the person's, if their current age is known."""

    from_year: int
    to_year: int
    from_age: int | None
    to_age: int | None
    deaths: int
    rate: float
    ci: tuple[float, float]
    correlations: list[float]  # of its rate with each period's


class Request(NamedTuple):
    """What to estimate. With no `profile`, no schedule is worked out."""

    profile: dict[str, str] | None = None
    current_age: float | None = None
    periods: int | None = None
    period_years: int = 5
    level: float = 0.95


def profile_row(subjects: Subjects, profile: dict[str, str]) -> Floats:
    """The profile as a row of the model's design."""
    unused = {normal_name(name): name for name in profile}
    row: list[float] = []
    problems = []
    for covariate in subjects.covariates:
        name = unused.pop(normal_name(covariate.name), None)
        try:
            if name is None:
                raise ValueError(f"no value is given. Add --profile {covariate.name}=VALUE.")
            value = covariate.profile_value(profile[name])
            row.extend(covariate.design(np.array([value]))[0])
        except ValueError as error:
            problems.append(Problem(str(error), subjects.file, key=f"--profile {covariate.name}"))
    for name in unused.values():
        message = f"this is not a covariate. Add --covariate {name}, or leave it out."
        problems.append(Problem(message, subjects.file, key=f"--profile {name}"))
    if problems:
        raise InputError(problems)
    return np.array(row, dtype=float)


def _profile_ages(subjects: Subjects, profile: dict[str, str]) -> Iterator[tuple[str, float]]:
    """The profile's name and value for the column of ages, if that is a number in the model."""
    age_column = normal_name(subjects.age_column or "")
    for covariate in subjects.covariates:
        if covariate.levels or normal_name(covariate.name) != age_column:
            continue
        for name, typed in profile.items():
            if normal_name(name) == age_column:
                yield name, covariate.profile_value(typed)


def with_current_age(subjects: Subjects, request: Request) -> Request:
    """A profile's age is the person's age, and the two may not disagree."""
    for name, age in _profile_ages(subjects, request.profile or {}):
        if request.current_age is None:
            return request._replace(current_age=age)
        if abs(age - request.current_age) >= 1:
            message = f"this does not agree with the profile's {name} of {age:g}."
            raise refusal(message, key="--current-age")
    return request


def _check_observed(subjects: Subjects, edges: range) -> None:
    longest = float(subjects.exit.max())
    if edges[-1] > longest:
        raise refusal(
            f"the period {subjects.span_in_words(edges[-2], edges[-1])} runs past the end of "
            f"follow-up, at {subjects.moment_in_words(longest)}. "
            "Lower --periods or --period-years.",
            subjects.file,
        )
    allowed = edges.step * _MOST_UNOBSERVED
    first_entry = float(subjects.entry.min())
    if first_entry - edges.start > allowed:
        hint = "" if subjects.on_age_scale else " If the times are ages, give --time-unit age."
        raise refusal(
            f"nobody is under observation until {subjects.moment_in_words(first_entry)}, so the "
            f"first period has no rate.{hint}",
            subjects.file,
        )
    gaps = np.array([(0, first_entry), *unobserved(subjects)])
    for start, end in pairwise(edges):
        unseen = np.diff(gaps.clip(start, end)).sum()
        if unseen > allowed:
            raise refusal(
                f"nobody is under observation for {unseen:.2f} years of the period "
                f"{subjects.span_in_words(start, end)}, so it has no rate.",
                subjects.file,
            )


def period_edges(subjects: Subjects, request: Request) -> range:
    """On the scale of age, the first period starts at the person's whole age."""
    origin = 0
    if subjects.on_age_scale:
        if request.current_age is None:
            message = "on the scale of age, the periods start at the person's age. Give it."
            raise refusal(message, key="--current-age")
        origin = int(request.current_age)
    width = request.period_years
    periods_followed = int((subjects.exit.max() - origin) // width)
    usual_count = min(max(periods_followed, 1), _USUAL_PERIODS)
    count = request.periods or usual_count
    edges = range(origin, origin + (count + 1) * width, width)
    _check_observed(subjects, edges)
    return edges


def profile_schedule(
    model: CoxModel, profile: Floats, request: Request, edges: range
) -> list[Period]:
    deaths, rates, covariance = model.mean_rates(profile, edges)
    if 0 in deaths:
        empty = deaths.index(0)
        raise refusal(
            f"nobody died {model.subjects.span_in_words(edges[empty], edges[empty + 1])}, so that "
            "period has no rate. Lower --periods, or raise --period-years.",
            model.subjects.file,
        )
    errors = np.sqrt(np.diag(covariance))
    age = request.current_age
    periods = []
    for row, (start, end) in enumerate(pairwise(edge - edges.start for edge in edges)):
        rate = float(rates[row])
        period = Period(
            from_year=start,
            to_year=end,
            from_age=None if age is None else int(age) + start,
            to_age=None if age is None else int(age) + end,
            deaths=deaths[row],
            rate=rate,
            ci=log_limits(rate, float(errors[row]) / rate, request.level),
            correlations=(covariance[row] / errors / errors[row]).tolist(),
        )
        periods.append(period)
    return periods
