"""A profile of movement and feeding, which picks figures from the 2008 table."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Literal, Self

from pydantic import model_validator

from lecalc import fields, words
from lecalc.errors import Notice
from lecalc.evidence.base import Changes, Evidence, Faults, Subject
from lecalc.evidence.expectancy import LIMIT_CAPPED
from lecalc.evidence.findings import Findings, LimitsSource, Target
from lecalc.evidence.study_expectancy import StudyExpectancy
from lecalc.evidence.study_groups import StudyGroups, weights_fault
from lecalc.fields import Count, Listed, Model, Share, Text
from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.life_table import life_expectancy
from lecalc.mortality.limits import log_limits
from lecalc.mortality.methods import Reference
from lecalc.reading.names import Choices
from lecalc.reference.bundled import bundled_table
from lecalc.study_tables import cerebral_palsy as table
from lecalc.study_tables.cerebral_palsy import WALKS, Category

MOTOR = Choices(
    {
        "cannot_lift_head": "cant_lift_head does_not_lift_head unable_to_lift_head",
        "lifts_head": "lifts_head_or_chest lifts_chest can_lift_head",
        "rolls_or_sits": "rolls sits rolls_sits rolls_and_sits rolls_and_or_sits "
        "rolls_sits_cannot_walk",
        "walks_unaided": "walks_independently walks_without_support",
    }
)
FEEDING = Choices(
    {
        "tube_fed": "tf tube tubefed tube_feeding gastrostomy gastrostomy_fed peg peg_fed g_tube",
        "fed_by_others": "fbo fed_orally_by_others",
        "self_feeds": "sf self self_feeding self_fed self_feed feeds_self",
    }
)
Motor = Literal["cannot_lift_head", "lifts_head", "rolls_or_sits", "walks_unaided"]
Feeding = Literal["tube_fed", "fed_by_others", "self_feeds"]
_SUCCESSOR = Notice(
    "successor_study",
    "The 2008 cerebral palsy table has a successor (Brooks et al., Dev Med Child Neurol "
    "2014;56:1065-71), whose figures are not used here and may differ.",
)
_UPPER_BOUND = Notice(
    "upper_bound",
    "The figure for walking unaided is an upper bound: it assumes that walking continues until at "
    "least age 60.",
)
_UNPUBLISHED = {
    ("cannot_lift_head", "self_feeds"),
    ("lifts_head", "self_feeds"),
    ("walks_unaided", "tube_fed"),
}


class Profile(Model):
    """A category of the 2008 cerebral palsy table."""

    motor: Annotated[Motor, fields.choice(MOTOR)]
    feeding: Annotated[Feeding, fields.choice(FEEDING)] | None = None
    weight: Share | None = None
    extrapolate: fields.Flag = False
    deaths: Count | None = None
    source: Text | None = None

    @model_validator(mode="after")
    def _published(self) -> Self:
        if self.feeding is None and self.motor != "walks_unaided":
            raise ValueError("`feeding` is missing. Write tube_fed, fed_by_others or self_feeds.")
        if self.feeding and (self.motor, self.feeding) in _UNPUBLISHED:
            raise ValueError(
                f"the 2008 table has no figure for '{words.category(self.motor, self.feeding)}', "
                "which its authors say must be treated individually, and `extrapolate` cannot "
                "supply one. List the nearest categories, each with a `weight`, or give "
                "`life_expectancy` or `mortality_schedule` from another source."
            )
        if self.deaths == 0:
            raise ValueError("`deaths` must be 1 or more.")
        return self

    @property
    def category(self) -> Category:
        return WALKS if self.motor == WALKS.motor else Category(self.motor, self.feeding)


class CerebralPalsy(StudyExpectancy[tuple[Profile, ...]]):
    key = "cerebral_palsy"
    annotation = Annotated[tuple[Profile, ...], Listed]
    description = "A category of the 2008 table, or a list of them with weights."
    spellings = "cp"
    columns = ("motor", "feeding")
    no_trend = "the 2008 cerebral palsy table already allows for the trend"
    name = "the 2008 table"
    published_ages = table.AGES
    cohort_deaths = table.COHORT_DEATHS

    @classmethod
    def build(
        cls, case: Subject, figure: tuple[Profile, ...], first: Evidence[object] | None = None
    ) -> Self:
        group_of = {category: group for group, category in table.categories().items()}
        weights: dict[str, float] = {}
        for profile in figure:
            group = group_of[profile.category]
            weight = 1.0 if profile.weight is None else profile.weight
            weights[group] = weights.get(group, 0.0) + weight
        return cls(case, figure, first, tabled=StudyGroups(table.study(), weights))

    @property
    def extrapolate(self) -> bool:
        return any(profile.extrapolate for profile in self.figure)

    def _with_profiles(self, profiles: Iterable[Profile]) -> Changes:
        """The case may have named the table as a `study_table`, which these then replace."""
        changes: Changes = {self.given_as: None}
        changes[self.key] = tuple(profiles)
        return changes

    @property
    def sources(self) -> list[str | None]:
        return [profile.source for profile in self.figure]

    def rules(self) -> Faults:
        profiles, path = self.figure, (self.given_as,)
        weights = [profile.weight for profile in profiles if profile.weight is not None]
        if len(profiles) > 1 and len(weights) < len(profiles):
            yield path, "give each profile a `weight`, such as 60% and 40%."
        elif weights and (fault := weights_fault(weights)):
            yield path, fault
        if len({profile.deaths for profile in profiles} - {None}) > 1:
            yield path, "give `deaths` once: it stands for the weighted figure."

    def category(self, group: str) -> Category:
        return table.categories()[group]

    def outside_message(self, group: str, age: float, first: float, last: float) -> str:
        category = self.category(group)
        if age > last:
            advice = "give `life_expectancy` or a death rate from another source"
        elif self.first:
            advice = f"extend the childhood rates in `mortality_schedule` up to age {first}"
        else:
            advice = f"give childhood rates up to age {first} in `mortality_schedule`"
        return (
            f"the 2008 table covers '{words.category(*category)}' from age {first} to {last}, "
            f"and has no figure at age {words.plain(age, 2)}. Either {advice}, or add "
            "`extrapolate: true` to the profile, which holds the nearest proportion of normal."
        )

    def source_normal(self, age: float) -> float:
        """Past Table I's ages, the figure of the US table that it quotes."""
        published = super().source_normal(age)
        if published:
            return published
        quoted_table = bundled_table("us-2003", self.case.sex)
        return life_expectancy(quoted_table.reference(0, 2003).rates, age)

    def target(self, reference: Reference, age: float) -> tuple[Target, tuple[Notice, ...]]:
        target, notices = super().target(reference, age)
        notices = (_SUCCESSOR, *notices)
        if any(profile.category == WALKS for profile in self.figure):
            notices += (_UPPER_BOUND,)
        for profile in self.figure:
            if profile.deaths:
                return target._replace(deaths=profile.deaths), notices
        cohort = table.nearest_cohort(age)
        assumed_deaths = table.COHORT_DEATHS[cohort] / table.GROUPS
        return target._replace(deaths=assumed_deaths, cohort=cohort), notices

    def limits(self, curve: Extrapolated, target: Target) -> Findings:
        """The current rate times exp(±z / √deaths)."""
        assert target.deaths
        anchor, normal = curve.anchor, curve.anchor.reference_rate
        low, high = log_limits(anchor.rate, target.deaths**-0.5, self.case.inputs.confidence)
        lighter, heavier = (
            curve._replace(anchor=anchor._replace(rate=max(rate, normal), shift=None))
            for rate in (low, high)
        )
        source: LimitsSource = "cohort" if target.cohort else "deaths"
        notices = (LIMIT_CAPPED,) if low < normal else ()
        return Findings(curve, lighter, heavier, (source,), notices=notices)

    def alternatives(self) -> Iterator[tuple[str, Changes]]:
        """The neighbouring categories, and the person's own if they lie between several."""
        own, sex = {profile.category for profile in self.figure}, self.case.sex
        wanted = {neighbour for category in own for neighbour in table.neighbours(category, sex)}
        if len(own) > 1:
            wanted |= own
        for category in table.columns(sex):
            if category in wanted:
                changes = {**category._asdict(), "weight": None, "extrapolate": self.extrapolate}
                profile = self.figure[0].model_copy(update=changes)
                yield words.sentence(words.category(*category)), self._with_profiles([profile])

    def lower_bound(self, *, own_feeding: bool = False) -> Changes | None:
        """A walker as one who rolls or sits and self-feeds (2008, comment 10 on Table I).

        With `own_feeding`, only for a walker who is fed by others, and as one who still is.
        """
        walkers = [profile for profile in self.figure if profile.category == WALKS]
        if not walkers:
            return None
        if own_feeding and all(walker.feeding != "fed_by_others" for walker in walkers):
            return None
        profiles = []
        for profile in self.figure:
            if profile in walkers:
                changes = table.WALKERS_LOWER_BOUND._asdict()
                if own_feeding and profile.feeding:
                    changes["feeding"] = profile.feeding
                profile = profile.model_copy(update=changes)
            profiles.append(profile)
        return self._with_profiles(profiles)
