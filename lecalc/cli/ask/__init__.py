"""lecalc new --ask: a case from a few questions. Nothing is written until the last is answered."""

import os
from pathlib import Path

import typer

from lecalc.cli.ask import prompts
from lecalc.cli.ask.interview import Interview
from lecalc.errors import InputError, OutputError
from lecalc.output.files import check_new, write_whole
from lecalc.output.terminal.console import say, tell
from lecalc.reading.names import YES_NO

_USUAL_NAME = "case.yaml"


def _new_file(name: str) -> Path:
    name = os.path.expanduser(name)  # noqa: PTH111 - unlike Path.expanduser, it never raises
    file = Path(name if name.lower().endswith((".yaml", ".yml")) else f"{name}.yaml")
    check_new(file)
    return file


def _ask_for_name() -> Path:
    say("\nWhat should the case's file be called?")
    return prompts.until_accepted(
        "File", _USUAL_NAME, lambda typed: _new_file(typed.strip("\"'") or _USUAL_NAME)
    )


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


def _save(text: str, file: Path) -> tuple[Path, bool]:
    """The file that was written, and whether its report is wanted."""
    while True:
        wanted = _wants_report(file)
        try:
            check_new(file)
            write_whole(file, text.encode())
        except (InputError, OutputError) as error:
            if isinstance(error, OutputError) and not prompts.at_terminal():
                raise
            prompts.complain(error, str(file))
            file = _ask_for_name()
        else:
            return file, wanted


def ask_for_case(named: Path | None) -> None:
    file = _new_file(str(named)) if named else None
    prompts.check_terminal()
    say("A few questions make a case. Ctrl-C stops, and writes nothing.")
    try:
        file = file or _ask_for_name()
        file, wanted = _save(Interview(file.stem).run(), file)
    except (KeyboardInterrupt, EOFError) as stop:
        say()
        cause = "The answers ended before the questions" if type(stop) is EOFError else "Stopped"
        tell(f"{cause}. Nothing was written.")
        raise typer.Exit(130) from None
    typed = f'"{file}"' if " " in str(file) else file
    tell(f"Wrote {file}. Edit it in any text editor. `lecalc report {typed}` writes its report.")
    if wanted:
        from lecalc.cli.report import report

        report(case=str(file))
