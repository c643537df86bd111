"""The rules of lecalc 1.0, whose reports are in format 1. It also had those of format 2."""

import copy
import math
import re
from collections.abc import Iterator
from typing import Any

from lecalc.assessment.rules import TODAY
from lecalc.assessment.tables import CaseTables
from lecalc.audit.superseded.format_2 import RulesOfFormat2
from lecalc.case.loading import varied
from lecalc.case.model import Case
from lecalc.evidence.bands import ScheduleBand
from lecalc.evidence.findings import Findings
from lecalc.evidence.mortality_schedule import MortalitySchedule
from lecalc.evidence.one_rate import ROUNDING
from lecalc.mortality.curves import ABOVE_NORMAL, Extrapolated
from lecalc.mortality.life_table import Floats, life_expectancy
from lecalc.mortality.methods import Method, NoResultError, Reference, line_start


class _Reference(Reference):
    """A year with no deaths kept its zero, and a projection had no valuation year."""

    def rate_for_ratio(self, age: int) -> float:
        return float(self.rates[age])


class _Curve(Extrapolated):
    """Declining relative risk gave no result past the parity age, even for a normal life."""

    def rates(self, method: Method | None = None) -> Floats:
        if (method or self.method) == "ldr":
            start = line_start(self.reference, self.anchor, self.decline)
            if start.age >= self.decline.parity_age or not start.reference_rate:
                raise NoResultError("there is no line")
        return super().rates(method)


def _limits_divided(bands: tuple[ScheduleBand, ...]) -> Iterator[ScheduleBand]:
    """One limit of cumulative survival was divided by the one before."""
    before = (1.0, 1.0, 1.0)
    for band in bands:
        share = band.share or 1.0
        alive = share, *(band.ci or (share, share))
        years = band.to_age - band.from_age
        rate, high, low = (math.log(a / b) / years for a, b in zip(before, alive, strict=True))
        limits = (low, high) if band.ci or before[1] != before[2] else None
        yield band.model_copy(update={"cumulative_survival": None, "rate": rate, "ci": limits})
        before = alive


def _findings(case: Case, tables: CaseTables, reference: Reference) -> Findings:
    reference = _Reference(reference.rates, reference.log_rates, reference.life_expectancies)
    first = case.kind.stages[0]
    if isinstance(first, MortalitySchedule) and first.figure[0].cumulative_survival:
        case = varied(case, mortality_schedule=tuple(_limits_divided(first.figure)))
    found = TODAY.findings(case, tables, reference)._replace(pieces=())  # all moved together
    if not isinstance(curve := found.curve, Extrapolated):
        return found
    longest = life_expectancy(reference.rates, case.age) + ABOVE_NORMAL
    below = any(band.rate < band.reference_rate - ROUNDING for band in curve.bands)
    if below or curve.anchor.better or life_expectancy(curve.rates(), case.age) > longest:
        raise NoResultError("the evidence is better than normal")
    return found._replace(curve=_Curve(*curve))


def _within_normal(case: Case, tables: CaseTables, reference: Reference) -> Findings:
    """No adjustment could pass the normal figure."""
    found = _findings(case, tables, reference)
    years = life_expectancy(found.curve.rates(), case.age)
    normal = life_expectancy(reference.rates, case.age)
    for adjustment in case.inputs.adjustments:
        years += (adjustment.years or 0.0) + years * (adjustment.percent or 0.0)
        if years > normal + 1e-9:
            raise NoResultError("an adjustment passes the normal figure")
    return found


class RulesOfFormat1(RulesOfFormat2):
    def findings(self, case: Case, tables: CaseTables, reference: Reference) -> Findings:
        return _within_normal(case, tables, reference)


def with_loadings(inputs: dict[str, Any], text: str) -> dict[str, Any]:
    """The inputs as they were meant, where the report's words show that `+100%` was read as 1.

    The record holds only the number that was read.
    """
    found = re.findall(r"“\s*\+[^”]{1,30}(?:%|cent)”\s+as\s+([0-9][0-9,]*(?:\.[0-9]+)?)", text)
    misread = {float(number.replace(",", "")) for number in found}
    meant = copy.deepcopy(inputs)
    if isinstance(risk := meant.get("relative_risk"), dict) and risk.get("value") in misread:
        risk["value"] += 1
        if risk.get("ci"):
            risk["ci"] = [limit + 1 if limit in misread else limit for limit in risk["ci"]]
    return meant
