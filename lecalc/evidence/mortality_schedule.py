"""A death rate for each band of ages. It may be the first of two stages."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any

from pydantic import TypeAdapter, ValidationInfo, WrapValidator

from lecalc import words
from lecalc.evidence.bands import AnyBand, ScheduleBand
from lecalc.evidence.base import Evidence, Faults, Subject
from lecalc.evidence.findings import Findings
from lecalc.evidence.schedule_curves import schedule_findings
from lecalc.evidence.study_bands import bands_from
from lecalc.evidence.study_groups import StudyGroups, StudyStage
from lecalc.fields import Listed
from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.methods import Reference

_Bands = Annotated[tuple[AnyBand, ...], Listed]
_BANDS: TypeAdapter[tuple[ScheduleBand, ...]] = TypeAdapter(_Bands)


def _bands_or_study(typed: Any, _: object, info: ValidationInfo) -> Any:
    """Only the form that was meant is tried, so only its faults are listed."""
    if isinstance(typed, dict) and "study_table" in typed:
        return StudyStage.model_validate(typed, context=info.context)
    return _BANDS.validate_python(typed, context=info.context)


def _faults_between(earlier: ScheduleBand, later: ScheduleBand) -> Iterator[str]:
    if later.from_age != earlier.to_age:
        yield (
            f"this band starts at {later.from_age}, but the one before stops at {earlier.to_age}. "
            "Each band starts at the last one's to_age, which is exclusive."
        )
    before, after = earlier.cumulative_survival, later.cumulative_survival
    if (before is None) != (after is None):
        yield "use cumulative_survival in every band, or in none."
    elif before and after and after > before:
        yield "cumulative_survival rises here. It can only fall."


def _is_a_correlation_matrix(rows: tuple[tuple[float, ...], ...], size: int) -> bool:
    if len(rows) != size or any(len(row) != size for row in rows):
        return False
    symmetric = all(rows[i][j] == rows[j][i] for i in range(size) for j in range(i))
    return symmetric and all(rows[i][i] == 1 for i in range(size))


class MortalitySchedule(Evidence[tuple[ScheduleBand, ...]]):
    key = "mortality_schedule"
    annotation = Annotated[_Bands | StudyStage, WrapValidator(_bands_or_study)]
    description = "Bands of age with their rates, or the path of a file from `lecalc fit`."
    takes = ("secular_trend", "study")

    @classmethod
    def build(
        cls, case: Subject, figure: Any, first: Evidence[object] | None = None
    ) -> "MortalitySchedule":
        if isinstance(figure, StudyStage):
            return cls.from_study(case, cls.key, figure.tabled, figure.to_age)
        return cls(case, figure)

    @classmethod
    def from_study(
        cls, case: Subject, given_as: str, tabled: StudyGroups, to_age: int | None = None
    ) -> "MortalitySchedule":
        try:
            bands = bands_from(tabled, case, to_age)
        except ValueError as error:
            raise case.refuse((given_as,), str(error)) from None
        return cls(case, bands, given_as=given_as, tabled=tabled)

    @property
    def start_age(self) -> int:
        return self.figure[0].from_age

    @property
    def end_age(self) -> int:
        return self.figure[-1].to_age

    @property
    def sources(self) -> list[str | None]:
        of_the_bands = [band.source for band in self.figure]
        if self.tabled:
            return [self.tabled.study.citation, *of_the_bands]
        fitted = self.case.inputs.study
        return [fitted.source if fitted else None, *of_the_bands]

    def rules(self) -> Faults:
        for index, (earlier, later) in enumerate(pairwise(self.figure), 1):
            for fault in _faults_between(earlier, later):
                yield (self.given_as, index), fault
        if self.case.inputs.secular_trend and any(band.form != "level" for band in self.figure):
            message = "it applies to observed death rates, not to ratios. Remove it."
            yield ("secular_trend",), message
        fitted, count = self.case.inputs.study, len(self.figure)
        if (
            fitted
            and fitted.correlations
            and not _is_a_correlation_matrix(fitted.correlations, count)
        ):
            message = f"these do not fit the schedule's {count} bands. Run `lecalc fit` again."
            yield ("study", "correlations"), message

    def rules_on_age(self) -> Faults:
        if not self.start_age <= self.case.age < self.end_age:
            yield (
                (self.given_as,),
                f"the bands run from {self.start_age} up to {self.end_age}, and the person is "
                f"{words.plain(self.case.age, 2)}. Add a band that covers the current age.",
            )

    def findings(self, reference: Reference, own: Reference | None) -> Findings:
        return schedule_findings(self, reference, second_stage=None)

    def findings_before(self, second_stage: Extrapolated) -> Findings:
        return schedule_findings(self, second_stage.reference, second_stage)
