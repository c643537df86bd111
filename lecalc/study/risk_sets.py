"""Sums over those at risk at each death, and the Kaplan-Meier curve."""

from typing import NamedTuple

import numpy as np

from lecalc.mortality.life_table import Floats
from lecalc.mortality.limits import z_score
from lecalc.study.subjects import Subjects


def strict_entry(subjects: Subjects) -> Floats:
    """Subjects are at risk strictly after this time, so one who dies at time zero counts."""
    return np.where(subjects.entry > 0, subjects.entry, -1.0)


def sum_at_risk(subjects: Subjects, times: Floats, values: Floats) -> Floats:
    """For each time, the column sums of `values` over those with entry < time <= exit."""

    def sum_from(edges: Floats) -> Floats:
        """For each time, the sums over those whose edge is at that time or later."""
        times_reached = np.searchsorted(times, edges, side="right")
        totals = [np.bincount(times_reached, column, len(times) + 1) for column in values.T]
        by_last_time = np.array(totals).T[1:]  # without those who reach no time at all
        return np.flipud(np.flipud(by_last_time).cumsum(axis=0))

    return sum_from(subjects.exit) - sum_from(strict_entry(subjects))


def unobserved(subjects: Subjects) -> list[tuple[float, float]]:
    """The spans after the first entry, and before the last exit, in which nobody is at risk."""
    order = np.argsort(subjects.entry)
    next_entries = subjects.entry[order][1:]
    latest_exits = np.maximum.accumulate(subjects.exit[order])[:-1]  # of those who entered before
    empty = next_entries > latest_exits
    return list(zip(latest_exits[empty].tolist(), next_entries[empty].tolist(), strict=True))


class KaplanMeier(NamedTuple):
    """The estimate just after each time of death, with log-log limits (Greenwood's variance)."""

    times: Floats
    at_risk: Floats
    survival: Floats
    lower: Floats
    upper: Floats

    def at(self, time: float) -> tuple[float, float, float]:
        row = int(np.searchsorted(self.times, time, side="right")) - 1
        if row < 0:
            return 1.0, 1.0, 1.0
        return float(self.survival[row]), float(self.lower[row]), float(self.upper[row])

    @property
    def median(self) -> float | None:
        reached = self.survival <= 0.5 + 1e-12
        return float(self.times[reached.argmax()]) if reached.any() else None


def kaplan_meier(subjects: Subjects, level: float) -> KaplanMeier:
    times, deaths = np.unique(subjects.exit[subjects.died], return_counts=True)
    at_risk = sum_at_risk(subjects, times, np.ones((len(subjects.exit), 1)))[:, 0]
    survival = np.cumprod(1 - deaths / at_risk, dtype=np.float64)
    with np.errstate(divide="ignore", invalid="ignore"):
        variance = np.cumsum(deaths / (at_risk * (at_risk - deaths)))
        spread = np.exp(z_score(level) * np.sqrt(variance) / -np.log(survival))
        lower = np.where(survival > 0, survival**spread, 0.0)
        upper = np.where(survival > 0, survival ** (1 / spread), 0.0)
    return KaplanMeier(times, at_risk, survival, lower, upper)
