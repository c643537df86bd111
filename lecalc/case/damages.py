"""The keys under `damages`."""

from typing import Annotated, Any, Literal, Self

from pydantic import ValidationInfo, model_validator

from lecalc import fields
from lecalc.case.costs import Cost
from lecalc.errors import InputError
from lecalc.fields import ElsewhereError, Listed, Model, Reader, choice
from lecalc.reading.names import Choices
from lecalc.reading.numbers import currency_of
from lecalc.reading.text import file_in, quoted

Basis = Literal["life_table", "term_certain", "ogden"]
_BASES = Choices(
    {"life_table": "life life_multiplier", "term_certain": "", "ogden": "ogden_tables ogden_8"}
)


def _from_a_sheet(name: str, reader: Reader) -> tuple[list[Cost], set[str]]:
    from lecalc.case.cost_sheet import read_plan

    if not reader.folder or not (path := file_in(reader.folder, name)):
        raise ValueError(
            f"`costs` is a list of items or a sheet, and there is no file {quoted(name)}."
        )
    try:
        plan = read_plan(path)
    except InputError as error:
        raise ElsewhereError(error.problems) from None
    reader.files.append(path)
    reader.notices.extend(plan.notices)
    return plan.costs, plan.currencies


class Damages(Model):
    discount_rate: fields.DiscountRate | None = None
    multiplier: Annotated[Basis, choice(_BASES)] = "life_table"
    annual_cost: fields.Money | None = None
    currency: fields.Currency | None = None
    costs: Annotated[tuple[Cost, ...], Listed] = ()

    @model_validator(mode="before")
    @classmethod
    def _currency_of_the_amounts(cls, typed: Any, info: ValidationInfo) -> Any:
        if not isinstance(typed, dict):
            return typed
        costs, shown = fields.listed(typed.get("costs")), set[str]()
        if isinstance(costs, str):
            costs, shown = _from_a_sheet(costs, info.context or Reader())
            typed = {**typed, "costs": costs}
        parts = [
            part
            for part in (typed, *(costs if isinstance(costs, list) else []))
            if isinstance(part, dict)
        ]
        amounts = [part.get(key) for part in parts for key in ("annual_cost", "cost")]
        shown |= set(filter(None, map(currency_of, amounts)))
        if named := typed.get("currency"):
            code = currency_of(named) or str(named).upper()
            # Many countries write their dollar as $.
            shown = {code} | (shown - {"USD"} if code.endswith("D") else shown)
        if len(shown) > 1:
            raise ValueError(f"the amounts mix {' and '.join(sorted(shown))}. Use one currency.")
        return {**typed, "currency": shown.pop()} if shown and not named else typed

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.annual_cost is not None and self.costs:
            raise ValueError(
                "both `annual_cost` and `costs` are given. Make the first an item too."
            )
        return self
