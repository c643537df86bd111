"""One cell of a study's table as a figure with its limits, or as ages. Raises ValueError."""

import re

from lecalc import fields
from lecalc.fields.limits import check_parts
from lecalc.mortality.life_table import LAST_AGE
from lecalc.mortality.limits import at_level, log_limits
from lecalc.reading.figures import TypedFigure, has_plus_or_minus, read_figure
from lecalc.reading.headings import with_unit
from lecalc.reading.numbers import RATE, SHARE, TIME, in_units
from lecalc.reading.quantities import Quantity
from lecalc.reading.text import quoted
from lecalc.study_tables.table import StudyTable

Limits = tuple[float, float] | None

OPEN_END = LAST_AGE + 1  # the `to_age` of a band such as 70+
# For each measure: its kind of value, and the units that its standard error may have.
_MEASURES = {
    "life_expectancy": (fields.Years, TIME),
    "percent_of_normal": (fields.ShareOfNormal, SHARE),
    "relative_risk": (fields.RiskRatio, SHARE),
    "excess_death_rate": (fields.Rate, RATE),
    "mortality_rate": (fields.Rate, RATE),
    "survival": (fields.Share, SHARE),
}


def _as(kind: object, typed: object) -> float:
    number: float = fields.parser(kind)(typed, fields.Reader())
    return number


def years(text: str) -> float:
    return _as(fields.Years, text)


def whole_age(typed: object) -> int:
    return int(_as(fields.WholeAge, typed))


def ages(text: str) -> tuple[float, int | None]:
    """One age, or a band's first age and its `to_age`. `30-39` stops short of 40."""
    open_from = read_figure(text).at_least
    if open_from:
        return whole_age(open_from), OPEN_END
    age = _as(fields.AgeOrRange, text)
    span = fields.span_of(age)
    if span:
        return span
    return (int(age) if age.is_integer() else age), None


def _could_be_two_limits(figure: TypedFigure) -> bool:
    """As in `12 (9,16)`."""
    assert figure.value and figure.unexplained
    found = re.match("([1-9][0-9]*),([0-9]+)", figure.unexplained.text)
    if not found or "," in figure.value.text:
        return False
    return int(found[1]) < figure.value.number < int(found[2])


def _with_bare_number_explained(figure: TypedFigure, study: StudyTable) -> TypedFigure:
    """The file's `brackets: se` says what one number in brackets, or after ±, is."""
    if not figure.unexplained:
        return figure
    if _could_be_two_limits(figure):
        raise ValueError(
            f"in {quoted(figure.typed)}, the comma could part two limits. If it does, write `to` "
            "in its place. If it is a decimal mark, write a point."
        )
    if study.brackets == "se":
        return figure._replace(standard_error=figure.unexplained, unexplained=None)
    if has_plus_or_minus(figure.typed):
        raise ValueError(
            f"{quoted(figure.typed)} does not say what ± is. If it is a standard error, add "
            "`brackets: se` to the file. Otherwise write limits, as in 55 (53-57), or leave it out."
        )
    raise ValueError(
        f"{quoted(figure.typed)} needs two limits, as in 55 (53-57). If one number in brackets is "
        "a standard error, add `brackets: se` to the file."
    )


def _limits_from_error(value: float, typed: Quantity, study: StudyTable) -> tuple[float, float]:
    _, units = _MEASURES[study.measure]
    error = in_units(typed, units).value
    if study.measure == "percent_of_normal" and not typed.unit.scale:
        error /= 100  # as its figure is
    if error < 0 or value == 0:
        raise ValueError(f"{typed.quoted} cannot be this figure's standard error.")
    return log_limits(value, error / value, study.confidence)


def _limits(figure: TypedFigure, value: float, ends: list[object], study: StudyTable) -> Limits:
    kind, _ = _MEASURES[study.measure]
    if len(ends) != 2:
        raise ValueError(f"{quoted(figure.typed)} needs two limits, a lower and an upper.")
    level = _as(fields.Level, figure.level) if figure.level else study.confidence
    low, high = (at_level(value, _as(kind, end), level, study.confidence) for end in ends)
    if not low <= value <= high:
        raise ValueError(
            f"the limits of {quoted(figure.typed)} exclude it. Check all three figures."
        )
    return low, high


def figure_with_limits(
    text: str, unit: str, limits_beside: list[str], study: StudyTable
) -> tuple[float, Limits]:
    """`unit` is the column's or the file's. `limits_beside` are from columns of their own."""
    figure = _with_bare_number_explained(read_figure(with_unit(text, unit)), study)
    check_parts(figure, is_ratio=study.measure == "relative_risk")
    if figure.value is None:
        raise ValueError(
            f"{quoted(text)} is a range, and one figure is needed here. Its limits may follow it, "
            "as in 55 (53-57)."
        )
    kind, _ = _MEASURES[study.measure]
    value = _as(kind, figure.value)
    if limits_beside and (figure.limits or figure.standard_error):
        raise ValueError(f"{quoted(text)} has limits both in its cell and beside it. Keep one.")
    if figure.standard_error:
        return value, _limits_from_error(value, figure.standard_error, study)
    if figure.limits:
        return value, _limits(figure, value, list(figure.limits), study)
    if limits_beside:
        return value, _limits(figure, value, [with_unit(end, unit) for end in limits_beside], study)
    return value, None
