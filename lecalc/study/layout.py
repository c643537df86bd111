"""Which of a study's columns holds what, and the unit of its times."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from lecalc.errors import refusal
from lecalc.reading.dates import DateOrder
from lecalc.reading.names import Choices, is_sex_heading, normal_name
from lecalc.reading.records import Records

TIME_UNITS = Choices(
    {"years": "year y", "months": "month m", "weeks": "week w", "days": "day d", "age": "ages"}
)
TIME_SCALES = Choices({"follow_up": "followup", "age": "ages"})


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
        if self.time_unit == "age":
            return True
        if self.entry and self.start:  # dates that are counted from birth
            return bool(re.search("birth|born|dob", self.start.lower()))
        return False

    @property
    def on_age_scale(self) -> bool:
        return self.time_scale == "age"


def _usual_age_column(layout: Layout, records: Records) -> str | None:
    """The one headed `age`, unless the times give the ages."""
    time_columns = {normal_name(layout.time), normal_name(layout.entry or "")}
    if layout.times_are_ages or "age" in time_columns:
        return None
    return next((heading for heading in records.headings if normal_name(heading) == "age"), None)


def with_usual_columns(layout: Layout, records: Records, need_sex: bool) -> Layout:
    """With the columns of age and sex that the user did not name, if their headings say."""
    age = layout.age or _usual_age_column(layout, records)
    sex = layout.sex or min(filter(is_sex_heading, records.headings), key=len, default=None)
    coded = layout.male or layout.female
    if coded and not sex:
        raise refusal("--male and --female need a column. Name it with --sex.", records.name)
    if not need_sex and not coded:
        sex = None
    return replace(layout, age=age, sex=sex)
