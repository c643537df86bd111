"""A figure's limits, as papers print them."""

import re
from typing import Any, NamedTuple

from pydantic import BeforeValidator

from lecalc.reading.numbers import parse_quantity

_WITH_LIMITS = re.compile(
    r"(?P<value>[^(\[]*[0-9][^(\[]*?) *[(\[] *"
    r"(?:(?P<level>[0-9.]+ ?%) *(?:CI|C\.I\.|confidence (?:interval|limits)|limits)[:,=]? *"
    r"|(?:CI|C\.I\.)[:,=]? *)?"
    r"(?P<inside>[^)\]]+)[)\]] *(?P<unit>.*)",
    re.IGNORECASE,
)
_BETWEEN = r" to |; ?|, |(?<=[0-9%]) ?[-–—] ?"


class Printed(NamedTuple):
    """`1.2% (95% CI 0.9-1.6%)`, with its unit on every number."""

    value: str
    inside: list[str]
    level: str | None


def is_loading(typed: Any) -> bool:
    return isinstance(typed, str) and typed.lstrip().startswith("+")


def _unit(typed: object) -> str:
    found = re.search(r" ?(?:[%‰/]|per\b).*", str(typed)[:200])
    return found[0] if found else ""


def ends_of(text: str) -> list[str]:
    ends = re.split(_BETWEEN, text[:200].strip("()[] "))
    if len(ends) == 2 and not _unit(ends[0]):  # 0.9-1.6%
        ends[0] += _unit(ends[1])
    return ends


def printed(typed: object) -> Printed | None:
    """A figure with something in brackets after it. One unit serves for all its numbers."""
    found = (
        _WITH_LIMITS.fullmatch(typed.strip())
        if isinstance(typed, str) and len(typed) < 200
        else None
    )
    if not found or not re.search("[0-9]", found["inside"]):
        return None
    inside = found["inside"].strip()
    if inside.count(",") == 1 and inside.count(".") == 2:  # (0.9,1.6)
        inside = inside.replace(",", ", ").replace("  ", " ")
    numbers = [found["value"], *ends_of(inside)]
    unit = f" {found['unit']}" if found["unit"] else _unit(numbers[0]) or _unit(numbers[-1])
    value, *rest = (one if _unit(one) else one + unit for one in numbers)
    return Printed(value, rest, found["level"])


def midpoint(typed: object) -> tuple[str, list[str]] | None:
    """The middle and the ends of a range such as `30% to 35%`, or None for anything else."""
    if not isinstance(typed, str) or len(ends := ends_of(typed)) != 2 or "," in typed:
        return None
    unit = _unit(ends[1]) or _unit(ends[0])
    low, high = (parse_quantity(re.sub(r" ?(%|years?|yrs?).*", "", end)).value for end in ends)
    return f"{(low + high) / 2:.10g}{unit}", [f"{end:.10g}{unit}" for end in (low, high)]


def _two_limits(typed: Any) -> Any:
    if isinstance(typed, str):
        typed = ends_of(typed)
    if isinstance(typed, dict) and set(typed) == {"lower", "upper"}:
        typed = [typed["lower"], typed["upper"]]
    if not isinstance(typed, list | tuple) or len(typed) != 2 or None in typed:
        raise ValueError("two limits are needed, as in `ci: [0.008, 0.016]`.")
    if bool(_unit(typed[0])) != bool(_unit(typed[1])) and str(typed[0]) not in ("0", "0.0"):
        raise ValueError("one limit has a unit and the other has none. Write both the same way.")
    if is_loading(typed[0]) != is_loading(typed[1]):
        raise ValueError("one limit has a plus sign and the other has none. Write both alike.")
    return typed


TwoLimits = BeforeValidator(_two_limits)
