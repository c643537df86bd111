"""Years added to the person's age."""

from lecalc.evidence.base import Figure
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.findings import Ranged
from lecalc.evidence.one_rate import OneRate
from lecalc.fields import Years
from lecalc.mortality.methods import Anchor, Reference, rated_rate


class RatingUp(OneRate[Figure]):
    default_method = "rate_up"
    states_shift = True

    @property
    def shifts(self) -> Ranged:
        raise NotImplementedError

    @property
    def span(self) -> None:
        return None  # years are added at one age

    @property
    def rated_age(self) -> float:
        return self.anchor_age + self.shifts.value

    def rates(self, reference: Reference, normal: float) -> Ranged:
        unrated = Anchor(self.anchor_age, normal, normal, rated=True)
        return self.shifts.converted(lambda years: rated_rate(reference, unrated, years))

    def anchors(self, rates: Ranged, normal: float) -> list[Anchor]:
        """Rates fall through early childhood, so rating up itself may land below normal.

        Only that method can carry such a rate. For the others it is treated as any low rate is.
        """
        shifted = [
            Anchor(self.anchor_age, rate, normal, shift, rated=True)
            for rate, shift in zip(rates.with_limits, self.shifts.with_limits, strict=True)
        ]
        if self.case.method == "rate_up":
            return shifted
        anchors = super().anchors(rates, normal)
        for index, anchor in enumerate(shifted):
            if anchor.rate >= normal:
                anchors[index] = anchor
        return anchors


class RateUpYears(RatingUp[Estimate[Years]]):
    key = "rate_up_years"
    annotation = Estimate[Years] | None
    description = "Years added to the person's age."

    @property
    def shifts(self) -> Ranged:
        return self.figure.ranged(self.case.inputs.confidence)
