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


class HeadedText(str):
    """Text as it was typed, which remembers the unit of its key or heading."""

    unit = ""


def split_heading(text: str) -> Heading:
    """`% of normal` keeps its sign as a word, since there it is the name and not only a unit."""
    text = re.sub(r"^\s*%(?= ?of\b)", "percent ", _ASIDE.sub("", narrowed(text[:200])))
    found = _UNIT.search(text)
    if not found:
        return Heading(text)
    return Heading(text.replace(found[0], " ", 1), found[0])


def with_unit(cell: Cell, unit: str) -> Cell:
    """The cell, marked so that its numbers take this unit unless they show their own."""
    if not unit:
        return cell
    text = HeadedText(cell_text(cell))
    text.unit = unit
    return text
