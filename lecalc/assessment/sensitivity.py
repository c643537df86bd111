"""How far the result moves when one assumption does."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from lecalc import words
from lecalc.assessment.opinion import Opinion, years_or_none
from lecalc.assessment.risk_factors import other_choices
from lecalc.assessment.tables import CaseTables
from lecalc.case.loading import varied
from lecalc.case.model import Case
from lecalc.mortality.curves import Curve, Extrapolated
from lecalc.mortality.life_table import life_expectancy
from lecalc.mortality.methods import NoResultError
from lecalc.reference.bundled import bundled_table
from lecalc.reference.catalogue import bundled_id
from lecalc.reference.conditions import SPINAL_PARITY_AGES
from lecalc.reference.ogden import ogden_life_expectancy
from lecalc.reference.table import OutsideTableError

_PARITY_STEP = 10
_EARLIER_PRACTICE = 40  # 2008, appendix, 1(b)
_EXCESS_STEP = 0.25
_NO_FIGURE = "the evidence or an adjustment cannot be applied there"


class Variation(NamedTuple):
    kind: Literal[
        "parity_age",
        "decline_from_age",
        "excess",
        "secular_trend",
        "table",
        "category",
        "risk_factor",
    ]
    label: str
    life_expectancy: float | None
    reason: str | None = None


class UkBasis(NamedTuple):
    """One of the normal figures that a UK court may use, and this person's result against it."""

    kind: Literal["period", "projected", "ogden"]
    table: str
    title: str
    chosen: bool
    normal: float | None
    life_expectancy: float | None

    @property
    def share(self) -> float | None:
        return self.life_expectancy / self.normal if self.life_expectancy and self.normal else None


def _on_curve(
    kind: Literal["parity_age", "decline_from_age", "excess"], label: str, curve: Curve, age: float
) -> Variation:
    try:
        return Variation(kind, label, life_expectancy(curve.rates(), age))
    except NoResultError as error:
        return Variation(kind, label, None, str(error))


def _parity_ages(curve: Extrapolated, case: Case) -> Iterator[Variation]:
    prefix = "Parity age" if curve.method == "ldr" else "Declining relative risk, parity age"
    own = curve.decline.parity_age
    others = {own - _PARITY_STEP, own + _PARITY_STEP}
    if case.condition == "spinal_cord_injury":
        others |= set(SPINAL_PARITY_AGES[1:])
    for parity_age in sorted(others - {own}):
        moved = curve._replace(method="ldr", decline=curve.decline._replace(parity_age=parity_age))
        shown = f"{parity_age:g}" if math.isfinite(parity_age) else "infinite"
        yield _on_curve("parity_age", f"{prefix} {shown}", moved, case.age)


def _starts_of_the_decline(curve: Extrapolated, case: Case) -> Iterator[Variation]:
    """For an anchor before the line: the 2005 formula as printed, and the authors' own start."""
    if curve.method != "ldr" or curve.anchor.age >= curve.decline.from_age:
        return
    starts = {curve.anchor.age: "the anchor, age", _EARLIER_PRACTICE: "age"}
    for age, name in starts.items():
        if age != curve.decline.from_age:
            moved = curve._replace(decline=curve.decline._replace(from_age=age))
            yield _on_curve("decline_from_age", f"Decline from {name} {age}", moved, case.age)


def uk_bases(case: Case, tables: CaseTables, opinion: Opinion) -> tuple[UkBasis, ...]:
    """Period, projected and Ogden figures. The whole case is worked again on the other table."""
    info = tables.reference.info
    if "UK" not in (info.country, case.court_country):
        return ()
    bases = []
    kinds: tuple[Literal["period", "projected"], ...] = ("period", "projected")
    for kind, alias in zip(kinds, tables.uk, strict=True):
        if info.kind == kind and (info.country == "UK" or not info.country):
            bases.append(
                UkBasis(kind, info.id, info.title, True, opinion.normal, opinion.life_expectancy)
            )
            continue
        table = bundled_table(bundled_id(alias) or alias, case.sex)
        try:
            rates = table.reference(int(case.age), case.valuation_date.year).rates
            normal = life_expectancy(rates, case.age)
        except OutsideTableError:
            normal = None
        years = years_or_none(case, tables._replace(reference=table))
        bases.append(UkBasis(kind, table.info.id, table.info.title, False, normal, years))
    ogden = ogden_life_expectancy(case.sex, case.age)
    share = opinion.life_expectancy / opinion.normal
    title = "Ogden Tables, 8th edition"
    return (*bases, UkBasis("ogden", "ogden-8", title, False, ogden, ogden and ogden * share))


def variations(
    case: Case, tables: CaseTables, opinion: Opinion, bases: tuple[UkBasis, ...]
) -> Iterator[Variation]:
    if isinstance(opinion.curve, Extrapolated):
        yield from _parity_ages(opinion.curve, case)
        yield from _starts_of_the_decline(opinion.curve, case)
    steps = ((-_EXCESS_STEP, "lower"), (_EXCESS_STEP, "higher"))
    for step, direction in () if case.kind.beside_others else steps:
        label = f"Excess death rate {words.percent(_EXCESS_STEP)} {direction}"
        yield _on_curve("excess", label, opinion.curve.with_excess(1 + step), case.age)
    if case.inputs.secular_trend:
        years = years_or_none(varied(case, secular_trend=None), tables)
        yield Variation("secular_trend", "No secular trend", years, None if years else _NO_FIGURE)
    for basis in bases:
        if not basis.chosen and basis.kind != "ogden":
            reason = None if basis.life_expectancy else _NO_FIGURE
            yield Variation("table", f"UK {basis.kind} mortality", basis.life_expectancy, reason)
    for stage in case.kind.stages:
        until = f", up to age {stage.ages[1]:g}" if stage is not case.kind else ""
        for label, changes in stage.alternatives():
            years = years_or_none(varied(case, **changes), tables)
            yield Variation("category", label + until, years, None if years else _NO_FIGURE)
    for label, factors in other_choices(case):
        years = years_or_none(varied(case, risk_factors=factors), tables)
        yield Variation("risk_factor", label, years, None if years else _NO_FIGURE)
