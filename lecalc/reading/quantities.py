"""One number with its unit, taken from the front of a text.

A ValueError's message is written for the user.
"""

import re
from decimal import Decimal
from typing import Literal, NamedTuple

from lecalc.reading.digits import DecimalMark, read_denominator, read_digits
from lecalc.reading.text import narrowed, quoted

Scale = Literal["", "%", "per", "years"]
Period = Literal["", "a year", "person-years"]

_LARGEST = Decimal(10) ** 15
_ONE = Decimal(1)
# Each stands for one character, so that a place in the text is also a place in what was typed.
_SYMBOLS = str.maketrans({"−": "-", "–": "-", "‑": "-", "’": "'", "·": "."})


def phrase(pattern: str) -> re.Pattern[str]:
    """A pattern in any case, after any space. It does not match the start of a longer word."""
    not_between_two_letters = "(?-i:(?<![A-Za-z])|(?![A-Za-z]))"
    return re.compile(f" ?(?:{pattern}){not_between_two_letters}", re.IGNORECASE)


_SIGN = phrase("[+-]")
_FIRST_OF_TWO = r"[0-9]*\.[0-9]+(?=,[0-9]*\.[0-9])"  # the 0.9 of 0.9,1.6
_FIRST_GROUP = r"[0-9]+|\.[0-9]+|^,[0-9]+"  # 12 or .5, or ,5 at the very start
_LATER_GROUP = r"[.,'][0-9]+| [0-9]{3}(?![0-9])"  # the ,5 of 12,5 or the 000 of 180 000
_EXPONENT = "e[+-]?[0-9]{1,3}(?![0-9])"
_DIGITS = phrase(rf"{_FIRST_OF_TWO}|(?:{_FIRST_GROUP})(?:{_LATER_GROUP})*\.?(?:{_EXPONENT})?")
_CURRENCY = phrase(r"us\$|[£$€]|gbp|usd|eur")
_CURRENCY_CODES = {"£": "GBP", "$": "USD", "us$": "USD", "€": "EUR"}
_PERCENT = phrase("%|per ?cent")
_PER_MILLE = phrase("‰")
_DEATHS = phrase("deaths?(?= ?(?:per|/|in ))")
_PER = phrase("per|/|in(?= )")
_DENOMINATORS = {"hundred": 100, "thousand": 1000, "mille": 1000, "10k": 10_000, "100k": 100_000}
_DENOMINATOR = phrase("|".join(_DENOMINATORS))
_YEARS = phrase(r"(?:years?|yrs?|y)\.?(?: old)?")
_MONTHS = phrase(r"(?:months?|mths?|mos?|m)\.?(?: old)?")
_AND = phrase(",? ?and|,")
_A_YEAR = phrase(r"(?:per|a|/) ?(?:year|yr|annum)|p\.?a\.?")
_PERSON_YEARS = phrase("(?:per |/ ?)?(?:(?:person|patient)[- ]years?|py)")


class Unit(NamedTuple):
    scale: Scale = ""
    divisor: Decimal = _ONE  # 100 for a percentage, 12 for months
    text: str = ""
    period: Period = ""
    currency: str | None = None

    @property
    def is_years(self) -> bool:
        return self.scale == "years" and self.divisor == 1

    @property
    def is_months(self) -> bool:
        return self.scale == "years" and self.divisor == 12

    @property
    def is_odds(self) -> bool:
        """As in `1 in 80`, where the second number is not a round base such as 1,000."""
        is_power_of_ten = self.divisor.log10() % 1 == 0
        return self.scale == "per" and not is_power_of_ten


class Quantity(NamedTuple):
    """A number and its unit. `text` is its own part of `typed`, which is all that was typed."""

    number: Decimal
    text: str
    typed: str
    unit: Unit = Unit()
    has_plus: bool = False
    borrowed: str = ""  # the unit's text, if that stands elsewhere

    @property
    def exact(self) -> Decimal:
        """With the unit applied: 0.012 for `1.2%`, and 1.5 for `18 months`."""
        return self.number if self.unit.divisor == 1 else self.number / self.unit.divisor

    @property
    def value(self) -> float:
        return float(self.exact) + 0.0  # there is no negative zero

    @property
    def is_bare(self) -> bool:
        return not self.unit.scale

    @property
    def is_whole_text(self) -> bool:
        return self.text == self.typed

    @property
    def quoted(self) -> str:
        """As a message shows it."""
        if self.is_whole_text:
            return quoted(self.typed)
        return f"{quoted(self.text)} in {quoted(self.typed)}"

    def sharing(self, unit: Unit) -> "Quantity":
        """With this unit, wherever it shows none of its own."""
        own = self.unit
        shared = own._replace(
            period=own.period or unit.period, currency=own.currency or unit.currency
        )
        if not own.scale and unit.scale:
            shared = shared._replace(scale=unit.scale, divisor=unit.divisor, text=unit.text)
            return self._replace(unit=shared, borrowed=unit.text)
        if not own.currency and unit.currency:
            return self._replace(unit=shared, borrowed=unit.text)
        return self._replace(unit=shared)


