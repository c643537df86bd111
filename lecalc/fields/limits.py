"""A figure's limits, whether they were typed with it or under keys of their own."""

import re
from typing import Any

from pydantic import BeforeValidator

from lecalc.fields import parse_level
from lecalc.fields.base import Reader, Unreadable
from lecalc.reading.figures import (
    TypedFigure,
    has_plus_or_minus,
    plus_or_minus_refusal,
    read_figure,
    read_limits,
)
from lecalc.reading.quantities import Quantity
from lecalc.reading.text import quoted

Keys = dict[str, Any]

_PER_HUNDRED_BY_CUSTOM = re.compile("smr|mortality ratio", re.IGNORECASE)
_HIGHEST_PLAIN_SMR = 20


def check_parts(figure: TypedFigure, *, is_ratio: bool) -> None:
    """Refuse what can be read, but not used for this sort of figure."""
    typed = quoted(figure.typed)
    if figure.label and not is_ratio:
        raise ValueError(f"{typed} is labelled as a ratio. Enter it as a relative risk.")
    value = figure.value
    is_an_smr = _PER_HUNDRED_BY_CUSTOM.search(figure.label)
    if is_an_smr and value and value.is_bare and value.value > _HIGHEST_PLAIN_SMR:
        raise ValueError(
            f"{typed} could be on the scale where 100 is normal. If it is, write % after each "
            f"number. For {value.value:g} times the normal rate, leave out the label."
        )
    if figure.at_least:
        raise ValueError(f"{typed} has no upper end. Give one figure.")
    if figure.unexplained and has_plus_or_minus(figure.typed):
        raise plus_or_minus_refusal(figure.typed)
    if figure.unexplained:
        raise ValueError(
            f"{typed} needs two limits in its brackets, as in 1.2% (0.9-1.6%). A standard error "
            "is written as in 12.5 (SE 0.5)."
        )
    if is_ratio and figure.value and figure.limits:
        signs = {part.has_plus for part in (figure.value, *figure.limits)}
        if len(signs) > 1:
            raise ValueError(f"{typed} has a plus sign on some numbers only. Write all alike.")


def _add(keys: Keys, key: str, value: Any, typed: str) -> None:
    if keys.get(key) is not None:
        raise ValueError(
            f"{quoted(typed)} already gives `{key}`, so that is given twice. Keep one."
        )
    keys[key] = value


def _add_level(keys: Keys, figure: TypedFigure, reader: Reader) -> None:
    if figure.level is None:
        return
    stated = keys.get("confidence")
    try:
        if stated is not None and parse_level(stated, reader) == figure.level.value:
            return
    except ValueError:
        return  # its own field says what is wrong with it
    _add(keys, "confidence", figure.level, figure.typed)


def _midpoint(lower: Quantity, upper: Quantity) -> Quantity:
    """In the ends' own unit, so that `30 to 35` is as much a percentage as `30` is."""
    number = (lower.exact + upper.exact) / 2 * upper.unit.divisor
    return upper._replace(number=number, text=f"{float(number):.10g}", borrowed=upper.unit.text)


def _parts(given: Keys, key: str, reader: Reader, is_ratio: bool, may_be_range: bool) -> Keys:
    figure = reader.figure(given[key])
    check_parts(figure, is_ratio=is_ratio)
    if figure.span and not may_be_range:
        raise ValueError(
            f"{quoted(figure.typed)} is a range, and one figure is needed here. Its limits may "
            "follow it, as in 2.0 (1.5 to 2.7)."
        )
    if figure.span:
        if given.get("ci") or given.get("se"):
            raise ValueError("a range is its own limits. Leave out `ci` and `se`.")
        return given | {key: _midpoint(*figure.span), "ci": figure.span, "opinion": True}
    keys = given | {key: figure.value}
    if figure.limits:
        _add(keys, "ci", figure.limits, figure.typed)
        _add_level(keys, figure, reader)
    if figure.standard_error:
        _add(keys, "se", figure.standard_error, figure.typed)
    return keys


def with_typed_parts(
    given: Keys, key: str, reader: Reader, *, is_ratio: bool = False, may_be_range: bool = False
) -> Keys:
    """The keys, with what was typed under `key` put in `ci`, `se`, `confidence` and `opinion`."""
    if not isinstance(given.get(key), str):
        return given
    try:
        return _parts(given, key, reader, is_ratio, may_be_range)
    except ValueError as error:
        return given | {key: Unreadable(error)}


