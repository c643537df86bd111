"""Warnings for a figure that follows the rules but may surprise. Each gives the other figure."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from lecalc import words
from lecalc.assessment.opinion import Opinion, years_or_none
from lecalc.assessment.tables import CaseTables
from lecalc.case.loading import varied
from lecalc.case.model import Case
from lecalc.errors import Notice
from lecalc.fields import age_text
from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.life_table import life_expectancy
from lecalc.reference.bundled import bundled_table
from lecalc.reference.catalogue import bundled_tables
from lecalc.reference.conditions import UNSUITED, default_parity_age

_YOUNG = 30
_LONG_TREND = 10
_PAPERS_TREND = 6  # 2008, appendix, 2(j): from 1996 at the earliest, to 2002


class _Worked(NamedTuple):
    case: Case
    tables: CaseTables
    opinion: Opinion

    def instead(self, tables: CaseTables | None = None, **changes: Any) -> str:
        """Completes "that gives ...", for the case worked again with these changes."""
        return self.against(years_or_none(varied(self.case, **changes), tables or self.tables))

    def against(self, years: float | None) -> str:
        if years is None:
            return "no result"
        return f"{words.fixed(years)} years in place of {words.fixed(self.opinion.life_expectancy)}"


def _young_relative_risk(worked: _Worked, curve: Extrapolated) -> Iterator[Notice]:
    case, age, start = worked.case, curve.anchor.age, curve.decline.from_age
    if not case.kind.states_ratio or curve.method != "ldr" or age >= min(start, _YOUNG):
        return
    ages = age_text(case.kind.ages[0] if case.kind.span else age)
    stated = case.beside_figure("at_age") is not None
    yield Notice(
        "young_relative_risk",
        f"The relative risk is applied to the small normal rate at age {ages}, "
        f"and lecalc holds that excess level up to age {start}"
        + ("" if case.kind.span else ", so one birthday can move the result by years")
        + f". The 2005 formula as printed, which declines from age {age}, gives "
        f"{worked.instead(decline_from_age=age)}. "
        + "The ages at which the ratio was measured "
        + ("should be checked." if stated else "are not stated, and should be."),
    )


def _implied_risk(worked: _Worked, curve: Extrapolated) -> Iterator[Notice]:
    case, anchor, now = worked.case, curve.anchor, int(worked.case.age)
    if anchor.age <= now or curve.bands or worked.opinion.findings.target:
        return
    if not case.kind.states_ratio:  # a young person's ratio is large for any excess
        now = max(now, curve.decline.from_age) if curve.method == "ldr" else anchor.age
    normal = float(curve.reference.rates[now])
    if now >= anchor.age or not normal or not anchor.reference_rate:
        return
    if (
        implied := float(curve._replace(loading=None).rates()[now]) / normal
    ) > 2 * anchor.relative_risk:
        yield Notice(
            "implied_risk",
            f"Run backwards, a relative risk of {words.significant(anchor.relative_risk, 3)} at "
            f"age {anchor.age} implies one of {words.significant(implied, 3)} at age {now}. "
            f"Holding the ratio level gives {worked.instead(method='rr')}.",
        )


def _later_method(worked: _Worked, curve: Extrapolated) -> Iterator[Notice]:
    case = worked.case
    if curve.method != "ldr" or case.inputs.method:
        return
    answered = curve.decline.parity_age > 90 or curve.decline.from_age < 40
    if case.condition == "cerebral_palsy" or "cerebral_palsy" in case.suggested_conditions:
        yield Notice(
            "later_method",
            "In 2008, Strauss and colleagues found that their use of declining relative risk had "
            "overestimated life expectancy in cerebral palsy, and moved to proportional life "
            f"expectancy, which gives {worked.instead(method='ple')}. They blamed an excess held "
            "level from 30 to 40, and a parity age of 90. Here the decline starts at "
            f"{curve.decline.from_age} and the parity age is {words.age(curve.decline.parity_age)}"
            + (", which partly answers that." if answered else "."),
        )


def _wide_band(worked: _Worked, curve: Extrapolated) -> Iterator[Notice]:
    now, normal = int(worked.case.age), curve.reference.rates
    for band in (band for band in curve.bands if band.form == "level"):
        inside = normal[max(band.from_age, now) : band.to_age]
        below = inside > band.rate + 1e-12
        spans = below.any() and inside.min() < band.rate < inside.max() / 2
        if spans or (below.any() and band.rate >= band.reference_rate):
            ages = np.flatnonzero(below) + max(band.from_age, now)
            raised = life_expectancy(np.maximum(worked.opinion.rates, normal), worked.case.age)
            yield Notice(
                "wide_band",
                f"The level rate for ages {band.from_age} to {band.to_age} is below the general "
                f"population's {'from' if below[-1] else 'at'} age {ages[0]}. Raising it to normal "
                f"there gives {worked.against(raised)}. Narrower bands would be safer.",
            )
            return


def _diagnosis(worked: _Worked) -> Iterator[Notice]:
    case = worked.case
    if not isinstance(curve := worked.opinion.curve, Extrapolated):
        return
    named = (one for one in case.suggested_conditions if one != "cerebral_palsy")
    for condition in list(named)[:2]:
        lead = f"The diagnosis seems to name {words.condition(condition)}, but no condition is set."
        if condition in UNSUITED:
            rest = f"The methods do not suit it, because {UNSUITED[condition]}."
        elif curve.method == "ldr" and not case.inputs.parity_age:
            parity_age = words.age(default_parity_age(condition))
            rest = f"Its parity age of {parity_age} gives {worked.instead(condition=condition)}."
        else:
            rest = "The report would then give the 2005 paper's findings on that injury."
        yield Notice("diagnosis_suggests_condition", f"{lead} {rest}")


def _long_trend(worked: _Worked) -> Iterator[Notice]:
    trend = worked.case.inputs.secular_trend
    if trend is None or not trend.annual_decline:
        return
    years = trend.years(worked.case.valuation_date.year)
    if years > _LONG_TREND:
        shorter = trend.model_copy(update={"to_year": trend.data_year + _PAPERS_TREND})
        yield Notice(
            "long_trend",
            f"The fall in mortality is carried for {years} years, where the 2008 paper carried it "
            f"for at most {_PAPERS_TREND}. Stopping there gives "
            f"{worked.instead(secular_trend=shorter)}, and no trend gives "
            f"{worked.instead(secular_trend=None).partition(' in place')[0]}.",
        )


def _last_year(table_id: str) -> int:
    """`uk-2022-24` ends in 2024. Zero for a table outside the two national series."""
    found = re.fullmatch(r"u[sk]-(\d\d)(?:\d\d-)?(\d\d)", table_id)
    return int(found[1] + found[2]) if found else 0


def _table_after_valuation(worked: _Worked) -> Iterator[Notice]:
    case, info = worked.case, worked.tables.reference.info
    year = case.valuation_date.year
    if case.table.file.lower() not in ("us", "uk") or _last_year(info.id) <= year:
        return
    message = (
        f"The default life table runs to {_last_year(info.id)}, after the valuation in {year}."
    )
    earlier = [i for i in bundled_tables() if i[:2] == info.id[:2] and 0 < _last_year(i) <= year]
    if earlier:
        table = bundled_table(max(earlier, key=_last_year), case.sex)
        other = worked.instead(worked.tables._replace(reference=table))
        message += f" Using the {table.info.title} gives {other}."
    yield Notice("table_after_valuation", message)


_OF_AN_EXCESS: tuple[Callable[[_Worked, Extrapolated], Iterator[Notice]], ...] = (
    _young_relative_risk,
    _implied_risk,
    _later_method,
)


def surprises(case: Case, tables: CaseTables, opinion: Opinion) -> Iterator[Notice]:
    worked, curve = _Worked(case, tables, opinion), opinion.findings.curve
    if isinstance(curve, Extrapolated):
        for check in _OF_AN_EXCESS if curve.anchor.excess_death_rate else ():
            yield from check(worked, curve)
        yield from _wide_band(worked, curve)
    yield from _diagnosis(worked)
    yield from _long_trend(worked)
    yield from _table_after_valuation(worked)
