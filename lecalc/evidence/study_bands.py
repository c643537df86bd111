"""A study table of survival, or of figures by band of age, as a schedule's bands."""

from lecalc import words
from lecalc.evidence.bands import ScheduleBand, band_figures
from lecalc.evidence.base import Subject
from lecalc.evidence.findings import Ranged
from lecalc.evidence.study_groups import StudyGroups, StudyRow


def band_of(from_age: float, to_age: float, key: str, figure: Ranged) -> ScheduleBand:
    limits = (figure.low, figure.high) if figure.source else None
    band = ScheduleBand.model_construct(from_age=int(from_age), to_age=int(to_age), ci=limits)
    return band.model_copy(update={key: figure.value})


def _from_survival(rows: list[StudyRow], from_age: int, level: float) -> list[ScheduleBand]:
    """Each stretch between two points of the curve, as its mean death rate."""
    points: list[ScheduleBand] = []
    start = from_age
    for row in rows:
        if row.age is not None and row.age > start:
            points.append(band_of(start, row.age, "cumulative_survival", row.figure))
            start = int(row.age)
    return [
        band_of(point.from_age, point.to_age, "rate", rates)
        for point, rates in zip(points, band_figures(points, level), strict=True)
    ]


def _every_band(tabled: StudyGroups, case: Subject) -> list[ScheduleBand]:
    """Every band that the person's groups have. Raises ValueError if there is none."""
    study, level = tabled.study, case.inputs.confidence
    rows = tabled.rows(case.sex, level)
    if study.measure == "survival":
        bands = _from_survival(rows, study.from_age or 0, level)
    else:
        key = "rate" if study.measure == "mortality_rate" else study.measure
        bands = [band_of(row.age or 0, row.to_age or 0, key, row.figure) for row in rows]
    if not bands:
        raise ValueError(f"{study.id} has no figure for these groups after its first age.")
    return bands


def bands_from(
    tabled: StudyGroups, case: Subject, to_age: int | None, *, runs_on: bool
) -> tuple[ScheduleBand, ...]:
    """From the person's own band up to `to_age`, which may cut one short. Raises ValueError.

    If the schedule `runs_on` for life, someone past an open band starts later on its curve.
    """
    bands, last_row = _every_band(tabled, case), tabled.rows(case.sex, case.inputs.confidence)[-1]
    first, last = bands[0].from_age, bands[-1].to_age
    covers = f"{tabled.study.id} covers these people from age {first} up to {last}"
    if last_row.is_open:
        covers += f" (lecalc's end for its open band from {last_row.age:g})"
    if to_age is not None and not case.age < to_age <= last:
        raise ValueError(f"{covers}. Write a `to_age` after the person's age, and up to {last}.")
    if case.age >= last and runs_on and last_row.is_open:
        return (bands[-1],)
    if not first <= case.age < last:
        age_now = words.plain(case.age, 2)
        raise ValueError(f"{covers}, and the person is {age_now}. Use evidence for that age.")
    end = last if to_age is None else to_age
    kept = [band for band in bands if band.to_age > case.age and band.from_age < end]
    return tuple(band.model_copy(update={"to_age": min(band.to_age, end)}) for band in kept)
