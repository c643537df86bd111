"""Putting one question, to a person at a terminal or to answers that are piped in."""

import shutil
import sys
import textwrap
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import TypeVar

from lecalc.cli.ask.questions import Question
from lecalc.errors import InputError, refusal
from lecalc.output.terminal.console import say
from lecalc.reading import limits
from lecalc.reading.names import normal_name
from lecalc.reading.text import CONTROL, decode, quoted, tidy

T = TypeVar("T")
CLEAR = "-"
_BLANK = b" \t\r\n\xef\xbb\xbf"  # with the mark that PowerShell may put first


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


def _line(prompt: str) -> str:
    if at_terminal():
        typed = input(prompt)
    else:
        print(prompt, end="", flush=True)
        if not (data := sys.stdin.buffer.readline(limits.CASE_BYTES)):
            raise EOFError
        typed = decode(data, "standard input")[0] if data.strip(_BLANK) else ""
        say(typed.strip())
    typed = " ".join(tidy(typed).split())
    if CONTROL.search(typed):
        raise ValueError("a key that is not a letter got into that answer. Type it again.")
    return typed


def complain(error: Exception, about: str) -> None:
    """Piped answers stop at a fault, as each later one would go to the wrong question."""
    messages = (
        [p.message for p in error.problems] if isinstance(error, InputError) else [str(error)]
    )
    if not at_terminal():
        ending = "The answers are not from a terminal, so this is not asked again."
        raise refusal(" ".join([*messages, ending, "Nothing was written."]), key=about)
    for message in messages:
        paragraph(message, "  Not accepted: ")


def until_accepted(about: str, enter: str, accept: Callable[[str], T]) -> T:
    """`enter` says what an empty answer does. `accept` raises ValueError or InputError."""
    while True:
        try:
            return accept(_line(f"[Enter: {enter}] > " if enter else "> "))
        except (ValueError, InputError) as error:
            complain(error, about)


def show(question: Question) -> None:
    say()
    paragraph(question.words)
    for number, meaning in enumerate(question.menu.values(), 1):
        paragraph(meaning, f"{number:>4}  ")
    if question.note:
        paragraph(question.note, "  ")


def picked(question: Question, typed: str) -> str:
    """The menu's value, from its number, its words or a case file's word for it."""
    for number, (value, meaning) in enumerate(question.menu.items(), 1):
        names = normal_name(value), normal_name(meaning)
        if typed.rstrip(".") == str(number) or normal_name(typed) in names:
            return value
    if question.spellings and (spelt := question.spellings.get(typed)):
        return str(spelt)
    raise ValueError(f"{quoted(typed)} is not on the list. Type 1 to {len(question.menu)}.")
