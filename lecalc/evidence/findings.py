"""What the evidence establishes, before the expert's adjustments."""

from collections.abc import Callable, Iterable
from itertools import chain
from typing import Literal, NamedTuple, TypeVar

from lecalc.errors import Notice
from lecalc.mortality.curves import Curve
from lecalc.study_tables.table import StudyCell

# Where limits come from. "cohort" is the indicative assumption for a cerebral palsy profile.
LimitsSource = Literal[
    "given", "standard_error", "poisson", "cumulative", "deaths", "cohort", "opinion"
]

THE_EVIDENCE = "The evidence"  # the name of its piece, if it is not divided
PARTIAL_INTERVAL = Notice(
    "partial_interval",
    "Only part of the evidence has limits, so the interval understates the uncertainty.",
)


Item = TypeVar("Item")


def distinct(*groups: Iterable[Item]) -> tuple[Item, ...]:
    """Every item once, in the order in which they first come."""
    return tuple(dict.fromkeys(chain(*groups)))


class Ranged(NamedTuple):
    """A figure and its limits. With no `source`, the limits are the figure itself."""

    value: float
    low: float
    high: float
    source: LimitsSource | None = None

    @classmethod
    def exact(cls, value: float) -> "Ranged":
        return cls(value, value, value)

    @property
    def with_limits(self) -> tuple[float, float, float]:
        return self.value, self.low, self.high

    def converted(self, convert: Callable[[float], float]) -> "Ranged":
        """`convert` must rise with its argument, so that the limits keep their order."""
        return Ranged(convert(self.value), convert(self.low), convert(self.high), self.source)

    def times(self, factor: float) -> "Ranged":
        return Ranged(self.value * factor, self.low * factor, self.high * factor, self.source)

    def plus(self, added: float) -> "Ranged":
        return Ranged(self.value + added, self.low + added, self.high + added, self.source)


class GroupProportion(NamedTuple):
    """One group of a study table at one age: its cells, each with its share."""

    category: tuple[str, str | None] | str  # a cerebral palsy category, or a group's name
    weight: float
    cells: list[tuple[StudyCell, float]]
    proportion: float

    @property
    def weighted_cells(self) -> list[tuple[StudyCell, float]]:
        return [(cell, part * self.weight) for cell, part in self.cells]


class Target(NamedTuple):
    """Evidence that is a life expectancy, and how it became `years` on the chosen table."""

    age: float
    normal: float
    years: float
    proportion: float | None = None  # of the normal figure in its source
    source_years: float | None = None
    source_normal: float | None = None
    carried: dict[str, float] | None = None  # by each of the three rules
    profiles: tuple[GroupProportion, ...] = ()
    deaths: float | None = None  # behind a profile's interval
    cohort: int | None = None
    median: float | None = None  # if that is what was solved for


class Piece(NamedTuple):
    """The curves when one piece of the evidence alone is at each of its limits."""

    name: str
    lighter: Curve
    heavier: Curve


class Findings(NamedTuple):
    """The mortality curve, and the curves with all the evidence at its limits.

    Without limits, all three agree. `pieces` divides evidence that has more than one.
    """

    curve: Curve
    lighter: Curve  # with the lower death rates, and so the longer life
    heavier: Curve
    limits_sources: tuple[LimitsSource, ...] = ()
    observed: tuple[Ranged, ...] = ()  # the rate, or each band's, before any secular trend
    trend_factor: float = 1.0
    target: Target | None = None
    notices: tuple[Notice, ...] = ()
    pieces: tuple[Piece, ...] = ()
    correlations: tuple[tuple[float, ...], ...] = ()  # between the first pieces, if they have any
    bands_together: bool = False  # several bands are taken as one piece
    factor_pieces: tuple[Piece, ...] = ()  # those of `pieces` that are risk factors
    shown_apart: tuple[Piece, ...] = ()  # limits that a report gives as sensitivity instead

    @classmethod
    def exact(cls, curve: Curve) -> "Findings":
        return cls(curve, curve, curve)

    @property
    def trend_fall(self) -> float:
        return 1 - self.trend_factor

    @property
    def partly_limited(self) -> bool:
        return any(notice.code == PARTIAL_INTERVAL.code for notice in self.notices)
