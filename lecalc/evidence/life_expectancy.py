"""Additional years, from a study."""

from lecalc.evidence.estimates import Estimate
from lecalc.evidence.expectancy import StatedExpectancy
from lecalc.fields import Years


class LifeExpectancy(StatedExpectancy):
    key, annotation = "life_expectancy", Estimate[Years] | None
    description, in_years = "Additional years, from a study.", True
