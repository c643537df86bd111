"""Putting one question, to a person at a terminal or to answers that are piped in."""

import select
import shutil
import sys
import textwrap
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import TypeVar

from lecalc.cli.ask.question import Question
from lecalc.cli.ask.stops import Back, Unfinished
from lecalc.errors import InputError, refusal
from lecalc.output.terminal.console import say
from lecalc.reading import limits
from lecalc.reading.text import CONTROL, decode, printable, tidy

T = TypeVar("T")
Check = Callable[[str], object]  # raises ValueError or InputError for a bad answer

BACK, LATER, CLEAR, END = "back", "later", "-", "end"
_BLANK = b" \t\r\n\xef\xbb\xbf"  # with the mark that PowerShell may put first
_PASTE_WAIT = 0.02  # seconds: the next line of a paste comes sooner, and a typed one later


def at_terminal() -> bool:
    return sys.stdin.isatty()


def check_terminal() -> None:
    if sys.stdin is None:
        raise refusal("there is no keyboard to answer from. Run this in a terminal.", key="--ask")
    if at_terminal():
        if not sys.stdout.isatty():
            message = (
                "the questions would not be seen. Run `lecalc new --ask FILE`, with no > or |."
            )
            raise refusal(message, key="--ask")
        with suppress(ImportError):  # for the arrow keys, which Windows' console has of its own
            import_module("readline")


def paragraph(text: str, lead: str = "") -> None:
    width = max(40, min(shutil.get_terminal_size().columns - 1, 100))
    wrapper = textwrap.TextWrapper(
        width, lead, " " * len(lead), break_long_words=False, break_on_hyphens=False
    )
    say(wrapper.fill(text))


def _piped_line() -> str:
    if not (data := sys.stdin.buffer.readline(limits.CASE_BYTES)):
        raise EOFError
    line = decode(data, "standard input", soft_break=" ")[0] if data.strip(_BLANK) else ""
    say(line.rstrip())
    return line


def _more_was_pasted() -> bool:
    if sys.platform == "win32":
        import msvcrt

        return msvcrt.kbhit()
    return bool(select.select([sys.stdin], [], [], _PASTE_WAIT)[0])


def _line(prompt: str, *, is_text: bool) -> str:
    """The later lines of pasted text are joined to it, or they would answer the next questions."""
    if at_terminal():
        typed = input(prompt)
        while is_text and typed and _more_was_pasted():
            typed += " " + input()
    else:
        print(prompt, end="", flush=True)
        typed = _piped_line()
    typed = " ".join(tidy(typed).split())
    if CONTROL.search(typed):
        raise ValueError("a key that is not a letter got into that answer. Type it again.")
    return typed


def _line_with_its_tabs() -> str:
    """What is not a letter becomes a mark that is seen when the table is read back."""
    if not (data := sys.stdin.buffer.readline()):
        raise EOFError
    return printable(tidy(data.decode(sys.stdin.encoding, "replace"), " "))


def pasted_lines() -> list[str]:
    """Up to a line that says `end`. Tabs are kept, as they may part cells."""
    lines: list[str] = []
    while True:
        line = (_line_with_its_tabs() if at_terminal() else _piped_line()).strip(" \n")
        if line.strip().lower() == END:
            return lines
        if line.lower() == BACK and not lines:
            raise Back
        if line.lower() == LATER and not lines:
            raise Unfinished("Add the paper's table.")
        if line.lower() in (BACK, LATER):
            say(f"  That is not taken as a line. Type {END} first.")
        elif line.strip():
            lines.append(line)


def messages_of(error: Exception) -> list[str]:
    """A problem in the case itself needs no place, as no file has been written."""
    if not isinstance(error, InputError):
        return [str(error)]
    return [str(problem) if problem.file else problem.message for problem in error.problems]


def complain(error: Exception, about: str) -> None:
    """Piped answers stop at a fault, as each later one would go to the wrong question."""
    if not at_terminal():
        ending = "The answers are not from a terminal, so this is not asked again."
        raise refusal(" ".join([*messages_of(error), ending, "No case was written."]), key=about)
    for message in messages_of(error):
        paragraph(message, "  Not accepted: ")


def until_accepted(
    about: str, enter: str, accept: Callable[[str], T], *, is_text: bool = False
) -> T:
    """`enter` says what an empty answer does. `accept` raises ValueError or InputError."""
    while True:
        try:
            return accept(_line(f"[Enter: {enter}] > " if enter else "> ", is_text=is_text))
        except (ValueError, InputError) as error:
            complain(error, about)


def _show(question: Question) -> None:
    for text in question.lead:
        say()
        paragraph(text)
    say()
    paragraph(question.words)
    for mark, value in question.marks.items():
        paragraph(question.menu[value], f"{mark:>4}  ")
    if question.note:
        paragraph(question.note, "  ")


def _what_enter_does(question: Question, kept: str) -> str:
    if not kept:
        return question.if_skipped
    if question.if_skipped:
        return f"{question.as_typed(kept)}; type {CLEAR} to clear it"
    return question.as_typed(kept)


def ask(question: Question, check: Check | None = None, earlier: str = "") -> str:
    """Enter keeps the `earlier` answer. Raises Back or Unfinished if the expert says so."""
    kept = earlier if earlier and question.allows(earlier) else question.default

    def accept(typed: str) -> str:
        if typed.lower() == BACK:
            raise Back
        if typed.lower() == LATER:
            raise Unfinished(f"The questions stopped at this one: {question.words}")
        if not typed:
            answer = kept
        elif typed == CLEAR:
            answer = ""
        else:
            answer = question.meant_by(typed)
            if not answer or (question.menu and not typed.isdecimal()):
                paragraph(question.in_words(answer), "  Read as: ")
        if not answer and not question.if_skipped:
            raise ValueError(f"this needs an answer. If you do not have it yet, type {LATER}.")
        if answer and check:
            check(answer)
        return answer

    _show(question)
    enter = _what_enter_does(question, kept)
    return until_accepted(question.label, enter, accept, is_text=question.is_text)
