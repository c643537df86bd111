"""Evidence that is a death rate for each band of ages."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lecalc.assessment.findings import Findings, Piece, Ranged
from lecalc.assessment.rates import (
    LIMIT_RAISED,
    ROUNDING,
    below_reference,
    counted,
    few_deaths,
    ranged,
    trend_factor,
)
from lecalc.case.evidence import ScheduleBand
from lecalc.case.model import Case
from lecalc.errors import Notice
from lecalc.mortality.curves import Band, Extrapolated
from lecalc.mortality.limits import hazard_variance, rise_limits
from lecalc.mortality.methods import Reference

PARTIAL_INTERVAL = Notice(
    "partial_interval",
    "Only part of the evidence has limits, so the interval understates the uncertainty.",
)
_PER_BAND = Notice(
    "survival_per_band",
    "Each survival share is read as the share of those alive at the start of its own band. "
    "Points on one survival curve should be entered as cumulative survival.",
)


def _own_rates(band: ScheduleBand, level: float) -> Ranged:
    if band.deaths is not None and band.person_years:
        return counted(band.deaths, band.person_years, level)
    if band.share is None:
        return ranged(band.rate or 0.0, band, level)
    alive, years = ranged(band.share, band, level), band.to_age - band.from_age
    value, high, low = (math.log(1 / share) / years for share in alive[:3])
    return Ranged(value, low, high, alive.source)


def _later_point(band: ScheduleBand, before: ScheduleBand, level: float) -> Ranged:
    """A band that ends at a later point of a survival curve than the first."""
    assert band.share and before.share
    years, rise = band.to_age - band.from_age, math.log(before.share / band.share)
    if not band.ci:
        return Ranged(rise / years, rise / years, rise / years)
    earlier = hazard_variance(before.share, before.ci, level) if before.ci else 0.0
    total = -math.log(band.share), hazard_variance(band.share, band.ci, level)
    low, high = rise_limits(rise, earlier, *total, level)
    return Ranged(rise / years, low / years, high / years, "cumulative")


def band_rates(bands: Sequence[ScheduleBand], level: float) -> list[Ranged]:
    return [
        _later_point(band, bands[index - 1], level)
        if index and band.cumulative_survival is not None
        else _own_rates(band, level)
        for index, band in enumerate(bands)
    ]


def _check_anchor(case: Case, band: Band, observed: Ranged, normal: float) -> None:
    """Chance can put the last band below normal only if its limits reach normal, or nobody died."""
    if observed.high * trend_factor(case) < normal - ROUNDING and observed.value:
        where = f"from age {band.from_age} up to {band.to_age}"
        path = ("mortality_schedule", len(case.inputs.mortality_schedule) - 1)
        raise case.refuse(path, below_reference(case, band.rate, normal, where))


def _below_normal(curve: Extrapolated, anchors: bool) -> Iterator[Notice]:
    low = [band for band in curve.bands if band.rate < band.reference_rate - ROUNDING]
    no_excess = anchors and curve.bands[-1].rate < curve.anchor.rate - ROUNDING
    low += curve.bands[-1:] if no_excess and curve.bands[-1] not in low else []
    if low:
        ages = ", ".join(f"{band.from_age} to {band.to_age}" for band in low[:6])
        yield Notice(
            "band_below_normal",
            f"The death rate is below the general population's at ages {ages}"
            f"{' and others' * (len(low) > 6)}. That is taken to be chance, and the rate is used "
            "as given." + " Past the last band, normal mortality is assumed." * no_excess,
        )


def _notices(case: Case, observed: list[Ranged]) -> Iterator[Notice]:
    shares = [band.survival for band in case.inputs.mortality_schedule]
    if any(a and b and b < a for a, b in pairwise(shares)):
        yield _PER_BAND
    if len({rates.source is None for rates in observed}) > 1:
        yield PARTIAL_INTERVAL


def from_schedule(case: Case, reference: Reference, second: Extrapolated | None = None) -> Findings:
    """Each band's own rate holds inside it. The last is the anchor, unless a `second` stage is."""
    given, study, factor = case.inputs.mortality_schedule, case.inputs.study, trend_factor(case)
    observed = band_rates(given, case.inputs.confidence)
    sides: list[list[Band]] = [[], [], []]
    central, lighter, heavier = sides
    for band, rates in zip(given, observed, strict=True):
        normal = reference.mean_rate(band.from_age, band.to_age)
        least = normal if rates.value * factor > normal - ROUNDING else rates.value * factor
        for side, rate in zip(sides, rates[:3], strict=True):
            side.append(Band(band.from_age, band.to_age, max(rate * factor, least), normal))

    def curve(bands: Sequence[Band]) -> Extrapolated:
        anchor = second.anchor if second else bands[-1].anchor(reference)
        return Extrapolated(reference, case.method, anchor, case.decline, tuple(bands))

    def alone(index: int) -> Piece:
        ends = (curve([*central[:index], s[index], *central[index + 1 :]]) for s in sides[1:])
        return Piece(f"Ages {given[index].from_age} to {given[index].to_age}", *ends)

    notices = [*_notices(case, observed), *_below_normal(curve(central), second is None)]
    if second is None:
        _check_anchor(case, central[-1], observed[-1], curve(central).anchor.reference_rate)
        notices += few_deaths(given[-1].deaths if observed[-1].value else 0)
    limited = [index for index, rates in enumerate(observed) if rates.source]
    if any(
        observed[i].low * factor < central[i].reference_rate <= central[i].rate for i in limited
    ):
        notices.append(LIMIT_RAISED)
    # Bands from one model are not independent, and an older file does not say by how much.
    unknown = study is not None and not study.correlations
    together = len(limited) > 1 and (case.inputs.bands_move_together or unknown)
    shared = study.correlations if study and not together else ()
    all_at_once = Piece("All the bands together", curve(lighter), curve(heavier))
    return Findings(
        curve(central),
        *all_at_once[1:],
        limits_sources=tuple(dict.fromkeys(rates.source for rates in observed if rates.source)),
        observed=tuple(observed),
        trend_factor=factor,
        notices=tuple(notices),
        pieces=(all_at_once,) if together else tuple(map(alone, limited)),
        correlations=tuple(tuple(shared[i][j] for j in limited) for i in limited if shared),
        bands_together=together,
    )
