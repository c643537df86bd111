"""Placing the person in a study's groups. The cerebral palsy words are those of the manual."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import product

from lecalc import fields, words
from lecalc.cli.ask.offers import groups_for, name_in_case
from lecalc.cli.ask.person import Person
from lecalc.cli.ask.question import Question, picks
from lecalc.cli.ask.section import Section
from lecalc.evidence.cerebral_palsy import FEEDING, MOTOR
from lecalc.study_tables import cerebral_palsy
from lecalc.study_tables.table import StudyTable

_BETWEEN = "For someone who lies between two, type both numbers, as in 1 and 2."
_BETWEEN_LETTERS = "For someone who lies between two, type both letters, as in a and b."
_SMALL_NUMBER = re.compile(r"(?<![\w.])[0-9](?![\w.])")
MOVEMENT = Question(
    "Movement",
    "What is the best that the person can do?",
    _BETWEEN,
    menu={
        "cannot_lift_head": "Cannot lift the head when lying prone",
        "lifts_head": "Lifts the head or chest when prone, but does not roll or sit",
        "rolls_or_sits": "Rolls or sits independently, but does not walk unaided",
        "walks_unaided": "Walks at least 10 feet without support",
    },
    spellings=MOTOR,
    takes_two=True,
)
HOW_FED = Question(
    "Feeding",
    "How is the person fed?",
    _BETWEEN,
    menu={
        "tube_fed": "Fed by tube",
        "fed_by_others": "Fed by mouth, by others",
        "self_feeds": "Takes a significant part of their nutrition unaided. A tenth is not enough",
    },
    spellings=FEEDING,
    takes_two=True,
)


def _share(typed: str) -> float:
    """Raises ValueError."""
    with suppress(ValueError):
        share: float = fields.parser(fields.Share)(typed, fields.Reader())
        if 0 < share < 1:
            return share
    raise ValueError("write a weight between 0% and 100% with its sign, such as 60%.")


def _ask_weights(section: Section, first: str, second: str) -> tuple[str, str]:
    asked = f"What weight do you give to “{first}”?"
    question = Question("Weight of the first", asked, f"Such as 60%. The rest goes to “{second}”.")
    share = _share(section.after(first).after(second).ask(question, _share))
    return words.percent(share), words.percent(1 - share)


def _ask_profile(section: Section, lead: tuple[str, ...]) -> None:
    motors = picks(section.ask(replace(MOVEMENT, lead=lead)))
    how_fed = HOW_FED if len(motors) == 1 else replace(HOW_FED, note="", takes_two=False)
    profiles = list(product(motors, picks(section.ask(how_fed))))
    if len(profiles) == 1:
        places, weights = [section.within("cerebral_palsy")], []
    else:
        places = [section.within("cerebral_palsy", index) for index in (0, 1)]
        first, second = (words.category(*profile) for profile in profiles)
        weights = list(_ask_weights(section, first, second))
    for place, (motor, feeding) in zip(places, profiles, strict=True):
        place.put("motor", motor)
        place.put("feeding", feeding)
    for place, weight in zip(places, weights, strict=False):
        place.put("weight", weight)
    section.comment("cerebral_palsy", "The person's category in the 2008 cerebral palsy table.")


def ask_group(
    section: Section,
    study: StudyTable,
    person: Person,
    *,
    takes_two: bool = True,
    lead: tuple[str, ...] = (),
) -> None:
    """Puts `group`, or `groups` with their weights."""
    menu = {name: study.listing.groups.get(name, name) for name in groups_for(study, person)}
    is_lettered = any(map(_SMALL_NUMBER.search, menu.values()))
    notes = study.notes if study.bundled else ()
    question = Question(
        f"Group in {study.id}",
        "Which of the study's groups is the person in?",
        (_BETWEEN_LETTERS if is_lettered else _BETWEEN) if takes_two else "",
        lead=(" ".join([f"Who was studied: {study.population.rstrip('.')}.", *notes]), *lead),
        menu=menu,
        takes_two=takes_two,
        is_lettered=is_lettered,
    )
    has_a_choice = len(menu) > 1 or len(study.groups) > 1
    groups = picks(section.ask(question)) if has_a_choice else list(menu)
    if len(groups) == 1:
        section.put("group", groups[0])
        return
    weights = _ask_weights(section, *(menu[group] for group in groups))
    for index, (group, weight) in enumerate(zip(groups, weights, strict=True)):
        section.within("groups", index).put("group", group)
        section.within("groups", index).put("weight", weight)


def use_study_table(
    section: Section, study: StudyTable, person: Person, at_age: float | None = None
) -> None:
    """`at_age` is given if the table is for the person's life from a later age."""
    lead = (f"Answer as you expect the person to be at age {at_age:g}.",) if at_age else ()
    if study.bundled and study.id == cerebral_palsy.ID:
        _ask_profile(section, lead)
        return
    table = section.within("study_table")
    table.put("file", name_in_case(section, study))
    section.comment("study_table", "The study, and the person's group in it.")
    ask_group(table, study, person, lead=lead)
