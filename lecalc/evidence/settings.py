"""The keys that stand beside a case's evidence, and that several kinds share."""

from typing import Annotated, Literal

from lecalc import fields
from lecalc.fields import Count, Model, PersonYears, Share, Text, about, choice
from lecalc.reading.names import SEXES, Choices

_CARRY = Choices({"percent": "percentage proportion", "years": "", "increment": ""})


class SecularTrend(Model):
    annual_decline: fields.AnnualDecline
    data_year: fields.CalendarYear
    to_year: fields.CalendarYear | None = about("Default: the valuation year.")

    @property
    def yearly_factor(self) -> float:
        return 1 - self.annual_decline

    def years(self, valuation_year: int) -> int:
        return (self.to_year or valuation_year) - self.data_year


class StudyTerm(Model):
    """One term of the Cox model behind a schedule."""

    name: Text
    hazard_ratio: fields.Multiple
    lower: fields.Multiple
    upper: fields.Multiple


class Study(Model):
    """What `lecalc fit` records of the study behind a schedule, for the report to describe."""

    file: Text
    fingerprint: Text
    source: Text | None = None
    subjects: Count
    deaths: Count
    person_years: PersonYears
    dropped: Count = 0
    profile: Text | None = None
    sex: Annotated[str, fields.choice(SEXES)] | None = None
    terms: tuple[StudyTerm, ...] = ()
    time_scale: Annotated[str, fields.choice(Choices({"age": ""}))] | None = None
    proportional_hazards_p: Share | None = None
    confidence: fields.Level = 0.95
    correlations: tuple[tuple[fields.Correlation, ...], ...] = ()  # between the bands' rates


class Settings(Model):
    source: Text | None = about("Where the evidence comes from.")
    at_age: fields.AgeOrRange | None = about(
        "The age that the evidence is for, if not the person's."
    )
    source_normal: fields.Years | None = about("The normal life expectancy in the source.")
    study: Study | None = None
    justification: fields.Prose = about(
        "Why the methods apply to an unsuited condition, or why a rate is below normal.", ()
    )
    bands_move_together: fields.Flag = about(
        "For the interval: take all bands to their limits at once, which is conservative.", False
    )
    confidence: fields.Level = 0.95
    secular_trend: SecularTrend | None = None
    carry: Annotated[Literal["percent", "years", "increment"], choice(_CARRY)] = "percent"

    def trend_factor(self, valuation_year: int) -> float:
        """(1 - annual decline) ^ years since the data (2008, appendix, 2(j))."""
        trend = self.secular_trend
        return float(trend.yearly_factor ** trend.years(valuation_year)) if trend else 1.0
