"""Reading a sheet with a row a subject."""

import hashlib
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lecalc.errors import Problem, refusal
from lecalc.mortality.life_table import LAST_AGE, Floats
from lecalc.reading import limits
from lecalc.reading.names import normal_name
from lecalc.reading.records import parse_records
from lecalc.reading.text import read_bytes
from lecalc.study.ages import ages_if_any, read_ages
from lecalc.study.columns import Columns
from lecalc.study.covariates import Covariate
from lecalc.study.events import read_deaths
from lecalc.study.layout import Layout, read_times, with_usual_columns
from lecalc.study.sexes import read_sexes

_OLDEST = 120


@dataclass(frozen=True, eq=False)
class Subjects:
    """Times are years since the start of follow-up or, on the scale of age, since birth.

    A subject is at risk after `entry`.
    """

    file: str
    fingerprint: str
    entry: Floats
    exit: Floats
    died: NDArray[np.bool_]
    age: Floats | None  # at time zero; NaN if not known
    female: NDArray[np.bool_] | None
    covariates: tuple[Covariate, ...]
    age_column: str | None
    time_unit: str
    dropped: int
    missing: dict[str, int]
    never_at_risk: int
    time_scale: str = "follow_up"
    times_are_ages: bool = False  # in the file, whatever the scale
    ages_assumed: bool = False  # nothing but the scale said that they are
    age_problem: Problem | None = None  # why a column headed `age` was not used
    sex_column: str | None = None

    @property
    def on_age_scale(self) -> bool:
        return self.time_scale == "age"


def _check_age_scale(columns: Columns, layout: Layout, entry: Floats, ages: Floats | None) -> None:
    """The times are not said to be ages. They may be taken so only if nothing else gives one."""
    if ages is None and (not entry.all() or columns.holds_dates(layout.time)):
        raise refusal(
            "--time-scale age needs each subject's age. Name the column with --age, or give "
            "--time-unit age if --entry and --time are ages.",
            columns.file,
        )
    if ages is not None and entry.any() and (np.abs(ages - entry) < 1).all():
        message = f"this agrees with {layout.age}. If the times are ages, give --time-unit age."
        raise refusal(message, columns.file, key=layout.entry)


def _check_deaths(
    columns: Columns, layout: Layout, died: NDArray[np.bool_], keep: NDArray[np.bool_], end: Floats
) -> None:
    if died.all() and {layout.event, layout.time} & set(columns.missing):
        raise refusal(
            "everyone with a value here died, so the blanks may be the survivors. Give each "
            "survivor the end of their follow-up and a status, or name the value that means died "
            "with --died.",
            columns.file,
            key=layout.event if layout.event in columns.missing else layout.time,
        )
    if not died[keep].any() or not end.any():
        cause = "nobody died" if end.any() else "there is no follow-up"
        raise refusal(
            f"{cause}, so no death rate can be estimated.", columns.file, key=layout.event
        )


def _female(columns: Columns, layout: Layout) -> NDArray[np.bool_] | None:
    """Also puts words in place of the sexes' codes, for when sex is a covariate."""
    if not layout.sex:
        return None
    sexes = read_sexes(columns, layout.sex, layout.male, layout.female)
    for name in columns.cells:
        if normal_name(name) == normal_name(layout.sex):
            columns.cells[name] = sexes
    return np.asarray(np.array(sexes) == "female")


def read_subjects(
    path: Path, layout: Layout, *, need_sex: bool = False, need_age: bool = False
) -> Subjects:
    data = read_bytes(path, limits.SHEET_BYTES)
    names = {normal_name(name) for name in (layout.time, layout.event, *layout.covariates)}
    records = parse_records(data, str(path), lambda h: normal_name(h) in names, layout.sheet)
    on_age_scale = layout.time_scale == "age"
    need_age = need_age or on_age_scale or bool(layout.age)
    layout = with_usual_columns(layout, records, need_sex)
    covariates = list(dict.fromkeys([*layout.covariates, *layout.categorical]))
    roles = ("time", "event", "entry", "start", "age", "sex")
    wanted = {name: f"--{role}" for role in roles if (name := getattr(layout, role))}
    # With --died, a blank event is one more value that does not mean died.
    optional = {layout.event} if layout.died else set()
    if layout.age and (layout.times_are_ages or not on_age_scale):
        optional.add(layout.age)
    optional -= set(covariates)
    columns = Columns.read(records, dict.fromkeys(covariates, "--covariate") | wanted, optional)

    entry, end, zero, unit = read_times(columns, layout)
    if end.max() > LAST_AGE:
        message = (
            f"{end.max():g} years of follow-up is not possible. Give --time-unit, such as days."
        )
        raise refusal(message, columns.file, columns.lines[int(end.argmax())], layout.time)
    if layout.entry:
        columns.require(entry <= end, layout.entry, "is after the end of this subject's follow-up.")
    died, ages, age_problem = read_deaths(columns, layout.event, layout.died), None, None
    if layout.age and need_age:
        ages = read_ages(columns, layout.age, zero, layout.date_order)
    elif layout.age:
        in_model = "age" in map(normal_name, covariates)
        ages, age_problem = ages_if_any(
            columns, layout.age, zero, layout.date_order, in_model=in_model
        )
    if layout.times_are_ages and not layout.entry:
        raise refusal("--time-unit age needs --entry, the age at which follow-up starts.")
    if on_age_scale and not layout.times_are_ages:
        _check_age_scale(columns, layout, entry, ages)
    assumed = on_age_scale and not layout.times_are_ages and ages is None
    if layout.times_are_ages or assumed:
        ages, entry, end = entry, entry * 0, end - entry
    if ages is not None:
        cause = f"takes the subject past age {_OLDEST}. Check --time-unit and --age."
        columns.require(~(ages + end > _OLDEST), layout.time, cause)
        if on_age_scale:  # rounded, so that 60.1 + 2.2 ties with 62.3
            ages, entry, end = ages * 0, (ages + entry).round(9), (ages + end).round(9)
    keep = (entry < end) | (entry == 0)
    _check_deaths(columns, layout, died, keep, end)
    female = _female(columns, layout)
    read = [Covariate.read(columns, name, name in layout.categorical) for name in covariates]
    return Subjects(
        file=path.name,
        fingerprint=hashlib.sha256(data).hexdigest(),
        entry=entry[keep],
        exit=end[keep],
        died=died[keep],
        age=None if ages is None else ages[keep],
        female=female[keep] if need_sex and female is not None else None,
        covariates=tuple(replace(one, values=one.values[keep]) for one in read),
        age_column=None if age_problem else layout.age,
        time_unit=unit,
        dropped=columns.dropped,
        missing=columns.missing,
        never_at_risk=int((~keep).sum()),
        time_scale=layout.time_scale,
        times_are_ages=layout.times_are_ages or assumed,
        ages_assumed=assumed,
        age_problem=age_problem,
        sex_column=layout.sex,
    )
