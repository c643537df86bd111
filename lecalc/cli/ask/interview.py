"""The questions in order, and the look over the answers that ends them."""

from pathlib import Path
from typing import NamedTuple

from lecalc.cli.ask import checkpoint, lives, prompts, signing
from lecalc.cli.ask.case_text import case_text
from lecalc.cli.ask.conversation import Conversation
from lecalc.cli.ask.draft import Draft
from lecalc.cli.ask.person import ask_person
from lecalc.cli.ask.resuming import with_answers
from lecalc.cli.ask.section import Section
from lecalc.cli.ask.stops import Back, Unfinished
from lecalc.output.terminal.cases import show_summary
from lecalc.output.terminal.console import say, warn


class Written(NamedTuple):
    text: str
    to_add: str | None = None  # if the case is unfinished


def _look_over(talk: Conversation, draft: Draft) -> None:
    """Returns if the expert agrees to the answers."""
    result = draft.result()
    say()
    show_summary(result)
    warn(result.warnings)
    say("\nYour answers")
    numbered = {str(number): given for number, given in enumerate(talk.given, 1)}
    for number, (_, question, answer) in numbered.items():
        prompts.paragraph(f"{question.label}: {question.in_words(answer)}", f"{number:>4}  ")

    def accept(typed: str) -> None:
        if typed.lower() == prompts.BACK:
            raise Back
        if typed.lower() == prompts.LATER:
            raise Unfinished("Look over the case.")
        if typed in numbered:
            talk.reopen([numbered[typed]])
        if typed:
            raise ValueError(f"type 1 to {len(numbered)} to change an answer, or press Enter.")

    prompts.paragraph("To change an answer, type its number.")
    prompts.until_accepted("The answers", "they are right", accept)


def _script(talk: Conversation, file: Path) -> Written:
    draft = Draft(file)
    section = Section(talk, draft)
    try:
        person = ask_person(section)
        lives.ask_actual_life(section, person)
        lives.ask_life_without_the_event(section, person)
        checkpoint.work_out(section, start=0)
        signing.ask_expert(section)
        _look_over(talk, draft)
    except Unfinished as stop:
        text = case_text(draft.tree, draft.comments, stop)
        return Written(with_answers(text, talk), stop.to_add)
    return Written(case_text(draft.tree, draft.comments))


def interview(talk: Conversation, file: Path) -> Written:
    """The case, for this file. Whatever `talk` has settled already is not asked again."""
    return talk.run(lambda: _script(talk, file))
