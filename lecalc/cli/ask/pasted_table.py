"""Reading a pasted table back, and mending it until the expert agrees that it is right."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace

from lecalc import words
from lecalc.cli.ask import prompts
from lecalc.cli.ask.case_text import scalar
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.stops import Back, Unfinished
from lecalc.errors import InputError
from lecalc.output.terminal.console import say, warn
from lecalc.output.terminal.not_used import show_not_used
from lecalc.output.terminal.studies import show_figures
from lecalc.reading.names import Choices
from lecalc.study_tables.files import read_unsaved_study

_NAME = "The pasted table"
_HEAD = (
    "# A paper's table, pasted at `lecalc new --ask`. `lecalc check` on this file reads it back."
)
_MOST_FAULTS = 5  # to show at once, as one slip can upset every row
_ENDING = f"Then type {prompts.END} on a line of its own."
_RIGHT = "right"
_ADVISED_SETTING = re.compile(r"add `((?:unit|brackets): [^`]+)`")
_MENDS = {
    "retype": "Retype or delete some lines, such as the headings",
    "add": "Add a line, such as headings or the general population's figures",
    "setting": "Add a setting, such as `unit: per 1000`",
    "paste": "Paste it again",
    "keep": "Keep it to mend in a text editor, and write the case so far",
}
_SETTING = Question(
    "Setting",
    "What is the setting? Write its key, a colon and its value.",
    "Such as `unit: per 1000`, `brackets: se` or `confidence: 99%`. With no value, the setting is "
    "taken out. docs/study-tables.md lists them all.",
)


@dataclass
class PastedTable:
    keys: dict[str, str] = field(default_factory=dict)  # from the questions
    settings: dict[str, str] = field(default_factory=dict)  # added while mending
    lines: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        """As a study file."""
        keys = [f"{key}: {scalar(value)}" for key, value in (self.keys | self.settings).items()]
        rows = [f"  {line}" for line in self.lines]
        return "\n".join([_HEAD, *keys, "figures: |", *rows, ""])


def _paste(table: PastedTable) -> None:
    say()
    prompts.paragraph(
        "Paste the table. Headings of several words run together when copied from a PDF, so it is "
        "best to type them yourself, as one row like `Age | Mild | Very severe | General "
        f"population`, and to paste only the rows. {_ENDING}"
    )
    while not (lines := prompts.pasted_lines()):
        prompts.complain(
            ValueError(f"nothing was pasted. Paste it, or type {prompts.BACK}."), _NAME
        )
    table.lines = lines


def _show_lines(table: PastedTable) -> None:
    say()
    for number, line in enumerate(table.lines, 1):
        say(f"{number:>4}  {line}")
    say()


def _read_back(table: PastedTable) -> InputError | None:
    """The refusal, if it cannot be read."""
    try:
        study = read_unsaved_study(table.text, _NAME)
    except InputError as error:
        _show_lines(table)
        for problem in error.problems[:_MOST_FAULTS]:
            message = problem.message.replace(" to the file", " as a setting")
            say(f"Not understood: {replace(problem, message=message, file=None)}")
        if more := len(error.problems[_MOST_FAULTS:]):
            say(f"There {'is' if more == 1 else 'are'} {more} more {words.plural(more, 'fault')}.")
        return error
    say()
    show_figures(study)
    show_not_used(study.not_used)
    warn(study.notices)
    if study.notices:
        say("The report will print such a warning on its first page.")
    return None


def _retype(table: PastedTable) -> None:
    def span(typed: str) -> slice:
        found = re.fullmatch(r"([0-9]{1,6})(?: ?(?:to|-|–) ?([0-9]{1,6}))?", typed)
        if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]) <= len(table.lines):
            raise ValueError(
                f"give a line from 1 to {len(table.lines)}, or a range such as 1 to 2."
            )
        return slice(int(found[1]) - 1, int(found[2] or found[1]))

    replaced = span(prompts.ask(Question("Lines", "Which lines?", "Such as 1, or 1 to 2."), span))
    prompts.paragraph(
        f"Type what goes in their place, with | between the cells. {_ENDING} To delete them, type "
        f"only {prompts.END}."
    )
    table.lines[replaced] = prompts.pasted_lines()


def _add(table: PastedTable) -> None:
    def place(typed: str) -> int:
        if typed not in map(str, range(len(table.lines) + 1)):
            raise ValueError(f"give a number from 0 to {len(table.lines)}.")
        return int(typed)

    question = Question("Place", "After which line?", "Type 0 to add it at the top.")
    after = place(prompts.ask(question, place))
    prompts.paragraph(f"Type the line, with | between the cells. {_ENDING}")
    table.lines[after:after] = prompts.pasted_lines()


def _key_and_value(typed: str) -> tuple[str, str]:
    found = re.fullmatch(r"`?(?!figures)([a-z_]+) ?: ?(.*?)`?", typed)
    if not found:
        raise ValueError("write a key, a colon and a value, as in `unit: per 1000`.")
    return found[1], found[2]


def _set(table: PastedTable) -> None:
    key, value = _key_and_value(prompts.ask(_SETTING, _key_and_value))
    if value:
        table.settings[key] = value
    else:
        table.settings.pop(key, None)


def _mend(table: PastedTable, how: str, *, lines_are_shown: bool) -> None:
    if how in ("retype", "add") and not lines_are_shown:
        _show_lines(table)
    mends = {"retype": _retype, "add": _add, "setting": _set, "paste": _paste}
    with suppress(Back):  # to the table as it was
        mends[how](table)


def _next_step(refusal: InputError | None) -> Question:
    if refusal is None:
        return Question(
            "Table",
            "Check that against the paper. Is it right?",
            menu={_RIGHT: "Yes, every figure is the paper's"} | _MENDS,
            spellings=Choices({_RIGHT: "yes y"}),
        )
    advised = {
        setting: f"Add the setting `{setting}`, which is true of the paper"
        for setting in _ADVISED_SETTING.findall(str(refusal))
    }
    note = f"To choose other evidence, type {prompts.BACK} until you reach it."
    return Question("Table", "What should be done?", note, menu=advised | _MENDS)


def look_over(table: PastedTable) -> None:
    """Returns once the expert agrees with the table as read. Raises Unfinished to mend it later."""
    if not table.lines:
        _paste(table)
    while True:
        refusal = _read_back(table)
        how = prompts.ask(_next_step(refusal))
        if how == _RIGHT:
            return
        if how == "keep":
            raise Unfinished("Add the paper's table.")
        if how in _MENDS:
            _mend(table, how, lines_are_shown=refusal is not None)
        else:
            key, value = _key_and_value(how)
            table.settings[key] = value
