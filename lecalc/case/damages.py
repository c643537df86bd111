"""The keys under `damages`."""

from typing import Annotated, Any, Literal, Self

from pydantic import ValidationInfo, model_validator

from lecalc import fields
from lecalc.case.costs import Cost, currencies_in
from lecalc.errors import InputError
from lecalc.fields import ElsewhereError, Listed, Model, Reader, choice, reader_in
from lecalc.reading.names import Choices
from lecalc.reading.quantities import currency_code
from lecalc.reading.text import file_in, quoted

Basis = Literal["life_table", "term_certain", "ogden"]
_BASES = Choices(
    {"life_table": "life life_multiplier", "term_certain": "", "ogden": "ogden_tables ogden_8"}
)


def _from_a_sheet(name: str, reader: Reader) -> tuple[list[Cost], set[str]]:
    from lecalc.case.cost_sheet import read_plan

    path = file_in(reader.folder, name) if reader.folder else None
    if path is None:
        raise ValueError(
            f"`costs` is a list of items or a sheet, and there is no file {quoted(name)}."
        )
    try:
        plan = read_plan(path)
    except InputError as error:
        raise ElsewhereError(error.problems) from None
    reader.files.append(path)
    reader.notices.extend(plan.notices())
    return plan.costs, plan.currencies


def _one_currency(shown: set[str], named: object) -> str | None:
    """The currency that the amounts show and that the `currency` key names, if either does."""
    if named:
        code = currency_code(str(named)) or str(named).upper()
        if code.endswith("D"):  # many countries write their dollar as $
            shown = shown - {"USD"}
        shown = shown | {code}
    if len(shown) > 1:
        raise ValueError(f"the amounts mix {' and '.join(sorted(shown))}. Use one currency.")
    return min(shown, default=None)


class Damages(Model):
    discount_rate: fields.DiscountRate | None = None
    multiplier: Annotated[Basis, choice(_BASES)] = "life_table"
    annual_cost: fields.Money | None = None
    currency: fields.Currency | None = None
    costs: Annotated[tuple[Cost, ...], Listed] = ()

    @model_validator(mode="before")
    @classmethod
    def _with_sheet_and_currency(cls, typed: Any, info: ValidationInfo) -> Any:
        if not isinstance(typed, dict):
            return typed
        keys, shown = dict(typed), currencies_in(typed)
        costs = fields.listed(keys.get("costs"))
        if isinstance(costs, str):
            keys["costs"], in_the_sheet = _from_a_sheet(costs, reader_in(info))
            shown |= in_the_sheet
        elif isinstance(costs, list):
            for cost in costs:
                if isinstance(cost, dict):
                    shown |= currencies_in(cost)
        currency = _one_currency(shown, keys.get("currency"))
        if not keys.get("currency") and currency:
            keys["currency"] = currency
        return keys

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.annual_cost is not None and self.costs:
            raise ValueError(
                "both `annual_cost` and `costs` are given. Make the first an item too."
            )
        return self
