"""The person's life as it is, and as it would have been without the event."""

from dataclasses import replace

from lecalc.case.but_for import NONE, NORMAL
from lecalc.case.inputs import BUT_FOR
from lecalc.cli.ask import adjustments, checkpoint, evidence, risk_factors
from lecalc.cli.ask.offers import studies_in_use
from lecalc.cli.ask.person import Person, ask_condition
from lecalc.cli.ask.question import YES, Question, yes_or_no
from lecalc.cli.ask.section import Section

_ONSET = Question(
    "Date of onset",
    "On what date did the injury or illness begin?",
    "Such as 2 May 2019. The report prints it as a fact, so skip this if you know only the year.",
    if_skipped="not stated",
)
_WITHIN_THE_CONDITION = "Its ratio was measured within the condition, and may not hold without it."
_BUT_FOR = Question(
    "Life without the event",
    "Should the report also give the life expectancy without the event? If so, what would that "
    "life have been?",
    menu={
        NORMAL: "A normal life, but with any risk factors that the person would have had anyway",
        "earlier": "A life shortened by a condition for which no evidence has been entered yet",
    },
    if_skipped="leave it out",
)


def _ask_rest_of_life(section: Section, person: Person, chosen_evidence: str) -> None:
    section = section.given_that(person.condition, chosen_evidence)
    starts_normal = chosen_evidence == evidence.NORMAL
    risk_factors.ask_risk_factors(section, person, starts_normal=starts_normal)
    adjustments.ask_adjustments(section)
    if starts_normal and (risk_factors.names_in(section) or section.get(adjustments.KEY)):
        section.draft.remove((*section.under, "relative_risk"))  # they act on a normal life anyway


def ask_actual_life(section: Section, person: Person) -> None:
    _ask_rest_of_life(section, person, evidence.ask_evidence(section, person))
    born = section.get("date_of_birth")
    synonyms = {"birth": born, "at_birth": born} if born else {}
    section.fill("date_of_onset", replace(_ONSET, synonyms=synonyms))


def _ask_which_factors_stay(life: Section, factors: list[dict[str, str]]) -> None:
    if factors:
        life.put(risk_factors.KEY, NONE)
    for factor in factors:
        name = factor["name"]
        note = _WITHIN_THE_CONDITION if factor.get("combine") == "multiply" else ""
        question = yes_or_no(name, f"Would the person have had this risk anyway: {name}?", note)
        if life.after("kept").ask(question) == YES:
            life.within(risk_factors.KEY).put(len(risk_factors.names_in(life)), name)


def _ask_which_adjustments_stay(life: Section, made: list[dict[str, str]]) -> None:
    """Otherwise the years that they take off would be blamed on the event."""
    for adjustment in made:
        reason = adjustment["reason"].rstrip(".")
        question = yes_or_no(reason, f"Would this adjustment have applied anyway: {reason}?")
        if life.after("applies too").given_that(adjustment).ask(question) == YES:
            kept = life.next_item(adjustments.KEY)
            for key, value in adjustment.items():
                kept.put(key, value)


def ask_life_without_the_event(section: Section, person: Person) -> None:
    start = len(section.talk.given)
    answer = section.ask(_BUT_FOR)
    if not answer:
        return
    section.put(BUT_FOR, NORMAL)
    section.comment(BUT_FOR, "The life without the event. It has only what is written here.")
    life = section.within(BUT_FOR).headed("Without the event")
    life = replace(life, preface="For the life without the event: ")
    _ask_which_factors_stay(life, section.get(risk_factors.KEY) or [])
    _ask_which_adjustments_stay(life, section.get(adjustments.KEY) or [])
    checkpoint.work_out(life, start)
    if answer == NORMAL:
        _ask_rest_of_life(life, person._replace(condition=None), evidence.NORMAL)
    else:
        kept = studies_in_use(life)
        condition = ask_condition(life, "Which condition would the person have had anyway?")
        before = person._replace(condition=condition)
        _ask_rest_of_life(life, before, evidence.ask_evidence(life, before, kept))
