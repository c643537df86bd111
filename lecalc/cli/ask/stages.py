"""Two stages: survival up to an age, and a life expectancy for those who reach it."""

import math
from dataclasses import replace

from lecalc.cli.ask import checkpoint, figures
from lecalc.cli.ask.groups import ask_group, use_study_table
from lecalc.cli.ask.offers import Wanted, ages_of, choose_study, name_in_case, starts_later
from lecalc.cli.ask.person import Person
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.section import Section
from lecalc.cli.ask.stops import Unfinished
from lecalc.evidence import FIRST_STAGE
from lecalc.study_tables.table import EXPECTANCIES, StudyTable

_EXAMPLE = """\
mortality_schedule:
  - from_age: {from_age}
    to_age: {to_age}
    survival: SHARE OF THOSE ALIVE AT {from_age} WHO REACH {to_age}, WITH ITS % SIGN
    source: CITATION"""


def _wanted(measures: tuple[str, ...], person: Person) -> Wanted:
    def suits(study: StudyTable) -> bool:
        return study.condition in (person.condition, None)

    return Wanted(measures, suits)


def _use_survival_table(section: Section, study: StudyTable, person: Person) -> None:
    stage = section.within(FIRST_STAGE)
    stage.put("study_table", name_in_case(section, study))
    section.comment(FIRST_STAGE, "The study of survival, and the person's group in it.")
    ask_group(stage, study, person)


def _ask_one_survival(section: Section, person: Person, to_age: int) -> None:
    band = section.within(FIRST_STAGE, 0).given_that(*person.as_facts())
    from_age = Question(
        "Survival from age",
        "From what age does the study count its survival?",
        "It must not be later than this person's age. The same death rate is taken for every "
        f"year from then to {to_age}.",
        default=str(int(person.age)),
    )
    first = band.fill("from_age", from_age)
    band.put("to_age", str(to_age))
    asked = f"Of those alive at {first}, what share reach {to_age}?"
    note = "Such as 86%. Put any 95% limits in brackets, as in 86% (82% to 90%)."
    band.after(first).fill("survival", Question(f"Survival to {to_age}", asked, note))
    band.fill("source", replace(figures.SOURCE, label="Source of the survival"))
    section.comment(FIRST_STAGE, "Of those alive at from_age, the share who reach to_age.")


def before_the_table(section: Section, study: StudyTable, person: Person, first: float) -> None:
    """For a person who is younger than the `first` age in a table of life expectancies."""
    to_age = math.ceil(first)  # a band of ages stands at its middle, such as 42.5
    question = Question(
        f"Up to age {to_age}",
        f"The table starts at age {first:g}. What do you have for the years until then?",
        menu={
            "figure": f"One figure from a paper: the share who survive to {to_age}",
            "extrapolate": f"Nothing. {checkpoint.EXTRAPOLATE}",
            "write": f"Nothing yet. {checkpoint.WRITE_SO_FAR}",
        },
        note="A paper's table must give the share alive at each age.",
    )
    answer, survival = choose_study(section, question, person, _wanted(("survival",), person))
    if answer == "write":
        section.talk.forget_last()
    elif survival:
        _use_survival_table(section.after(answer), survival, person)
        section.within(FIRST_STAGE).put("to_age", str(to_age))
    elif answer == "figure":
        _ask_one_survival(section.after(str(to_age)), person, to_age)
    use_study_table(section, study, person, None if answer == "extrapolate" else to_age)
    if answer == "extrapolate":
        checkpoint.extrapolate(section)
    if answer == "write":
        example = _EXAMPLE.format(from_age=int(person.age), to_age=to_age)
        to_add = f"Add the survival up to age {to_age}, from a study of similar people."
        raise Unfinished(to_add, example)


def _ask_where_it_ends(section: Section, person: Person, default: float, last_age: float) -> int:
    question = Question(
        "Survival up to age",
        "Up to what age is the survival used? The life expectancy takes over from there.",
        default=str(min(math.ceil(default), int(last_age))),
    )
    stage = section.within(FIRST_STAGE)
    to_age = int(stage.ask(question, lambda typed: person.later_age(typed, last_age)))
    stage.put("to_age", str(to_age))
    return to_age


def survival_first(section: Section, survival: StudyTable, person: Person) -> None:
    """For a table of survival that was chosen as the evidence."""
    _use_survival_table(section, survival, person)
    _, last_age = ages_of(survival, person.sex) or (0, 0)
    question = Question(
        "After the survival",
        f"That table ends at age {last_age:g}. What do you have for the life that follows?",
        menu={
            "figure": "One figure, such as a life expectancy at that age",
            "nothing": "Nothing. Carry on from the table's last death rate",
        },
    )
    answer, study = choose_study(section, question, person, _wanted(EXPECTANCIES, person))
    section = section.after(answer)
    if study:
        to_age = _ask_where_it_ends(
            section, person, starts_later(study, person) or last_age, last_age
        )
        use_study_table(section, study, person, to_age)
    elif answer == "figure":
        figures.ask_figure(section, person, _ask_where_it_ends(section, person, last_age, last_age))
