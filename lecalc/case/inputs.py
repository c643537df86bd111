"""The keys of a case file."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from lecalc.case import fields
from lecalc.case.conditions import CONDITIONS
from lecalc.case.court import COURTS, Court, Expert
from lecalc.case.evidence import Estimate, MortalityRate, Profile, RelativeRisk, ScheduleBand, Study
from lecalc.case.fields import Age, Listed, Model, Prose, Text, Years, choice
from lecalc.case.table_choice import TableChoice
from lecalc.mortality.methods import Method
from lecalc.reading.names import SEXES, Choices
from lecalc.reading.numbers import currency_of

METHOD_NAMES = Choices[Method](
    {
        "ldr": "log_linear_declining_relative_risk declining_relative_risk",
        "ple": "proportional_life_expectancy",
        "edr": "constant_excess_death_rate constant_edr excess_death_rate",
        "rr": "constant_relative_risk constant_rr relative_risk",
        "rate_up": "rating_up rated_up rateup",
    }
)
Carry = Literal["percent", "years", "increment"]
_CARRY = Choices({"percent": "percentage proportion", "years": "", "increment": ""})
_PAPER = Choices({"a4": "", "letter": "us_letter"})

RATE_EVIDENCE = (
    "mortality_rate",
    "death_probability",
    "excess_death_rate",
    "relative_risk",
    "rate_up_years",
)
EXPECTANCY_EVIDENCE = ("cerebral_palsy", "percent_of_normal", "life_expectancy")
EVIDENCE = (*RATE_EVIDENCE, *EXPECTANCY_EVIDENCE, "mortality_schedule", "condition_table")


class SecularTrend(Model):
    annual_decline: fields.AnnualDecline
    data_year: fields.CalendarYear
    to_year: fields.CalendarYear | None = Field(None, description="Default: the valuation year.")


class Adjustment(Model):
    years: fields.YearsChange | None = None
    percent: fields.PercentChange | None = None
    reason: Text

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.years is None) == (self.percent is None):
            raise ValueError("give either `years` or `percent`, such as `percent: -5`.")
        return self


class Cost(Model):
    item: Text
    annual_cost: fields.Money
    from_age: Years | None = None
    to_age: Years | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.to_age is not None and self.to_age <= (self.from_age or 0):
            raise ValueError(f"to_age {self.to_age:g} must be above from_age.")
        return self


class Damages(Model):
    discount_rate: fields.DiscountRate | None = None
    annual_cost: fields.Money | None = None
    currency: fields.Currency | None = None
    costs: Annotated[tuple[Cost, ...], Listed] = ()

    @model_validator(mode="before")
    @classmethod
    def _currency_of_the_amounts(cls, typed: Any) -> Any:
        if not isinstance(typed, dict):
            return typed
        costs = fields.listed(typed.get("costs"))
        parts = [typed, *(costs if isinstance(costs, list) else [])]
        amounts = [part.get("annual_cost") for part in parts if isinstance(part, dict)]
        shown = set(filter(None, map(currency_of, amounts)))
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


def _about(description: str, default: Any = None) -> Any:
    return Field(default, description=description)


class Inputs(Model):
    """A lecalc case."""

    id: Text | None = _about("Your reference. Default: the file's name.")
    name: Text | None = None
    diagnosis: Text | None = None
    sex: Annotated[Literal["male", "female"], choice(SEXES)]
    age: Age | None = _about("Exact age in years, 0 to 110.")
    date_of_birth: fields.Day | None = None
    valuation_date: fields.Day | None = _about("Default: today.")
    table: TableChoice | None = _about("us (default), uk, uk-projected, a bundled id, or a file.")
    condition: Annotated[str, choice(CONDITIONS)] | None = None
    justification: Prose = _about("Why the methods apply to an acute or progressive condition.", ())

    mortality_rate: MortalityRate | None = _about("Deaths per person-year now.")
    death_probability: Estimate[fields.Probability] | None = _about(
        "The chance of dying within a year."
    )
    excess_death_rate: Estimate[fields.Rate] | None = _about("The rate above the table's.")
    relative_risk: RelativeRisk | None = _about("The rate as a multiple of the table's.")
    rate_up_years: Estimate[Years] | None = _about("Years added to the person's age.")
    mortality_schedule: Annotated[tuple[ScheduleBand, ...], Listed] = _about(
        "Bands of age with their rates, or the path of a file from `lecalc fit`.", ()
    )
    cerebral_palsy: Annotated[tuple[Profile, ...], Listed] = _about(
        "A category of the 2008 table, or a list of them with weights.", ()
    )
    percent_of_normal: Estimate[fields.PercentOfNormal] | None = _about("Such as 44%.")
    life_expectancy: Estimate[Years] | None = _about("Additional years, from a study.")
    condition_table: TableChoice | None = _about("down-syndrome-1979, or a file.")
    source: Text | None = _about("Where the evidence comes from.")
    at_age: Age | None = _about("The age that the evidence is for, if not the person's.")
    source_normal: Years | None = _about("The normal life expectancy in the source.")
    study: Study | None = None
    bands_move_together: fields.Flag = _about(
        "For the interval: take all bands to their limits at once, which is conservative.", False
    )

    method: Annotated[Method, choice(METHOD_NAMES)] | None = None
    parity_age: fields.ParityAge | None = _about("Default 100; 140 for spinal cord injury.")
    decline_from_age: fields.WholeAge = 30
    confidence: fields.Level = 0.95
    secular_trend: SecularTrend | None = None
    carry: Annotated[Carry, choice(_CARRY)] = "percent"
    adjustments: Annotated[tuple[Adjustment, ...], Listed] = ()
    damages: Damages | None = None

    court: Annotated[Court, choice(COURTS)] | None = None
    court_name: Text | None = None
    claim_number: Text | None = None
    paper: Annotated[Literal["a4", "letter"], choice(_PAPER)] | None = None
    expert: Expert | None = None
    instructions: Prose = ()
    material_relied_on: Prose = ()
    facts: Prose = ()
    own_knowledge: Prose = ()
    examination: Prose = ()
    commentary: Prose = ()
    range_of_opinion: Prose = ()
    conclusions: Prose = ()
    qualification_of_opinion: Prose = ()
    exhibits: Prose = ()
