"""How far the result moves when one assumption does."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from lecalc import words
from lecalc.assessment.opinion import Opinion, years_or_none
from lecalc.assessment.profiles import category_of
from lecalc.assessment.tables import Tables
from lecalc.case.conditions import SPINAL_PARITY_AGES
from lecalc.case.evidence import Profile
from lecalc.case.loading import varied
from lecalc.case.model import Case
from lecalc.mortality.curves import Curve, Extrapolated
from lecalc.mortality.life_table import life_expectancy
from lecalc.mortality.methods import NoResultError
from lecalc.reference import cerebral_palsy
from lecalc.reference.bundled import bundled_table, ogden_life_expectancy
from lecalc.reference.catalogue import bundled_id
from lecalc.reference.cerebral_palsy import WALKERS_LOWER_BOUND, WALKS, Category
from lecalc.reference.table import OutsideTableError

_PARITY_STEP = 10
_EARLIER_PRACTICE = 40  # 2008, appendix, 1(b)
_EXCESS_STEP = 0.25
_NO_FIGURE = "the evidence or an adjustment cannot be applied there"


class Variation(NamedTuple):
    kind: Literal["parity_age", "decline_from_age", "excess", "secular_trend", "table", "category"]
    label: str
    life_expectancy: float | None
    reason: str | None = None


class Basis(NamedTuple):
    """One of the normal figures that a UK court may use, and this person's result against it."""

    kind: Literal["period", "projected", "ogden"]
    table: str
    title: str
    chosen: bool
    normal: float | None
    life_expectancy: float | None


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
        others |= set(SPINAL_PARITY_AGES)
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


def _in_category(case: Case, category: Category) -> Case:
    profiles = case.inputs.cerebral_palsy
    extrapolate = any(profile.extrapolate for profile in profiles)
    changes = {**category._asdict(), "weight": None, "extrapolate": extrapolate}
    return varied(case, cerebral_palsy=(profiles[0].model_copy(update=changes),))


def _categories(case: Case, tables: Tables) -> Iterator[Variation]:
    own = {category_of(profile) for profile in case.inputs.cerebral_palsy}
    near = {other for one in own for other in cerebral_palsy.neighbours(one, case.sex)}
    for category in cerebral_palsy.columns(case.sex) if own else ():
        if category in near or (category in own and len(own) > 1):
            years = years_or_none(_in_category(case, category), tables)
            label = words.sentence(words.category(*category))
            yield Variation("category", label, years, None if years else _NO_FIGURE)


def if_walking_stops(case: Case, *, own_feeding: bool = False) -> Case | None:
    """A walker as one who rolls or sits and self-feeds (2008, comment 10 on Table I).

    With `own_feeding`, only for a walker who is fed by others, and as one who still is.
    """
    profiles = case.inputs.cerebral_palsy
    walkers = [profile for profile in profiles if category_of(profile) == WALKS]
    if not any(not own_feeding or one.feeding == "fed_by_others" for one in walkers):
        return None

    def stopped(profile: Profile) -> Profile:
        feeding = (own_feeding and profile.feeding) or WALKERS_LOWER_BOUND.feeding
        return profile.model_copy(update={"motor": WALKERS_LOWER_BOUND.motor, "feeding": feeding})

    return varied(case, cerebral_palsy=tuple(stopped(p) if p in walkers else p for p in profiles))


def uk_bases(case: Case, tables: Tables, opinion: Opinion) -> tuple[Basis, ...]:
    """Period, projected and Ogden figures. The whole case is worked again on the other table."""
    info = tables.reference.info
    if "UK" not in (info.country, case.court_country):
        return ()
    bases = []
    kinds: tuple[Literal["period", "projected"], ...] = ("period", "projected")
    for kind, alias in zip(kinds, tables.uk, strict=True):
        if info.kind == kind and (info.country == "UK" or not info.country):
            bases.append(
                Basis(kind, info.id, info.title, True, opinion.normal, opinion.life_expectancy)
            )
            continue
        table = bundled_table(bundled_id(alias) or alias, case.sex)
        try:
            rates = table.reference(int(case.age), case.valuation_date.year).rates
            normal = life_expectancy(rates, case.age)
        except OutsideTableError:
            normal = None
        years = years_or_none(case, tables._replace(reference=table))
        bases.append(Basis(kind, table.info.id, table.info.title, False, normal, years))
    ogden = ogden_life_expectancy(case.sex, case.age)
    share = opinion.life_expectancy / opinion.normal
    title = "Ogden Tables, 8th edition"
    return (*bases, Basis("ogden", "ogden-8", title, False, ogden, ogden and ogden * share))


def variations(
    case: Case, tables: Tables, opinion: Opinion, bases: tuple[Basis, ...]
) -> Iterator[Variation]:
    if isinstance(opinion.curve, Extrapolated):
        yield from _parity_ages(opinion.curve, case)
        yield from _starts_of_the_decline(opinion.curve, case)
    for step, direction in ((-_EXCESS_STEP, "lower"), (_EXCESS_STEP, "higher")):
        label = f"Excess death rate {words.percent(_EXCESS_STEP)} {direction}"
        yield _on_curve("excess", label, opinion.curve.with_excess(1 + step), case.age)
    if case.inputs.secular_trend:
        years = years_or_none(varied(case, secular_trend=None), tables)
        yield Variation("secular_trend", "No secular trend", years, None if years else _NO_FIGURE)
    for basis in bases:
        if not basis.chosen and basis.kind != "ogden":
            reason = None if basis.life_expectancy else _NO_FIGURE
            yield Variation("table", f"UK {basis.kind} mortality", basis.life_expectancy, reason)
    yield from _categories(case, tables)
