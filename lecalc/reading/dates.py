"""Dates as people write them, and exact ages. A ValueError's message is written for the user."""

import re
from datetime import date, timedelta
from typing import Literal

from lecalc.reading.cells import Number1904, cell_text
from lecalc.reading.text import narrowed, quoted

DateOrder = Literal["day_first", "month_first", None]

# Not the calendar module's names, which follow the machine's language.
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

_ISO = re.compile(r"(\d{4})-(\d{2})-(\d{2})")
_NUMBER_OR_WORD = re.compile(r"[0-9]+|[^\W\d_]+")
_TIME = re.compile(r"[t ] ?[0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)? ?([ap]m|z|[+-][0-9:]+)?$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b")
_FILLER = re.compile(r"(?<=[0-9])(st|nd|rd|th)\b|\bof\b")
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_MAC_DAY_ZERO = date(1904, 1, 1)
_YEARS = range(1850, 2201)


def long_date(day: date, *, american: bool = False) -> str:
    month = MONTHS[day.month - 1]
    return f"{month} {day.day}, {day.year}" if american else f"{day.day} {month} {day.year}"


def _checked_date(year: int, month: int, day: int, typed: object) -> date:
    try:
        made = date(year, month, day)
    except (ValueError, OverflowError):
        raise ValueError(f"{quoted(typed)} is not a day of the calendar.") from None
    if year not in _YEARS:
        raise ValueError(f"{quoted(typed)} is not between the years 1850 and 2200.")
    return made


def _from_one_number(number: str, typed: object) -> date | None:
    if len(number) == 8:
        return _checked_date(int(number[:4]), int(number[4:6]), int(number[6:]), typed)
    if len(number) == 5:  # Excel's count of days. Four digits would more likely be a year alone.
        zero = _MAC_DAY_ZERO if isinstance(typed, Number1904) else _EXCEL_DAY_ZERO
        return zero + timedelta(days=int(number))
    return None


def _from_digits(first: int, second: int, year: int, order: DateOrder, typed: object) -> date:
    if order == "day_first" or (order is None and (first > 12 or first == second)):
        return _checked_date(year, second, first, typed)
    if order == "month_first" or second > 12:
        return _checked_date(year, first, second, typed)
    day_first = _checked_date(year, second, first, typed)
    month_first = _checked_date(year, first, second, typed)
    raise ValueError(
        f"{quoted(typed)} could be {long_date(day_first)} or {long_date(month_first)}. "
        f"Write {day_first} or {month_first}."
    )


def _month_named(word: str) -> int | None:
    for number, name in enumerate(MONTHS, 1):
        if len(word) >= 3 and name.lower().startswith(word):
            return number
    return None


def _from_three_parts(text: str, order: DateOrder, typed: object) -> date | None:
    """Three numbers, or two and a month's name, with any weekday or time of day left out."""
    for unneeded in (_TIME, _WEEKDAY, _FILLER):
        text = unneeded.sub("", text)
    parts = _NUMBER_OR_WORD.findall(text)
    numbers = [part for part in parts if part.isdecimal()]
    months = [month for month in map(_month_named, parts) if month]
    if len(parts) != 3 or len(numbers) + len(months) != 3 or len(months) > 1:
        return None
    if all(len(number) <= 2 for number in numbers):
        raise ValueError(f"{quoted(typed)} does not say which century. Write the year in full.")
    if months:
        day, year = sorted(map(int, numbers))
        return _checked_date(year, months[0], day, typed)
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4:
        return _checked_date(first, second, third, typed)
    return _from_digits(first, second, third, order, typed)


def parse_date(typed: object, order: DateOrder = None) -> date:
    if isinstance(typed, date):
        return _checked_date(typed.year, typed.month, typed.day, typed)
    text = narrowed(cell_text(typed)[:100].strip().lower())
    if iso := _ISO.fullmatch(text):
        year, month, day = map(int, iso.groups())
        return _checked_date(year, month, day, typed)
    if text.isdecimal():
        found = _from_one_number(text, typed)
    else:
        found = _from_three_parts(text, order, typed)
    if found is None:
        raise ValueError(f"{quoted(typed)} is not a date. Write it as 2009-03-14 or 14 March 2009.")
    return found


def _birthday(born: date, year: int) -> date:
    """Someone born on 29 February is a year older on 1 March in other years."""
    return date(year, born.month, 1) + timedelta(days=born.day - 1)


def exact_age(born: date, on: date) -> float:
    """Whole years, plus the part that has passed of the year between two birthdays."""
    year = on.year if _birthday(born, on.year) <= on else on.year - 1
    last, following = _birthday(born, year), _birthday(born, year + 1)
    return year - born.year + (on - last) / (following - last)
