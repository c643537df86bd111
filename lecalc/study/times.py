"""When each subject entered and left a study, from dates or from lengths of time."""

import re
from typing import NamedTuple

import numpy as np

from lecalc.errors import refusal
from lecalc.mortality.life_table import LAST_AGE, Floats
from lecalc.study.ages import DAYS_IN_A_YEAR
from lecalc.study.columns import Columns
from lecalc.study.layout import Layout

_IN_A_YEAR = {
    "years": 1,
    "age": 1,
    "months": 12,
    "weeks": DAYS_IN_A_YEAR / 7,
    "days": DAYS_IN_A_YEAR,
}
_SHORTER_UNIT = re.compile(r"month|mth|day|week|wk|(?<![a-z])mos?\b")


class FollowUp(NamedTuple):
    """Entry and exit are in years from each subject's time zero."""

    entry: Floats
    exit: Floats
    unit: str  # the file's
    zero_day: Floats | None = None  # if the file has dates


def _from_dates(columns: Columns, layout: Layout) -> FollowUp:
    start = layout.start or layout.entry
    if start is None:
        message = "this column holds dates. Name the date on which follow-up starts with --start."
        raise refusal(message, columns.file, key=layout.time)
    zero_day = columns.days(start, layout.date_order)
    exit_day = columns.days(layout.time, layout.date_order)
    entry_day = columns.days(layout.entry, layout.date_order) if layout.entry else zero_day
    columns.require(exit_day >= zero_day, layout.time, "is before the start of follow-up.")
    return FollowUp(
        entry=np.maximum(entry_day - zero_day, 0) / DAYS_IN_A_YEAR,
        exit=(exit_day - zero_day) / DAYS_IN_A_YEAR,
        unit="dates",
        zero_day=zero_day,
    )


def _from_lengths(columns: Columns, layout: Layout) -> FollowUp:
    if layout.start:
        message = "--start needs dates under --time. For a late entry, use --entry."
        raise refusal(message, columns.file)
    named = _SHORTER_UNIT.search(layout.time.lower())
    if named and layout.time_unit is None:
        message = f"the heading says '{named[0]}', and the default unit is years. Give --time-unit."
        raise refusal(message, columns.file, key=layout.time)
    unit = layout.time_unit or "years"
    names = [name for name in (layout.entry, layout.time) if name]
    times = {name: columns.numbers(name, large=unit == "days") for name in names}
    for name, values in times.items():
        columns.require(values >= 0, name, "is a negative time.")
    exits = times[layout.time]
    entries = times[layout.entry] if layout.entry else np.zeros_like(exits)
    return FollowUp(entries / _IN_A_YEAR[unit], exits / _IN_A_YEAR[unit], unit)


def read_times(columns: Columns, layout: Layout) -> FollowUp:
    if columns.holds_dates(layout.time):
        times = _from_dates(columns, layout)
    else:
        times = _from_lengths(columns, layout)
    longest = times.exit.max()
    if longest > LAST_AGE:
        message = f"{longest:g} years of follow-up is not possible. Give --time-unit, such as days."
        raise refusal(message, columns.file, columns.lines[int(times.exit.argmax())], layout.time)
    if layout.entry:
        message = "is after the end of this subject's follow-up."
        columns.require(times.entry <= times.exit, layout.entry, message)
    return times