def _check_alike(limits: Any, reader: Reader) -> None:
    try:
        lower, upper = (
            limit if isinstance(limit, Quantity) else read_figure(limit, reader.mark).alone()
            for limit in limits
        )
    except ValueError:
        return  # the limit's own field says what is wrong, and where
    lower_is_scaled, upper_is_scaled = (end.unit.scale in ("%", "per") for end in (lower, upper))
    if lower_is_scaled != upper_is_scaled and lower.number:
        raise ValueError("one limit has a unit and the other has none. Write both the same way.")
    if lower.has_plus != upper.has_plus:
        raise ValueError("one limit has a plus sign and the other has none. Write both alike.")


def _as_a_pair(given: Keys, reader: Reader) -> Keys:
    keys, limits = dict(given), given["ci"]
    if isinstance(limits, str):
        figure = read_limits(limits, reader.mark)
        _add_level(keys, figure, reader)
        limits = figure.limits
    elif isinstance(limits, dict) and set(limits) == {"lower", "upper"}:
        limits = [limits["lower"], limits["upper"]]
    is_pair = isinstance(limits, list | tuple) and len(limits) == 2
    if not is_pair or any(limit is None for limit in limits):
        raise ValueError("two limits are needed, as in `ci: [0.008, 0.016]`.")
    _check_alike(limits, reader)
    return keys | {"ci": limits}


def with_two_limits(given: Keys, reader: Reader) -> Keys:
    """The keys, with `ci` as a pair however it was written."""
    if given.get("ci") is None:
        return given
    try:
        return _as_a_pair(given, reader)
    except ValueError as error:
        return given | {"ci": Unreadable(error)}


def _bare(typed: Any, reader: Reader) -> Quantity | None:
    """The number, if it can be read and shows no unit."""
    try:
        quantity = typed if isinstance(typed, Quantity) else read_figure(typed, reader.mark).alone()
    except ValueError:
        return None  # its own field says what is wrong with it
    return quantity if quantity.is_bare else None


def _unit_in_doubt(value: Quantity, what: str) -> Unreadable:
    message = f"{value.quoted} has a unit, and its {what} could be meant with it or without. "
    return Unreadable(ValueError(message + "Write the unit there too."))


def with_units_beyond_doubt(given: Keys, key: str, reader: Reader) -> Keys:
    """Bare limits, or a bare standard error, under their own keys do not take the value's unit.

    They are marked as unreadable if they would make sense both with it and without it.
    """
    value = given.get(key)
    if not isinstance(value, Quantity) or value.unit.divisor == 1:
        return given
    keys = dict(given)
    if isinstance(given.get("ci"), list | tuple):
        lower, upper = (_bare(limit, reader) for limit in given["ci"])
        readings = value.exact, value.number
        if lower and upper and all(lower.number <= number <= upper.number for number in readings):
            keys["ci"] = _unit_in_doubt(value, "limits")
    if value.unit.is_months and given.get("se") is not None and _bare(given["se"], reader):
        keys["se"] = _unit_in_doubt(value, "standard error")
    return keys


def _readable(limits: Any) -> Any:
    if isinstance(limits, Unreadable):
        raise limits.error
    return limits


TwoLimits = BeforeValidator(_readable)


def _shown(typed: Any) -> str:
    return quoted(typed.text + typed.borrowed if isinstance(typed, Quantity) else typed)


def check_uncertainty(
    value: float, ci: tuple[float, float] | None, se: float | None, keys: Keys, key: str
) -> None:
    """The numbers have been read from `keys`, which a message quotes. The value is under `key`."""
    if ci and se is not None:
        raise ValueError("both `ci` and `se` are given. Keep one.")
    if ci and not ci[0] <= value <= ci[1]:
        lower, upper = map(_shown, keys["ci"])
        raise ValueError(
            f"the limits {lower} to {upper} exclude the value {_shown(keys[key])}. Write the "
            "lower limit first. If the value has a unit, such as %, write the same unit on each."
        )
    if se is not None and se >= value:
        raise ValueError(
            f"the standard error {_shown(keys['se'])} is not smaller than the value "
            f"{_shown(keys[key])}. If the value has a unit, such as %, write the same unit on it."
        )
