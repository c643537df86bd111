"""The papers' first stage: from a study's subjects to one profile's death rates."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lecalc.errors import InputError, Notice, Problem, refusal
from lecalc.mortality.life_table import LAST_AGE, Floats
from lecalc.mortality.limits import log_limits
from lecalc.reading.names import SEXES, normal_name
from lecalc.study.age_bands import AgeBand, age_bands
from lecalc.study.covariates import is_sex_column
from lecalc.study.cox import CoxModel, Term
from lecalc.study.risk_sets import KaplanMeier, kaplan_meier
from lecalc.study.subjects import Subjects

_USUAL_PERIODS = 3  # 2008, appendix, 2(i)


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


@dataclass(frozen=True, eq=False)
class Fit:
    subjects: Subjects
    request: Request
    bands: list[AgeBand]
    curve: KaplanMeier
    terms: list[Term]
    proportional_hazards_p: float | None
    schedule: list[Period]

    @property
    def deaths(self) -> int:
        return int(self.subjects.died.sum())

    @property
    def person_years(self) -> float:
        return float((self.subjects.exit - self.subjects.entry).sum())

    @property
    def longest(self) -> float:
        return float(self.subjects.exit.max())

    @property
    def survival_at(self) -> dict[int, tuple[float, float, float]]:
        years = [1, 2, *range(5, LAST_AGE, 5)]
        return {year: self.curve.at(year) for year in years if year <= self.longest}

    @property
    def profile_text(self) -> str:
        return "; ".join(
            f"{name} = {value}" for name, value in (self.request.profile or {}).items()
        )

    @property
    def profile_sex(self) -> str | None:
        named = (self.request.profile or {}).items()
        return next((SEXES.get(value) for name, value in named if is_sex_column(name)), None)

    @property
    def warnings(self) -> list[Notice]:
        return list(_notices(self))


def _notices(fit: Fit) -> Iterator[Notice]:
    subjects = fit.subjects
    if subjects.dropped:
        counts = ", ".join(f"{name} in {count:,}" for name, count in subjects.missing.items())
        yield Notice(
            "rows_dropped", f"Rows dropped for missing values: {subjects.dropped:,} ({counts})."
        )
    if subjects.age is not None and (ageless := int(np.isnan(subjects.age).sum())):
        yield Notice(
            "age_missing", f"Left out of the rates by age, as they have no age: {ageless:,}."
        )
    if subjects.never_at_risk:
        message = f"Subjects left out, as they leave on entering: {subjects.never_at_risk:,}."
        yield Notice("never_at_risk", message)
    if fit.proportional_hazards_p is not None and fit.proportional_hazards_p < 0.05:
        yield Notice("not_proportional", "The hazard ratios appear to change over follow-up.")
    if fit.terms and fit.deaths < 10 * len(fit.terms):
        yield Notice("few_deaths", "There are fewer than ten deaths for each term of the model.")


def _profile_row(subjects: Subjects, profile: dict[str, str]) -> Floats:
    given = {normal_name(name): (name, value) for name, value in profile.items()}
    parts, problems = [np.empty(0)], []
    for one in subjects.covariates:
        try:
            if normal_name(one.name) not in given:
                raise ValueError(f"no value is given. Add --profile {one.name}=VALUE.")
            value = one.profile_value(given.pop(normal_name(one.name))[1])
            parts.append(one.design(np.array([value]))[0])
        except ValueError as error:
            problems.append(Problem(str(error), subjects.file, key=f"--profile {one.name}"))
    for name, _ in given.values():
        message = f"this is not a covariate. Add --covariate {name}, or leave it out."
        problems.append(Problem(message, subjects.file, key=f"--profile {name}"))
    if problems:
        raise InputError(problems)
    return np.concatenate(parts)


def _with_current_age(subjects: Subjects, request: Request) -> Request:
    """A profile's age is the person's age, and the two may not disagree."""
    for one in subjects.covariates:
        is_age = normal_name(one.name) == normal_name(subjects.age_column or "") and not one.levels
        for name, typed in (request.profile or {}).items() if is_age else ():
            if normal_name(name) == normal_name(one.name):
                age = one.profile_value(typed)
                if request.current_age is None:
                    return request._replace(current_age=age)
                if abs(age - request.current_age) >= 1:
                    message = f"this does not agree with the profile's {name} of {age:g}."
                    raise refusal(message, key="--current-age")
    return request


def _period_count(subjects: Subjects, request: Request) -> int:
    longest, width = float(subjects.exit.max()), request.period_years
    count = request.periods or max(min(int(longest // width), _USUAL_PERIODS), 1)
    if count * width > longest:
        raise refusal(
            f"the period from {(count - 1) * width} to {count * width} years runs past the end of "
            f"follow-up, at {longest:.2f} years. Lower --periods or --period-years.",
            subjects.file,
        )
    if (first := float(subjects.entry.min())) > width / 10:
        raise refusal(
            f"nobody is under observation until {first:.2f} years, so the first period has no "
            "rate. If the times are ages, give --time-unit age.",
            subjects.file,
        )
    return count


def _schedule(model: CoxModel, profile: Floats, request: Request, count: int) -> list[Period]:
    periods, age = [], request.current_age
    edges = range(0, (count + 1) * request.period_years, request.period_years)
    counts, rates, covariance = model.mean_rates(profile, edges)
    if 0 in counts:
        start, end = edges[counts.index(0) :][:2]
        raise refusal(
            f"nobody died between {start} and {end} years, so that period has no rate. "
            "Lower --periods, or raise --period-years.",
            model.subjects.file,
        )
    errors = np.sqrt(np.diag(covariance))
    for row, (start, end) in enumerate(pairwise(edges)):
        first, last = (None, None) if age is None else (int(age) + start, int(age) + end)
        rate, shared = float(rates[row]), (covariance[row] / errors / errors[row]).tolist()
        limits = log_limits(rate, float(errors[row]) / rate, request.level)
        periods.append(Period(start, end, first, last, counts[row], rate, limits, shared))
    return periods


def fit_study(
    subjects: Subjects,
    request: Request,
    reference: dict[str, Floats] | None = None,
    announce: Callable[[str], None] = lambda stage: None,
) -> Fit:
    profile, count = None, 0
    if request.profile is not None:  # checked first, as the fit can be long
        profile = _profile_row(subjects, request.profile)
        request, count = _with_current_age(subjects, request), _period_count(subjects, request)
    announce("Rates and survival")
    bands, curve = (
        age_bands(subjects, reference, request.level),
        kaplan_meier(subjects, request.level),
    )
    announce("Fitting the Cox model")
    model = CoxModel.fit(subjects)
    return Fit(
        subjects,
        request,
        bands,
        curve,
        model.terms(request.level) if subjects.covariates else [],
        model.proportional_hazards[1] if subjects.covariates else None,
        [] if profile is None else _schedule(model, profile, request, count),
    )
