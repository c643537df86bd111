"""Other risks, on top of the main evidence."""

from dataclasses import replace

from lecalc.case.but_for import NONE
from lecalc.cli.ask import checkpoint, figures
from lecalc.cli.ask.groups import ask_group
from lecalc.cli.ask.offers import Wanted, choose_study, name_in_case
from lecalc.cli.ask.paste import AGAINST, UNAFFECTED, WITHIN_CONDITION
from lecalc.cli.ask.person import Person
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.section import Section
from lecalc.reading.text import quoted
from lecalc.study_tables.table import StudyTable

KEY = "risk_factors"
MEASURES = ("relative_risk", "excess_death_rate")
_WHICH = Question(
    "Evidence",
    "Is there a risk factor to add?",
    "Add only what your main evidence does not already allow for.",
    menu={
        "relative_risk": "One figure: a relative risk or hazard ratio",
        "excess_death_rate": "One figure: an excess death rate",
    },
    if_skipped="none",
)
_NAME = Question("Name", "What should the report call this risk?", is_text=True)
_PREVALENCE = Question(
    "Prevalence",
    "What share of the general population have this risk?",
    "Take it from your own source, and write it with its % sign. The life table already includes "
    "such people, so without this figure too many years are taken off.",
    if_skipped="not known",
)
_TO_AGE = Question("Stops at age", "At what age does this risk stop?", if_skipped="never")


def names_in(section: Section) -> list[str]:
    """Of the factors so far. One that the life without the event keeps is only a name."""
    factors = section.get(KEY)
    if not isinstance(factors, list):
        return []
    return [factor if isinstance(factor, str) else factor["name"] for factor in factors]


def _start_factor(section: Section, bundled_name: str = "") -> Section:
    """Gives it its name, by which the life without the event can keep it."""
    taken = [name.casefold() for name in (*names_in(section), NONE)]

    def check(name: str) -> None:
        if name.casefold() in taken:
            raise ValueError(f"the name {quoted(name)} is taken. Give this risk another.")

    is_free = bundled_name and bundled_name.casefold() not in taken
    factor = section.next_item(KEY)
    factor.put("name", bundled_name if is_free else section.ask(_NAME, check))
    return factor


def use_study(section: Section, study: StudyTable, person: Person) -> Section:
    """Returns the factor's own place in the case."""
    factor = _start_factor(section, study.listing.factor_name)
    factor.put("study_table", name_in_case(section, study))
    ask_group(factor, study, person, takes_two=False)
    if study.measure == "relative_risk" and study.compared_with and study.combine != "multiply":
        lead = (f"The study's ratio is against {study.compared_with}.",)
        factor.fill("prevalence", replace(_PREVALENCE, lead=lead))
    return factor


def _ask_figure(section: Section, measure: str) -> Section:
    factor = _start_factor(section)
    question = figures.FORMS[measure].question
    assert question
    factor.fill(measure, question)
    against = factor.ask(AGAINST) if measure == "relative_risk" else None
    if against == UNAFFECTED:
        factor.fill("prevalence", _PREVALENCE)
    elif against == WITHIN_CONDITION:
        factor.put("combine", "multiply")
    factor.fill("source", figures.SOURCE)
    return factor


def _studies_in_use(section: Section) -> list[StudyTable]:
    """In this section's own life."""
    case = section.draft.case()
    life = case.but_for if section.under and case.but_for else case
    used = [stage.tabled for stage in life.kind.stages]
    used += [factor.tabled for factor in life.risk_factors]
    return [tabled.study for tabled in used if tabled]


def ask_risk_factors(section: Section, person: Person) -> None:
    def suits(study: StudyTable) -> bool:
        if any(map(study.is_same_as, _studies_in_use(section))):
            return False
        if study.combine == "multiply":
            return study.condition in (person.condition, None)
        return bool(study.compared_with)

    wanted = Wanted(MEASURES, suits, None)
    for item in section.numbered("Risk factor", _WHICH):
        start = len(section.talk.given)
        question = _WHICH
        if section.get(KEY):
            question = replace(_WHICH, words="Is there another risk factor to add?")
        answer, study = choose_study(item, question, person, wanted)
        if not answer:
            continue
        chosen = item.after(answer)
        factor = use_study(chosen, study, person) if study else _ask_figure(chosen, answer)
        factor.fill("to_age", _TO_AGE)
        checkpoint.work_out(chosen, start)
