"""Dates as people write them, and exact ages. A ValueError's message is written for the user."""

import re
from datetime import date, timedelta
from typing import Literal

from lecalc.reading.cells import Number1904
from lecalc.reading.text import narrowed, quoted

DateOrder = Literal["day_first", "month_first", None]

# Not the calendar module's names, which follow the machine's language.
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

_TIME = re.compile(r"[t ] ?[0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)? ?([ap]m|z|[+-][0-9:]+)?$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b")
_FILLER = re.compile(r"(?<=[0-9])(st|nd|rd|th)\b|\bof\b")
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_MAC_DAY_ZERO = date(1904, 1, 1)
_YEARS = range(1850, 2201)


def long_date(day: date, *, american: bool = False) -> str:
    month = MONTHS[day.month - 1]
    return f"{month} {day.day}, {day.year}" if american else f"{day.day} {month} {day.year}"


def _made(year: int, month: int, day: int, typed: object) -> date:
    try:
        made = date(year, month, day)
    except (ValueError, OverflowError):
        raise ValueError(f"{quoted(typed)} is not a day of the calendar.") from None
    if year not in _YEARS:
        raise ValueError(f"{quoted(typed)} is not between the years 1850 and 2200.")
    return made


def _from_one_number(number: str, typed: object) -> date | None:
    if len(number) == 8:
        return _made(int(number[:4]), int(number[4:6]), int(number[6:]), typed)
    # Excel's count of days. Four digits would more likely be a year alone.
    zero = _MAC_DAY_ZERO if isinstance(typed, Number1904) else _EXCEL_DAY_ZERO
    return zero + timedelta(days=int(number)) if len(number) == 5 else None


def _from_digits(first: int, second: int, year: int, order: DateOrder, typed: object) -> date:
    if order == "day_first" or (order is None and (first > 12 or first == second)):
        return _made(year, second, first, typed)
    if order == "month_first" or second > 12:
        return _made(year, first, second, typed)
    readings = _made(year, second, first, typed), _made(year, first, second, typed)
    raise ValueError(
        f"{quoted(typed)} could be {long_date(readings[0])} or {long_date(readings[1])}. "
        f"Write {readings[0]} or {readings[1]}."
    )


def parse_date(typed: object, order: DateOrder = None) -> date:
    if isinstance(typed, date):
        return _made(typed.year, typed.month, typed.day, typed)
    text = f"{typed:.15g}" if isinstance(typed, float) else str(typed)[:100].strip().lower()
    text = narrowed(text)
    if len(text) == 10 and text[4] == text[7] == "-" and text.replace("-", "", 2).isdecimal():
        return _made(int(text[:4]), int(text[5:7]), int(text[8:]), typed)
    parts = re.findall(r"[0-9]+|[^\W\d_]+", _FILLER.sub("", _WEEKDAY.sub("", _TIME.sub("", text))))
    numbers = [part for part in parts if part.isdecimal()]
    months = [
        number
        for part in parts
        for number, name in enumerate(MONTHS, 1)
        if len(part) >= 3 and name.lower().startswith(part)
    ]
    if text.isdecimal() and (day := _from_one_number(text, typed)):
        return day
    if len(parts) == 3 and len(numbers) + len(months) == 3 and len(months) <= 1:
        if all(len(number) <= 2 for number in numbers):
            raise ValueError(f"{quoted(typed)} does not say which century. Write the year in full.")
        values = [int(number) for number in numbers]
        if months:
            return _made(max(values), months[0], min(values), typed)
        if len(numbers[0]) == 4:
            return _made(values[0], values[1], values[2], typed)
        return _from_digits(values[0], values[1], values[2], order, typed)
    raise ValueError(f"{quoted(typed)} is not a date. Write it as 2009-03-14 or 14 March 2009.")


def _birthday(born: date, year: int) -> date:
    """Someone born on 29 February is a year older on 1 March in other years."""
    return date(year, born.month, 1) + timedelta(days=born.day - 1)


def exact_age(born: date, on: date) -> float:
    """Whole years, plus the part that has passed of the year between two birthdays."""
    year = on.year if _birthday(born, on.year) <= on else on.year - 1
    last, following = _birthday(born, year), _birthday(born, year + 1)
    return year - born.year + (on - last) / (following - last)
