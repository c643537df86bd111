"""The one reader for a typed figure. It understands every word, or raises ValueError.

    [label] quantity                          12 per 1000       HR 2.0
    ... (limits) [unit]                       14 (11-18) per 1000      2.0 (95% CI: 1.5-2.7)
    ..., CI limits                            HR 2.0, 95% CI 1.5 to 2.7
    ... (SE quantity)                         12.5 (SE 0.5)     12.5 ± 0.5 (SE)
    quantity to quantity                      18 months to 3 years     30-35%
    quantity and over                         60+               ≥60

A footnote mark may follow the figure or its brackets. A number with no unit shares that of its
fellows, and then that of its key or heading.
"""

import re
from decimal import Decimal
from numbers import Real
from typing import NamedTuple

from lecalc.reading.digits import DecimalMark
from lecalc.reading.headings import HeadedText
from lecalc.reading.quantities import Quantity, Scanner, Unit, checked_size, phrase
from lecalc.reading.text import quoted

Pair = tuple[Quantity, Quantity]

_NO_UNIT = Unit()
_PLAIN = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,30})?")
_RATIO_LABEL = phrase(
    "(?:(?:adjusted )?(?:a?hr|rr|smr|mrr|hazard ratio|relative risk|rate ratio)"
    "|(?:standardi[sz]ed )?mortality ratio)(?: ?[:=,])?"
)
_OPEN, _CLOSE = phrase(r"[(\[]"), phrase(r"[)\]]")
_PAUSE = phrase("[,;]")
_TO = phrase("to|[-—;]")
_TO_OR_COMMA = phrase("to|[-—;,]")
_LEVEL = phrase(r"[0-9]{2}(?:[.,][0-9]+)? ?%(?= ?(?:c\.?i|c\.?l|confidence|limits))")
_LEVEL_AFTER_LABEL = phrase(r"9[059] ?%(?: ?[:=]|(?= [0-9(\[]))")  # as in CI 95%: 1.5-2.7
_LIMITS_LABEL = phrase(r"(?:c\.?[il]\.?|confidence (?:interval|limits)|limits)(?: ?[:,=])?")
_ERROR_LABEL = phrase(r"(?:s\.?e\.?m?|standard error)(?: ?[:,=])?")
_OTHER_SPREAD = phrase(r"s\.?d\.?|standard deviation|iqr|interquartile range|range")
_PLUS_OR_MINUS = phrase(r"±|\+ ?/? ?-")
_AT_LEAST = phrase("≥|>=")
_AND_OVER = phrase(r"\+(?: ?years)?$|(?:and|or) (?:over|older)")
# A raised digit is left out, as it could be a power.
_FOOTNOTE = phrase("[*†‡§¶ᵃᵇᶜᵈᵉᶠᵍ]+")
_FOOTNOTE_LETTER = re.compile(r"(?<=[0-9%)\]])[abc](?![A-Za-z0-9])")
_LIST_SEPARATOR = phrase(",? ?and|[;,]")
_BETWEEN_ITEMS = re.compile(" *(?:;|, | and ) *")
_TIGHT_COMMA = re.compile("(?<=[0-9]),(?=[0-9]{2})")
_LONGEST_LIST = 2000  # characters


class TypedFigure(NamedTuple):
    """What a text says. It has a `value`, a `span`, or the start of an open span."""

    typed: str
    value: Quantity | None = None
    limits: Pair | None = None
    level: Quantity | None = None  # of the limits, if it is stated
    standard_error: Quantity | None = None
    unexplained: Quantity | None = None  # one number in brackets or after ±, with no label
    span: Pair | None = None
    at_least: Quantity | None = None
    label: str = ""  # such as HR, which only a ratio may have
    footnote: str = ""

    def alone(self) -> Quantity:
        """The figure, where nothing may come with it."""
        if self.value is None:
            raise ValueError(f"{quoted(self.typed)} is a range, and one number is needed here.")
        if self.limits or self.standard_error or self.unexplained or self.label:
            raise ValueError(f"{quoted(self.typed)} is not a number alone, which is needed here.")
        return self.value


