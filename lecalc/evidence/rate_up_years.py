"""Years added to the person's age."""

from lecalc.evidence.base import Figure
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.findings import Ranged
from lecalc.evidence.one_rate import OneRate, converted
from lecalc.fields import Years
from lecalc.mortality.methods import Anchor, Reference


class RatingUp(OneRate[Figure]):
    default_method, states_shift = "rate_up", True

    @property
    def shifts(self) -> Ranged:
        raise NotImplementedError

    @property
    def span(self) -> None:
        return None  # years are added at one age

    @property
    def rated_age(self) -> float:
        return self.age + self.shifts.value

    def rates(self, reference: Reference, normal: float) -> Ranged:
        return converted(self.shifts, lambda years: reference.rate_at(self.age + years))

    def anchors(self, rates: Ranged, normal: float) -> list[Anchor]:
        """Rates fall through early childhood, so rating up itself may land below normal."""
        plain = [] if self.case.method == "rate_up" else super().anchors(rates, normal)
        return [
            plain[end] if plain and rate < normal else Anchor(self.age, rate, normal, shift)
            for end, (rate, shift) in enumerate(zip(rates[:3], self.shifts[:3], strict=True))
        ]


class RateUpYears(RatingUp[Estimate[Years]]):
    key, annotation = "rate_up_years", Estimate[Years] | None
    description = "Years added to the person's age."

    @property
    def shifts(self) -> Ranged:
        return self.figure.ranged(self.case.inputs.confidence)
