"""The kinds of value in a case. Each reads what people type, and writes one unambiguous form."""

import math
import re
from datetime import date
from typing import Annotated, Any

from lecalc import words
from lecalc.fields import ages, amounts
from lecalc.fields.ages import OLDEST as OLDEST
from lecalc.fields.ages import AgeRange as AgeRange
from lecalc.fields.ages import age_text as age_text
from lecalc.fields.ages import span_of as span_of
from lecalc.fields.base import ElsewhereError as ElsewhereError
from lecalc.fields.base import Kind as Kind
from lecalc.fields.base import Listed as Listed
from lecalc.fields.base import Model as Model
from lecalc.fields.base import Reader as Reader
from lecalc.fields.base import Reading as Reading
from lecalc.fields.base import Shorthand as Shorthand
from lecalc.fields.base import about as about
from lecalc.fields.base import choice as choice
from lecalc.fields.base import listed as listed
from lecalc.fields.base import one_number
from lecalc.fields.base import parser as parser
from lecalc.fields.base import reader_in as reader_in
from lecalc.reading.cells import cell_text
from lecalc.reading.dates import long_date, parse_date
from lecalc.reading.names import YES_NO
from lecalc.reading.numbers import CHANCE, MONEY, PERSON_YEARS, PLAIN, RATE, SHARE, parse_number
from lecalc.reading.quantities import currency_code
from lecalc.reading.text import CONTROL, quoted

# Words and dates

_SCALAR = {"type": ["string", "number", "boolean"]}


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


def _currency(typed: Any, _: Reader) -> str:
    text = str(typed)
    if code := currency_code(text):
        return code
    if not re.fullmatch("[A-Za-z]{3}", text):
        raise ValueError(f"{quoted(typed)} is not a currency. Write a code such as GBP or USD.")
    return text.upper()


def _day(typed: Any, reader: Reader) -> date:
    return parse_date(typed, reader.date_order)


def _prose_schema() -> dict[str, Any]:
    return {"anyOf": [_SCALAR, {"type": "array", "items": _SCALAR}]}


def _text_schema() -> dict[str, Any]:
    return {"type": "string"}


Text = Annotated[str, Kind(_text, show=None, schema=_SCALAR.copy)]
Prose = Annotated[
    tuple[str, ...], Kind(_prose, show=None, write=list, schema=_prose_schema, containers=(list,))
]
Flag = Annotated[bool, choice(YES_NO)]
Currency = Annotated[str, Kind(_currency, show=None, schema=_text_schema)]
Day = Annotated[date, Kind(_day, show=long_date, write=date.isoformat, schema=_text_schema)]

# Ages and lengths of time


def _in_years(years: float) -> str:
    return f"{words.plain(years, 4)} years"


def _shown_age_or_range(age: float) -> str:
    return f"{age_text(age)} inclusive" if span_of(age) else _in_years(age)


def _written_age_or_range(age: float) -> float | str:
    return age_text(age) if span_of(age) else age


def _written_parity_age(age: float) -> float | str:
    return age if math.isfinite(age) else "infinite"


def _ages_schema() -> dict[str, Any]:
    return {"type": ["array", "number", "string"]}


Age = Annotated[float, Kind(ages.years(0, OLDEST), show=_in_years)]
AgeOrRange = Annotated[
    float, Kind(ages.age_or_range, show=_shown_age_or_range, write=_written_age_or_range)
]
SeveralAges = Annotated[
    tuple[float, ...],
    Kind(ages.several_ages, show=None, write=list, schema=_ages_schema, containers=(list,)),
]
Years = Annotated[float, Kind(ages.years(0, 125), show=_in_years)]
YearsChange = Annotated[float, Kind(ages.years(-125, 125), show=None)]
WholeAge = Annotated[int, Kind(ages.whole_years(0, 125))]
CalendarYear = Annotated[int, Kind(ages.whole_years(1850, 2200), show=str)]
ParityAge = Annotated[float, Kind(ages.parity_age, show=None, write=_written_parity_age)]

# Other numbers


def _shown_rate(rate: float) -> str:
    return f"{words.significant(rate, 8)} deaths per person-year"


def _shown_money(amount: float) -> str:
    return words.plain(amount, 2).replace(",", "")


def _correlation(typed: Any, _: Reader) -> float:
    """`lecalc fit` writes these with a point, whatever the case's own decimal mark."""
    value = parse_number(typed, ".")
    if not -1 <= value <= 1:
        raise ValueError(f"{quoted(typed)} is out of range. Write −1 to 1.")
    return value


def _percent(check: amounts.Check, units: tuple[str, ...]) -> Kind:
    return Kind(one_number(check, units), show=None, write=amounts.written_percentage)


_rate = one_number(amounts.rate, RATE)
_positive = amounts.between(0.001, 1e12)
_level = one_number(amounts.level, SHARE)


def parse_level(typed: Any, reader: Reader) -> float:
    return float(_level(typed, reader))


Count = Annotated[int, Kind(one_number(amounts.count, PLAIN, large=True))]
ExpectedDeaths = Annotated[float, Kind(one_number(_positive, PLAIN, large=True))]
PersonYears = Annotated[float, Kind(one_number(_positive, PERSON_YEARS, large=True))]
Rate = Annotated[float, Kind(_rate, show=_shown_rate, write=amounts.written_rate)]
RateOrShare = Annotated[float, Kind(_rate, show=None, write=amounts.written_rate)]
Probability = Annotated[float, Kind(one_number(amounts.share, CHANCE))]  # within a year
Share = Annotated[float, Kind(one_number(amounts.share, SHARE), show=None)]
Multiple = Annotated[float, Kind(one_number(amounts.between(0, 1e6), SHARE))]
RiskRatio = Annotated[float, Kind(one_number(amounts.relative_risk, SHARE))]
Correlation = Annotated[float, Kind(_correlation, show=None)]
Money = Annotated[
    float, Kind(one_number(amounts.between(0, 1e12), MONEY, large=True), show=_shown_money)
]
Level = Annotated[float, Kind(parse_level, show=None)]
ShareOfNormal = Annotated[float, _percent(amounts.percentage(0, 1), SHARE)]
PercentChange = Annotated[float, _percent(amounts.percentage(-10, 10), SHARE)]
DiscountRate = Annotated[float, _percent(amounts.yearly_change(-0.1, 0.25), RATE)]
AnnualDecline = Annotated[float, _percent(amounts.yearly_change(0, 0.2), RATE)]
