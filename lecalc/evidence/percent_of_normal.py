"""A share of the normal life expectancy."""

from lecalc import fields
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.expectancy import StatedExpectancy


class PercentOfNormal(StatedExpectancy):
    key, annotation = "percent_of_normal", Estimate[fields.PercentOfNormal] | None
    description, spellings = "Such as 44%.", "percentage_of_normal"