def _pair(scanner: Scanner, lower: Quantity) -> Pair:
    """The second of two numbers. In `0.9-1.6%`, its unit serves for both."""
    upper = scanner.quantity()
    return lower.sharing(upper.unit), upper


def _level(scanner: Scanner) -> tuple[Quantity | None, bool]:
    """The 95% of `95% CI`, and whether limits are named at all."""
    text = scanner.take(_LEVEL)
    named = bool(scanner.take(_LIMITS_LABEL))
    if named and not text:
        text = scanner.take(_LEVEL_AFTER_LABEL).rstrip(" :,=")
    level = Scanner(text).quantity()._replace(typed=scanner.typed) if text else None
    return level, named


def _refuse_other_spread(scanner: Scanner) -> None:
    if name := scanner.take(_OTHER_SPREAD):
        raise scanner.refusal(
            f"gives the spread among people ({name}), which is not the figure's precision. Give "
            "its confidence limits or its standard error, or the figure alone."
        )


def _spread(scanner: Scanner, figure: TypedFigure) -> TypedFigure:
    """Limits, a standard error, or one number that is not explained."""
    _refuse_other_spread(scanner)
    if scanner.take(_ERROR_LABEL):
        return figure._replace(standard_error=scanner.quantity())
    if scanner.take(_PLUS_OR_MINUS):
        return _plus_or_minus(scanner, figure)
    level, named = _level(scanner)
    bracketed = named and scanner.take(_OPEN)
    first = scanner.quantity()
    if not scanner.take(_TO_OR_COMMA):
        if named:
            raise scanner.refusal("needs two limits, as in 2.0 (95% CI 1.5 to 2.7).")
        return figure._replace(unexplained=first)
    limits = _pair(scanner, first)
    if bracketed:
        _close(scanner)
    return figure._replace(limits=limits, level=level)


def _plus_or_minus(scanner: Scanner, figure: TypedFigure) -> TypedFigure:
    """What follows ±, which may go on to say that it is a standard error."""
    margin = scanner.quantity()
    bracketed = scanner.take(_OPEN)
    _refuse_other_spread(scanner)
    if scanner.take(_ERROR_LABEL):
        if bracketed:
            _close(scanner)
        return figure._replace(standard_error=margin)
    if bracketed:
        raise plus_or_minus_refusal(scanner.typed)
    return figure._replace(unexplained=margin)


def plus_or_minus_refusal(typed: str) -> ValueError:
    return ValueError(
        f"{quoted(typed)} does not say whether ± is a standard error, a standard deviation or "
        "half an interval. Write it as 12.5 (SE 0.5), or as 12.5 (95% CI 11.5 to 13.5)."
    )


def has_plus_or_minus(typed: str) -> bool:
    return _PLUS_OR_MINUS.search(Scanner(typed).text) is not None


def _close(scanner: Scanner) -> None:
    if not scanner.take(_CLOSE):
        raise scanner.not_understood()


def _with_spread(scanner: Scanner, figure: TypedFigure) -> tuple[TypedFigure, Unit]:
    """The figure with whatever follows it, and any unit after its brackets."""
    if scanner.take(_OPEN):
        figure = _spread(scanner, figure)
        _close(scanner)
        return figure, scanner.unit()
    start = scanner.place
    scanner.take(_PAUSE)
    labels = (_LEVEL, _LIMITS_LABEL, _ERROR_LABEL, _OTHER_SPREAD, _PLUS_OR_MINUS)
    if any(scanner.sees(label) for label in labels):
        return _spread(scanner, figure), Unit()
    scanner.place = start
    return figure, Unit()


def _quantities(figure: TypedFigure) -> list[Quantity]:
    singles = (figure.value, figure.standard_error, figure.unexplained, figure.at_least)
    return [*filter(None, singles), *(figure.limits or ()), *(figure.span or ())]


