"""The share of a cohort who lived some years."""

from typing import Annotated

from lecalc import fields, words
from lecalc.errors import Notice
from lecalc.evidence.bands import mean_rate
from lecalc.evidence.base import WorkbookRow
from lecalc.evidence.estimates import Measured, ranged
from lecalc.evidence.findings import Findings, Ranged
from lecalc.evidence.one_rate import ObservedRate
from lecalc.fields import AgeRange, Share
from lecalc.fields.limits import Keys, TwoLimits, check_uncertainty
from lecalc.mortality.life_table import LAST_AGE, LifeTable
from lecalc.mortality.methods import Reference

_CLOSE = 0.02


class Survived(Measured):
    """`at_age` is the cohort's age at the start."""

    figure_key = "share"

    share: Share
    years: fields.Years
    ci: Annotated[tuple[Share, Share], TwoLimits] | None = None
    confidence: fields.Level | None = None
    at_age: fields.Age | None = None
    source: fields.Text | None = None

    @property
    def value(self) -> float:
        return self.share

    @property
    def se(self) -> None:
        return None

    @classmethod
    def check_keys(cls, keys: Keys) -> None:
        if keys.get("se") is not None:
            raise ValueError("give the limits of a survival share, and not its standard error.")

    def check(self, keys: Keys) -> None:
        if 0 in (self.years, self.share, *(self.ci or ())):
            raise ValueError("the years, the share that survives and its limits must be above 0.")
        check_uncertainty(self.share, self.ci, None, keys, "share")


class Survival(ObservedRate[Survived]):
    key = "survival"
    annotation = Survived | None
    description = "The share of a cohort who lived so many years."

    @property
    def cohort_age(self) -> float:
        """At the start of its years."""
        return super().start_age

    @property
    def start_age(self) -> float:
        """The mean rate is anchored as a band over the cohort's years is."""
        from_age = int(self.cohort_age)
        to_age = max(round(self.cohort_age + self.figure.years), from_age + 1)
        return AgeRange.spanning(from_age, min(to_age, LAST_AGE))

    def rates(self, reference: Reference, normal: float) -> Ranged:
        alive = ranged(self.figure.share, self.figure, self.case.inputs.confidence)
        return mean_rate(alive, self.figure.years)

    def findings(self, reference: Reference, condition_rates: Reference | None) -> Findings:
        """Over many years, rates that rise with age do not average to the one at the middle."""
        found, start = super().findings(reference, condition_rates), self.cohort_age
        share, years = self.figure.share, self.figure.years
        on_the_curve = float(LifeTable.build(found.curve.rates(), start).alive_at(start + years))
        if abs(on_the_curve - share) <= _CLOSE or self.case.inputs.secular_trend:
            return found
        message = (
            f"On the rates used, {words.percent(on_the_curve, 0)} live those {years:g} years, "
            f"where the source has {words.percent(share)}. Its mean rate is taken for the middle "
            "age, and the method does the rest. A median survival, or a schedule's band, would be "
            "matched exactly."
        )
        return found._replace(notices=(*found.notices, Notice("survival_not_matched", message)))

    def working(self, findings: Findings) -> WorkbookRow:
        label = f"Share who live {self.figure.years:g} years"
        return WorkbookRow(label, self.figure.share, f"-LN(Evidence)/{self.figure.years!r}")
