"""A study table of survival, or of figures by band of age, as a schedule's bands."""

from lecalc import words
from lecalc.evidence.bands import ScheduleBand, band_rates
from lecalc.evidence.base import Subject
from lecalc.evidence.findings import Ranged
from lecalc.evidence.study_groups import StudyGroups, StudyRow
from lecalc.mortality.life_table import LAST_AGE

_LONE_OPEN_BAND = 10  # years


def _band(from_age: float, to_age: float, key: str, figure: Ranged) -> ScheduleBand:
    limits = (figure.low, figure.high) if figure.source else None
    band = ScheduleBand.model_construct(from_age=int(from_age), to_age=int(to_age), ci=limits)
    return band.model_copy(update={key: figure.value})


def _from_survival(rows: list[StudyRow], from_age: int, level: float) -> list[ScheduleBand]:
    """Each stretch between two points of the curve, as its mean death rate."""
    points: list[ScheduleBand] = []
    start = from_age
    for row in rows:
        if row.age is not None and row.age > start:
            points.append(_band(start, row.age, "cumulative_survival", row.figure))
            start = int(row.age)
    return [
        _band(point.from_age, point.to_age, "rate", rates)
        for point, rates in zip(points, band_rates(points, level), strict=True)
    ]


def _from_bands(rows: list[StudyRow], key: str) -> list[ScheduleBand]:
    """An open band is taken to be as wide as the one before."""
    bands: list[ScheduleBand] = []
    for row in rows:
        start, end = int(row.age or 0), row.to_age or 0
        if row.is_open:
            width = start - bands[-1].from_age if bands else _LONE_OPEN_BAND
            end = min(start + width, LAST_AGE)
        bands.append(_band(start, end, key, row.figure))
    return bands


def bands_from(tabled: StudyGroups, case: Subject, to_age: int | None) -> tuple[ScheduleBand, ...]:
    """From the person's own band up to `to_age`, which may cut one short. Raises ValueError."""
    study, level = tabled.study, case.inputs.confidence
    rows = tabled.rows(case.sex, level)
    if study.measure == "survival":
        bands = _from_survival(rows, study.from_age or 0, level)
    else:
        bands = _from_bands(rows, "rate" if study.measure == "mortality_rate" else study.measure)
    if not bands:
        raise ValueError(f"{study.id} has no figure for these groups after its first age.")
    first, last = bands[0].from_age, bands[-1].to_age
    covers = f"{study.id} covers these people from age {first} up to {last}"
    if rows[-1].is_open:
        covers += f" (lecalc's end for its open band from {rows[-1].age:g})"
    if to_age is not None and not case.age < to_age <= last:
        raise ValueError(f"{covers}. Write a `to_age` after the person's age, and up to {last}.")
    if not first <= case.age < last:
        age_now = words.plain(case.age, 2)
        raise ValueError(f"{covers}, and the person is {age_now}. Use evidence for that age.")
    end = last if to_age is None else to_age
    kept = [band for band in bands if band.to_age > case.age and band.from_age < end]
    return tuple(band.model_copy(update={"to_age": min(band.to_age, end)}) for band in kept)
