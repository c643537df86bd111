"""The kinds of value in a case. Each reads what people type, and writes one unambiguous form."""

import math
import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from lecalc import words
from lecalc.fields.base import ElsewhereError as ElsewhereError
from lecalc.fields.base import Kind as Kind
from lecalc.fields.base import Listed as Listed
from lecalc.fields.base import Model as Model
from lecalc.fields.base import OnDemand as OnDemand
from lecalc.fields.base import Parse as Parse
from lecalc.fields.base import Reader as Reader
from lecalc.fields.base import Reading as Reading
from lecalc.fields.base import Shorthand as Shorthand
from lecalc.fields.base import about as about
from lecalc.fields.base import choice as choice
from lecalc.fields.base import listed as listed
from lecalc.fields.base import parser as parser
from lecalc.fields.limits import is_loading
from lecalc.reading import numbers
from lecalc.reading.dates import long_date, parse_date
from lecalc.reading.names import YES_NO, normal_name
from lecalc.reading.sheets import cell_text
from lecalc.reading.text import CONTROL, quoted

OLDEST = 110
_AGE_RANGE = re.compile(r"([0-9.]+) *(?:to|[-–—]) *([0-9.]+)(?: *years)?")


def _within(value: float, typed: Any, low: float, high: float, unit: str = "") -> float:
    if value < low == 0:
        raise ValueError(f"{quoted(typed)} is negative. Write a number of 0 or more.")
    if not low <= value <= high:
        scale = 100 if unit == "%" else 1
        bounds = (words.plain(bound * scale) + unit for bound in (low, high))
        raise ValueError(f"{quoted(typed)} is out of range. Write {' to '.join(bounds)}.")
    return value


def _text(typed: Any, _: Reader) -> str:
    text = cell_text(typed)
    if CONTROL.search(text):
        raise ValueError("the text holds a control character. For a backslash, use single quotes.")
    return text


def _prose(typed: Any, reader: Reader) -> tuple[str, ...]:
    items = typed if isinstance(typed, list | tuple) else re.split(r"\n\s*\n", cell_text(typed))
    if any(isinstance(item, dict | list) for item in items):
        raise ValueError("each item here should be text. Put it in quotes.")
    return tuple(_text(item, reader).strip() for item in items if item)


def _years(low: float, high: float, *, whole: bool = False) -> Parse:
    def parse(typed: Any, reader: Reader) -> float:
        years = _within(numbers.parse_years(typed, reader.mark), typed, low, high)
        if whole and not years.is_integer():
            raise ValueError(f"{quoted(typed)} should be a whole number, such as {int(years)}.")
        return int(years) if whole else years

    return parse


