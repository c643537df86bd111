"""Answers as a commented case file. They are checked by reading that very text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from lecalc.case.loading import case_from, parse_case_document
from lecalc.case.model import Case
from lecalc.cli.ask.questions import EVIDENCE, Key, Question
from lecalc.evidence import KINDS
from lecalc.resources import TEMPLATES

Given = Sequence[tuple[Question, str]]

_HEAD = """\
# A lecalc case, from `lecalc new --ask`. After editing it, run `lecalc report` on it.
# Lines that start with # are comments. Keep text inside its quotes, and double any ' in it.
"""
_MORE = "# Your judgement"  # from here on, the starter has only what a case may add
_NEEDS_NO_QUOTES = re.compile(r"(?!null$)[a-z][a-z_-]*|[0-9][0-9a-z .%-]*")


def _values(given: Given) -> dict[Key, str]:
    values: dict[Key, str] = {}
    for question, answer in given:
        if question.writes is not None:
            values |= question.writes.get(answer, {})
        elif answer:
            values[question.key] = answer
    return values


def _scalar(answer: str) -> str:
    return answer if _NEEDS_NO_QUOTES.fullmatch(answer) else "'" + answer.replace("'", "''") + "'"


def _lines(values: Mapping[Key, str], comments: Mapping[Key, str]) -> Iterator[str]:
    opened = set()
    for key, answer in values.items():
        if key[0] in KINDS and key[0] not in opened:
            opened.add(key[0])
            yield f"\n# The evidence. {comments.get(EVIDENCE, '')}."
            yield from [f"{outer}:" for outer in key[:-1]]
        indent = "  " * (len(key) - 1)
        if comments.get(key):
            yield f"{indent}# {comments[key]}"
        yield f"{indent}{key[-1]}: {_scalar(answer)}"


def case_text(given: Given) -> str:
    comments = {q.key: q.menu[answer] if q.key == EVIDENCE else q.comment for q, answer in given}
    starter = (TEMPLATES / "starter" / "case.yaml").read_text("utf-8")
    more = "".join(starter.partition(_MORE)[1:])
    body = "\n".join(_lines(_values(given), comments))
    return f"{_HEAD}\n{body}\n\n# To use any of these, remove its # and put in your own.\n\n{more}"


def read(text: str, name: str = "case") -> Case:
    return case_from(parse_case_document(text.encode(), name), Path(), name)


def case_so_far(given: Given) -> Case:
    """With stand-ins for what is still to be asked, so that any fault is in an answer."""
    values = {("sex",): "male", **_values(given), **given[-1][0].meanwhile}
    if not {("age",), ("date_of_birth",)} & set(values):
        values["age",] = "30"
    if not any(key[0] in KINDS for key in values):
        values["relative_risk",] = "1"
    return read("\n".join(_lines(values, {})))
