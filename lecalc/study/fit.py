"""The papers' first stage: from a study's subjects to one profile's death rates."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lecalc.errors import InputError, Notice, Problem, refusal
from lecalc.mortality.life_table import LAST_AGE, Floats
from lecalc.mortality.limits import log_limits
from lecalc.reading.names import SEXES, is_sex_heading, normal_name
from lecalc.study.age_bands import AgeBand, age_bands
from lecalc.study.cox import CoxModel, Term
from lecalc.study.risk_sets import KaplanMeier, kaplan_meier, unobserved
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
    def earliest(self) -> float:
        """Survival is that of people who are alive at this time."""
        return float(self.subjects.entry.min())

    @property
    def longest(self) -> float:
        return float(self.subjects.exit.max())

    @property
    def survival_at(self) -> dict[int, tuple[float, float, float]]:
        first = self.earliest if self.subjects.on_age_scale else 0
        years = [1, 2, *range(5, LAST_AGE, 5)]
        return {year: self.curve.at(year) for year in years if first < year <= self.longest}

    @property
    def profile_text(self) -> str:
        return "; ".join(
            f"{name} = {value}" for name, value in (self.request.profile or {}).items()
        )

    @property
    def profile_sex(self) -> str | None:
        column = normal_name(self.subjects.sex_column or "")
        for name, value in (self.request.profile or {}).items():
            if is_sex_heading(name) or normal_name(name) == column:
                return SEXES.get(value)
        return None

    @property
    def warnings(self) -> list[Notice]:
        return list(_notices(self))


def _moment(subjects: Subjects, time: float) -> str:
    number = f"{round(time, 2):g}"
    return f"age {number}" if subjects.on_age_scale else f"{number} year{'s' * (number != '1')}"


def _span(subjects: Subjects, start: float, end: float) -> str:
    ends = f"{round(start, 2):g} and {round(end, 2):g}"
    return f"between ages {ends}" if subjects.on_age_scale else f"between {ends} years"


def _empty_risk_sets(fit: Fit) -> Iterator[str]:
    subjects, curve = fit.subjects, fit.curve
    if len(ended := curve.times[(curve.survival == 0) & (curve.times < fit.longest)]):
        yield (
            f"Everyone under observation at {_moment(subjects, ended[0])} died then, before others "
            "had entered. Survival shows as 0% from then on, and neither it nor its median can be "
            "relied on."
        )
    if gaps := unobserved(subjects):
        more = f", or in {len(gaps) - 1:,} later span{'s' * (len(gaps) > 2)}" * (len(gaps) > 1)
        yield (
            f"Nobody is under observation {_span(subjects, *gaps[0])}{more}. Deaths there are "
            "not seen, so later survival cannot be relied on."
        )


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
    if problem := subjects.age_problem:
        yield Notice(
            "age_not_used",
            f"There are no rates by age, as the column {problem.key} does not hold ages in years "
            f"(line {problem.line}: {problem.message.removesuffix('.')}).",
        )
    if subjects.ages_assumed:
        yield Notice(
            "times_read_as_ages",
            "No other column gives an age, so the times of entry and exit are read as ages. If "
            "they are not, name the column of ages with --age.",
        )
    if empty := " ".join(_empty_risk_sets(fit)):
        yield Notice("empty_risk_set", empty)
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


def _period_edges(subjects: Subjects, request: Request) -> range:
    """On the scale of age, the first period starts at the person's whole age."""
    longest, width, origin = float(subjects.exit.max()), request.period_years, 0
    if subjects.on_age_scale:
        if request.current_age is None:
            message = "on the scale of age, the periods start at the person's age. Give it."
            raise refusal(message, key="--current-age")
        origin = int(request.current_age)
    count = request.periods or max(min(int((longest - origin) // width), _USUAL_PERIODS), 1)
    edges = range(origin, origin + (count + 1) * width, width)
    if edges[-1] > longest:
        raise refusal(
            f"the period {_span(subjects, *edges[-2:])} runs past the end of follow-up, at "
            f"{_moment(subjects, longest)}. Lower --periods or --period-years.",
            subjects.file,
        )
    if (first := float(subjects.entry.min())) - origin > width * _MOST_UNOBSERVED:
        hint = "" if subjects.on_age_scale else " If the times are ages, give --time-unit age."
        raise refusal(
            f"nobody is under observation until {_moment(subjects, first)}, so the first period "
            f"has no rate.{hint}",
            subjects.file,
        )
    gaps = np.array([(0, first), *unobserved(subjects)])
    for start, end in pairwise(edges):
        if (unseen := np.diff(gaps.clip(start, end)).sum()) > width * _MOST_UNOBSERVED:
            raise refusal(
                f"nobody is under observation for {unseen:.2f} years of the period "
                f"{_span(subjects, start, end)}, so it has no rate.",
                subjects.file,
            )
    return edges


def _schedule(model: CoxModel, profile: Floats, request: Request, edges: range) -> list[Period]:
    periods, age = [], request.current_age
    counts, rates, covariance = model.mean_rates(profile, edges)
    if 0 in counts:
        raise refusal(
            f"nobody died {_span(model.subjects, *edges[counts.index(0) :][:2])}, so that period "
            "has no rate. Lower --periods, or raise --period-years.",
            model.subjects.file,
        )
    errors = np.sqrt(np.diag(covariance))
    for row, (start, end) in enumerate(pairwise(edge - edges[0] for edge in edges)):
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
    profile, edges = None, range(0)
    if request.profile is not None:  # checked first, as the fit can be long
        profile = _profile_row(subjects, request.profile)
        request = _with_current_age(subjects, request)
        edges = _period_edges(subjects, request)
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
        [] if profile is None else _schedule(model, profile, request, edges),
    )