class Ages(float):
    """A range of ages such as `10 to 19`. As a number, it is the year that holds its midpoint."""

    span: tuple[int, int]  # up to, but not including, the second

    @classmethod
    def spanning(cls, from_age: int, to_age: int) -> "Ages":
        ages = cls((from_age + to_age) // 2)
        ages.span = from_age, to_age
        return ages


def span_of(age: float | None) -> tuple[int, int] | None:
    return age.span if isinstance(age, Ages) else None


def age_text(age: float, places: int = 2) -> str:
    return (
        f"{age.span[0]} to {age.span[1] - 1}" if isinstance(age, Ages) else words.plain(age, places)
    )


def _age_or_range(typed: Any, reader: Reader) -> float:
    if isinstance(typed, str) and (found := _AGE_RANGE.fullmatch(typed)):
        first, last = (_years(0, OLDEST, whole=True)(end, reader) for end in found.groups())
        if last < first:
            raise ValueError(f"{quoted(typed)} runs backwards. Write {last} to {first}.")
        return Ages.spanning(first, last + 1)
    return float(_years(0, OLDEST)(typed, reader))


def _several_ages(typed: Any, reader: Reader) -> tuple[float, ...]:
    if isinstance(typed, str) and re.fullmatch(r"[0-9]+,[0-9]{2,}", typed):
        raise ValueError(
            f"{quoted(typed)} could be one age or two. Write [{typed.replace(',', ', ')}]."
        )
    if isinstance(typed, str):
        typed = re.split(r" *(?:;|, |,(?=[0-9]{2})| and ) *", typed.strip("[] "))
    ages = typed if isinstance(typed, list | tuple) else [typed]
    if len(ages) > 50:
        raise ValueError("there are more than 50 ages. Keep those that matter.")
    return tuple(_years(0, 125)(age, reader) for age in ages)


def _parity_age(typed: Any, reader: Reader) -> float:
    if normal_name(str(typed)[:20]) in ("inf", "infinite", "infinity", "never"):
        return math.inf
    return float(_years(1, 10_000)(typed, reader))


def _count(typed: Any, reader: Reader) -> int:
    count = _within(numbers.parse_number(typed, reader.mark, large=True), typed, 0, 1e9)
    if not count.is_integer():
        raise ValueError(f"{quoted(typed)} should be a whole number.")
    return int(count)


def _person_years(typed: Any, reader: Reader) -> float:
    return _within(numbers.parse_number(typed, reader.mark, large=True), typed, 0.001, 1e12)


def _rate(typed: Any, reader: Reader) -> float:
    value, unit = numbers.parse_quantity(typed, reader.mark)
    if value > 1 and not unit:
        raise ValueError(
            f"{quoted(typed)} deaths per person-year is probably a rate per 1,000. Write "
            f"`{value:g} per 1000`, or `{value:g}%`, or `{value:g} per 1` if it is really meant."
        )
    return _within(value, typed, 0, 20)


def _written_rate(rate: float) -> float | str:
    return f"{rate!r} per 1" if rate > 1 else rate


def _share(typed: Any, reader: Reader) -> float:
    value, unit = numbers.parse_quantity(typed, reader.mark)
    if value > 1 and not unit:
        raise ValueError(
            f"{quoted(typed)} is more than 1. Write `{value:g}%`, or `{value:g} per 1000`."
        )
    return _within(value, typed, 0, 1, "%")


def _either_spelling(typed: Any, value: float) -> ValueError:
    return ValueError(
        f"{quoted(typed)} could mean {value:g}% or {value * 100:g}%. "
        f"Write `{value:g}%` or `{value * 100:g}%`."
    )


def _percentage(low: float, high: float) -> Parse:
    """A share that people write as a percentage, with or without the sign."""

    def parse(typed: Any, reader: Reader) -> float:
        value, unit = numbers.parse_quantity(typed, reader.mark)
        if not unit and (0 < abs(value) < 1 or (value == 1 and low >= 0)):
            raise _either_spelling(typed, value)
        return _within(value if unit else float(Decimal(repr(value)) / 100), typed, low, high, "%")

    return parse


def _yearly_change(low: float, high: float) -> Parse:
    """A few percent a year: `0.5%` or `0.005`, but never a bare `0.5`."""

    def parse(typed: Any, reader: Reader) -> float:
        value, unit = numbers.parse_quantity(typed, reader.mark)
        if not unit and abs(value) >= 0.1:
            raise ValueError(
                f"{quoted(typed)} is ambiguous: it could mean {value:g}% or {value * 100:g}%. "
                f"For {value:g}%, write `{value:g}%` or `{value / 100:g}`."
            )
        return _within(value, typed, low, high, "%")

    return parse


def parse_level(typed: Any, reader: Reader) -> float:
    value, unit = numbers.parse_quantity(typed, reader.mark)
    return _within(value / 100 if value > 1 and not unit else value, typed, 0.5, 0.9999, "%")


def _ratio(typed: Any, reader: Reader) -> float:
    return _within(numbers.parse_quantity(typed, reader.mark).value, typed, 0, 1e6)


def _relative_risk(typed: Any, reader: Reader) -> float:
    """`+100%` is an underwriter's loading, which means 2 (2005, discussion)."""
    value, unit = numbers.parse_quantity(typed, reader.mark)
    if is_loading(typed) and unit != "%":
        raise ValueError(
            f"{quoted(typed)} is ambiguous. Write `+{value:g}%` for an underwriter's loading, "
            f"which is {1 + value / 100:g} times the normal rate, or `{value:g}` for {value:g} "
            "times that rate."
        )
    return _within(float(Decimal(repr(value)) + is_loading(typed)), typed, 0, 1e6)


def _correlation(typed: Any, reader: Reader) -> float:
    return _within(numbers.parse_number(typed, "."), typed, -1, 1)


def _money(typed: Any, reader: Reader) -> float:
    return _within(numbers.parse_money(typed, reader.mark), typed, 0, 1e12)


def _currency(typed: Any, _: Reader) -> str:
    code = numbers.currency_of(typed) if len(str(typed)) <= 3 else None
    if not code and not re.fullmatch("[A-Za-z]{3}", str(typed)):
        raise ValueError(f"{quoted(typed)} is not a currency. Write a code such as GBP or USD.")
    return code or str(typed).upper()


def _as_percent(share: float) -> str:
    percent = (Decimal(repr(share)) * 100).normalize()
    return f"{percent:e}%" if 0 < abs(share) < 1e-9 else f"{percent:f}%"


def _percent_kind(parse: Parse) -> Kind:
    return Kind(parse, show=None, write=_as_percent)


_SCALAR = {"type": ["string", "number", "boolean"]}
_IN_YEARS = Kind(_years(0, 125), lambda years: f"{words.plain(years, 4)} years")

Text = Annotated[str, Kind(_text, None, schema=lambda: dict(_SCALAR))]
Prose = Annotated[
    tuple[str, ...],
    Kind(
        _prose,
        None,
        list,
        lambda: {"anyOf": [_SCALAR, {"type": "array", "items": _SCALAR}]},
        (list,),
    ),
]
Flag = Annotated[bool, choice(YES_NO)]
Day = Annotated[
    date,
    Kind(
        lambda typed, reader: parse_date(typed, reader.date_order),
        long_date,
        date.isoformat,
        lambda: {"type": "string"},
    ),
]
Age = Annotated[float, Kind(_years(0, OLDEST), _IN_YEARS.show)]
AgeOrRange = Annotated[
    float,
    Kind(
        _age_or_range,
        lambda age: age_text(age, 4) + (" inclusive" if span_of(age) else " years"),
        lambda age: age_text(age) if span_of(age) else age,
    ),
]
SeveralAges = Annotated[
    tuple[float, ...],
    Kind(_several_ages, None, list, lambda: {"type": ["array", "number", "string"]}, (list,)),
]
Years = Annotated[float, _IN_YEARS]
YearsChange = Annotated[float, Kind(_years(-125, 125), None)]
WholeAge = Annotated[int, Kind(_years(0, 125, whole=True))]
CalendarYear = Annotated[int, Kind(_years(1850, 2200, whole=True), str)]
ParityAge = Annotated[
    float, Kind(_parity_age, None, lambda age: age if math.isfinite(age) else "infinite")
]
Expected = Annotated[float, Kind(_person_years)]  # deaths, which need not be whole
Count = Annotated[int, Kind(_count)]
PersonYears = Annotated[float, Kind(_person_years)]
Rate = Annotated[
    float,
    Kind(
        _rate,
        lambda rate: f"{words.significant(rate, 8)} deaths per person-year",
        _written_rate,
    ),
]
RateOrShare = Annotated[float, Kind(_rate, None, _written_rate)]
Probability = Annotated[float, Kind(_share)]
Share = Annotated[float, Kind(_share, None)]
Multiple = Annotated[float, Kind(_ratio)]
RelativeRisk = Annotated[float, Kind(_relative_risk)]
Correlation = Annotated[float, Kind(_correlation, None)]
Money = Annotated[float, Kind(_money, lambda amount: words.plain(amount, 2).replace(",", ""))]
Currency = Annotated[str, Kind(_currency, None, schema=lambda: {"type": "string"})]
Level = Annotated[float, Kind(parse_level, None)]
PercentOfNormal = Annotated[float, _percent_kind(_percentage(0, 1))]
PercentChange = Annotated[float, _percent_kind(_percentage(-10, 10))]
DiscountRate = Annotated[float, _percent_kind(_yearly_change(-0.1, 0.25))]
AnnualDecline = Annotated[float, _percent_kind(_yearly_change(0, 0.2))]
