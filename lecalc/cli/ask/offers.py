"""The studies that fit a person: those that are bundled, and the expert's own beside the case."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from lecalc import words
from lecalc.cli.ask import prompts
from lecalc.cli.ask.draft import Draft
from lecalc.cli.ask.named_files import typed_file
from lecalc.cli.ask.paste import paste_study
from lecalc.cli.ask.person import Person
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.section import Section
from lecalc.errors import InputError
from lecalc.reading.text import quoted
from lecalc.study_tables.files import bundled_ids, bundled_study, is_a_study_file, read_study
from lecalc.study_tables.group_facts import youngest_age
from lecalc.study_tables.table import EXPECTANCIES, StudyTable

_PASTE, _FILE = "paste", "file"
_OWN_FILE = "file: "  # before a path, so that it is never taken for another choice
_OWN_TABLE = {
    _PASTE: "A paper's table, which I will paste here",
    _FILE: "A study file of mine that is not listed",
}


class Wanted(NamedTuple):
    """What a question can use a study for."""

    measures: Collection[str]
    suits: Callable[[StudyTable], bool]  # whether to list it unasked
    is_a_risk_factor: bool = False  # and so is not, as a rule, about the main condition


def groups_for(study: StudyTable, person: Person) -> list[str]:
    """With any total that the table has, such as `Overall`."""
    totals = study.totals
    groups = list(dict.fromkeys([*study.groups, *totals]))
    if study.groups_are == "age_at_diagnosis":
        groups = [name for name in groups if name in totals or youngest_age(name) <= person.age]
    return [name for name in groups if study.column(person.sex, name)]


def ages_of(study: StudyTable, sex: str) -> tuple[float, float] | None:
    """The first and last ages of its rows, unless its figures serve every age."""
    ages = [cell.age for cell in study.rows(sex) if cell.age is not None]
    return (ages[0], ages[-1]) if ages else None


def starts_later(study: StudyTable, person: Person) -> float | None:
    """The first age in a table of life expectancies, if the person is younger."""
    ages = ages_of(study, person.sex)
    if study.measure in EXPECTANCIES and ages and person.age < ages[0]:
        return ages[0]
    return None


def _fits(study: StudyTable, person: Person) -> bool:
    """A table of life expectancies fits any age, as it can be extrapolated."""
    is_listed = study.listing.from_age <= person.age < study.listing.to_age
    if not is_listed or not groups_for(study, person):
        return False
    ages = ages_of(study, person.sex)
    if ages and study.measure == "survival":
        return (study.from_age or 0) <= person.age < ages[1]
    if ages and study.in_bands and study.measure not in EXPECTANCIES:
        return ages[0] <= person.age
    return True


def _title_of(study: StudyTable) -> str:
    if not study.bundled:
        return f"Your file {study.id}: {quoted(study.citation)}"
    return study.listing.title or study.citation


def _listed(study: StudyTable, person: Person) -> str:
    ages = ages_of(study, person.sex)
    if study.measure in EXPECTANCIES and ages and not ages[0] <= person.age <= ages[1]:
        return f"{_title_of(study)}. Its figures are for ages {ages[0]:g} to {ages[1]:g}"
    return _title_of(study)


def _files_in(folder: Path) -> list[Path]:
    with suppress(OSError):
        files = [path for path in folder.iterdir() if path.suffix.lower() in (".yaml", ".yml")]
        return sorted(filter(is_a_study_file, files))
    return []


def _key_for(path: Path, draft: Draft) -> str:
    return f"{_OWN_FILE}{draft.name_for(path)}"


def _studies_at_hand(draft: Draft) -> tuple[dict[str, StudyTable], list[str]]:
    """By bundled id or by `_key_for`, with a note on each file that could not be read."""
    studies = {study_id: bundled_study(study_id) for study_id in bundled_ids()}
    notes = []
    for path in _files_in(draft.file.parent):
        try:
            studies[_key_for(path, draft)] = read_study(path)
        except InputError:
            notes.append(f"{path.name} is not listed, as it has a fault. `lecalc check` shows it.")
    return studies, notes


def _obstacle(study: StudyTable, person: Person, wanted: Wanted) -> str | None:
    """Why the study cannot be used here, if it cannot."""
    if study.measure not in wanted.measures:
        needed = " or ".join(words.MEASURES[measure].lower() for measure in wanted.measures)
        gives = words.MEASURES[study.measure].lower()
        return f"{study.id} gives the {gives}, and the {needed} is needed here."
    if not _fits(study, person):
        return f"{study.id} has no figure for {person.described}."
    return None


def _ask_for_file(section: Section, person: Person, wanted: Wanted) -> Path:
    def found(typed: str) -> Path:
        file = typed_file(section, typed)
        if file is None:
            raise ValueError(f"there is no file {quoted(typed)}.")
        if obstacle := _obstacle(read_study(file), person, wanted):
            raise ValueError(obstacle)
        return file

    return found(prompts.ask(Question("Study file", "What is the study file's path?"), found))


def _offers(
    section: Section, question: Question, person: Person, wanted: Wanted
) -> tuple[dict[str, StudyTable], list[str]]:
    """The studies to list, and why others are not listed."""
    at_hand, notes = _studies_at_hand(section.draft)
    chosen = section.earlier_answer(question)
    if chosen.startswith(_OWN_FILE):  # it was pasted or named here, so it need not suit
        name = chosen.removeprefix(_OWN_FILE)
        try:
            at_hand[chosen] = read_study(section.draft.file.parent / name)
        except InputError:
            notes.append(f"{name}, which you chose before, cannot be read now.")
    offers = {}
    for key, study in at_hand.items():
        was_named = key == chosen and not study.bundled
        if not was_named and not (study.measure in wanted.measures and wanted.suits(study)):
            continue
        obstacle = _obstacle(study, person, wanted)
        if not obstacle:
            offers[key] = study
        elif was_named or (study.condition and not wanted.is_a_risk_factor):
            notes.append(f"Not listed: {obstacle}")
    return offers, notes


def choose_study(
    section: Section,
    question: Question,
    person: Person,
    wanted: Wanted,
    listed_first: Mapping[str, str] | None = None,
) -> tuple[str, StudyTable | None]:
    """The answer, and its study if it is one. The question's own menu is listed last."""
    offers, notes = _offers(section, question, person, wanted)
    listed = {key: _listed(study, person) for key, study in offers.items()}
    menu = {**(listed_first or {}), **listed, **_OWN_TABLE, **question.menu}
    lead = (*question.lead, *notes)
    answer = section.ask(replace(question, menu=menu, lead=lead, by_any_word=True))
    if answer in _OWN_TABLE:
        section.talk.forget_last()  # the answer will be the file
        if answer == _PASTE:
            file = paste_study(
                section.draft.file,
                wanted.measures,
                person.condition,
                is_a_risk_factor=wanted.is_a_risk_factor,
            )
        else:
            file = _ask_for_file(section, person, wanted)
        section.talk.amend_last(_key_for(file, section.draft), section.facts)
    return answer, offers.get(answer)


def studies_in_use(section: Section) -> list[StudyTable]:
    """In this section's own life. The case so far must have a result."""
    life = section.result().case
    used = [stage.tabled for stage in life.kind.stages]
    used += [factor.tabled for factor in life.risk_factors]
    return [tabled.study for tabled in used if tabled]


def name_in_case(section: Section, study: StudyTable) -> str:
    return study.id if study.bundled else section.draft.name_for(study.files[0])
