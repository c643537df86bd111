"""Which of a study's columns holds what, and the unit of its times."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lecalc.errors import refusal
from lecalc.mortality.life_table import Floats
from lecalc.reading.dates import DateOrder
from lecalc.reading.names import Choices, is_sex_heading, normal_name
from lecalc.reading.records import Records
from lecalc.study.ages import DAYS_IN_A_YEAR
from lecalc.study.columns import Columns

TIME_UNITS = Choices(
    {"years": "year y", "months": "month m", "weeks": "week w", "days": "day d", "age": "ages"}
)
TIME_SCALES = Choices({"follow_up": "followup", "age": "ages"})
_IN_A_YEAR = {
    "years": 1,
    "age": 1,
    "months": 12,
    "weeks": DAYS_IN_A_YEAR / 7,
    "days": DAYS_IN_A_YEAR,
}


@dataclass(frozen=True)
class Layout:
    """Which column holds what."""

    time: str
    event: str
    entry: str | None = None
    start: str | None = None
    age: str | None = None
    sex: str | None = None
    covariates: Sequence[str] = ()
    categorical: Sequence[str] = ()
    time_unit: str | None = None
    died: Sequence[str] = ()
    sheet: str | None = None
    date_order: DateOrder = None
    time_scale: str = "follow_up"
    male: str | None = None  # the sex column's codes
    female: str | None = None

    @property
    def times_are_ages(self) -> bool:
        from_birth = self.entry and re.search("birth|born|dob", (self.start or "").lower())
        return self.time_unit == "age" or bool(from_birth)


def read_times(columns: Columns, layout: Layout) -> tuple[Floats, Floats, Floats | None, str]:
    """Entry and exit in years, the day of time zero if there are dates, and the unit read."""
    if columns.holds_dates(layout.time):
        start = layout.start or layout.entry
        if start is None:
            message = (
                "this column holds dates. Name the date on which follow-up starts with --start."
            )
            raise refusal(message, columns.file, key=layout.time)
        zero, end = (columns.days(name, layout.date_order) for name in (start, layout.time))
        joined = columns.days(layout.entry, layout.date_order) if layout.entry else zero
        columns.require(end >= zero, layout.time, "is before the start of follow-up.")
        return (
            np.maximum(joined - zero, 0) / DAYS_IN_A_YEAR,
            (end - zero) / DAYS_IN_A_YEAR,
            zero,
            "dates",
        )
    if layout.start:
        raise refusal(
            "--start needs dates under --time. For a late entry, use --entry.", columns.file
        )
    unit = layout.time_unit or "years"
    named = re.search(r"month|mth|day|week|wk|(?<![a-z])mos?\b", layout.time.lower())
    if named and layout.time_unit is None:
        message = f"the heading says '{named[0]}', and the default unit is years. Give --time-unit."
        raise refusal(message, columns.file, key=layout.time)
    times = {
        name: columns.numbers(name, large=unit == "days")
        for name in filter(None, (layout.entry, layout.time))
    }
    for name, values in times.items():
        columns.require(values >= 0, name, "is a negative time.")
    end = times[layout.time] / _IN_A_YEAR[unit]
    return times[layout.entry] / _IN_A_YEAR[unit] if layout.entry else end * 0, end, None, unit


def with_usual_columns(layout: Layout, records: Records, need_sex: bool) -> Layout:
    times = {normal_name(name) for name in (layout.time, layout.entry or "")}
    age = next((one for one in records.headings if normal_name(one) == "age"), None)
    if layout.times_are_ages or "age" in times:
        age = None
    sex = layout.sex or min(filter(is_sex_heading, records.headings), key=len, default=None)
    coded = layout.male or layout.female
    if coded and not sex:
        raise refusal("--male and --female need a column. Name it with --sex.", records.name)
    return replace(layout, age=layout.age or age, sex=sex if need_sex or coded else None)
