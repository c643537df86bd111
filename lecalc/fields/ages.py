"""Ages and lengths of time: one, a range, or several."""

import math
from collections.abc import Callable
from typing import Any

from lecalc import words
from lecalc.fields.amounts import within
from lecalc.fields.base import Parse, Reader, one_number
from lecalc.reading.figures import read_list
from lecalc.reading.names import normal_name
from lecalc.reading.numbers import TIME
from lecalc.reading.quantities import Quantity
from lecalc.reading.text import quoted

OLDEST = 110
_MOST_AGES = 50


class AgeRange(float):
    """A range of ages such as `10 to 19`, given where one age could be.

    As a number it is the year that holds its midpoint, which is where the evidence is anchored.
    So only code that needs its ends has to ask, with `span_of`.
    """

    span: tuple[int, int]  # up to, but not including, the second

    @classmethod
    def spanning(cls, from_age: int, to_age: int) -> "AgeRange":
        ages = cls((from_age + to_age) // 2)
        ages.span = from_age, to_age
        return ages


def span_of(age: float | None) -> tuple[int, int] | None:
    return age.span if isinstance(age, AgeRange) else None


def age_text(age: float, places: int = 2) -> str:
    if isinstance(age, AgeRange):
        from_age, to_age = age.span
        return f"{from_age} to {to_age - 1}"
    return words.plain(age, places)


def _whole(low: int, high: int) -> Callable[[Quantity], int]:
    def check(quantity: Quantity) -> int:
        number = within(quantity.value, quantity, low, high)
        if not number.is_integer():
            raise ValueError(f"{quantity.quoted} should be a whole number, such as {int(number)}.")
        return int(number)

    return check


def years(low: float, high: float) -> Parse:
    return one_number(lambda quantity: within(quantity.value, quantity, low, high), TIME)


def whole_years(low: int, high: int) -> Parse:
    return one_number(_whole(low, high), TIME)


_age, _whole_age = years(0, OLDEST), whole_years(0, OLDEST)
_later_age, _finite_parity_age = years(0, 125), years(1, 10_000)


def age_or_range(typed: Any, reader: Reader) -> float:
    figure = reader.figure(typed)
    if figure.span:
        first, last = (_whole_age(end, reader) for end in figure.span)
        return AgeRange.spanning(first, last + 1)
    if figure.at_least:
        raise ValueError(f"{quoted(typed)} has no last age. Give one, or the group's mean age.")
    return float(_age(figure.alone(), reader))


def several_ages(typed: Any, reader: Reader) -> tuple[float, ...]:
    if isinstance(typed, list) and typed and all(isinstance(item, str) for item in typed):
        for item in typed:
            if ";" in item:  # YAML has parted [52,50; 55,25] at its decimal commas
                raise ValueError(
                    f"the list has both commas and semicolons, as in {quoted(item)}. Write "
                    "it as in [61, 65], with a point for any fraction."
                )
        typed = ", ".join(typed)
    if isinstance(typed, str):
        ages = read_list(typed, reader.mark)
    else:
        ages = typed if isinstance(typed, list) else [typed]
    if len(ages) > _MOST_AGES:
        raise ValueError(f"there are more than {_MOST_AGES} ages. Keep those that matter.")
    return tuple(_later_age(age, reader) for age in ages)


def parity_age(typed: Any, reader: Reader) -> float:
    if normal_name(str(typed)[:20]) in ("inf", "infinite", "infinity", "never"):
        return math.inf
    return float(_finite_parity_age(typed, reader))
