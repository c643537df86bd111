"""From a schedule's bands to its curves.

Each band's own rate holds inside it. The last is the anchor, unless a second stage brings its own.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from lecalc.errors import Notice
from lecalc.evidence.bands import ScheduleBand, band_figures
from lecalc.evidence.base import Evidence
from lecalc.evidence.findings import PARTIAL_INTERVAL, Findings, Piece, Ranged, distinct
from lecalc.evidence.one_rate import (
    LEAST_RATIO,
    LIMIT_RAISED,
    ROUNDING,
    below_reference,
    few_deaths,
)
from lecalc.mortality.curves import Band, Extrapolated
from lecalc.mortality.methods import Reference

Schedule = Evidence[tuple[ScheduleBand, ...]]

_MOST_BANDS_NAMED = 6
_PER_BAND = Notice(
    "survival_per_band",
    "Each survival share is read as the share of those alive at the start of its own band. "
    "Points on one survival curve should be entered as cumulative survival.",
)


class _KnownBand(NamedTuple):
    """One band's death rates, and the band for the central curve and for those at its limits."""

    stated: Ranged  # before any secular trend
    rates: Ranged  # after it
    central: Band
    lighter: Band
    heavier: Band


def _known_band(
    given: ScheduleBand, figures: Ranged, normal: float, trend_factor: float
) -> _KnownBand:
    if given.form == "ratio":
        stated = figures.times(normal)
    elif given.form == "excess":
        stated = figures.plus(normal)
    else:
        stated = figures
    rates = stated.times(trend_factor)
    if rates.value > normal - ROUNDING:
        least_rate = normal  # a lower limit is raised to normal
    elif given.form == "ratio":
        least_rate = normal * LEAST_RATIO
    else:
        least_rate = rates.value  # it is below normal by chance, and may go no lower
    central, lighter, heavier = (
        Band(given.from_age, given.to_age, max(rate, least_rate), normal, given.form)
        for rate in rates.with_limits
    )
    return _KnownBand(stated, rates, central, lighter, heavier)


def _known_bands(schedule: Schedule, reference: Reference, trend_factor: float) -> list[_KnownBand]:
    figures = band_figures(schedule.figure, schedule.case.inputs.confidence)
    known = []
    for index, given in enumerate(schedule.figure):
        normal = reference.mean_rate(given.from_age, given.to_age)
        if given.form == "ratio" and not normal:
            raise schedule.refuse("the table has no deaths in this band. Widen it.", index)
        known.append(_known_band(given, figures[index], normal, trend_factor))
    return known


def _check_last_band(schedule: Schedule, last: _KnownBand, normal: float) -> None:
    """Chance explains a low last band only if its limits reach normal, or nobody died."""
    band, case = last.central, schedule.case
    too_low = last.rates.value > 0 and last.rates.high < normal - ROUNDING
    if too_low and band.form == "level" and not case.inputs.justification:
        where = f"from age {band.from_age} up to {band.to_age}"
        message = below_reference(case, band.rate, normal, where)
        raise schedule.refuse(message, len(schedule.figure) - 1)


def _below_normal(curve: Extrapolated, last_band_anchors: bool) -> Iterator[Notice]:
    level_bands = [band for band in curve.bands if band.form == "level"]
    low_bands = [band for band in level_bands if band.rate < band.reference_rate - ROUNDING]
    last = curve.bands[-1]
    anchor_raised = last.form == "level" and last.rate < curve.anchor.rate - ROUNDING
    carries_no_excess = last_band_anchors and anchor_raised
    if carries_no_excess and last not in low_bands:
        low_bands.append(last)
    if not low_bands:
        return
    ages = ", ".join(f"{band.from_age} to {band.to_age}" for band in low_bands[:_MOST_BANDS_NAMED])
    if len(low_bands) > _MOST_BANDS_NAMED:
        ages += " and others"
    message = (
        f"The death rate is below the general population's at ages {ages}. That is taken to be "
        "chance, and the rate is used as given."
    )
    if carries_no_excess:
        message += " Past the last band, normal mortality is assumed."
    yield Notice("band_below_normal", message)


def _notices(
    given: Sequence[ScheduleBand],
    known: list[_KnownBand],
    curve: Extrapolated,
    last_band_anchors: bool,
) -> Iterator[Notice]:
    shares = [band.survival for band in given]
    if any(earlier and later and later < earlier for earlier, later in pairwise(shares)):
        yield _PER_BAND
    with_limits = [band for band in known if band.rates.source]
    if 0 < len(with_limits) < len(known):
        yield PARTIAL_INTERVAL
    yield from _below_normal(curve, last_band_anchors)
    if last_band_anchors:
        yield from few_deaths(given[-1].deaths if known[-1].rates.value else 0)
    if any(
        band.rates.low < band.central.reference_rate <= band.central.rate for band in with_limits
    ):
        yield LIMIT_RAISED


def _move_together(schedule: Schedule) -> bool:
    """Bands from one model are not independent, and an older file does not say by how much."""
    inputs = schedule.case.inputs
    return inputs.bands_move_together or (
        inputs.study is not None and not inputs.study.correlations
    )


def _correlations(schedule: Schedule, indices: list[int]) -> tuple[tuple[float, ...], ...]:
    fitted = schedule.case.inputs.study
    if not fitted or not fitted.correlations:
        return ()
    return tuple(tuple(fitted.correlations[i][j] for j in indices) for i in indices)


def schedule_findings(
    schedule: Schedule, reference: Reference, second_stage: Extrapolated | None
) -> Findings:
    case = schedule.case
    trend_factor = case.inputs.trend_factor(case.valuation_date.year)
    known = _known_bands(schedule, reference, trend_factor)
    central = [band.central for band in known]

    def curve_of(bands: Sequence[Band]) -> Extrapolated:
        anchor = second_stage.anchor if second_stage else bands[-1].anchor(reference)
        decline = case.decline
        if schedule.holds_to is not None:
            anchor = bands[-1].ratio_as_anchor(reference, schedule.holds_to)
            decline = decline._replace(from_age=schedule.holds_to)
        return Extrapolated(reference, case.method, anchor, decline, tuple(bands))

    def one_band_moved(index: int) -> Piece:
        band, before, after = known[index], central[:index], central[index + 1 :]
        return Piece(
            f"Ages {band.central.from_age} to {band.central.to_age}",
            lighter=curve_of([*before, band.lighter, *after]),
            heavier=curve_of([*before, band.heavier, *after]),
        )

    curve = curve_of(central)
    lighter = curve_of([band.lighter for band in known])
    heavier = curve_of([band.heavier for band in known])
    if second_stage is None:
        _check_last_band(schedule, known[-1], curve.anchor.reference_rate)
    with_limits = [index for index, band in enumerate(known) if band.rates.source]
    together = len(with_limits) > 1 and _move_together(schedule)
    if together:
        pieces = [Piece("All the bands together", lighter, heavier)]
    else:
        pieces = [one_band_moved(index) for index in with_limits]
    return Findings(
        curve,
        lighter,
        heavier,
        limits_sources=distinct(band.rates.source for band in known if band.rates.source),
        observed=tuple(band.stated for band in known),
        trend_factor=trend_factor,
        notices=tuple(_notices(schedule.figure, known, curve, second_stage is None)),
        pieces=tuple(pieces),
        correlations=() if together else _correlations(schedule, with_limits),
        bands_together=together,
    )
