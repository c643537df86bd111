"""What a typed number means as a rate, a share, a ratio, a count or money, and its bounds."""

from collections.abc import Callable
from decimal import Decimal

from lecalc import words
from lecalc.reading.quantities import Quantity

Check = Callable[[Quantity], float]


def within(value: float, typed: Quantity, low: float, high: float, unit: str = "") -> float:
    if low <= value <= high:
        return value
    if value < 0 and low == 0:
        raise ValueError(f"{typed.quoted} is negative. Write a number of 0 or more.")
    scale = 100 if unit == "%" else 1
    bounds = (words.plain(bound * scale) + unit for bound in (low, high))
    raise ValueError(f"{typed.quoted} is out of range. Write {' to '.join(bounds)}.")


def between(low: float, high: float) -> Check:
    return lambda typed: within(typed.value, typed, low, high)


def count(typed: Quantity) -> int:
    number = within(typed.value, typed, 0, 1e9)
    if not number.is_integer():
        raise ValueError(f"{typed.quoted} should be a whole number.")
    return int(number)


def rate(typed: Quantity) -> float:
    value = typed.value
    if value > 1 and not typed.unit.scale:
        raise ValueError(
            f"{typed.quoted} is probably a rate per 1,000, and not per person-year. Write "
            f"`{typed.typed} per 1000`, or `{typed.typed}%`, or `{typed.typed} per 1` if it is "
            "really meant."
        )
    return within(value, typed, 0, 20)


def written_rate(value: float) -> float | str:
    return f"{value!r} per 1" if value > 1 else value


def share(typed: Quantity) -> float:
    value = typed.value
    if value > 1 and not typed.unit.scale:
        raise ValueError(
            f"{typed.quoted} is more than 1. Write `{value:g}%`, or `{value:g} per 1000`."
        )
    return within(value, typed, 0, 1, "%")


def percentage(low: float, high: float) -> Check:
    """A share that people write as a percentage, with or without the sign."""

    def check(typed: Quantity) -> float:
        value = typed.value
        if typed.unit.scale:
            return within(value, typed, low, high, "%")
        is_a_change = low < 0  # where 1 would hardly mean 100%
        could_be_a_fraction = 0 < abs(value) < 1 or (value == 1 and not is_a_change)
        if could_be_a_fraction:
            raise ValueError(
                f"{typed.quoted} could mean {value:g}% or {value * 100:g}%. "
                f"Write `{value:g}%` or `{value * 100:g}%`."
            )
        return within(float(typed.exact / 100) if value else 0.0, typed, low, high, "%")

    return check


def written_percentage(value: float) -> str:
    percent = (Decimal(repr(value)) * 100).normalize()
    return f"{percent:e}%" if 0 < abs(value) < 1e-9 else f"{percent:f}%"


def yearly_change(low: float, high: float) -> Check:
    """A few percent a year: `0.5%` or `0.005`, but never a bare `0.5`."""

    def check(typed: Quantity) -> float:
        value = typed.value
        if not typed.unit.scale and abs(value) >= 0.1:
            raise ValueError(
                f"{typed.quoted} is ambiguous: it could mean {value:g}% or {value * 100:g}%. "
                f"For {value:g}%, write `{value:g}%` or `{value / 100:g}`."
            )
        return within(value, typed, low, high, "%")

    return check


def level(typed: Quantity) -> float:
    value = typed.value
    if value > 1 and not typed.unit.scale:
        value /= 100
    return within(value, typed, 0.5, 0.9999, "%")


def relative_risk(typed: Quantity) -> float:
    """`+100%` is an underwriter's loading, which means 2 (2005, discussion)."""
    value = typed.value
    if not typed.has_plus:
        return within(value, typed, 0, 1e6)
    if typed.unit.scale != "%":
        raise ValueError(
            f"{typed.quoted} is ambiguous. Write `+{value:g}%` for an underwriter's loading, "
            f"which is {1 + value / 100:g} times the normal rate, or `{value:g}` for {value:g} "
            "times that rate."
        )
    return within(float(typed.exact + 1), typed, 0, 1e6)
