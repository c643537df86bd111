"""Years added to the person's age."""

from lecalc.evidence.base import Figure
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.findings import Ranged
from lecalc.evidence.one_rate import OneRate
from lecalc.fields import Years
from lecalc.mortality.methods import Anchor, Reference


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

    @property
    def rated_ages_today(self) -> list[float]:
        return [self.case.age + years for years in self.shifts.with_limits]

    def _older_people(self, reference: Reference) -> list[Reference | None]:
        """For the figure and each limit. On a period table, everyone has the same rates."""
        if reference.of_someone_aged is None:
            return [None, None, None]
        return [reference.of_someone_aged(age) for age in self.rated_ages_today]

    def rates(self, reference: Reference, normal: float) -> Ranged:
        value, low, high = (
            (older or reference).rate_at(self.anchor_age + years)
            for older, years in zip(
                self._older_people(reference), self.shifts.with_limits, strict=True
            )
        )
        return Ranged(value, low, high, self.shifts.source)

    def anchors(self, reference: Reference, rates: Ranged, normal: float) -> list[Anchor]:
        """Rates fall through early childhood, so rating up itself may land below normal.

        Only that method can carry such a rate. For the others it is treated as any low rate is.
        """
        each = rates.with_limits, self.shifts.with_limits, self._older_people(reference)
        shifted = [
            Anchor(self.anchor_age, rate, normal, shift, older_person=older)
            for rate, shift, older in zip(*each, strict=True)
        ]
        if self.case.method == "rate_up":
            return shifted
        anchors = super().anchors(reference, rates, normal)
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
