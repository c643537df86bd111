"""Rules that span a case's keys. Each yields the path at fault and what to change."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

from lecalc import words
from lecalc.case.conditions import UNSUITED
from lecalc.case.fields import OLDEST
from lecalc.case.inputs import EVIDENCE, EXPECTANCY_EVIDENCE
from lecalc.case.model import Case, Origin
from lecalc.reading.document import KeyPath
from lecalc.reading.text import file_in
from lecalc.reference.catalogue import bundled_id, no_such_table

Faults = Iterator[tuple[KeyPath, str]]


def evidence_in(tree: dict[str, Any]) -> list[str]:
    return [key for key in EVIDENCE if key in tree and tree[key] not in (None, [], ())]


def missing_or_doubled(tree: dict[str, Any], given: list[str], origin: Origin) -> Faults:
    """What can be told from the keys alone, even when their values are bad."""
    if tree.get("age") is None and tree.get("date_of_birth") is None:
        yield (), "the age is missing. Add `age: 30` or `date_of_birth: 1996-03-14`."
    if not given:
        kinds = ", ".join(EVIDENCE)
        yield (), f"there is no evidence, such as `mortality_rate: 0.012`. Give one of: {kinds}."
    two_stages = len(given) == 2 and given[1] == "mortality_schedule"
    if len(given) > 1 and not (two_stages and given[0] in EXPECTANCY_EVIDENCE):
        given = sorted(given, key=lambda key: origin.lines.get((key,), 0))
        places = [k + (f" (line {n})" if (n := origin.lines.get((k,))) else "") for k in given]
        yield (
            (given[-1],),
            f"{' and '.join(places)} cannot be combined. Keep one kind of evidence. Only "
            "mortality_schedule can be followed by another: cerebral_palsy, percent_of_normal "
            "or life_expectancy.",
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


def _schedule_bands(case: Case) -> Faults:
    bands = case.inputs.mortality_schedule
    for index, (band, following) in enumerate(pairwise(bands), 1):
        path = ("mortality_schedule", index)
        if following.from_age != band.to_age:
            yield (
                path,
                f"this band starts at {following.from_age}, but the one before stops at "
                f"{band.to_age}. Each band starts at the last one's to_age, which is exclusive.",
            )
        earlier, later = band.cumulative_survival, following.cumulative_survival
        if (earlier is None) != (later is None):
            yield path, "use cumulative_survival in every band, or in none."
        elif earlier and later and later > earlier:
            yield path, "cumulative_survival rises here. It can only fall."


def _schedule_ages(case: Case) -> Faults:
    bands = case.inputs.mortality_schedule
    if bands and not bands[0].from_age <= case.age < bands[-1].to_age:
        yield (
            ("mortality_schedule",),
            f"the bands run from {bands[0].from_age} up to {bands[-1].to_age}, and the person is "
            f"{words.plain(case.age, 2)}. Add a band that covers the current age.",
        )


def _profiles(case: Case) -> Faults:
    profiles = case.inputs.cerebral_palsy
    weights = [profile.weight for profile in profiles if profile.weight is not None]
    if len(profiles) > 1 and len(weights) < len(profiles):
        yield ("cerebral_palsy",), "give each profile a `weight`, such as 60% and 40%."
    elif weights and abs(sum(weights) - 1) > 1e-6:
        total = words.plain(sum(weights))
        yield ("cerebral_palsy",), f"the weights sum to {total}. Change them to sum to 1 (100%)."
    if len({profile.deaths for profile in profiles} - {None}) > 1:
        yield ("cerebral_palsy",), "give `deaths` once: it stands for the weighted figure."


def _beside_the_figure(case: Case) -> Faults:
    suits = {
        "at_age": case.evidence not in ("cerebral_palsy", "mortality_schedule", "condition_table"),
        "source_normal": case.evidence in ("life_expectancy", "percent_of_normal"),
    }
    for key, suited in suits.items():
        inside, beside = getattr(case.figure, key, None), getattr(case.inputs, key)
        path = (key,) if inside is None else (case.evidence, key)
        if inside is not None and beside is not None:
            yield path, f"this is given both inside {case.evidence} and beside it. Keep one."
        elif not suited and (inside, beside) != (None, None):
            yield path, f"this has no meaning with {case.evidence}. Remove it."


def _carry(case: Case) -> Faults:
    needs = {"life_expectancy": ("increment",), "percent_of_normal": ("increment", "years")}
    needed = case.inputs.carry in needs.get(case.evidence, ())
    if needed and case.beside_figure("source_normal") is None:
        yield ("carry",), "this rule needs `source_normal`, the source's normal figure. Add it."


def _condition(case: Case) -> Faults:
    why = UNSUITED.get(case.inputs.condition or "")
    if why and case.evidence != "condition_table" and not case.inputs.justification:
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
    observed = case.evidence in ("mortality_rate", "death_probability")
    if not observed and not case.inputs.mortality_schedule:
        cause = (
            "the 2008 cerebral palsy table already allows for the trend"
            if case.evidence == "cerebral_palsy"
            else f"it applies to observed death rates, not to {case.evidence}"
        )
        yield ("secular_trend",), f"{cause}. Remove it."
    if trend.data_year > (trend.to_year or case.valuation_date.year):
        yield ("secular_trend",), f"data_year {trend.data_year} is after to_year. Correct one."


def _study(case: Case) -> Faults:
    study = case.inputs.study
    if study and not case.inputs.mortality_schedule:
        yield ("study",), "this describes a mortality_schedule, and there is none. Remove it."
    elif study and study.sex not in (None, case.sex):
        yield ("sex",), f"the schedule was fitted for a {study.sex}. Run `lecalc fit` again."
    elif study and study.confidence != case.inputs.confidence:
        level = words.percent(study.confidence)
        yield ("confidence",), f"the schedule has {level} limits. Write `confidence: {level}`."
    elif study and study.correlations:
        count, rows = len(case.inputs.mortality_schedule), study.correlations
        square = {len(rows), *map(len, rows)} == {count}
        if (
            not square
            or rows != tuple(zip(*rows, strict=True))
            or any(row[index] != 1 for index, row in enumerate(rows))
        ):
            message = f"these do not fit the schedule's {count} bands. Run `lecalc fit` again."
            yield ("study", "correlations"), message


def _damages(case: Case) -> Faults:
    if case.inputs.damages and case.discount_rate is None:
        yield ("damages",), "the discount rate is missing. Add, for example, `discount_rate: 0.5%`."


def _table_files(case: Case) -> Faults:
    for key in ("table", "condition_table"):
        choice = getattr(case.inputs, key)
        if choice and not bundled_id(choice.file):
            folder = case.origin.folder_for(key)
            if folder and not file_in(folder, choice.file):
                yield (key,), no_such_table(choice.file)


_DATES = ("age", "date_of_birth", "valuation_date")
# Each rule with the keys that it reads. It is skipped if one of them is already at fault.
RULES: list[tuple[Callable[[Case], Faults], tuple[str, ...]]] = [
    (_age, _DATES),
    (_schedule_bands, ()),
    (_schedule_ages, _DATES),
    (_profiles, ()),
    (_beside_the_figure, EVIDENCE),
    (_carry, (*EVIDENCE, "source_normal")),
    (_condition, ("justification", "condition_table")),
    (_decline, ("parity_age", "decline_from_age", "condition")),
    (_secular_trend, (*EVIDENCE, "valuation_date")),
    (_study, ("mortality_schedule", "confidence", "sex")),
    (_damages, ("court", "valuation_date")),
    (_table_files, ()),
]
