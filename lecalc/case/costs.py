"""One item of a care plan."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from lecalc import fields
from lecalc.fields import Model, Text, Years, about, choice
from lecalc.reading.names import Choices

During = Literal["life", "normal_life", "lost_years"]
_DURING = Choices(
    {"life": "lifetime for_life", "normal_life": "normal", "lost_years": "the_lost_years lost"}
)
_A_MONTH = 1 / 12


class Cost(Model):
    item: Text
    annual_cost: fields.Money | None = None
    cost: fields.Money | None = about("One payment, at `at_age` or `every_years`.")
    at_age: Years | None = None
    every_years: Years | None = None
    from_age: Years | None = None
    to_age: Years | None = None
    growth: fields.DiscountRate | None = about("Real and yearly, from the valuation date.")
    discount_rate: fields.DiscountRate | None = about("For this item alone.")
    during: Annotated[During, choice(_DURING)] | None = about("Default: life.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        timed = self.at_age is not None, self.every_years is not None
        if (self.annual_cost is None) == (self.cost is None):
            both = "two amounts are given" if self.cost is not None else "the amount is missing"
            raise ValueError(
                f"{both}. Write `annual_cost` for a yearly amount, or `cost` for a payment made "
                "once or every few years."
            )
        if self.cost is None and any(timed):
            raise ValueError(
                "`at_age` and `every_years` are for a payment. Write its amount as `cost`, or "
                "bound a yearly amount with `from_age` and `to_age`."
            )
        if self.cost is not None and not any(timed):
            raise ValueError(
                "say when this `cost` is paid: `at_age` for once, or `every_years`. A yearly "
                "amount is written `annual_cost`."
            )
        if timed[0] and (self.every_years, self.from_age, self.to_age) != (None, None, None):
            raise ValueError(
                "`at_age` is for one payment. For several, write the first one's age as "
                "`from_age`, with `every_years`."
            )
        if self.every_years is not None and self.every_years < _A_MONTH - 1e-9:
            raise ValueError(
                f"every_years is {self.every_years:g}. Write the years between payments, a month "
                "or more; for one payment, write `at_age` instead."
            )
        if self.to_age is not None and self.to_age <= (self.from_age or 0):
            raise ValueError(f"to_age {self.to_age:g} must be above from_age.")
        return self
