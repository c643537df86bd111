"""Additional years, from a study."""

from lecalc.evidence.expectancy import Stated, StatedExpectancy
from lecalc.fields import Years


class LifeExpectancy(StatedExpectancy):
    key, annotation = "life_expectancy", Stated[Years] | None
    description, in_years = "Additional years, from a study.", True
