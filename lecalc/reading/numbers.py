"""Numbers as people write them. A ValueError's message is written for the user."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, NamedTuple

from lecalc.reading.text import narrowed, quoted

DecimalMark = Literal[".", ",", None]

_PLAIN = re.compile(r"-?(?:(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,30})?)")
_DIGITS = re.compile(r"([+-]?) ?([0-9.,' ]*[0-9][.]?)(e[+-]?[0-9]{1,3})?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,' ])[0-9]{3})(?:\1[0-9]{3})*")
_A_YEAR = re.compile(
    r" ?(?:(?:per|a|/) ?(?:year|yr|annum)|p\.?a\.?|(?:per )?(?:person|patient)[- ]years?|py)$"
)
_PERCENT = re.compile(r" ?(?:%|per ?cent)$")
_RATIO = re.compile(r"(.+?) ?(?:deaths? )?(?:per|/| in ) ?(.+)")
_DENOMINATORS = {
    "hundred": "100",
    "thousand": "1000",
    "mille": "1000",
    "10k": "10000",
    "100k": "100000",
}
_SYMBOLS = str.maketrans({"−": "-", "–": "-", "‑": "-", "’": "'", "‰": " per 1000", "·": "."})
_CURRENCY = re.compile(r"us\$|[£$€]|gbp|usd|eur")
_CURRENCY_CODES = {"£": "GBP", "$": "USD", "us$": "USD", "€": "EUR"}
_AMOUNT = r"([0-9][0-9.,]*) ?"
_AGE = re.compile(
    rf"(?:{_AMOUNT}(?:years?|yrs?|y)\.?,? ?(?:and )?)?(?:{_AMOUNT}(?:months?|mths?|mos?|m)\.?)?"
    r"(?: old)?"
)
_FRACTION = re.compile(r"-?([0-9]+([.,])[0-9]+) ?%?")
_LARGEST = 1e15


class Quantity(NamedTuple):
    """A number with its unit applied: `1.2%` is Quantity(0.012, "%")."""

    value: float
    unit: Literal["", "%", "per"] = ""


def _cleaned(typed: object) -> str:
    if not isinstance(typed, str) or len(typed) > 100:
        raise ValueError(f"{quoted(typed)} is not a number.")
    return " ".join(narrowed(typed).translate(_SYMBOLS).lower().split())


def _one_mark(digits: str, typed: object, mark: DecimalMark, large: bool) -> str:
    """Settle `1,234` or `1.234`, where the mark may be a decimal point or part the thousands."""
    used = digits[-4]
    decimal, thousands = digits.replace(",", "."), digits.replace(used, "")
    if used == mark or (used == "." and mark is None and not large):
        return decimal
    if (mark is not None and large) or (used == "," and (large or mark == ".")):
        return thousands
    raise ValueError(
        f"{quoted(typed)} could mean {thousands} or {decimal}0. Write whichever of those you mean."
    )


def _decimal(text: str, typed: object, mark: DecimalMark, large: bool) -> Decimal:
    found = _DIGITS.fullmatch(text)
    if not found:
        hint = " Limits go beside the value, as `ci`." if re.search(r"[0-9%] ?\(", text) else ""
        raise ValueError(f"{quoted(typed)} is not a number.{hint}")
    sign, digits, exponent = found[1], found[2].strip(), found[3] or ""
    if _EITHER_WAY.fullmatch(digits):
        digits = digits.replace(",", ".") if exponent else _one_mark(digits, typed, mark, large)
    elif _GROUPED.fullmatch(digits):
        digits = re.sub("[^0-9]", "", digits)
    else:
        parts = re.fullmatch(r"(.*?)(?:([.,])([0-9]*))?", digits)
        assert parts
        whole, point, fraction = parts[1], parts[2], parts[3] or ""
        grouped = _GROUPED.fullmatch(whole)
        if whole and not whole.isdigit() and (not grouped or grouped[1] == point):
            raise ValueError(f"{quoted(typed)} is not a number.")
        digits = f"{re.sub('[^0-9]', '', whole) or 0}.{fraction}"
    return Decimal(sign + digits + exponent)


def _finite(number: float | Decimal, typed: object) -> float:
    if not -_LARGEST < number < _LARGEST or math.isnan(number):
        raise ValueError(f"{quoted(typed)} is not a number that can be used.")
    return float(number) + 0.0


def parse_quantity(typed: object, mark: DecimalMark = None, *, large: bool = False) -> Quantity:
    """A number, a percentage or a ratio.

    `mark` is the decimal mark, if the file shows which it uses. `large` says that thousands are
    likely, as with money and counts.
    """
    if isinstance(typed, str):
        if not large and mark != "," and _PLAIN.fullmatch(typed):
            return Quantity(float(typed) + 0.0)
    elif isinstance(typed, int | float) and not isinstance(typed, bool):
        return Quantity(_finite(typed, typed))
    text = _A_YEAR.sub("", _cleaned(typed))
    if _PERCENT.search(text):
        percent = _decimal(_PERCENT.sub("", text), typed, mark, large)
        return Quantity(_finite(percent / 100, typed), "%")
    if ratio := _RATIO.fullmatch(text):
        below = _DENOMINATORS.get(ratio[2], ratio[2])
        below = re.sub("[^0-9]", "", below) if _GROUPED.fullmatch(below) else below
        denominator = _decimal(below, typed, mark, large=False)
        if denominator <= 0:
            raise ValueError(f"{quoted(typed)} is not a number that can be used.")
        numerator = _decimal(ratio[1], typed, mark, large)
        return Quantity(_finite(numerator / denominator, typed), "per")
    return Quantity(_finite(_decimal(text, typed, mark, large), typed))


def parse_number(typed: object, mark: DecimalMark = None, *, large: bool = False) -> float:
    """A number with no unit."""
    value, unit = parse_quantity(typed, mark, large=large)
    if unit:
        raise ValueError(f"{quoted(typed)} should be a plain number, not a percentage or a ratio.")
    return value


def parse_years(typed: object, mark: DecimalMark = None) -> float:
    """An age or a length of time: `10`, `10 years`, `10y 6m`, `18 months`."""
    if isinstance(typed, str) and not typed[-1:].isdigit():
        text = _cleaned(typed)
        sign, text = (-1, text[1:].lstrip()) if text.startswith("-") else (1, text.lstrip("+"))
        found = _AGE.fullmatch(text)
        if found and (found[1] or found[2]):
            years, months = (parse_number(part or 0, mark) for part in found.groups())
            return sign * (years + months / 12)
    return parse_number(typed, mark)


def currency_of(typed: object) -> str | None:
    """The code of the currency that an amount is written in, if it shows one."""
    found = _CURRENCY.search(typed.lower()) if isinstance(typed, str) else None
    return _CURRENCY_CODES.get(found[0], found[0].upper()) if found else None


def parse_money(typed: object, mark: DecimalMark = None) -> float:
    if not isinstance(typed, str):
        return parse_number(typed)
    text = _A_YEAR.sub("", _CURRENCY.sub("", _cleaned(typed), count=1).strip())
    return _finite(_decimal(text, typed, mark, large=True), typed)


def decimal_mark(cells: Iterable[object]) -> DecimalMark:
    """The decimal mark that a sheet's unambiguous numbers show, if they agree."""
    marks = set()
    for cell in cells:
        found = _FRACTION.fullmatch(narrowed(cell)) if isinstance(cell, str) else None
        if found and not _EITHER_WAY.fullmatch(found[1]):
            marks.add(found[2])
    return None if len(marks) != 1 else "." if "." in marks else ","
