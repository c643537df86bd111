"""The expert's own adjustments, each with its reason."""

import re
from dataclasses import replace

from lecalc.cli.ask import checkpoint
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.section import Section

KEY = "adjustments"
_SIZE = Question(
    "Size",
    "Do you make an adjustment to the life expectancy, for what the evidence does not measure?",
    "Write its sign and its unit, as in -2 years, -10% or +5%.",
    if_skipped="none",
)
_REASON = Question("Reason", "What is your reason? The report prints it.", is_text=True)
_SIGNED = re.compile(
    r"(?:(?P<less>[-−–]|less|minus)|\+|plus) ?(?P<number>[0-9.]+) ?"
    r"(?:(?P<percent>%|per ?cent)|years?|yrs?|y)",
    re.IGNORECASE,
)


def _key_and_value(typed: str) -> tuple[str, str]:
    """Raises ValueError, as a bare 5 could be any of four things."""
    found = _SIGNED.fullmatch(typed)
    if not found:
        raise ValueError("write a sign, a number, and years or %, as in -2 years or +5%.")
    size = f"-{found['number']}" if found["less"] else found["number"]
    return ("percent", f"{size}%") if found["percent"] else ("years", size)


def _ask_one(section: Section, question: Question) -> None:
    start = len(section.talk.given)
    adjustment = section.next_item(KEY)
    typed = adjustment.ask(question, lambda answer: adjustment.readings(*_key_and_value(answer)))
    if typed:
        adjustment.put(*_key_and_value(typed))
        adjustment.fill("reason", _REASON)
        checkpoint.work_out(section, start)


def ask_adjustments(section: Section) -> None:
    for item in section.numbered("Adjustment", _SIZE):
        another = replace(_SIZE, words="Do you make another adjustment?")
        _ask_one(item, another if section.get(KEY) else _SIZE)
