"""Working out the case so far, and offering a way on if it is refused."""

from lecalc import words
from lecalc.cli.ask import prompts
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.section import Section
from lecalc.cli.ask.stops import Unfinished
from lecalc.errors import InputError

EXTRAPOLATE = "Hold the proportion of normal from the table's nearest age. The report warns of this"
WRITE_SO_FAR = "Write the case so far, with a comment that says what to add"
_JUSTIFICATION = Question(
    "Justification",
    "Why do the methods apply to this person? The report prints your answer.",
    is_text=True,
)


def extrapolate(section: Section) -> None:
    profiles = section.get("cerebral_palsy")
    if isinstance(profiles, list):
        places = [section.within("cerebral_palsy", index) for index in range(len(profiles))]
    else:
        places = [section.within("cerebral_palsy" if profiles else "study_table")]
    for place in places:
        place.put("extrapolate", "true")


def _refusal(section: Section) -> InputError | None:
    try:
        section.draft.result()
    except InputError as error:
        return error
    return None


def _reasons(error: InputError) -> str:
    return " ".join(map(words.sentence, prompts.messages_of(error)))


def _remedies(error: InputError, section: Section) -> dict[str, str]:
    """Those that the refusal itself advises."""
    remedies = {}
    if "`extrapolate: true`" in str(error):
        remedies["extrapolate"] = EXTRAPOLATE
    if "`justification`" in str(error) and not section.get("justification"):
        remedies["justify"] = "Give my reason for going on, which the report prints"
    return remedies


def _way_on(error: InputError, section: Section, has_details: bool) -> str:
    menu = _remedies(error, section)
    if not menu and not prompts.at_terminal():
        prompts.complain(error, section.talk.given[-1].question.label)
    if has_details:
        menu["change"] = "Go over these answers again"
    menu["other"] = "Choose something else"
    menu["write"] = WRITE_SO_FAR
    lead = (f"These answers give no result. {_reasons(error)}",)
    question = Question("What to do", "What should be done?", lead=lead, menu=menu)
    return section.after(next(iter(menu))).ask(question)


def work_out(section: Section, start: int) -> None:
    """Returns once the case so far has a result.

    `start` is the place, among the answers, of the choice that the latest ones follow from.
    """
    talk = section.talk
    section = section.given_that(*(given.answer for given in talk.given[start:]))
    while error := _refusal(section):
        way_on = _way_on(error, section, has_details=len(talk.given) > start + 1)
        if way_on == "extrapolate":
            extrapolate(section)
        elif way_on == "justify":
            section.fill("justification", _JUSTIFICATION)
            section.comment("justification", "The report prints this.")
        elif way_on == "write":
            talk.forget_last()
            raise Unfinished(_reasons(error))
        else:
            talk.forget_last()
            talk.reopen(talk.given[start + 1 :] if way_on == "change" else talk.given[start:])
