"""Underwriters' rated ages, as for a Medicare set-aside."""

import math
from collections.abc import Iterator

import numpy as np

from lecalc import words
from lecalc.errors import Notice
from lecalc.evidence.base import Faults
from lecalc.evidence.findings import Ranged
from lecalc.evidence.rate_up_years import RatingUp
from lecalc.fields import SeveralAges

_NEAR_A_HALF = 0.05


class RatedAge(RatingUp[tuple[float, ...]]):
    key = "rated_age"
    annotation = SeveralAges | None
    description = "One rated age, or several, whose median is used."
    spellings = "rated_ages"
    is_a_rated_age = True
    one_number = False
    takes = ()

    @property
    def median(self) -> float:
        return float(np.median(self.figure))

    @property
    def shifts(self) -> Ranged:
        return Ranged.exact(max(self.median - self.case.age, 0.0))

    def rules_on_age(self) -> Faults:
        if self.median < int(self.case.age):
            yield (
                (self.key,),
                f"{self.median:g} is below the person's own age of {self.case.age:.3g}. "
                "Give the ages rated to, or write the years added as `rate_up_years`.",
            )

    def whole_years(self, years: float) -> int | None:
        """A set-aside uses the total-population table, and rounds."""
        return math.floor(years + 0.5) if self.case.for_both_sexes else None

    def notices(self, years: float) -> Iterator[Notice]:
        if self.case.for_both_sexes and abs(years % 1 - 0.5) <= _NEAR_A_HALF:
            yield Notice(
                "near_half_year",
                f"The life expectancy, {words.fixed(years, 2)} years, is within {_NEAR_A_HALF} "
                f"of a half. A table printed to one decimal may round to {math.floor(years)} or "
                f"{math.ceil(years)} whole years, and lecalc found no rule for an exact half.",
            )
