"""The keys of a case file."""

from types import NoneType
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, create_model, model_validator

from lecalc import fields
from lecalc.case.court import COURTS, Court, Expert
from lecalc.case.damages import Damages
from lecalc.case.leave_out import LeftOut
from lecalc.evidence import KINDS
from lecalc.evidence.base import Evidence
from lecalc.evidence.settings import Settings
from lecalc.fields import Age, Listed, Model, Prose, Text, about, choice
from lecalc.fields.table_choice import TableChoice
from lecalc.mortality.methods import Method
from lecalc.reading.names import SEXES, Choices
from lecalc.reference.conditions import CONDITIONS

METHOD_NAMES = Choices[Method](
    {
        "ldr": "log_linear_declining_relative_risk declining_relative_risk",
        "ple": "proportional_life_expectancy",
        "edr": "constant_excess_death_rate constant_edr excess_death_rate",
        "rr": "constant_relative_risk constant_rr relative_risk",
        "rate_up": "rating_up rated_up rateup",
    }
)
_GMFCS = Choices(
    {
        "I": "1 level_1 level_i",
        "II": "2 level_2 level_ii",
        "III": "3 level_3 level_iii",
        "IV": "4 level_4 level_iv",
        "V": "5 level_5 level_v",
    }
)
_PAPER = Choices({"a4": "", "letter": "us_letter"})


class Adjustment(Model):
    years: fields.YearsChange | None = None
    percent: fields.PercentChange | None = None
    reason: Text

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.years is None) == (self.percent is None):
            raise ValueError("give either `years` or `percent`, such as `percent: -5`.")
        return self


class Inputs(Settings):
    """The keys that every case has."""

    id: Text | None = about("Your reference. Default: the file's name.")
    unfinished: Text | None = Field(
        None,
        exclude=True,
        description="What is still to be added. Until then, the case is refused.",
    )
    name: Text | None = None
    diagnosis: Text | None = None
    sex: Annotated[Literal["male", "female"], choice(SEXES)]
    age: Age | None = about("Exact age in years, 0 to 110.")
    date_of_birth: fields.Day | None = None
    date_of_onset: fields.Day | None = about("Of the injury or illness. Printed as a fact.")
    valuation_date: fields.Day | None = about("Default: today.")
    table: TableChoice | None = about("us (default), uk, uk-projected, a bundled id, or a file.")
    condition: Annotated[str, choice(CONDITIONS)] | None = None
    gmfcs: Annotated[str, choice(_GMFCS)] | None = about("Printed as a fact. It is not evidence.")

    method: Annotated[Method, choice(METHOD_NAMES)] | None = None
    parity_age: fields.ParityAge | None = about("Default 100; 140 for spinal cord injury.")
    decline_from_age: fields.WholeAge = 30
    adjustments: Annotated[tuple[Adjustment, ...], Listed] = ()
    # Kept as typed. `building.py` makes it a case of its own, which is `Case.but_for`.
    but_for: Any = Field(
        None, exclude=True, description="The life without the event: `normal`, or its evidence."
    )
    survival_to: fields.SeveralAges = about("Ages to give the chance of reaching.", ())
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
    reasons: Prose = about("Why this study, and this group.", ())
    commentary: Prose = ()
    range_of_opinion: Prose = ()
    conclusions: Prose = ()
    qualification_of_opinion: Prose = ()
    exhibits: Prose = ()
    leave_out: LeftOut = about("Appendices that the report is to go without.", ())


def _evidence_field(kind: type[Evidence[Any]]) -> tuple[Any, Any]:
    """A kind's type and default. One that is absent is None, or an empty list."""
    absent = None if NoneType in get_args(kind.annotation) else ()
    return kind.annotation, about(kind.description, absent)


_EVIDENCE_KEYS: dict[str, Any] = {key: _evidence_field(kind) for key, kind in KINDS.items()}
CaseFile = create_model("CaseFile", __base__=Inputs, __doc__="A lecalc case.", **_EVIDENCE_KEYS)

BUT_FOR = "but_for"
# The life without the event has these from the case, and nothing else.
SHARED_KEYS = ("id", "name", "sex", "age", "date_of_birth", "valuation_date", "table")
# It may have these of its own.
BUT_FOR_KEYS = (
    *KINDS,
    *Settings.model_fields,
    "condition",
    "method",
    "parity_age",
    "decline_from_age",
    "adjustments",
)
