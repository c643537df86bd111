"""A paper's table, pasted at the questions and kept as a study file."""

import os
from collections.abc import Collection
from pathlib import Path

from lecalc import words
from lecalc.cli.ask import prompts
from lecalc.cli.ask.conversation import Conversation
from lecalc.cli.ask.new_files import as_argument, new_file
from lecalc.cli.ask.pasted_table import PastedTable, look_over
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.stops import Unfinished
from lecalc.errors import OutputError
from lecalc.output.files import write_whole
from lecalc.output.terminal.console import say
from lecalc.study_tables.ages import whole_age

UNAFFECTED, WITHIN_CONDITION = "unaffected", "within_condition"
AGAINST = Question(
    "Compared with",
    "With whom are they compared?",
    menu={
        "everyone": "The general population, as in a standardised mortality ratio",
        UNAFFECTED: "People who do not have this risk or condition, such as never-smokers",
        WITHIN_CONDITION: "Other people with the same main condition, such as a milder group",
    },
)
_MEASURES = {
    "life_expectancy": "Life expectancies, in years",
    "percent_of_normal": "Percentages of normal life expectancy",
    "survival": "The share still alive at each age",
    "relative_risk": "Mortality ratios, relative risks or hazard ratios",
    "mortality_rate": "Death rates",
    "excess_death_rate": "Excess death rates",
}
_CITATION = Question(
    "Citation",
    "Which paper and table is it? The report prints your citation.",
    "Give the authors, title, journal and the table's number, in full even if you have given the "
    "paper before.",
    is_text=True,
)
_POPULATION = Question(
    "Population", "Who was studied, where and when? The report prints this too.", is_text=True
)
_FROM_AGE = Question(
    "First age", "From what age does the table count, so that everyone is alive at that age?"
)
_COMPARED_WITH = Question(
    "Comparison group",
    "Who are those people? Your words complete “The ratio is against …”.",
    "Such as: people who never smoked.",
    is_text=True,
)


def _ask_keys(talk: Conversation, measures: Collection[str]) -> dict[str, str]:
    def ask(question: Question, check: prompts.Check | None = None) -> str:
        return talk.ask((question.label,), question, check)

    menu = {name: meaning for name, meaning in _MEASURES.items() if name in measures}
    if len(menu) > 1:
        measure = ask(Question("Measure", "What are the table's figures?", menu=menu))
    else:
        (measure,) = menu
    keys = {"citation": ask(_CITATION), "population": ask(_POPULATION), "measure": measure}
    if measure == "survival":
        keys["from_age"] = ask(_FROM_AGE, whole_age)
    if measure == "relative_risk":
        against = ask(AGAINST)
        if against in (UNAFFECTED, WITHIN_CONDITION):
            keys["compared_with"] = ask(_COMPARED_WITH)
        if against == WITHIN_CONDITION:
            keys["combine"] = "multiply"
    return keys


def _save(table: PastedTable, case_file: Path) -> Path:
    usual = f"{case_file.stem}-{table.keys['measure'].replace('_', '-')}.yaml"

    def accept(typed: str) -> Path:
        if typed.lower() in (prompts.BACK, prompts.LATER):
            raise ValueError("the table needs a name first, so that it is not lost.")
        file = new_file(typed.strip("\"'") or usual, case_file.parent)
        if os.path.realpath(file) == os.path.realpath(case_file):
            raise ValueError("that is the name of the case. Give the table another.")
        try:
            write_whole(file, table.text.encode())
        except OutputError as error:
            raise ValueError(str(error)) from None
        return file

    say("\nWhat should the study file be called? It is kept beside the case, for later cases too.")
    file = prompts.until_accepted("Study file", usual, accept)
    say(f"  Wrote {file}.")
    return file


def paste_study(
    case_file: Path, measures: Collection[str], condition: str | None, *, is_a_risk_factor: bool
) -> Path:
    """The file is written at once, so that stopping later does not lose it."""
    talk = Conversation(is_inside_another=True)
    table = PastedTable()

    def script() -> None:
        table.keys = _ask_keys(talk, measures)
        is_within_the_condition = table.keys.get("combine") == "multiply"
        if condition and (is_within_the_condition or not is_a_risk_factor):
            table.keys["condition"] = condition
            say(f"\nThe table will be kept as one for {words.condition(condition)}.")
        look_over(table)

    try:
        talk.run(script)
    except Unfinished:
        if not table.lines:
            raise
        file = _save(table, case_file)
        raise Unfinished(
            f"Mend the table in {file.name} until `lecalc check {as_argument(file)}` reads it "
            "back rightly, and then use it as the evidence."
        ) from None
    return _save(table, case_file)
