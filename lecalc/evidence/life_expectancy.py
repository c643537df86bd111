"""Additional years, from a study."""

from lecalc.evidence.stated_expectancy import Stated, StatedExpectancy
from lecalc.fields import Years


class LifeExpectancy(StatedExpectancy):
    key = "life_expectancy"
    annotation = Stated[Years] | None
    description = "Additional years, from a study."
    in_years = True
