"""Other risks, on top of the main evidence."""

from dataclasses import replace

from lecalc.assessment.risk_factors import Factor
from lecalc.case.but_for import NONE
from lecalc.cli.ask import checkpoint, figures
from lecalc.cli.ask.groups import ask_group
from lecalc.cli.ask.offers import Wanted, choose_study, name_in_case, studies_in_use
from lecalc.cli.ask.paste import AGAINST, UNAFFECTED, WITHIN_CONDITION
from lecalc.cli.ask.person import Person
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.section import Section
from lecalc.evidence.risk_factors import FACTOR_MEASURES, RiskFactors
from lecalc.fields import OLDEST
from lecalc.reading.text import quoted
from lecalc.study_tables.table import StudyTable

KEY = RiskFactors.key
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
_TO_AGE = Question("Stops at age", "At what age does this risk stop?")
_STOPS = "stops"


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


def _ask_prevalence(factor: Section, question: Question) -> None:
    case = factor.draft.tree
    facts = factor.get("name"), factor.get("group"), case["sex"], case["table"]
    factor.given_that(*facts).fill("prevalence", question)


def use_study(section: Section, study: StudyTable, person: Person) -> Section:
    """Returns the factor's own place in the case."""
    factor = _start_factor(section, study.listing.factor_name)
    factor.put("study_table", name_in_case(section, study))
    ask_group(factor, study, person, takes_two=False)
    if study.measure == "relative_risk" and study.compared_with and study.combine != "multiply":
        lead = (f"The study's ratio is against {study.compared_with}.",)
        _ask_prevalence(factor, replace(_PREVALENCE, lead=lead))
    return factor


def _ask_figure(section: Section, measure: str, starts_normal: bool) -> Section:
    factor = _start_factor(section)
    question = figures.FORMS[measure].question
    assert question
    factor.fill(measure, question)
    menu = dict(AGAINST.menu)
    if starts_normal:  # a ratio within a condition would leave out the condition itself
        del menu[WITHIN_CONDITION]
    against = factor.ask(replace(AGAINST, menu=menu)) if measure == "relative_risk" else None
    if against == UNAFFECTED:
        _ask_prevalence(factor, _PREVALENCE)
    elif against == WITHIN_CONDITION:
        factor.put("combine", "multiply")
    factor.fill("source", figures.SOURCE)
    return factor


def _how_it_acts(settled: Factor) -> str:
    if not settled.given.is_ratio:
        return "lecalc adds these extra deaths at every age."
    if settled.multiplies:
        combined = "lecalc multiplies this person's death rate by the ratio."
    else:
        combined = (
            "lecalc changes the death rate by as much as the ratio would change a normal one."
        )
    ratio = "the ratio"
    if len(settled.figures) > 1:
        combined += " It uses the study's ratio for each band of age."
        ratio = "the last band's ratio"
    if settled.is_level:
        return f"{combined} It holds {ratio} level for life."
    return (
        f"{combined} It holds {ratio} in full to age {settled.holds_to}, and then moves it "
        f"steadily to 1 at age {settled.parity_age:g}."
    )


def _ask_how_long(factor: Section, person: Person) -> None:
    """The defaults can be worth years, so they are stated."""
    settled = factor.result().risk_factors[-1].factor
    menu = {_STOPS: "It stops at a certain age"}
    if not settled.is_level:
        menu["rr"] = "The ratio stays level for life"
    elif settled.given.is_ratio:
        menu["ldr"] = "The ratio moves towards 1 with age"
    question = Question(
        "Later in life",
        "Do you want to change how this risk acts later in life?",
        lead=(_how_it_acts(settled),),
        menu=menu,
        if_skipped="no change",
    )
    change = factor.ask(question)
    if change == _STOPS:
        factor.put("to_age", factor.ask(_TO_AGE, lambda typed: person.later_age(typed, OLDEST)))
    elif change:
        factor.put("method", change)


def _wanted(section: Section, person: Person, starts_normal: bool) -> Wanted:
    in_use = studies_in_use(section)

    def suits(study: StudyTable) -> bool:
        if any(map(study.is_same_as, in_use)):
            return False
        if study.combine == "multiply":
            return study.condition == person.condition and not starts_normal
        return bool(study.compared_with) or study.condition is None

    return Wanted(FACTOR_MEASURES, suits, is_a_risk_factor=True)


def ask_risk_factors(section: Section, person: Person, *, starts_normal: bool) -> None:
    for item in section.numbered("Risk factor", _WHICH):
        start = len(section.talk.given)
        question = _WHICH
        if names_in(section):
            question = replace(_WHICH, words="Is there another risk factor to add?")
        answer, study = choose_study(item, question, person, _wanted(item, person, starts_normal))
        if not answer:
            continue
        chosen = item.after(answer)
        if study:
            factor = use_study(chosen, study, person)
        else:
            factor = _ask_figure(chosen, answer, starts_normal)
        checkpoint.work_out(chosen, start)
        _ask_how_long(factor, person)
        checkpoint.work_out(chosen, start)
