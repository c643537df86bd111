"""Risk factors as they act on a curve.

rate = (the evidence's rate + every added excess) × every multiplied ratio, so order has no effect.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from lecalc.case.model import Case
from lecalc.errors import Notice
from lecalc.evidence.findings import PARTIAL_INTERVAL, Findings, Piece, Ranged
from lecalc.evidence.risk_factors import RiskFactor
from lecalc.evidence.study_groups import against_others, weighted
from lecalc.fields import span_of
from lecalc.mortality.curves import Curve, Loading
from lecalc.mortality.life_table import AGES, LAST_AGE, Floats, life_expectancy
from lecalc.mortality.methods import Reference

_PARITY_AGE = 100.0


class Factor(NamedTuple):
    """A factor with its defaults settled. Each of `figures` holds from its age until the next."""

    given: RiskFactor
    figures: tuple[tuple[int, Ranged], ...]
    holds_to: int
    parity_age: float  # infinite if it is level
    multiplies: bool

    @property
    def is_level(self) -> bool:
        return math.isinf(self.parity_age)

    @property
    def ages(self) -> tuple[int, int]:
        return self.given.from_age or 0, self.given.to_age or LAST_AGE + 1

    def against_everyone(self, ratio: float) -> float:
        """The general population already holds exposed people."""
        return ratio / (1 + (self.given.prevalence or 0.0) * (ratio - 1))

    def by_age(self, end: int = 0) -> Floats:
        """The stated figure, or at `end` 1 or 2 its lower or upper limit."""
        figures = np.full(LAST_AGE + 1, self.figures[0][1][:3][end])
        for age, figure in self.figures[1:]:
            figures[age:] = figure[:3][end]
        return figures

    def figure_at(self, age: float) -> float:
        return float(self.by_age()[max(int(age), self.ages[0])])

    def effect(self, end: int = 0) -> Floats:
        """The ratio or the excess at each age."""
        inside = (self.ages[0] <= AGES) & (self.ages[1] > AGES)
        if not self.given.is_ratio:
            return self.by_age(end) * inside
        ratios = np.array([self.against_everyone(max(r, 1e-9)) for r in self.by_age(end).tolist()])
        left = (
            1.0 if self.is_level else (self.parity_age - AGES) / (self.parity_age - self.holds_to)
        )
        return np.asarray(ratios ** (np.clip(left, 0, 1) * inside))


def _settled(case: Case, index: int, given: RiskFactor) -> Factor:
    level, study, oldest = case.inputs.confidence, given.study_table, None
    if given.stated:
        figures, oldest = [(0, given.stated.ranged(level))], given.stated.at_age
    else:
        assert study and given.tabled
        try:
            rows = given.tabled.rows(case.sex)
        except ValueError as error:
            raise case.refuse(("risk_factors", index), str(error)) from None
        figures = [(int(row[0][0].age or 0), weighted(row, study, level)) for row in rows]
        if study.in_bands and (first := figures[0][0]) > max(case.age, given.from_age or 0):
            raise case.refuse(
                ("risk_factors", index),
                f"{study.id} has no figure below age {first}, and the person is younger. Add "
                f"`from_age: {first}` for the factor to start then.",
            )
        last = rows[-1][0][0]
        oldest = last.to_age - 1 if last.to_age and last.to_age <= LAST_AGE else last.age
        oldest = oldest if study.holds_to_age is None else study.holds_to_age
    at_age = next(age for age in (given.at_age, oldest, case.age) if age is not None)
    holds_to = span[1] - 1 if (span := span_of(at_age)) else int(at_age)
    asks_to_decline = given.parity_age is not None or given.at_age is not None
    method = given.method or (study.method if study and not asks_to_decline else None)
    level_for_life = method == "rr" or not given.is_ratio
    parity_age = math.inf if level_for_life else given.parity_age or _PARITY_AGE
    if parity_age <= holds_to:
        raise case.refuse(
            ("risk_factors", index),
            f"the ratio holds to age {holds_to}, which is not before its parity age of "
            f"{parity_age:g}. Give this factor a higher `parity_age`, or `method: rr`.",
        )
    combine = given.combine or (study.combine if study else None)
    return Factor(
        given, tuple(figures), holds_to, parity_age, given.is_ratio and combine == "multiply"
    )


def settled(case: Case) -> list[Factor]:
    named = [
        one.study_table.id
        for one in case.risk_factors
        if one.study_table and one.study_table.bundled
    ]
    if twice := next((name for name in named if named.count(name) > 1), None):
        bounded = [
            one for one in case.risk_factors if one.study_table and one.study_table.id == twice
        ]
        if not all(one.from_age or one.to_age for one in bounded):
            message = (
                f"{twice} is named twice, so it would count twice. Keep one, or bound each by age."
            )
            raise case.refuse(("risk_factors",), message)
    return [_settled(case, index, given) for index, given in enumerate(case.risk_factors)]


def loading(factors: Sequence[Factor], reference: Reference, ends: Sequence[int] = ()) -> Loading:
    added, multiplied = np.zeros(LAST_AGE + 1), np.ones(LAST_AGE + 1)
    for factor, end in zip(factors, ends or [0] * len(factors), strict=True):
        if factor.multiplies:
            multiplied *= factor.effect(end)
        elif factor.given.is_ratio:
            added += reference.rates * (factor.effect(end) - 1)
        else:
            added += factor.effect(end)
    return Loading(added, multiplied)


def _check_savings(case: Case, factors: Sequence[Factor], curves: Sequence[Curve]) -> None:
    """Ratios below 1 overlap, so added together they can take away the whole death rate.

    `curves` has the central one and then those at each piece's limits, which need only stay above
    zero. The central one must keep half of what multiplying the same ratios would leave.
    """
    ratios = [one.effect() for one in factors if one.given.is_ratio and not one.multiplies]
    saved, now = np.prod(np.minimum(ratios, 1), axis=0), int(case.age)
    for curve, share in zip(curves, chain([0.5], repeat(1e-9)), strict=False) if ratios else ():
        assert curve.loading
        own = curve._replace(loading=None).rates()
        least = share * saved * np.minimum(own, curve.reference.rates)
        if (own + curve.loading.added < least)[now:].any():
            raise case.refuse(
                ("risk_factors",),
                "added together, the ratios or limits below 1 take away most or all of the death "
                "rate. Give those factors `combine: multiply`.",
            )


def _notices(case: Case, factors: Sequence[Factor]) -> Iterator[Notice]:
    for factor in factors:
        given, study = factor.given, factor.given.study_table
        yield from study.notices if study else ()
        raises = given.is_ratio and not factor.multiplies and factor.by_age().max() > 1
        if study and study.compared_with and raises and given.prevalence is None:
            yield Notice(
                "no_prevalence",
                f"The ratio for “{given.name}” is against {study.compared_with}, but the general "
                "population already includes people with this risk. With no prevalence given, the "
                "years that it costs are overstated.",
            )
        if (
            study
            and study.compared_with
            and study.combine == "multiply"
            and case.kind.beside_others
        ):
            yield against_others(study)
        if given.is_ratio and factor.by_age().max() >= 100:
            yield Notice(
                "large_relative_risk",
                f"The ratio for “{given.name}” is read as {factor.by_age().max():g} times the "
                "normal rate. If it is a percentage, it needs its sign.",
            )
        if factor.ages[1] <= case.age:
            yield Notice(
                "unused_setting",
                f"“{given.name}” ends before the valuation date, and has no effect.",
            )


def with_factors(case: Case, findings: Findings) -> Findings:
    """Every curve loaded. Each factor that has limits is one more piece of the interval."""
    factors, reference = settled(case), findings.curve.reference
    central = loading(factors, reference)

    def loaded(curve: Curve, ends: Sequence[int] = ()) -> Curve:
        return curve._replace(loading=loading(factors, reference, ends) if ends else central)

    whole = Piece("The evidence", findings.lighter, findings.heavier)
    own = findings.pieces or (whole,) * bool(findings.limits_sources)
    pieces = [Piece(name, loaded(lighter), loaded(heavier)) for name, lighter, heavier in own]
    sources = [[one.source for _, one in factor.figures if one.source] for factor in factors]
    for factor in (factor for factor, limits in zip(factors, sources, strict=True) if limits):
        alone = ([end * (other is factor) for other in factors] for end in (1, 2))
        pieces.append(Piece(factor.given.name, *(loaded(findings.curve, ends) for ends in alone)))
    _check_savings(case, factors, [loaded(findings.curve), *(piece[1] for piece in pieces)])
    limited = [*map(bool, sources), *([] if case.kind.beside_others else [bool(own)])]
    partial = [PARTIAL_INTERVAL] * (len(set(limited)) > 1)
    return findings._replace(
        curve=loaded(findings.curve),
        lighter=loaded(findings.lighter, [1] * len(factors)),
        heavier=loaded(findings.heavier, [2] * len(factors)),
        pieces=tuple(pieces),
        limits_sources=tuple(dict.fromkeys([*findings.limits_sources, *chain(*sources)])),
        notices=tuple(dict.fromkeys([*findings.notices, *partial, *_notices(case, factors)])),
    )


class FactorStep(NamedTuple):
    """The life expectancy before and after one factor, with those listed before it in force."""

    factor: Factor
    before: float
    after: float

    @property
    def change(self) -> float:
        return self.after - self.before


def factor_steps(case: Case, curve: Curve) -> list[FactorStep]:
    factors = settled(case)
    loadings = (loading(factors[:count], curve.reference) for count in range(len(factors) + 1))
    years = [life_expectancy(curve._replace(loading=one).rates(), case.age) for one in loadings]
    return [FactorStep(factor, *years[place : place + 2]) for place, factor in enumerate(factors)]


def other_choices(case: Case) -> Iterator[tuple[str, tuple[RiskFactor, ...]]]:
    """For the sensitivity table: how long each ratio holds, and how all are combined."""
    given = case.risk_factors
    for place, factor in enumerate(settled(case)):
        if factor.given.is_ratio:
            how = f"declining from age {factor.holds_to}" if factor.is_level else "level for life"
            changes = {"method": "ldr", "parity_age": None} if factor.is_level else {"method": "rr"}
            changed = factor.given.model_copy(update=changes)
            yield f"{factor.given.name}: {how}", (*given[:place], changed, *given[place + 1 :])
    for combine, done in (("add", "added"), ("multiply", "multiplied")):
        if any(one.is_ratio for one in given):
            alike = (one.model_copy(update={"combine": combine}) for one in given)
            yield f"All risk factors {done}", tuple(alike)
