"""One item of a care plan."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from lecalc import fields
from lecalc.fields import Model, Text, Years, about, choice
from lecalc.mortality.life_table import TINY
from lecalc.reading.names import Choices
from lecalc.reading.numbers import currency_of, is_yearly
from lecalc.reading.text import quoted

During = Literal["life", "normal_life", "lost_years"]
_DURING = Choices(
    {"life": "lifetime for_life", "normal_life": "normal", "lost_years": "the_lost_years lost"}
)
AMOUNTS = ("annual_cost", "cost")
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

    @property
    def amount(self) -> float:
        """The yearly amount, or each payment."""
        return self.annual_cost or self.cost or 0.0

    @model_validator(mode="wrap")
    @classmethod
    def _consistent(cls, typed: Any, validate: Callable[[Any], Self]) -> Self:
        item = validate(typed)
        item._check_amount()
        item._check_ages()
        if isinstance(typed, dict) and item.every_years != 1 and is_yearly(typed.get("cost")):
            raise ValueError(
                f"{quoted(typed['cost'])} is a yearly amount, and `cost` is one payment. Write it "
                "as `annual_cost`, or give the payment alone."
            )
        return item

    def _check_amount(self) -> None:
        if (self.annual_cost is None) == (self.cost is None):
            fault = "the amount is missing" if self.cost is None else "two amounts are given"
            raise ValueError(
                f"{fault}. Write `annual_cost` for a yearly amount, or `cost` for a payment made "
                "once or every few years."
            )
        timed_as_a_payment = self.at_age is not None or self.every_years is not None
        if self.cost is None and timed_as_a_payment:
            raise ValueError(
                "`at_age` and `every_years` are for a payment. Write its amount as `cost`, or "
                "bound a yearly amount with `from_age` and `to_age`."
            )
        if self.cost is not None and not timed_as_a_payment:
            raise ValueError(
                "say when this `cost` is paid: `at_age` for once, or `every_years`. A yearly "
                "amount is written `annual_cost`."
            )

    def _check_ages(self) -> None:
        timed_as_a_series = (self.every_years, self.from_age, self.to_age) != (None, None, None)
        if self.at_age is not None and timed_as_a_series:
            raise ValueError(
                "`at_age` is for one payment. For several, write the first one's age as "
                "`from_age`, with `every_years`."
            )
        if self.every_years is not None and self.every_years < _A_MONTH - TINY:
            raise ValueError(
                f"every_years is {self.every_years:g}. Write the years between payments, a month "
                "or more; for one payment, write `at_age` instead."
            )
        if self.to_age is not None and self.to_age <= (self.from_age or 0):
            raise ValueError(f"to_age {self.to_age:g} must be above from_age.")


def currencies_in(typed: Mapping[str, Any]) -> set[str]:
    """The codes of the currencies that an item's amounts are written in."""
    codes = (currency_of(typed.get(key)) for key in AMOUNTS)
    return {code for code in codes if code}
