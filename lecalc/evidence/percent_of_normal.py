"""A share of the normal life expectancy."""

from lecalc import fields
from lecalc.evidence.stated_expectancy import Stated, StatedExpectancy


class PercentOfNormal(StatedExpectancy):
    key = "percent_of_normal"
    annotation = Stated[fields.ShareOfNormal] | None
    description = "Such as 44%."
    states_share = True
    spellings = "percentage_of_normal"
