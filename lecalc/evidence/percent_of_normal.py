"""A share of the normal life expectancy."""

from lecalc import fields
from lecalc.evidence.expectancy import Stated, StatedExpectancy


class PercentOfNormal(StatedExpectancy):
    key, annotation = "percent_of_normal", Stated[fields.PercentOfNormal] | None
    description, spellings = "Such as 44%.", "percentage_of_normal"
