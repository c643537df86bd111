"""The main evidence, offered by the person's condition and age."""

from collections.abc import Sequence

from lecalc import words
from lecalc.cli.ask import checkpoint, figures, risk_factors, stages
from lecalc.cli.ask.groups import use_study_table
from lecalc.cli.ask.named_files import ask_for_table
from lecalc.cli.ask.offers import Wanted, choose_study, starts_later
from lecalc.cli.ask.person import Person
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.section import Section
from lecalc.cli.ask.stops import Unfinished
from lecalc.evidence.condition_table import CONDITION_OF_TABLE
from lecalc.evidence.risk_factors import FACTOR_MEASURES
from lecalc.reference.catalogue import bundled_tables
from lecalc.reference.conditions import UNSUITED
from lecalc.study_tables.files import MEASURES, bundled_ids, bundled_study
from lecalc.study_tables.table import StudyTable

NORMAL = "normal"
_OTHER_EVIDENCE = {
    "figure": "One figure, such as a life expectancy, a death rate or a mortality ratio",
    "condition_table": "A whole life table for the condition, in a file",
    NORMAL: "None: start from a normal life. Risk factors and adjustments come next",
    "write": f"Nothing yet. {checkpoint.WRITE_SO_FAR}",
}
_CONDITION_TABLE = Question(
    "The condition's life table",
    "What is the life table's file?",
    "It may be a CSV file or a workbook, with a row for each age.",
)
_EXAMPLE = """\
life_expectancy:
  value: ADDITIONAL YEARS AT THIS AGE
  source_normal: THE PAPER'S FIGURE FOR THE GENERAL POPULATION
  source: CITATION"""


def _is_for(study: StudyTable, condition: str | None) -> bool:
    """A ratio within a condition says nothing of the condition, and is only a risk factor."""
    if study.combine == "multiply":
        return False
    if study.condition is None:
        may_be_a_risk_factor = study.measure in FACTOR_MEASURES
        return not study.bundled and not (may_be_a_risk_factor and condition)
    return study.condition == condition


def _what_is_needed(person: Person) -> list[str]:
    """Said before any choice is made, so that no answers are wasted."""
    needs = []
    for study in map(bundled_study, bundled_ids()):
        if _is_for(study, person.condition) and (first := starts_later(study, person)):
            needs.append(
                f"The bundled table for {words.condition(study.condition or '')} starts at age "
                f"{first:g}. For someone aged {int(person.age)} it needs survival up to {first:g} "
                "from a study of similar people. Without one it can be extrapolated, and the "
                "report warns of that."
            )
    if person.condition is None:
        needs.append(
            "Extrapolating a death rate suits stable conditions. For one that is acute or "
            "progressive, look for a paper's life expectancy at this person's age."
        )
    elif person.condition in UNSUITED:
        needs.append(
            f"Extrapolating a death rate does not suit {words.condition(person.condition)}, "
            f"because {UNSUITED[person.condition]}. Look for a paper's life expectancy at this "
            "person's age, as a table or as one figure. A rate or a ratio can be used only with "
            "your reason, which the report prints."
        )
    return needs


def _use_study(section: Section, study: StudyTable, person: Person) -> None:
    is_against_the_unaffected = (
        study.measure in FACTOR_MEASURES and study.compared_with and study.combine != "multiply"
    )
    if study.measure == "survival":
        stages.survival_first(section, study, person)
    elif first := starts_later(study, person):
        stages.before_the_table(section, study, person, first)
    elif is_against_the_unaffected and person.condition not in UNSUITED:
        risk_factors.use_study(section, study, person)  # which can allow for its prevalence
    else:
        use_study_table(section, study, person)


def _ask_method(section: Section) -> None:
    """No default suits such a condition, so the expert is shown which one would be used."""
    start, default = len(section.talk.given), section.result().case.method
    question = Question(
        "Method",
        "How should the extra risk be carried through the rest of life?",
        "The report compares them all.",
        menu={name: words.sentence(meaning) for name, meaning in words.METHOD_MEANINGS.items()},
        if_skipped=words.METHOD_MEANINGS[default],
    )
    section.fill("method", question)
    checkpoint.work_out(section, start)


def ask_evidence(section: Section, person: Person, in_use: Sequence[StudyTable] = ()) -> str:
    """Returns the choice that was made. A study that is `in_use` already is not offered."""
    own_tables = {
        table_id: bundled_tables()[table_id].title
        for table_id, condition in CONDITION_OF_TABLE.items()
        if condition == person.condition
    }
    question = Question(
        "Evidence",
        "What evidence will you use?",
        lead=tuple(_what_is_needed(person)),
        menu=_OTHER_EVIDENCE,
    )

    def suits(study: StudyTable) -> bool:
        return _is_for(study, person.condition) and not any(map(study.is_same_as, in_use))

    wanted = Wanted(MEASURES.values, suits)
    start = len(section.talk.given)
    section = section.after(person.condition or "")
    answer, study = choose_study(section, question, person, wanted, listed_first=own_tables)
    section = section.after(answer)
    if study:
        _use_study(section, study, person)
    elif answer in own_tables:
        section.put("condition_table", answer)
    elif answer == "condition_table":
        section.put("condition_table", ask_for_table(section, _CONDITION_TABLE))
    elif answer == "figure":
        figures.ask_figure(section, person)
    elif answer == NORMAL:
        section.put("relative_risk", "1")
    else:
        section.talk.forget_last()
        to_add = "Add the evidence: a life expectancy, or another kind from docs/evidence.md."
        raise Unfinished(to_add, _EXAMPLE)
    checkpoint.work_out(section, start)
    if person.condition in UNSUITED and section.get("justification") and answer != NORMAL:
        _ask_method(section)
    return answer
