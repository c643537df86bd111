"""A tree of answers as a commented case file."""

import re
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from lecalc.cli.ask.stops import Unfinished
from lecalc.reading.document import KeyPath
from lecalc.resources import TEMPLATES

Comments = Mapping[KeyPath, str]

_HEAD = """\
# A lecalc case, from `lecalc new --ask`. After editing it, run `lecalc report` on it.
# Lines that start with # are comments. Keep text inside its quotes, and double any ' in it."""
_MORE = "# Your judgement"  # from here on, the starter has only what a case may add
_NEEDS_NO_QUOTES = re.compile(r"(?!null$)[a-z][a-z0-9_.-]*|-?[0-9][0-9a-z .%-]*")


def scalar(answer: str) -> str:
    return answer if _NEEDS_NO_QUOTES.fullmatch(answer) else "'" + answer.replace("'", "''") + "'"


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 94, initial_indent="# ", subsequent_indent="# ")


def _item_lines(item: Any, path: KeyPath, comments: Comments) -> list[str]:
    if not isinstance(item, dict):
        return [f"- {scalar(item)}"]
    first, *rest = _lines(item, path, comments)
    return [f"- {first}", *(f"  {line}" for line in rest)]


def _lines_under(value: Any, path: KeyPath, comments: Comments) -> Iterator[str]:
    if isinstance(value, dict):
        yield from _lines(value, path, comments)
    else:
        for index, item in enumerate(value):
            yield from _item_lines(item, (*path, index), comments)


def _lines(tree: Mapping[str, Any], under: KeyPath, comments: Comments) -> Iterator[str]:
    follows_a_block = False
    for key, value in tree.items():
        path = (*under, key)
        is_a_block = path in comments or not isinstance(value, str)
        if not under and (is_a_block or follows_a_block):
            yield ""
        follows_a_block = is_a_block
        yield from _comment(comments.get(path, ""))
        if isinstance(value, str):
            yield f"{key}: {scalar(value)}" if value else f"{key}:"
        else:
            yield f"{key}:"
            yield from (f"  {line}" for line in _lines_under(value, path, comments))


def _what_may_be_added(tree: Mapping[str, Any]) -> str:
    """The starter's last examples, less those that would repeat a key."""
    starter = (TEMPLATES / "starter" / "case.yaml").read_text("utf-8")
    examples = "".join(starter.partition(_MORE)[1:]).strip().split("\n\n")
    unused = [
        example
        for example in examples
        if set(re.findall(r"^# (\w+):", example, re.MULTILINE)).isdisjoint(tree)
    ]
    return "\n\n".join(["# To use any of these, remove its # and put in your own.", *unused])


def _still_to_add(stop: Unfinished) -> str:
    lines = [
        "# STILL TO ADD. To go on with the questions, leave this file as it is and name it after",
        "# `lecalc new --ask`. Or finish it here, and then delete the line `unfinished` below.",
    ]
    if stop.example:
        lines.append("# Remove the # from the next lines, and fill in what is in capitals.")
        lines += [f"# {line}" for line in stop.example.splitlines()]
    else:
        lines.append(
            "# The manual's page docs/evidence.md shows how each kind of source is written."
        )
    lines.append(f"unfinished: {scalar(stop.to_add)}")
    return "\n".join(lines)


def values_text(tree: Mapping[str, Any], comments: Comments) -> str:
    return "\n".join(_lines(tree, (), comments)).strip()


def case_text(tree: Mapping[str, Any], comments: Comments, stop: Unfinished | None = None) -> str:
    parts = [_HEAD, values_text(tree, comments)]
    if stop:
        parts.append(_still_to_add(stop))
    parts.append(_what_may_be_added(tree))
    return "\n\n".join(filter(None, parts)) + "\n"
