"""The subjects' ages at time zero."""

import numpy as np
from numpy.typing import NDArray

from lecalc.errors import InputError, Problem
from lecalc.mortality.life_table import LAST_AGE, Floats
from lecalc.reading.dates import DateOrder
from lecalc.study.columns import Columns

DAYS_IN_A_YEAR = 365.25
# Centred ages, or ages in months, are mostly impossible. Fewer than this share are slips.
_SLIPS = 0.1


def _possible(ages: Floats) -> NDArray[np.bool_]:
    return np.asarray((ages >= 0) & (ages <= LAST_AGE))


def read_ages(columns: Columns, name: str, zero: Floats | None, order: DateOrder) -> Floats | None:
    """NaN where the age is blank. With `zero`, the day of time zero, it may be a date of birth."""
    columns, filled = columns.known(name)
    if not filled.any():
        return None
    if zero is not None and columns.holds_dates(name):
        ages = (zero[filled] - columns.days(name, order)) / DAYS_IN_A_YEAR
    else:
        ages = columns.numbers(name)
    columns.require(_possible(ages), name, f"gives no age from 0 to {LAST_AGE}.")
    with_blanks = np.full(len(filled), np.nan)
    with_blanks[filled] = ages
    return with_blanks


def _has_slips(columns: Columns, name: str) -> bool:
    try:
        impossible = ~_possible(columns.numbers(name))
    except InputError:
        return False
    return bool(impossible.mean() < _SLIPS)


def ages_if_any(
    columns: Columns, name: str, zero: Floats | None, order: DateOrder, *, in_model: bool
) -> tuple[Floats | None, Problem | None]:
    """The ages in a column that is only headed `age`, or else why it is taken to hold none.

    An age of 999 among real ones would spoil a model that uses them, so that is still refused.
    """
    try:
        return read_ages(columns, name, zero, order), None
    except InputError as error:
        if in_model and _has_slips(columns, name):
            raise
        return None, error.problems[0]