def _sharing(figure: TypedFigure, unit: Unit) -> TypedFigure:
    """The figure with this unit on each of its numbers that has none."""

    def single(quantity: Quantity | None) -> Quantity | None:
        return quantity.sharing(unit) if quantity else None

    def both(pair: Pair | None) -> Pair | None:
        return (pair[0].sharing(unit), pair[1].sharing(unit)) if pair else None

    return figure._replace(
        value=single(figure.value),
        limits=both(figure.limits),
        standard_error=single(figure.standard_error),
        unexplained=single(figure.unexplained),
        span=both(figure.span),
        at_least=single(figure.at_least),
    )


def _in_doubt(figure: TypedFigure, unit: Unit) -> bool:
    """Whether a unit that one number shows might not be meant for the others."""
    if unit.is_years:  # which a bare length of time is in anyway
        return False
    value, error, ends = figure.value, figure.standard_error, figure.span or figure.limits
    value_is_bare = value is not None and value.is_bare
    if unit.is_odds:  # 1 in 80 (60 to 100)
        return True
    if value_is_bare and (error or figure.unexplained):  # 20 (SE 5%)
        return True
    if value_is_bare and unit.is_months:  # 2 (1 to 30 months)
        return True
    if value and error and error.is_bare and not unit.is_months:  # 70% (SE 0.02)
        return error.number < value.exact
    if ends and ends[1].is_bare and not ends[0].is_bare:  # 6 months to 10
        return unit.scale != "%"
    return False


def _common_unit(figure: TypedFigure, after_brackets: Unit) -> Unit:
    """The unit for the numbers that show none."""
    units = [quantity.unit for quantity in _quantities(figure)]
    shown = [unit for unit in units if unit.scale]
    if after_brackets.scale:
        common = after_brackets
    elif 0 < len(shown) < len(units):
        common = shown[0]._replace(period=after_brackets.period, currency=after_brackets.currency)
    else:
        return after_brackets
    differ = any((unit.scale, unit.divisor) != (common.scale, common.divisor) for unit in shown)
    if differ or (not after_brackets.scale and _in_doubt(figure, common)):
        raise ValueError(
            f"{quoted(figure.typed)} leaves a unit in doubt. Give each number its own."
        )
    return common


def _footnote(scanner: Scanner) -> str:
    mark = scanner.take(_FOOTNOTE)
    if not mark and not scanner.large:  # £2b is no footnote
        mark = scanner.take(_FOOTNOTE_LETTER)
    return mark


def _heading_unit(typed: str) -> Unit:
    """The unit of the key or the column that this text stands under."""
    if not isinstance(typed, HeadedText) or not typed.unit:
        return _NO_UNIT
    text = typed.unit
    scanner = Scanner(text)
    unit = scanner.unit()
    if scanner.rest:
        raise ValueError(f"the unit {quoted(text)} is not known. Write one such as % or per 1000.")
    return unit._replace(text=f" {text}")


def _figure(scanner: Scanner) -> tuple[TypedFigure, Unit]:
    if scanner.take(_AT_LEAST):
        return TypedFigure(scanner.typed, at_least=scanner.quantity()), Unit()
    label = scanner.take(_RATIO_LABEL)
    first = scanner.quantity()
    footnote = _footnote(scanner)
    figure = TypedFigure(scanner.typed, label=label, footnote=footnote)
    if scanner.take(_AND_OVER):
        return figure._replace(at_least=first), Unit()
    figure, unit = _with_spread(scanner, figure._replace(value=first))
    if len(_quantities(figure)) == 1 and scanner.take(_TO):
        figure = figure._replace(value=None, span=_pair(scanner, first))
    return figure._replace(footnote=footnote + _footnote(scanner)), unit