def currency_code(sign: str) -> str | None:
    """`GBP` for `£` or `gbp`. None if this is not a currency that an amount may show."""
    if not _CURRENCY.fullmatch(narrowed(sign)):
        return None
    sign = narrowed(sign).strip().lower()
    return _CURRENCY_CODES.get(sign, sign.upper())


def checked_size(number: Decimal, typed: object) -> Decimal:
    if not number.is_finite() or abs(number) >= _LARGEST:
        raise ValueError(f"{quoted(typed)} is not a number that can be used.")
    return number


class Scanner:
    """Takes a text apart from the left. Nothing is ever skipped, apart from spaces."""

    def __init__(
        self, typed: str, mark: DecimalMark = None, *, large: bool = False, longest: int = 200
    ) -> None:
        if len(typed) > longest:
            raise ValueError(f"{quoted(typed)} is not a number.")
        spaced = " ".join(typed.split())
        # The original is kept if it can be, since a document's text knows which key it is under.
        self.typed = typed if typed == spaced else spaced
        self.text = narrowed(self.typed).translate(_SYMBOLS)
        self.mark, self.large = mark, large
        self.place = 0

    def take(self, pattern: re.Pattern[str]) -> str:
        """The next words if they match, which are then passed. Otherwise an empty text."""
        found = pattern.match(self.text, self.place)
        if not found:
            return ""
        self.place = found.end()
        return found[0].strip()

    def sees(self, pattern: re.Pattern[str]) -> bool:
        return pattern.match(self.text, self.place) is not None

    @property
    def rest(self) -> str:
        return self.typed[self.place :].strip()

    def refusal(self, cause: str) -> ValueError:
        return ValueError(f"{quoted(self.typed)} {cause}")

    def not_understood(self) -> ValueError:
        if self.rest == self.typed:
            return self.refusal("is not a number.")
        if not self.rest:
            return self.refusal("is not a number: it stops short.")
        return self.refusal(f"is not a number: {quoted(self.rest)} is not understood.")

    def finish(self) -> None:
        if self.rest:
            raise self.not_understood()

    def quantity(self) -> Quantity:
        start = self.place
        sign = self.take(_SIGN)
        currency = currency_code(self.take(_CURRENCY))
        if currency and not sign:
            sign = self.take(_SIGN)
        digits = self.take(_DIGITS)
        if not digits:
            self.place = start
            raise self.not_understood()
        number = read_digits(digits, self.typed, self.mark, large=self.large)
        unit = self.unit(currency)
        if unit.is_years:
            number += self._months_after_years() / 12
        checked_size(number / unit.divisor, self.typed)
        text = self.typed[start : self.place].strip()
        return Quantity(-number if sign == "-" else number, text, self.typed, unit, sign == "+")

    def unit(self, currency: str | None = None) -> Unit:
        """Whatever unit comes next, which may be none. A `currency` came before the number."""
        start = self.place
        currency = currency or currency_code(self.take(_CURRENCY))
        self.take(_DEATHS)
        scale, divisor = self._scale()
        period = self._period()
        if not (scale or period or currency):
            self.place = start  # `deaths` alone is no unit
        return Unit(scale, divisor, self.typed[start : self.place], period, currency)

    def _period(self) -> Period:
        if self.take(_A_YEAR):
            return "a year"
        if self.take(_PERSON_YEARS):
            return "person-years"
        return ""

    def _scale(self) -> tuple[Scale, Decimal]:
        if self.take(_PERCENT):
            return "%", Decimal(100)
        if self.take(_PER_MILLE):
            return "per", Decimal(1000)
        if self.take(_YEARS):
            return "years", _ONE
        if self.take(_MONTHS):
            return "years", Decimal(12)
        start = self.place
        if self.take(_PER):
            if word := self.take(_DENOMINATOR):
                return "per", Decimal(_DENOMINATORS[word.lower()])
            if digits := self.take(_DIGITS):
                denominator = read_denominator(digits, self.typed, self.mark)
                if not denominator:
                    raise self.refusal("is not a number that can be used.")
                return "per", denominator
        self.place = start
        return "", _ONE

    def _months_after_years(self) -> Decimal:
        """The 6 of `2 years 6 months`, or nothing if something else follows the years."""
        start = self.place
        self.take(_AND)
        digits = self.take(_DIGITS)
        if digits and self.take(_MONTHS):
            return read_digits(digits, self.typed, self.mark, large=False)
        self.place = start
        return Decimal(0)
