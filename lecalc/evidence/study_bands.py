"""A study table of survival, or of figures by band of age, as a schedule's bands."""

from lecalc import words
from lecalc.evidence.bands import ScheduleBand, band_rates
from lecalc.evidence.base import Subject
from lecalc.evidence.findings import Ranged
from lecalc.evidence.study_groups import StudyGroups, weighted
from lecalc.mortality.life_table import LAST_AGE


def _band(from_age: float, to_age: float, key: str, figure: Ranged) -> ScheduleBand:
    limits = (figure.low, figure.high) if figure.source else None
    band = ScheduleBand.model_construct(from_age=int(from_age), to_age=int(to_age), ci=limits)
    return band.model_copy(update={key: figure.value})


def bands_from(tabled: StudyGroups, case: Subject, to_age: int | None) -> tuple[ScheduleBand, ...]:
    """From the person's own band up to `to_age`, which may cut one short. Raises ValueError."""
    study, level = tabled.study, case.inputs.confidence
    key = "rate" if study.measure == "mortality_rate" else study.measure
    bands: list[ScheduleBand] = []
    assumed = ""
    for row in tabled.rows(case.sex):
        age, end, figure = row[0][0].age or 0, row[0][0].to_age or 0, weighted(row, study, level)
        if study.measure == "survival":
            if age > (start := bands[-1].to_age if bands else study.from_age or 0):
                bands.append(_band(start, age, "cumulative_survival", figure))
            continue
        if end > LAST_AGE:  # an open band is taken to be as wide as the one before
            end = int(age + (age - bands[-1].from_age if bands else 10))
            assumed = f" (lecalc's end for its open band from {age:g})"
        bands.append(_band(age, min(end, LAST_AGE), key, figure))
    if study.measure == "survival":
        rates = zip(bands, band_rates(bands, level), strict=True)
        bands = [_band(band.from_age, band.to_age, "rate", rate) for band, rate in rates]
    if not bands:
        raise ValueError(f"{study.id} has no figure for these groups after its first age.")
    first, last = bands[0].from_age, bands[-1].to_age
    covers = f"{study.id} covers these people from age {first} up to {last}{assumed}"
    if to_age is not None and not case.age < to_age <= last:
        raise ValueError(f"{covers}. Write a `to_age` after the person's age, and up to {last}.")
    if not first <= case.age < last:
        age_now = words.plain(case.age, 2)
        raise ValueError(f"{covers}, and the person is {age_now}. Use evidence for that age.")
    end = last if to_age is None else to_age
    kept = (band for band in bands if band.to_age > case.age and band.from_age < end)
    return tuple(band.model_copy(update={"to_age": min(band.to_age, end)}) for band in kept)