def _from_a_number(typed: object) -> TypedFigure:
    if isinstance(typed, bool) or not isinstance(typed, Real | Decimal):
        raise ValueError(f"{quoted(typed)} is not a number.")
    try:
        number = Decimal(repr(float(typed)))
    except OverflowError:
        number = Decimal("Infinity")
    text = f"{float(checked_size(number, typed)):.12g}"
    return TypedFigure(text, Quantity(number, text, text))


def read_figure(typed: object, mark: DecimalMark = None, *, large: bool = False) -> TypedFigure:
    """`mark` is the file's decimal mark, if known. `large` says that thousands are likely."""
    if not isinstance(typed, str):
        return _from_a_number(typed)
    heading_unit = _heading_unit(typed)
    if _PLAIN.fullmatch(typed) and not large and mark != "," and not heading_unit.text:
        return TypedFigure(typed, Quantity(Decimal(typed), typed, typed))
    scanner = Scanner(typed, mark, large=large)
    enclosed = scanner.take(_OPEN)
    figure, after_brackets = _figure(scanner)
    if enclosed:
        if len(_quantities(figure)) == 1:  # an accountant's minus sign, or a doubtful figure
            raise scanner.refusal("is not a number: it stands in brackets.")
        _close(scanner)
    scanner.finish()
    figure = _sharing(figure, _common_unit(figure, after_brackets))
    figure = _sharing(figure, heading_unit)
    _check_order(figure)
    return figure


def _check_order(figure: TypedFigure) -> None:
    ends = figure.span or figure.limits
    if not ends:
        return
    lower, upper = ends
    if lower.exact > upper.exact:
        raise ValueError(
            f"{quoted(figure.typed)} runs backwards. Write the lower figure first, and give each "
            "its unit."
        )
    if figure.value and not lower.exact <= figure.value.exact <= upper.exact:
        raise ValueError(
            f"the limits of {quoted(figure.typed)} exclude it. Check all three figures, and their "
            "units."
        )


def read_limits(typed: str, mark: DecimalMark = None) -> TypedFigure:
    """Two limits with no figure before them, such as `0.9-1.6%` or `95% CI 1.5 to 2.7`."""
    scanner = Scanner(typed, mark)
    enclosed = scanner.take(_OPEN)
    figure = _spread(scanner, TypedFigure(scanner.typed))
    if enclosed:
        _close(scanner)
        figure = _sharing(figure, scanner.unit())
    scanner.finish()
    if not figure.limits:
        raise scanner.refusal("is not two limits. Write them as in `ci: [0.008, 0.016]`.")
    return _sharing(figure, _heading_unit(typed))


def _parted_at_tight_commas(typed: str) -> str:
    """`61,65,70` with a space after each comma. Refused if `52,50` could be 52.5."""
    text = typed.strip("[] ")
    items = _BETWEEN_ITEMS.split(text)
    tight = [item for item in items if _TIGHT_COMMA.search(item)]
    might_be_one_age = [item for item in tight if item.count(",") == 1 and "." not in item]
    if might_be_one_age:
        looks_like_a_fraction = any(item.endswith((",25", ",50", ",75")) for item in tight)
        if looks_like_a_fraction or ";" in text or len(might_be_one_age) == len(items):
            item = might_be_one_age[0]
            raise ValueError(
                f"{quoted(typed)} has a comma that could make one age or two. For two, put a "
                f"space after it, as in {item.replace(',', ', ')}. For one, write "
                f"{item.replace(',', '.')}."
            )
    return _TIGHT_COMMA.sub(", ", text)


def read_list(typed: str, mark: DecimalMark = None) -> list[Quantity]:
    """Several ages, such as `61, 65 and 70`."""
    scanner = Scanner(_parted_at_tight_commas(typed), mark, longest=_LONGEST_LIST)
    quantities = [scanner.quantity()]
    while scanner.take(_LIST_SEPARATOR):
        quantities.append(scanner.quantity())
    scanner.finish()
    return [quantity.sharing(_heading_unit(typed)) for quantity in quantities]
