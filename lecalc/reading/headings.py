"""Units written in a key or a column heading, such as `Mortality rate (%)`."""

import re
from typing import NamedTuple

from lecalc.reading.cells import Cell, cell_text
from lecalc.reading.text import narrowed

_UNIT = re.compile(r"%|‰|[£$€]|\bper ?(?:thousand|[0-9][0-9,. ]*[0-9]k?)\b", re.IGNORECASE)
_ASIDE = re.compile(r"[(\[] *(?:years?|yrs?|m ?/ ?f|f ?/ ?m) *[)\]]", re.IGNORECASE)


class Heading(NamedTuple):
    name: str
    unit: str = ""


def split_heading(text: str) -> Heading:
    """`% of normal` keeps its sign as a word, since there it is the name and not only a unit."""
    text = re.sub(r"^\s*%(?= ?of\b)", "percent ", _ASIDE.sub("", narrowed(text[:200])))
    found = _UNIT.search(text)
    return Heading(text.replace(found[0], " ", 1), found[0]) if found else Heading(text)


def with_unit(cell: Cell, unit: str) -> Cell:
    """A bare number takes its heading's unit. One that shows its own keeps that."""
    text = narrowed(cell_text(cell))
    bare = re.fullmatch(r"[-+−–0-9.,e ]*[0-9]", text)
    return f"{text} {unit}" if unit and bare else cell
