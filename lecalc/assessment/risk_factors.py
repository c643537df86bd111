"""One risk factor with its defaults settled: its figure, and its effect at each age."""

import math
from typing import Literal, NamedTuple

import numpy as np

from lecalc.case.model import Case
from lecalc.errors import InputError
from lecalc.evidence.findings import LimitsSource, Ranged
from lecalc.evidence.risk_factors import RiskFactor
from lecalc.evidence.study_groups import StudyRow
from lecalc.fields import span_of
from lecalc.mortality.life_table import AGES, LAST_AGE, Floats

# A factor's stated figure, or one of its limits.
Side = Literal["value", "low", "high"]

_DEFAULT_PARITY_AGE = 100.0
_LEAST_RATIO = 1e-9  # a limit of zero has no logarithm


class Factor(NamedTuple):
    """Each of `figures` holds from its age until the next."""

    given: RiskFactor
    figures: tuple[tuple[int, Ranged], ...]
    holds_to: int
    parity_age: float  # infinite if it is level
    multiplies: bool

    @property
    def is_level(self) -> bool:
        return math.isinf(self.parity_age)

    @property
    def is_added_ratio(self) -> bool:
        return self.given.is_ratio and not self.multiplies

    @property
    def ages(self) -> tuple[int, int]:
        """It acts from the first, and stops at the second."""
        return self.given.from_age or 0, self.given.to_age or LAST_AGE + 1

    @property
    def limits_sources(self) -> list[LimitsSource]:
        return [figure.source for _, figure in self.figures if figure.source]

    def against_everyone(self, ratio: float) -> float:
        """A ratio against the unexposed, as one against a population that holds the exposed."""
        prevalence = self.given.prevalence or 0.0
        return ratio / (1 + prevalence * (ratio - 1))

    def by_age(self, side: Side = "value") -> Floats:
        """The figure for each age. The first also serves for the ages before its own."""
        _, first = self.figures[0]
        values = np.full(LAST_AGE + 1, getattr(first, side))
        for age, figure in self.figures[1:]:
            values[age:] = getattr(figure, side)
        return values

    def figure_at(self, age: float) -> float:
        """At this age, or when the factor starts if that is later."""
        from_age, _ = self.ages
        return float(self.by_age()[max(int(age), from_age)])

    def effect(self, side: Side = "value") -> Floats:
        """The ratio or the excess in force at each age."""
        from_age, to_age = self.ages
        in_force = (from_age <= AGES) & (to_age > AGES)
        if not self.given.is_ratio:
            return np.where(in_force, self.by_age(side), 0.0)
        stated = np.maximum(self.by_age(side), _LEAST_RATIO)
        ratios = np.array([self.against_everyone(ratio) for ratio in stated.tolist()])
        if not self.is_level:  # its logarithm falls in a straight line to 0 at the parity age
            share_left = (self.parity_age - AGES) / (self.parity_age - self.holds_to)
            ratios = ratios ** np.clip(share_left, 0, 1)
        return np.where(in_force, ratios, 1.0)


def _refusal(case: Case, index: int, message: str) -> InputError:
    return case.refuse(("risk_factors", index), message)


def _study_rows(case: Case, index: int, given: RiskFactor) -> list[StudyRow]:
    assert given.tabled
    study = given.tabled.study
    try:
        rows = given.tabled.rows(case.sex, case.inputs.confidence)
    except ValueError as error:
        raise _refusal(case, index, str(error)) from None
    first_age = int(rows[0].age or 0)
    if study.in_bands and first_age > max(case.age, given.from_age or 0):
        raise _refusal(
            case,
            index,
            f"{study.id} has no figure below age {first_age}, and the person is younger. Add "
            f"`from_age: {first_age}` for the factor to start then.",
        )
    return rows


def _last_age_measured(given: RiskFactor, rows: list[StudyRow]) -> float | None:
    """The oldest age that the figure is known to hold for, if its source says."""
    if given.stated:
        return given.stated.at_age
    assert given.study_table
    if given.study_table.holds_to_age is not None:
        return given.study_table.holds_to_age
    last = rows[-1]
    return last.to_age - 1 if last.to_age and not last.is_open else last.age


def _holds_to(case: Case, given: RiskFactor, rows: list[StudyRow]) -> int:
    """The last whole age at which a ratio holds in full."""
    age = given.at_age
    if age is None:
        age = _last_age_measured(given, rows)
    if age is None:
        age = case.age
    span = span_of(age)
    return span[1] - 1 if span else int(age)


def _parity_age(given: RiskFactor) -> float:
    """Giving an age for the decline overrides a study's own `method`."""
    method = given.method
    asks_to_decline = given.parity_age is not None or given.at_age is not None
    if method is None and given.study_table and not asks_to_decline:
        method = given.study_table.method
    if method == "rr" or not given.is_ratio:
        return math.inf
    return given.parity_age or _DEFAULT_PARITY_AGE


def _multiplies(given: RiskFactor) -> bool:
    combine = given.combine
    if combine is None and given.study_table:
        combine = given.study_table.combine
    return given.is_ratio and combine == "multiply"


def _settled(case: Case, index: int, given: RiskFactor) -> Factor:
    if given.stated:
        rows = [StudyRow(None, None, given.stated.ranged(case.inputs.confidence))]
    else:
        rows = _study_rows(case, index, given)
    holds_to, parity_age = _holds_to(case, given, rows), _parity_age(given)
    if parity_age <= holds_to:
        raise _refusal(
            case,
            index,
            f"the ratio holds to age {holds_to}, which is not before its parity age of "
            f"{parity_age:g}. Give this factor a higher `parity_age`, or `method: rr`.",
        )
    figures = tuple((int(row.age or 0), row.figure) for row in rows)
    return Factor(given, figures, holds_to, parity_age, _multiplies(given))


def _check_no_study_twice(case: Case) -> None:
    uses: dict[str, list[RiskFactor]] = {}
    for given in case.risk_factors:
        if given.study_table and given.study_table.bundled:
            uses.setdefault(given.study_table.id, []).append(given)
    for study_id, factors in uses.items():
        if len(factors) > 1 and not all(given.from_age or given.to_age for given in factors):
            raise case.refuse(
                ("risk_factors",),
                f"{study_id} is named twice, so it would count twice. Keep one, or bound each by "
                "age.",
            )


def settled_factors(case: Case) -> list[Factor]:
    _check_no_study_twice(case)
    return [_settled(case, index, given) for index, given in enumerate(case.risk_factors)]
