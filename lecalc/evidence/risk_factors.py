"""Risk factors. They act on the curve of any other evidence, or alone on the normal one."""

from typing import Annotated, Self

from pydantic import model_validator

from lecalc import fields
from lecalc.evidence.base import Evidence
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.findings import Findings
from lecalc.evidence.relative_risk import Ratio
from lecalc.evidence.study_groups import StudyGroups, chosen
from lecalc.fields import Listed, Model, Text, choice
from lecalc.mortality.curves import OwnRates
from lecalc.mortality.methods import Reference
from lecalc.study_tables.files import COMBINING, HOLDING, NamedStudy

_FIGURES = ("relative_risk", "excess_death_rate", "study_table")


class RiskFactor(Model):
    name: Text
    relative_risk: Ratio | None = None
    excess_death_rate: Estimate[fields.Rate] | None = None
    study_table: NamedStudy | None = None
    group: Text | None = None
    prevalence: fields.Share | None = None
    at_age: fields.AgeOrRange | None = None
    parity_age: fields.ParityAge | None = None
    method: Annotated[str, choice(HOLDING)] | None = None
    combine: Annotated[str, choice(COMBINING)] | None = None
    from_age: fields.WholeAge | None = None
    to_age: fields.WholeAge | None = None
    source: Text | None = None

    @property
    def stated(self) -> "Ratio | Estimate[float] | None":
        return self.relative_risk or self.excess_death_rate

    @property
    def tabled(self) -> StudyGroups | None:
        study = self.study_table
        return StudyGroups(study, chosen(study, self.group, ())) if study else None

    @property
    def is_ratio(self) -> bool:
        study = self.study_table
        return study.measure == "relative_risk" if study else self.relative_risk is not None

    @property
    def citation(self) -> str | None:
        own = self.source or (self.stated.source if self.stated else None)
        return self.study_table.citation if self.study_table else own

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(given := [key for key in _FIGURES if getattr(self, key)]) != 1:
            both = f"{' and '.join(given)} are both given, and " * bool(given)
            raise ValueError(f"{both}a factor has one figure. Give one of: {', '.join(_FIGURES)}.")
        if self.group and not self.study_table:
            raise ValueError("`group` needs a `study_table`.")
        if self.tabled and (study := self.tabled.study).measure not in _FIGURES:
            raise ValueError(
                f"{study.id} gives no relative risk or excess death rate. Name it as the case's "
                "own `study_table`."
            )
        inner = self.stated.at_age if self.stated else None
        if inner is not None and self.at_age is not None:
            raise ValueError("`at_age` is given both inside the figure and beside it. Keep one.")
        of_ratios = (self.prevalence, self.parity_age, self.at_age, inner, self.method)
        if not self.is_ratio and (self.combine == "multiply" or set(of_ratios) != {None}):
            raise ValueError(
                "an excess death rate is level, and is added. Leave out prevalence, at_age, "
                "parity_age, method and combine; from_age and to_age can bound it."
            )
        if self.to_age is not None and self.to_age <= (self.from_age or 0):
            raise ValueError(f"to_age {self.to_age} must be above from_age.")
        return self


class RiskFactors(Evidence[tuple[RiskFactor, ...]]):
    key, annotation = "risk_factors", Annotated[tuple[RiskFactor, ...], Listed]
    description = "Ratios or excess rates that act on the evidence's curve, or on the normal one."
    spellings, beside_others, default_method = "risk_factor", True, None

    def findings(self, reference: Reference, own: Reference | None) -> Findings:
        curve = OwnRates(reference, reference.rates)
        return Findings(curve, curve, curve)
