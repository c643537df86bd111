"""One risk factor with its defaults settled: its figure, and its effect at each age."""

import math
from collections.abc import Callable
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
HoldsTo = Callable[[Case, RiskFactor, list[StudyRow]], int]

_DEFAULT_PARITY_AGE = 100.0
_LEAST_RATIO = 1e-9  # a limit of zero has no logarithm


class Factor(NamedTuple):
    """Each of `figures` holds from its age until the next."""

    given: RiskFactor
    figures: tuple[tuple[int, Ranged], ...]
    holds_to: int
    parity_age: float  # infinite if it is level
    multiplies: bool
    has_open_band: bool = False  # and it matters where that is taken to end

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

    def first_effect(self, age: float) -> float:
        """The ratio or excess in force in the first year, for a person of this age."""
        from_age, to_age = self.ages
        return float(self.effect()[min(max(int(age), from_age), to_age - 1)])

    def has_moved_by(self, age: float) -> bool:
        """Whether a ratio has already left its stated figure when it first acts."""
        from_age, to_age = self.ages
        first_age = max(int(age), from_age)
        return not self.is_level and self.holds_to < first_age < to_age

    @property
    def is_saving(self) -> bool:
        """Whether the ratio that is carried on is below 1, and so rises to it."""
        _, last = self.figures[-1]
        return self.given.is_ratio and last.value < 1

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


def last_whole_age(age: float) -> int:
    """Of one age, or of a range of them."""
    span = span_of(age)
    return span[1] - 1 if span else int(age)


def holds_to_age(case: Case, given: RiskFactor, rows: list[StudyRow]) -> int:
    """The last whole age at which a ratio holds in full. Raises ValueError.

    Unless the case or the study gives one, it is the age at which the factor starts to act.
    """
    age = given.stated_age
    if age is None and given.tabled:
        is_level = math.isinf(_parity_age(given))
        # A level figure needs no last age, so a study's one open band is no obstacle.
        needs_none = is_level and rows[-1].is_open and not given.tabled.study.in_bands
        age = rows[-1].age if needs_none else given.tabled.last_age_measured(rows)
    if age is None:
        age = max(case.age, given.from_age or 0)
    return last_whole_age(age)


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


def _settled(case: Case, index: int, given: RiskFactor, find_holds_to: HoldsTo) -> Factor:
    if given.stated:
        rows = [StudyRow(None, None, given.stated.ranged(case.inputs.confidence))]
    else:
        rows = _study_rows(case, index, given)
    try:
        holds_to = find_holds_to(case, given, rows)
    except ValueError as error:
        raise _refusal(case, index, str(error)) from None
    parity_age = _parity_age(given)
    if parity_age <= holds_to:
        raise _refusal(
            case,
            index,
            f"the ratio holds to age {holds_to}, which is not before its parity age of "
            f"{parity_age:g}. Give this factor a higher `parity_age`, or `method: rr`.",
        )
    figures = tuple((int(row.age or 0), row.figure) for row in rows)
    open_end_matters = rows[-1].is_open and rows[-1].last_age == holds_to and parity_age < math.inf
    return Factor(given, figures, holds_to, parity_age, _multiplies(given), open_end_matters)


def settled_factors(case: Case, holds_to: HoldsTo) -> list[Factor]:
    return [_settled(case, index, given, holds_to) for index, given in enumerate(case.risk_factors)]
