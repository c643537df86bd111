"""A run of digits, with its decimal mark and its thousands marks."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from lecalc.reading.text import narrowed, quoted

DecimalMark = Literal[".", ",", None]

_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?P<mark>[.,' ])[0-9]{3}(?:(?P=mark)[0-9]{3})*")
_WITH_FRACTION = re.compile(r"(?P<whole>.*?)(?:(?P<mark>[.,])(?P<fraction>[0-9]*))?")
_FRACTION = re.compile(r"-?(?P<digits>[0-9]+(?P<mark>[.,])[0-9]+) ?%?")


def _without_marks(digits: str) -> str:
    return re.sub("[^0-9]", "", digits)


def _either_way(digits: str, typed: object, mark: DecimalMark, large: bool) -> Decimal:
    """Settle `1,234` or `1.234`, where the mark may be a decimal point or part the thousands.

    The file's decimal mark    1.234                           1,234
    not known                  a fraction, unless `large`      thousands if `large`
    a point                    a fraction                      thousands
    a comma                    thousands if `large`            a fraction

    Anything else is refused.
    """
    as_fraction, as_thousands = Decimal(digits.replace(",", ".")), Decimal(_without_marks(digits))
    if "." in digits:
        is_fraction = mark == "." or (mark is None and not large)
        is_thousands = mark == "," and large
    else:
        is_fraction = mark == ","
        is_thousands = mark == "." or (mark is None and large)
    if is_fraction:
        return as_fraction
    if is_thousands:
        return as_thousands
    unmistakable = f"{as_fraction:.4f}"  # four decimals cannot be thousands
    raise ValueError(
        f"{quoted(typed)} could mean {as_thousands} or {unmistakable}. Write whichever of those "
        "you mean."
    )


def read_digits(text: str, typed: object, mark: DecimalMark, *, large: bool) -> Decimal:
    """The number that `text` spells. `typed` is all that the user wrote, for a message.

    `mark` is the decimal mark, if the file shows which it uses. `large` says that thousands are
    likely, as with money and counts.
    """
    digits, _, exponent = text.lower().partition("e")
    if exponent:
        return read_digits(digits, typed, _mark_of(digits), large=False).scaleb(int(exponent))
    if _EITHER_WAY.fullmatch(digits):
        return _either_way(digits, typed, mark, large)
    if _GROUPED.fullmatch(digits):
        return Decimal(_without_marks(digits))
    parts = _WITH_FRACTION.fullmatch(digits)
    assert parts
    whole = parts["whole"] or "0"
    grouped = _GROUPED.fullmatch(whole)
    well_grouped = grouped is not None and grouped["mark"] != parts["mark"]
    if not whole.isdigit() and not well_grouped:
        raise ValueError(f"{quoted(typed)} is not a number.")
    return Decimal(f"{_without_marks(whole)}.{parts['fraction'] or ''}")


def _mark_of(mantissa: str) -> DecimalMark:
    """Nobody parts the thousands before an exponent, so a mark there is the decimal one."""
    return "," if "," in mantissa else "."


def read_denominator(text: str, typed: object, mark: DecimalMark) -> Decimal:
    """In `per 1.000` or `per 1,000`, the mark parts the thousands whichever it is."""
    if _GROUPED.fullmatch(text):
        return Decimal(_without_marks(text))
    return read_digits(text, typed, mark, large=False)


def decimal_mark(cells: Iterable[object]) -> DecimalMark:
    """The decimal mark that a sheet's unambiguous numbers show, if they agree."""
    marks = set()
    for cell in cells:
        found = _FRACTION.fullmatch(narrowed(cell)) if isinstance(cell, str) else None
        if found and not _EITHER_WAY.fullmatch(found["digits"]):
            marks.add(found["mark"])
    if marks == {"."}:
        return "."
    if marks == {","}:
        return ","
    return None
