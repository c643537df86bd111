"""The share of a cohort who lived some years."""

import math
from typing import Annotated, Self

from pydantic import model_validator

from lecalc import fields, words
from lecalc.errors import Notice
from lecalc.evidence.base import Working
from lecalc.evidence.estimates import Measured, check_uncertainty, ranged
from lecalc.evidence.findings import Findings, Ranged
from lecalc.evidence.one_rate import OneRate
from lecalc.fields import Ages, Share
from lecalc.fields.limits import TwoLimits
from lecalc.mortality.life_table import LAST_AGE, LifeTable
from lecalc.mortality.methods import Reference

_CLOSE = 0.02


class Survived(Measured):
    """`at_age` is the cohort's age at the start."""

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

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.years or not all((self.share, *(self.ci or ()))):
            raise ValueError("the years, the share that survives and its limits must be above 0.")
        check_uncertainty(self.share, self.ci, None)
        return self


class Survival(OneRate[Survived]):
    key, annotation = "survival", Survived | None
    description = "The share of a cohort who lived so many years."
    takes = ("at_age", "secular_trend")

    @property
    def ages(self) -> tuple[float, float]:
        """The mean rate is anchored as a band over the cohort's years is."""
        start, now = super().ages
        end = min(max(round(start + self.figure.years), int(start) + 1), LAST_AGE)
        return Ages.spanning(int(start), end), now

    def rates(self, reference: Reference, normal: float) -> Ranged:
        alive = ranged(self.figure.share, self.figure, self.case.inputs.confidence)
        rate, high, low = (math.log(1 / min(share, 1)) / self.figure.years for share in alive[:3])
        return Ranged(rate, low, high, alive.source)

    def findings(self, reference: Reference, own: Reference | None) -> Findings:
        """Over many years, rates that rise with age do not average to the one at the middle."""
        found, start = super().findings(reference, own), super().ages[0]
        share, years = self.figure.share, self.figure.years
        curve = float(LifeTable.build(found.curve.rates(), start).alive_at(start + years))
        if abs(curve - share) <= _CLOSE or self.case.inputs.secular_trend:
            return found
        message = (
            f"On the rates used, {words.percent(curve, 0)} live those {years:g} years, where the "
            f"source has {words.percent(share)}. Its mean rate is taken for the middle age, and "
            "the method does the rest. A median survival, or a schedule's band, would be matched "
            "exactly."
        )
        return found._replace(notices=(*found.notices, Notice("survival_not_matched", message)))

    def working(self, findings: Findings) -> Working:
        label = f"Share who live {self.figure.years:g} years"
        return Working(label, self.figure.share, f"-LN(Evidence)/{self.figure.years!r}")
