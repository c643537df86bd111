"""Rules that span a case's keys, apart from its evidence. Each yields a path and what to change."""

from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple

from lecalc import words
from lecalc.case.court import statutory_rate
from lecalc.case.inputs import Inputs
from lecalc.case.model import Origin
from lecalc.evidence import FIRST_STAGE, KINDS, SECOND_STAGES
from lecalc.evidence.base import Faults
from lecalc.evidence.normal_life import NormalLife
from lecalc.fields import OLDEST
from lecalc.reading.dates import exact_age
from lecalc.reading.text import file_in
from lecalc.reference.catalogue import bundled_id, no_such_table

DATES = ("age", "date_of_birth", "valuation_date")
_STATED_AGE_TOLERANCE = 0.1  # years
_ROUNDING_OF_AN_AGE = 0.05  # years, in an age that is given to one decimal


class Values(NamedTuple):
    """The values that could be read. A key that could not has its default."""

    inputs: Inputs
    origin: Origin
    age: float | None
    valuation_date: date


def evidence_keys(tree: dict[str, Any]) -> list[str]:
    """The kinds of evidence that are given.

    Risk factors count only if there is no other, and adjustments only if there is none at all.
    """

    def is_given(key: str) -> bool:
        return tree.get(key) not in (None, [], ())

    given = [key for key in KINDS if is_given(key)]
    was_left_blank = any(key in tree for key in KINDS if not KINDS[key].beside_others)
    if not given and not was_left_blank and is_given(NormalLife.key):
        return [NormalLife.key]
    main = [key for key in given if not KINDS[key].beside_others]
    return main if main else given


def last_stage(given: list[str]) -> str:
    """The one kind of evidence, or the one that follows a schedule."""
    others = [key for key in given if key != FIRST_STAGE]
    return others[0] if others else FIRST_STAGE


def _no_evidence(tree: dict[str, Any]) -> Faults:
    if tree.get("gmfcs"):
        yield (
            ("gmfcs",),
            "a GMFCS level is no evidence alone, as it does not map onto the 2008 table's "
            "categories. Add `cerebral_palsy: {motor: ..., feeding: ...}`, or a `study_table` "
            "that is arranged by level.",
        )
    else:
        yield (
            (),
            "there is no evidence, such as `mortality_rate: 0.012`. Give one of: "
            f"{', '.join(KINDS)}. For a normal life, write `relative_risk: 1`. For a normal life "
            "less some years, give `adjustments` alone.",
        )


def _several_kinds(given: list[str], origin: Origin) -> Faults:
    if len(given) == 2 and FIRST_STAGE in given and last_stage(given) in SECOND_STAGES:
        return
    lines = {key: origin.lines.get((key,), 0) for key in given}
    in_order = sorted(given, key=lambda key: lines[key])
    places = [f"{key} (line {lines[key]})" if lines[key] else key for key in in_order]
    yield (
        (in_order[-1],),
        f"{' and '.join(places)} cannot be combined. Keep one kind of evidence. Only "
        f"{FIRST_STAGE} can be followed by another: {', '.join(SECOND_STAGES[:-1])} or "
        f"{SECOND_STAGES[-1]}.",
    )


def absent_or_doubled(tree: dict[str, Any], given: list[str], origin: Origin) -> Faults:
    """What can be told from the keys alone, even when their values are bad."""
    if tree.get("age") is None and tree.get("date_of_birth") is None:
        yield (), "the age is missing. Add `age: 30` or `date_of_birth: 1996-03-14`."
    if not given:
        yield from _no_evidence(tree)
    elif len(given) > 1:
        yield from _several_kinds(given, origin)


def _unfinished(values: Values) -> Faults:
    """Half a case could give a plausible figure."""
    if to_add := values.inputs.unfinished:
        yield (
            ("unfinished",),
            f"this case is not finished. Delete this line when it is. It says: {to_add}",
        )


def _age(values: Values) -> Faults:
    born, stated, age = values.inputs.date_of_birth, values.inputs.age, values.age
    if born is None or age is None:
        return
    if born > values.valuation_date:
        yield ("date_of_birth",), f"{born} is after the valuation date, {values.valuation_date}."
    elif age > OLDEST:
        yield ("date_of_birth",), f"{born} makes the person older than {OLDEST}. Check the year."
    elif stated is not None and stated != int(age) and abs(stated - age) > _STATED_AGE_TOLERANCE:
        yield (
            ("age",),
            f"{stated:g} does not agree with the date of birth, which gives {age:.2f} on "
            f"{values.valuation_date}. Correct one, or leave out the age.",
        )


def _onset(values: Values) -> Faults:
    onset, born, day = (
        values.inputs.date_of_onset,
        values.inputs.date_of_birth,
        values.valuation_date,
    )
    if onset is None:
        return
    path = ("date_of_onset",)
    if onset > day:
        yield (
            path,
            f"{onset} is after the valuation date, {day}. Write the day on which the injury or "
            "illness began, or a later `valuation_date`.",
        )
    elif born and onset < born:
        yield (
            path,
            f"{onset} is before the date of birth, {born}. Correct one. For a condition that was "
            "present at birth, write the date of birth here too.",
        )
    elif not born and values.age is not None:
        years_ago = exact_age(onset, day)
        if years_ago > values.age + _ROUNDING_OF_AN_AGE:
            yield (
                path,
                f"{onset} is {words.plain(years_ago, 2)} years before the valuation date, and so "
                f"before the birth of someone whose exact age is {words.plain(values.age, 2)}. "
                "Correct the date, or write `date_of_birth` in place of the age.",
            )


def parity_message(parity_age: float, decline_from_age: int) -> str:
    return f"the parity age, {parity_age:g}, must be above decline_from_age, {decline_from_age}."


def _stated_parity_age(values: Values) -> Faults:
    parity_age, from_age = values.inputs.parity_age, values.inputs.decline_from_age
    if parity_age is not None and parity_age <= from_age:
        yield ("parity_age",), parity_message(parity_age, from_age)


def _survival_to(values: Values) -> Faults:
    for age in values.inputs.survival_to:
        if values.age is not None and age <= values.age:
            yield ("survival_to",), f"the person is already {age:g}. Give later ages, not years."
            return


def _discount_rate(values: Values) -> Faults:
    damages = values.inputs.damages
    if damages is None or damages.discount_rate is not None:
        return
    if statutory_rate(values.inputs.court, values.valuation_date) is None:
        yield ("damages",), "the discount rate is missing. Add, for example, `discount_rate: 0.5%`."


def _table_files(values: Values) -> Faults:
    for key in ("table", "condition_table"):
        choice = getattr(values.inputs, key)
        if choice is None or bundled_id(choice.file):
            continue
        folder = values.origin.folder_for(key)
        if folder and not file_in(folder, choice.file):
            yield (key,), no_such_table(choice.file)


# Each rule, with the keys whose defaults would mislead it if they could not be read.
_RULES: list[tuple[Callable[[Values], Faults], tuple[str, ...]]] = [
    (_unfinished, ()),
    (_age, DATES),
    (_onset, DATES),
    (_stated_parity_age, ("decline_from_age",)),
    (_discount_rate, ("court", "valuation_date")),
    (_survival_to, DATES),
    (_table_files, ()),
]


def faults(values: Values, unread: set[str]) -> Faults:
    for rule, needs in _RULES:
        if unread.isdisjoint(needs):
            yield from rule(values)
