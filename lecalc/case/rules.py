"""Rules that span a case's keys. Each yields the path at fault and what to change."""

from collections.abc import Callable
from typing import Any

from lecalc import words
from lecalc.case.model import Case, Origin
from lecalc.evidence import FIRST_STAGE, KINDS, SECOND_STAGES
from lecalc.evidence.base import Faults
from lecalc.fields import OLDEST
from lecalc.reading.text import file_in
from lecalc.reference.catalogue import bundled_id, no_such_table
from lecalc.reference.conditions import UNSUITED


def evidence_in(tree: dict[str, Any]) -> list[str]:
    given = [key for key in KINDS if key in tree and tree[key] not in (None, [], ())]
    return [key for key in given if not KINDS[key].beside_others] or given


def missing_or_doubled(tree: dict[str, Any], given: list[str], origin: Origin) -> Faults:
    """What can be told from the keys alone, even when their values are bad."""
    if tree.get("age") is None and tree.get("date_of_birth") is None:
        yield (), "the age is missing. Add `age: 30` or `date_of_birth: 1996-03-14`."
    if not given and tree.get("gmfcs"):
        yield (
            ("gmfcs",),
            "a GMFCS level is no evidence alone, as it does not map onto the 2008 table's "
            "categories. Add `cerebral_palsy: {motor: ..., feeding: ...}`, or a `study_table` "
            "that is arranged by level.",
        )
    elif not given:
        kinds = ", ".join(KINDS)
        yield (), f"there is no evidence, such as `mortality_rate: 0.012`. Give one of: {kinds}."
    two_stages = len(given) == 2 and given[0] in SECOND_STAGES and given[1] == FIRST_STAGE
    if len(given) > 1 and not two_stages:
        given = sorted(given, key=lambda key: origin.lines.get((key,), 0))
        places = [k + (f" (line {n})" if (n := origin.lines.get((k,))) else "") for k in given]
        yield (
            (given[-1],),
            f"{' and '.join(places)} cannot be combined. Keep one kind of evidence. Only "
            f"{FIRST_STAGE} can be followed by another: {', '.join(SECOND_STAGES[:-1])} or "
            f"{SECOND_STAGES[-1]}.",
        )


def _age(case: Case) -> Faults:
    born, stated = case.inputs.date_of_birth, case.inputs.age
    if born is None:
        return
    if born > case.valuation_date:
        yield ("date_of_birth",), f"{born} is after the valuation date, {case.valuation_date}."
    elif case.age > OLDEST:
        yield ("date_of_birth",), f"{born} makes the person older than {OLDEST}. Check the year."
    elif stated is not None and stated != int(case.age) and abs(stated - case.age) > 0.1:
        yield (
            ("age",),
            f"{stated:g} does not agree with the date of birth, which gives {case.age:.2f} on "
            f"{case.valuation_date}. Correct one, or leave out the age.",
        )


def _own_keys(case: Case) -> Faults:
    return (fault for stage in case.kind.stages for fault in stage.rules())


def _ages_covered(case: Case) -> Faults:
    return (fault for stage in case.kind.stages for fault in stage.rules_on_age())


def _beside_the_figure(case: Case) -> Faults:
    for key in ("at_age", "source_normal"):
        inside, beside = getattr(case.figure, key, None), getattr(case.inputs, key)
        path = (key,) if inside is None else (case.evidence, key)
        if inside is not None and beside is not None:
            yield path, f"this is given both inside {case.evidence} and beside it. Keep one."
        elif key not in case.kind.takes and (inside, beside) != (None, None):
            yield path, f"this has no meaning with {case.evidence}. Remove it."


def _condition(case: Case) -> Faults:
    why = UNSUITED.get(case.condition or "")
    if why and case.kind.default_method and not case.inputs.justification:
        yield (
            ("condition",),
            f"the extrapolation methods do not suit {words.condition(case.condition or '')}, "
            f"because {why}. Use the condition's own life table (`condition_table`), or add a "
            "`justification`, which the report will print.",
        )


def _decline(case: Case) -> Faults:
    parity_age, from_age = case.decline
    if parity_age <= from_age:
        yield (
            ("parity_age" if case.inputs.parity_age else "decline_from_age",),
            f"the parity age, {parity_age:g}, must be above decline_from_age, {from_age}.",
        )


def _secular_trend(case: Case) -> Faults:
    trend = case.inputs.secular_trend
    if trend is None:
        return
    if "secular_trend" not in case.kind.stages[0].takes:
        yield ("secular_trend",), f"{case.kind.no_trend.format(key=case.evidence)}. Remove it."
    if trend.data_year > (trend.to_year or case.valuation_date.year):
        yield ("secular_trend",), f"data_year {trend.data_year} is after to_year. Correct one."


def _study(case: Case) -> Faults:
    study = case.inputs.study
    if study and "study" not in case.kind.stages[0].takes:
        yield ("study",), "this describes a mortality_schedule, and there is none. Remove it."
    elif study and study.sex not in (None, case.sex):
        yield ("sex",), f"the schedule was fitted for a {study.sex}. Run `lecalc fit` again."
    elif study and study.confidence != case.inputs.confidence:
        level = words.percent(study.confidence)
        yield ("confidence",), f"the schedule has {level} limits. Write `confidence: {level}`."


def _survival_to(case: Case) -> Faults:
    if past := [age for age in case.inputs.survival_to if age <= case.age]:
        yield ("survival_to",), f"the person is already {past[0]:g}. Give later ages, not years."


def _damages(case: Case) -> Faults:
    if case.inputs.damages and case.discount_rate is None:
        yield ("damages",), "the discount rate is missing. Add, for example, `discount_rate: 0.5%`."


def _table_files(case: Case) -> Faults:
    for key, choice in case.table_choices.items():
        if not bundled_id(choice.file):
            folder = case.origin.folder_for(key)
            if folder and not file_in(folder, choice.file):
                yield (key,), no_such_table(choice.file)


_DATES = ("age", "date_of_birth", "valuation_date")
# Each rule with the keys that it reads. It is skipped if one of them is already at fault.
RULES: list[tuple[Callable[[Case], Faults], tuple[str, ...]]] = [
    (_age, _DATES),
    (_own_keys, ("source_normal",)),
    (_ages_covered, _DATES),
    (_beside_the_figure, (*KINDS,)),
    (_condition, ("justification", *KINDS)),
    (_decline, ("parity_age", "decline_from_age", "condition")),
    (_secular_trend, (*KINDS, "valuation_date")),
    (_study, (*KINDS, "confidence", "sex")),
    (_damages, ("court", "valuation_date")),
    (_survival_to, _DATES),
    (_table_files, ()),
]
