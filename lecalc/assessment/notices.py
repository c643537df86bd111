"""Warnings about a case as a whole. docs/case-file.md lists every code."""

from collections.abc import Iterator

from lecalc import words
from lecalc.assessment.damages import damages_notices
from lecalc.assessment.opinion import Opinion
from lecalc.assessment.surprises import surprises
from lecalc.assessment.tables import CaseTables
from lecalc.case.model import Case
from lecalc.errors import Notice
from lecalc.mortality.curves import ABOVE_NORMAL, Extrapolated
from lecalc.reference.conditions import UNSUITED

_HIGH_RATE = 0.5
_DISTANT_YEARS = 20
_COUNTRIES = {"US": "the United States", "UK": "the United Kingdom"}


def _year_without_deaths(curve: Extrapolated) -> Iterator[Notice]:
    anchor, table = curve.anchor, curve.reference.today
    ages = [anchor.age] if anchor.reference_rate and not curve.bands else []
    ages += [curve.decline.from_age] if curve.method == "ldr" else []
    for age in dict.fromkeys(ages) if anchor.excess_death_rate else ():
        if not table.rates[age]:
            yield Notice(
                "year_without_deaths",
                f"The table has no deaths at age {age}, so the relative risk there is taken "
                f"against the mean of the neighbouring ages, "
                f"{words.significant(table.rate_for_ratio(age))}. A table for a larger population "
                "or more years would be safer.",
            )


def _of_the_evidence(case: Case, opinion: Opinion) -> Iterator[Notice]:
    rate = float(opinion.rates[int(case.age)])
    if rate > _HIGH_RATE:
        yield Notice(
            "high_rate",
            f"The current death rate, {words.significant(rate, 3)} per person-year, is very high. "
            "The methods and a table in whole years are rough at this level.",
        )
    meant = opinion.curve.loading or (
        isinstance(opinion.curve, Extrapolated) and opinion.curve.anchor.better
    )
    if opinion.life_expectancy > opinion.normal + (1e-9 if meant else ABOVE_NORMAL):
        message = f"The result is above the normal figure of {words.fixed(opinion.normal)} years."
        yield Notice("better_than_normal", message)
    if isinstance(curve := opinion.curve, Extrapolated):
        yield from _year_without_deaths(curve)
        if curve.anchor.age == 0 and not opinion.findings.target and curve.anchor.shift is None:
            yield Notice(
                "infant_anchor",
                "The whole estimate rests on the first year of life, when death rates are unlike "
                "those of any later year. Evidence for later ages would be safer.",
            )
        at_age = case.beside_figure("at_age")
        if at_age is not None and not curve.bands and abs(at_age - case.age) > _DISTANT_YEARS:
            yield Notice(
                "distant_anchor",
                f"The evidence is for age {words.plain(at_age, 1)}, far from this person's. The "
                "result then depends heavily on the method: see the comparison of methods.",
            )
        palsy = case.condition == "cerebral_palsy" and not opinion.findings.target
        if palsy and curve.method == "ldr" and curve.decline.parity_age < 100:
            yield Notice(
                "low_parity_age",
                "Strauss and colleagues (2008) found that a parity age of 90 overstates life "
                "expectancy in cerebral palsy, and that 100 is more appropriate.",
            )
    yield from case.kind.notices(opinion.life_expectancy)
    for tabled in filter(None, (stage.tabled for stage in case.kind.stages)):
        yield from tabled.notices(case.condition)
    condition = case.condition or ""
    if condition in UNSUITED and case.kind.default_method:
        yield Notice(
            "unsuited_condition",
            f"Strauss and Shavelle do not recommend their methods for "
            f"{words.condition(condition)}, because {UNSUITED[condition]}. The result rests on "
            "the expert's justification.",
        )


def _of_the_settings(case: Case) -> Iterator[Notice]:
    if case.kind.beside_others and (case.inputs.method or case.inputs.parity_age):
        message = "The case's method and parity age are not used: each risk factor has its own."
        yield Notice("unused_setting", message)
    elif case.inputs.method and not case.kind.default_method:
        message = "The method named is not used: this evidence needs no extrapolation."
        yield Notice("unused_setting", message)
    if case.inputs.carry != "percent" and "carry" not in case.kind.takes:
        message = "The rule for carrying is not used: it applies only to a life expectancy."
        yield Notice("unused_setting", message)


def notices(case: Case, tables: CaseTables, opinion: Opinion) -> Iterator[Notice]:
    yield from case.origin.notices
    yield from opinion.findings.notices
    yield from _of_the_evidence(case, opinion)
    yield from surprises(case, tables, opinion)
    info = tables.reference.info
    yield from info.notices
    if tables.condition:
        yield from tables.condition.info.notices
    if case.inputs.court and info.country not in ("", case.court_country):
        yield Notice(
            "table_country",
            f"The life table is for {_COUNTRIES.get(info.country, info.country)}, and the court "
            f"is in {_COUNTRIES[case.court_country or '']}.",
        )
    yield from _of_the_settings(case)
    yield from damages_notices(case, opinion)
