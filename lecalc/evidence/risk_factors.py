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

FACTOR_MEASURES = ("relative_risk", "excess_death_rate")
_FIGURES = (*FACTOR_MEASURES, "study_table")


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
    def stated_age(self) -> float | None:
        """`at_age`, which may stand inside the figure or beside it."""
        if self.at_age is None and self.stated:
            return self.stated.at_age
        return self.at_age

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
        if self.study_table:
            return self.study_table.citation
        if self.source or not self.stated:
            return self.source
        return self.stated.source

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_one_figure()
        self._check_study()
        self._check_ages()
        return self

    def _check_one_figure(self) -> None:
        given = [key for key in _FIGURES if getattr(self, key)]
        advice = f"a factor has one figure. Give one of: {', '.join(_FIGURES)}."
        if not given:
            raise ValueError(advice)
        if len(given) > 1:
            raise ValueError(f"{' and '.join(given)} are both given, and {advice}")

    def _check_study(self) -> None:
        if self.group and not self.study_table:
            raise ValueError("`group` needs a `study_table`.")
        tabled = self.tabled
        if tabled and tabled.study.measure not in FACTOR_MEASURES:
            raise ValueError(
                f"{tabled.study.id} gives no relative risk or excess death rate. Name it as the "
                "case's own `study_table`."
            )

    def _check_ages(self) -> None:
        inner_age = self.stated.at_age if self.stated else None
        if inner_age is not None and self.at_age is not None:
            raise ValueError("`at_age` is given both inside the figure and beside it. Keep one.")
        for_ratios = (self.prevalence, self.parity_age, self.at_age, inner_age, self.method)
        has_keys_for_ratios = any(value is not None for value in for_ratios)
        if not self.is_ratio and (has_keys_for_ratios or self.combine == "multiply"):
            raise ValueError(
                "an excess death rate is level, and is added. Leave out prevalence, at_age, "
                "parity_age, method and combine; from_age and to_age can bound it."
            )
        if self.to_age is not None and self.to_age <= (self.from_age or 0):
            raise ValueError(f"to_age {self.to_age} must be above from_age.")


class RiskFactors(Evidence[tuple[RiskFactor, ...]]):
    key = "risk_factors"
    annotation = Annotated[tuple[RiskFactor, ...], Listed]
    description = "Ratios or excess rates that act on the evidence's curve, or on the normal one."
    spellings = "risk_factor"
    beside_others = True
    default_method = None
    is_general_population = True

    def findings(self, reference: Reference, condition_rates: Reference | None) -> Findings:
        curve = OwnRates(reference, reference.rates)
        return Findings.exact(curve)
