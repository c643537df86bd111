"""The expert's adjustments, which move the life expectancy in order."""

from typing import NamedTuple

from lecalc.case.inputs import Adjustment
from lecalc.case.model import Case
from lecalc.fields import OLDEST

_HIGHEST_MEAN_AGE_AT_DEATH = OLDEST + 5


class AdjustmentStep(NamedTuple):
    adjustment: Adjustment
    before: float
    after: float

    @property
    def change(self) -> float:
        return self.after - self.before


def adjustment_steps(case: Case, years: float) -> tuple[AdjustmentStep, ...]:
    steps = []
    for index, adjustment in enumerate(case.inputs.adjustments):
        if adjustment.percent is not None:
            after = years + years * adjustment.percent
        else:
            after = years + (adjustment.years or 0.0)
        if not 0 < after < _HIGHEST_MEAN_AGE_AT_DEATH - case.age:
            outcome = "leaves no life" if after <= 0 else "nobody lives on average"
            raise case.refuse(
                ("adjustments", index),
                f"this takes {years:.2f} years to {after:.2f}, which {outcome}. "
                "Make the adjustment smaller.",
            )
        steps.append(AdjustmentStep(adjustment, years, after))
        years = after
    return tuple(steps)


def adjusted_years(case: Case, years: float) -> float:
    """What the adjustments make of this figure. Raises InputError if it cannot take them."""
    steps = adjustment_steps(case, years)
    return steps[-1].after if steps else years
