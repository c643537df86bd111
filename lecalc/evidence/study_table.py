"""Any study's table. Its measure decides which of the other kinds does the work."""

from typing import Any

from lecalc.evidence.base import Evidence, Subject
from lecalc.evidence.cerebral_palsy import CerebralPalsy, Profile
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.excess_death_rate import ExcessDeathRate
from lecalc.evidence.mortality_rate import MortalityRate, RateOrCounts
from lecalc.evidence.mortality_schedule import MortalitySchedule
from lecalc.evidence.relative_risk import Ratio, RelativeRisk
from lecalc.evidence.study_expectancy import StudyExpectancy
from lecalc.evidence.study_groups import StudyChoice, StudyGroups, weighted
from lecalc.fields import Ages
from lecalc.mortality.life_table import LAST_AGE
from lecalc.study_tables import cerebral_palsy
from lecalc.study_tables.table import EXPECTANCIES

_ONE_FIGURE: dict[str, tuple[type[Evidence[Any]], Any]] = {
    "relative_risk": (RelativeRisk, Ratio),
    "excess_death_rate": (ExcessDeathRate, Estimate),
    "mortality_rate": (MortalityRate, RateOrCounts),
}


def _one_figure(case: Subject, tabled: StudyGroups) -> Evidence[object]:
    (row,) = tabled.rows(case.sex)
    cell, given = row[0][0], weighted(row, tabled.study, case.inputs.confidence)
    if cell.to_age and cell.to_age > LAST_AGE:
        raise ValueError(f"give the one band in {tabled.study.id} a last age, or its mean age.")
    kind, model = _ONE_FIGURE[tabled.study.measure]
    figure = model.model_construct(
        value=given.value,
        ci=(given.low, given.high) if given.source else None,
        at_age=Ages.spanning(int(cell.age or 0), cell.to_age) if cell.to_age else cell.age,
        source="The study table below",
    )
    return kind(case, figure)


class StudyEvidence(Evidence[StudyChoice]):
    key, annotation = "study_table", StudyChoice | None
    description = "A bundled study or a study table's file, and the person's group in it."
    may_follow, columns = True, ("group",)

    @classmethod
    def of(
        cls, case: Subject, figure: StudyChoice, first: Evidence[object] | None
    ) -> Evidence[object]:
        tabled, study = figure.tabled, figure.file
        evidence: Evidence[object]
        if study.bundled and study.id == cerebral_palsy.ID:
            profiles = (
                Profile.model_construct(
                    **cerebral_palsy.categories()[group]._asdict(),
                    weight=weight,
                    extrapolate=figure.extrapolate,
                )
                for group, weight in tabled.weights.items()
            )
            evidence = CerebralPalsy.of(case, tuple(profiles), first)
        elif study.measure in EXPECTANCIES:
            evidence = expectancy = StudyExpectancy(case, figure, first)
            expectancy.extrapolate = figure.extrapolate
        elif first:
            message = f"{study.id} gives no life expectancies, so it cannot follow a schedule."
            raise case.refuse((cls.key,), message)
        elif study.measure == "survival" or study.in_bands:
            return MortalitySchedule.from_study(case, cls.key, tabled)
        else:
            try:
                evidence = _one_figure(case, tabled)
            except ValueError as error:
                raise case.refuse((cls.key,), str(error)) from None
        evidence.key, evidence.tabled = cls.key, tabled
        return evidence
