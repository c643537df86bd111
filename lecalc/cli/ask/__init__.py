"""lecalc new --ask: a case from questions. It is written only when they end."""

import os
from collections.abc import Callable
from pathlib import Path

import typer

from lecalc.cli.ask import prompts
from lecalc.cli.ask.conversation import Conversation
from lecalc.cli.ask.interview import Written, interview
from lecalc.cli.ask.new_files import as_argument, new_file, yaml_file
from lecalc.cli.ask.resuming import earlier_answers
from lecalc.errors import InputError, OutputError
from lecalc.output.files import check_new, write_whole
from lecalc.output.terminal.console import say, tell
from lecalc.reading.names import YES_NO

_USUAL_NAME = "case.yaml"
_OPENING = (
    f"Some questions make a case. At any of them, type {prompts.BACK} for the question before, or "
    f"{prompts.LATER} to write the case so far. Ctrl-C stops, and writes no case."
)


def _file_to_start(name: str) -> Path:
    """One that is new, or that these questions left unfinished. Raises InputError for any other."""
    file = yaml_file(name)
    if earlier_answers(file) is None:
        check_new(file)
    return file


def _ask_for_name(checked: Callable[[str], Path]) -> Path:
    def accept(typed: str) -> Path:
        if typed.lower() in (prompts.BACK, prompts.LATER):
            raise ValueError("the file needs a name first.")
        return checked(typed.strip("\"'") or _USUAL_NAME)

    say("\nWhat should the case's file be called?")
    return prompts.until_accepted("File", _USUAL_NAME, accept)


def _wants_report(file: Path) -> bool:
    for report in (file.with_suffix(".pdf"), file.with_suffix(".html")):
        if os.path.lexists(report):
            say(f"\n{report} exists, so no report is written now. A report could replace it.")
            return False

    def accept(typed: str) -> bool:
        if (wanted := YES_NO.get(typed or "yes")) is None:
            raise ValueError("type yes or no.")
        return wanted

    say("\nWrite the report too?")
    return prompts.until_accepted("Report", "yes", accept)


def _ask_and_save(file: Path) -> tuple[Path, Written]:
    talk = Conversation()
    resumed = earlier_answers(file)
    if resumed:
        say(f"\n{file} was left unfinished. Its answers can be changed at the end.")
        for key, answer, facts in resumed:
            talk.answers[key] = answer
            if facts is not None:
                talk.settled[key] = facts
    while True:
        written = interview(talk, file)
        try:
            if resumed is None or earlier_answers(file) != resumed:
                check_new(file)
            write_whole(file, written.text.encode())
        except (InputError, OutputError) as error:
            if isinstance(error, OutputError) and not prompts.at_terminal():
                raise
            prompts.complain(error, str(file))
            folder, file = file.parent, _ask_for_name(new_file)
            if file.parent != folder:
                talk.settled.clear()  # a path may now lead to another file, so all are confirmed
        else:
            return file, written


def ask_for_case(named: Path | None) -> None:
    file = _file_to_start(str(named)) if named else None
    prompts.check_terminal()
    prompts.paragraph(_OPENING)
    outcome = "No case was written."
    try:
        file, written = _ask_and_save(file or _ask_for_name(_file_to_start))
        say()
        if written.to_add:
            tell(f"Wrote {file}, which is not finished. {written.to_add}")
            tell(f"To go on, run `lecalc new --ask {as_argument(file)}`, or edit the file.")
            return
        command = f"`lecalc report {as_argument(file)}`"
        tell(f"Wrote {file}. Edit it in any text editor. {command} writes its report.")
        outcome = f"{file} is kept, and no report was written."
        wanted = _wants_report(file)
    except (KeyboardInterrupt, EOFError) as stop:
        say()
        cause = "The answers ended before the questions" if type(stop) is EOFError else "Stopped"
        tell(f"{cause}. {outcome}")
        raise typer.Exit(130) from None
    if wanted:
        from lecalc.cli.report import report

        report(case=str(file))
