"""The person's life as it is, and as it would have been without the event."""

from dataclasses import replace

from lecalc.case.but_for import NONE, NORMAL
from lecalc.case.inputs import BUT_FOR
from lecalc.cli.ask import adjustments, checkpoint, evidence, risk_factors
from lecalc.cli.ask.person import Person, ask_condition
from lecalc.cli.ask.question import YES, Question, yes_or_no
from lecalc.cli.ask.section import Section

_ONSET = Question(
    "Date of onset",
    "On what date did the injury or illness begin?",
    "Such as 2 May 2019. The report prints it as a fact.",
    if_skipped="not stated",
)
_BUT_FOR = Question(
    "Life without the event",
    "Should the report also give the life expectancy without the event? If so, what would that "
    "life have been?",
    menu={
        NORMAL: "A normal life, apart from any risk factors or adjustments that come next",
        "earlier": "A life already shortened by another condition",
    },
    if_skipped="leave it out",
)


def _ask_rest_of_life(section: Section, person: Person, chosen_evidence: str) -> None:
    risk_factors.ask_risk_factors(section, person)
    adjustments.ask_adjustments(section)
    has_more = risk_factors.names_in(section) or section.get(adjustments.KEY)
    if chosen_evidence == evidence.NORMAL and has_more:
        section.draft.remove((*section.under, "relative_risk"))  # they act on a normal life anyway


def ask_actual_life(section: Section, person: Person) -> None:
    _ask_rest_of_life(section, person, evidence.ask_evidence(section, person))
    section.fill("date_of_onset", _ONSET)


def _ask_which_factors_stay(life: Section, names: list[str]) -> None:
    if names:
        life.put(risk_factors.KEY, NONE)
    for name in names:
        question = yes_or_no(name, f"Would the person have had this risk anyway: {name}?")
        if life.after("kept").ask(question) == YES:
            life.within(risk_factors.KEY).put(len(risk_factors.names_in(life)), name)


def ask_life_without_the_event(section: Section, person: Person) -> None:
    start = len(section.talk.given)
    answer = section.ask(_BUT_FOR)
    if not answer:
        return
    section.put(BUT_FOR, NORMAL)
    section.comment(BUT_FOR, "The life without the event. It has only what is written here.")
    life = section.within(BUT_FOR).headed("Without the event")
    life = replace(life, preface="For the life without the event: ")
    _ask_which_factors_stay(life, risk_factors.names_in(section))
    if answer == NORMAL:
        checkpoint.work_out(life, start)
        _ask_rest_of_life(life, person._replace(condition=None), chosen_evidence="")
    else:
        condition = ask_condition(life, "Which condition would the person have had anyway?")
        before = person._replace(condition=condition)
        _ask_rest_of_life(life, before, evidence.ask_evidence(life, before))
