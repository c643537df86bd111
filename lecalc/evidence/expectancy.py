"""What the kinds that give a life expectancy share: the rate that yields it is solved for."""

from typing import Any, ClassVar, Generic

from pydantic import model_validator

from lecalc import words
from lecalc.errors import Notice
from lecalc.evidence.base import Evidence, Faults, Figure
from lecalc.evidence.estimates import Estimate, N, with_printed_limits
from lecalc.evidence.findings import PARTIAL_INTERVAL, Findings, Piece, Ranged, Target
from lecalc.fields import Flag, about, span_of
from lecalc.fields.limits import midpoint
from lecalc.mortality.curves import Curve, Extrapolated
from lecalc.mortality.life_table import life_expectancy
from lecalc.mortality.methods import Anchor, Reference

_FAR = 10  # years
LIMIT_CAPPED = Notice(
    "limit_raised",
    "The upper limit of the life expectancy passes the normal figure, and was held at it.",
)


def carried(years: float, source_normal: float, normal: float) -> dict[str, float]:
    """A life expectancy moved to another normal figure (2008, "Projected life expectancies")."""
    return {
        "percent": years / source_normal * normal,
        "years": years,
        "increment": years + normal - source_normal,
    }


def carried_far(source_age: float, age: float) -> tuple[Notice, ...]:
    if abs(source_age - age) <= _FAR:
        return ()
    message = (
        f"A figure for age {words.plain(source_age, 1)} is carried to age {words.plain(age, 1)}. "
        "That is a poor guide, as a condition's share of normal life expectancy can change with "
        "age, while lecalc's default holds it level. A figure for a nearer age would be safer."
    )
    return (Notice("carried_far", message),)


class Expectancy(Evidence[Figure]):
    may_follow, default_method = True, "ple"
    takes: ClassVar[tuple[str, ...]] = ("carry",)
    in_years = False  # or else the figure is a proportion of normal

    def target(self, age: float, normal: float) -> tuple[Target, tuple[Notice, ...]]:
        raise NotImplementedError

    def given(self, target: Target) -> Ranged:
        """The figure with its limits, in its own unit."""
        raise NotImplementedError

    def limits(self, curve: Extrapolated, target: Target) -> Findings:
        """The curve, with those at the figure's limits."""
        given = self.given(target)
        if given.source is None:
            return Findings(curve, curve, curve)
        longer, shorter = (
            self.on_the_table(target.age, target.normal, limit, target.source_normal).years
            for limit in (given.high, given.low)
        )
        return Findings(
            curve,
            curve.with_anchor_for(min(longer, target.normal), target.age),
            curve.with_anchor_for(shorter, target.age),
            (given.source,),
            notices=(LIMIT_CAPPED,) if longer > target.normal + 1e-9 else (),
        )

    def on_the_table(self, age: float, normal: float, value: float, source: float | None) -> Target:
        """`source` is the normal figure in the source of `value`."""
        if source is None:
            if self.in_years:
                return Target(age, normal, value, source_years=value)
            return Target(age, normal, value * normal, proportion=value)
        years = value if self.in_years else value * source
        rules = carried(years, source, normal)
        return Target(
            age, normal, rules[self.case.inputs.carry], years / source, years, source, rules
        )

    def solved(self, reference: Reference, age: float) -> tuple[Target, tuple[Notice, ...]]:
        return self.target(age, life_expectancy(reference.rates, age))

    def unloaded(self, reference: Reference, age: float) -> Extrapolated:
        rate, case = float(reference.rates[int(age)]), self.case
        return Extrapolated(reference, case.method, Anchor(int(age), rate, rate), case.decline)

    def _age(self) -> float:
        start, at_age = float(self.stages[0].ages[1]), self.beside("at_age")
        if span_of(at_age):
            raise self.refuse(
                "a life expectancy is for one age. Give the middle of the range.", "at_age"
            )
        if self.first and at_age is not None and at_age < start:
            message = f"the schedule runs up to age {start:g}, so at_age cannot be less than that."
            raise self.refuse(message, "at_age")
        if start > 110:
            raise self.stages[0].refuse("a second stage must start by age 110.")
        return start if at_age is None else float(at_age)

    def findings(self, reference: Reference, own: Reference | None) -> Findings:
        age = self._age()
        target, notices = self.solved(reference, age)
        if target.years > target.normal + 1e-9:
            raise self.refuse(
                f"this gives {target.years:.2f} years, more than the normal {target.normal:.2f} at "
                f"age {words.plain(age, 2)}. Give additional years, not the age reached, and "
                "check the table and `carry`."
            )
        if target.years <= 0:
            raise self.refuse("this leaves no life. Check the figure and `carry`.")
        curve = self.unloaded(reference, age).with_anchor_for(min(target.years, target.normal), age)
        found, far = self.limits(curve, target), carried_far(age, self.stages[0].ages[1])
        found = found._replace(target=target, notices=(*notices, *far, *found.notices))
        return _in_two_stages(self.first.before(curve), found, age) if self.first else found


def _in_two_stages(first: Findings, second: Findings, age: float) -> Findings:
    def joined(later: Curve, known: Curve) -> Extrapolated:
        assert isinstance(later, Extrapolated) and isinstance(known, Extrapolated)
        return later._replace(bands=known.bands)

    ends = joined(second.lighter, first.curve), joined(second.heavier, first.curve)
    piece = Piece(f"Life expectancy at age {words.plain(age, 2)}", *ends)
    partial = (PARTIAL_INTERVAL,) * (bool(first.limits_sources) != bool(second.limits_sources))
    return first._replace(
        lighter=joined(second.lighter, first.lighter),
        heavier=joined(second.heavier, first.heavier),
        pieces=first.pieces + (piece,) * bool(second.limits_sources),
        limits_sources=tuple(dict.fromkeys(first.limits_sources + second.limits_sources)),
        target=second.target,
        notices=tuple(dict.fromkeys(second.notices + partial + first.notices)),
    )


class Stated(Estimate[N], Generic[N]):
    """A figure, or the expert's own range such as `30% to 35%`, which stands for its midpoint."""

    opinion: Flag = about("The limits are the expert's own range.", False)

    @model_validator(mode="before")
    @classmethod
    def _first_key_alone(cls, typed: Any) -> Any:
        typed = with_printed_limits(typed if isinstance(typed, dict) else {"value": typed}, "value")
        if not (found := midpoint(typed.get("value"))):
            return typed
        if typed.get("ci") or typed.get("se"):
            raise ValueError("a range is its own limits. Leave out `ci` and `se`.")
        return {**typed, "value": found[0], "ci": found[1], "opinion": True}


class StatedExpectancy(Expectancy["Stated[float]"]):
    one_number = True
    takes = ("at_age", "source_normal", "carry")

    def rules(self) -> Faults:
        unaided = ("percent", "years") if self.in_years else ("percent",)
        if self.case.inputs.carry not in unaided and self.beside("source_normal") is None:
            yield ("carry",), "this rule needs `source_normal`, the source's normal figure. Add it."

    def target(self, age: float, normal: float) -> tuple[Target, tuple[Notice, ...]]:
        source = self.beside("source_normal")
        if source is not None and (not source or self.figure.value > source > 1):
            message = f"the source's normal figure, {source:g}, is less than the life expectancy."
            raise self.refuse(message)
        return self.on_the_table(age, normal, self.figure.value, source), ()

    def given(self, target: Target) -> Ranged:
        given = self.figure.ranged(self.case.inputs.confidence)
        return given._replace(source="opinion") if self.figure.opinion else given
