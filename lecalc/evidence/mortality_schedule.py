"""A death rate for each band of ages. It may be the first of two stages."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Annotated, Any

from lecalc import words
from lecalc.errors import Notice
from lecalc.evidence.bands import AnyBand, ScheduleBand, band_rates
from lecalc.evidence.base import Evidence, Faults, Subject
from lecalc.evidence.findings import PARTIAL_INTERVAL, Findings, Piece, Ranged
from lecalc.evidence.one_rate import LIMIT_RAISED, ROUNDING, below_reference, converted, few_deaths
from lecalc.evidence.study_bands import bands_from
from lecalc.evidence.study_groups import StudyGroups, StudyStage
from lecalc.fields import Listed
from lecalc.mortality.curves import Band, Extrapolated
from lecalc.mortality.methods import Reference

_BANDS = Annotated[tuple[AnyBand, ...], Listed]
_PER_BAND = Notice(
    "survival_per_band",
    "Each survival share is read as the share of those alive at the start of its own band. "
    "Points on one survival curve should be entered as cumulative survival.",
)


def _as_rate(form: str, normal: float, figure: float) -> float:
    return figure if form == "level" else figure * normal if form == "ratio" else figure + normal


def _below_normal(curve: Extrapolated, anchors: bool) -> Iterator[Notice]:
    low = [
        band
        for band in curve.bands
        if band.figure < band.reference_rate - ROUNDING and band.form == "level"
    ]
    no_excess = (
        anchors
        and curve.bands[-1].form == "level"
        and curve.bands[-1].rate < curve.anchor.rate - ROUNDING
    )
    low += curve.bands[-1:] if no_excess and curve.bands[-1] not in low else []
    if low:
        ages = ", ".join(f"{band.from_age} to {band.to_age}" for band in low[:6])
        yield Notice(
            "band_below_normal",
            f"The death rate is below the general population's at ages {ages}"
            f"{' and others' * (len(low) > 6)}. That is taken to be chance, and the rate is used "
            "as given." + " Past the last band, normal mortality is assumed." * no_excess,
        )


def _notices(bands: Sequence[ScheduleBand], observed: list[Ranged]) -> Iterator[Notice]:
    shares = [band.survival for band in bands]
    if any(a and b and b < a for a, b in pairwise(shares)):
        yield _PER_BAND
    if len({rates.source is None for rates in observed}) > 1:
        yield PARTIAL_INTERVAL


class MortalitySchedule(Evidence[tuple[ScheduleBand, ...]]):
    key, annotation = "mortality_schedule", _BANDS | StudyStage
    description = "Bands of age with their rates, or the path of a file from `lecalc fit`."
    takes = ("secular_trend", "study")

    @classmethod
    def type_for(cls, value: object) -> Any:
        named = isinstance(value, dict) and "study_table" in value
        return StudyStage if named or isinstance(value, StudyStage) else _BANDS

    @classmethod
    def of(cls, case: Subject, figure: Any, first: Evidence[object] | None) -> "MortalitySchedule":
        if isinstance(figure, StudyStage):
            return cls.from_study(case, cls.key, figure.tabled, figure.to_age)
        return cls(case, figure)

    @classmethod
    def from_study(
        cls, case: Subject, key: str, tabled: StudyGroups, to_age: int | None = None
    ) -> "MortalitySchedule":
        try:
            evidence = cls(case, bands_from(tabled, case, to_age))
        except ValueError as error:
            raise case.refuse((key,), str(error)) from None
        evidence.key, evidence.tabled = key, tabled
        return evidence

    @property
    def ages(self) -> tuple[int, int]:
        return self.figure[0].from_age, self.figure[-1].to_age

    @property
    def sources(self) -> list[str | None]:
        study = self.case.inputs.study
        cited = self.tabled.study.citation if self.tabled else study.source if study else None
        return [cited, *(band.source for band in self.figure)]

    def rules(self) -> Faults:
        for index, (band, following) in enumerate(pairwise(self.figure), 1):
            path = (self.key, index)
            if following.from_age != band.to_age:
                yield (
                    path,
                    f"this band starts at {following.from_age}, but the one before stops at "
                    f"{band.to_age}. Each band starts at the last one's to_age, which is "
                    "exclusive.",
                )
            earlier, later = band.cumulative_survival, following.cumulative_survival
            if (earlier is None) != (later is None):
                yield path, "use cumulative_survival in every band, or in none."
            elif earlier and later and later > earlier:
                yield path, "cumulative_survival rises here. It can only fall."
        if self.case.inputs.secular_trend and any(band.form != "level" for band in self.figure):
            yield (
                ("secular_trend",),
                "it applies to observed death rates, not to ratios. Remove it.",
            )
        study, count = self.case.inputs.study, len(self.figure)
        if study and (rows := study.correlations):
            square = {len(rows), *map(len, rows)} == {count} and rows == (*zip(*rows, strict=True),)
            if not square or any(row[index] != 1 for index, row in enumerate(rows)):
                message = f"these do not fit the schedule's {count} bands. Run `lecalc fit` again."
                yield ("study", "correlations"), message

    def rules_on_age(self) -> Faults:
        (start, end), age = self.ages, self.case.age
        if not start <= age < end:
            yield (
                (self.key,),
                f"the bands run from {start} up to {end}, and the person is "
                f"{words.plain(age, 2)}. Add a band that covers the current age.",
            )

    def findings(self, reference: Reference, own: Reference | None) -> Findings:
        return self._findings(reference, None)

    def before(self, second: Extrapolated) -> Findings:
        return self._findings(second.reference, second)

    def _findings(self, reference: Reference, second: Extrapolated | None) -> Findings:
        """Each band's own rate holds inside it. The last is the anchor, or else `second`'s is."""
        case = self.case
        given, study, factor = (
            self.figure,
            case.inputs.study,
            case.inputs.trend_factor(case.valuation_date.year),
        )
        observed: list[Ranged] = []
        sides: list[list[Band]] = [[], [], []]
        for band, figures in zip(given, band_rates(given, case.inputs.confidence), strict=True):
            normal = reference.mean_rate(band.from_age, band.to_age)
            if band.form == "ratio" and not normal:
                raise self.refuse("the table has no deaths in this band. Widen it.", len(observed))
            rates = converted(figures, partial(_as_rate, band.form, normal))
            least = normal if rates.value * factor > normal - ROUNDING else rates.value * factor
            least = normal * 1e-6 if band.form == "ratio" and least < normal else least
            observed.append(rates)
            for side, rate in zip(sides, rates[:3], strict=True):
                side.append(
                    Band(band.from_age, band.to_age, max(rate * factor, least), normal, band.form)
                )
        central, lighter, heavier = sides

        def curve(bands: Sequence[Band]) -> Extrapolated:
            anchor = second.anchor if second else bands[-1].anchor(reference)
            return Extrapolated(reference, case.method, anchor, case.decline, tuple(bands))

        def alone(index: int) -> Piece:
            ends = (curve([*central[:index], s[index], *central[index + 1 :]]) for s in sides[1:])
            return Piece(f"Ages {given[index].from_age} to {given[index].to_age}", *ends)

        notices = [*_notices(given, observed), *_below_normal(curve(central), second is None)]
        if second is None:
            normal = curve(central).anchor.reference_rate
            # Chance explains a low last band only if its limits reach normal, or nobody died.
            low = observed[-1].high * factor < normal - ROUNDING and observed[-1].value
            if low and given[-1].form == "level" and not case.inputs.justification:
                where = f"from age {given[-1].from_age} up to {given[-1].to_age}"
                message = below_reference(case, central[-1].rate, normal, where)
                raise self.refuse(message, len(given) - 1)
            notices += few_deaths(given[-1].deaths if observed[-1].value else 0)
        limited = [index for index, rates in enumerate(observed) if rates.source]
        if any(
            observed[i].low * factor < central[i].reference_rate <= central[i].rate for i in limited
        ):
            notices.append(LIMIT_RAISED)
        # Bands from one model are not independent, and an older file does not say by how much.
        unknown = study is not None and not study.correlations
        together = len(limited) > 1 and (case.inputs.bands_move_together or unknown)
        shared = study.correlations if study and not together else ()
        all_at_once = Piece("All the bands together", curve(lighter), curve(heavier))
        return Findings(
            curve(central),
            *all_at_once[1:],
            limits_sources=tuple(dict.fromkeys(rates.source for rates in observed if rates.source)),
            observed=tuple(observed),
            trend_factor=factor,
            notices=tuple(notices),
            pieces=(all_at_once,) if together else tuple(map(alone, limited)),
            correlations=tuple(tuple(shared[i][j] for j in limited) for i in limited if shared),
            bands_together=together,
        )
