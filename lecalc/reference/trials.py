"""The tests of the five methods in Strauss, Vachon and Shavelle 2005: the paper's one table."""

from typing import NamedTuple

from lecalc.mortality.methods import METHODS

# The anchor ages of the six tests that its averages are over.
ANCHOR_AGES = (30, 37.5)


class PublishedTrial(NamedTuple):
    """Each method's estimate of life expectancy at 30, less the true figure, in years."""

    group: str
    errors: dict[str, float]


def _trial(group: str, *errors: float) -> PublishedTrial:
    return PublishedTrial(group, dict(zip(METHODS, errors, strict=True)))


BY_CONDITION = {
    "diabetes": [_trial("diabetes", 7.0, -2.8, -6.5, 2.8, 4.3)],
    "cerebral_palsy": [_trial("cerebral palsy", 2.3, -5.7, -7.6, -1.1, -1.2)],
    "spinal_cord_injury": [
        _trial("injuries at C1 to C4", 8.1, -1.4, -5.1, 1.9, 4.0),
        _trial("injuries at C5 to C8", 8.2, -0.1, -4.3, 2.8, 5.4),
    ],
}


class AbsoluteError(NamedTuple):
    years: float
    share: float  # of the true life expectancy


AVERAGE_ABSOLUTE_ERROR = {
    "edr": AbsoluteError(5.7, 0.16),
    "rr": AbsoluteError(3.6, 0.10),
    "rate_up": AbsoluteError(6.9, 0.20),
    "ldr": AbsoluteError(2.0, 0.06),
    "ple": AbsoluteError(3.3, 0.10),
}
