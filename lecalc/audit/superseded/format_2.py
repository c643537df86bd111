"""The rules of lecalc 1.1, whose reports are in format 2."""

import re
from dataclasses import replace
from typing import Any

from lecalc.assessment.interval import Interval
from lecalc.assessment.multipliers import Life, Timing
from lecalc.assessment.risk_factors import Factor, last_whole_age, settled_factors
from lecalc.assessment.rules import Rules
from lecalc.assessment.tables import CaseTables
from lecalc.case.costs import Cost
from lecalc.case.loading import varied
from lecalc.case.model import Case
from lecalc.evidence.findings import Findings
from lecalc.evidence.risk_factors import RiskFactor
from lecalc.evidence.study_groups import StudyRow
from lecalc.mortality.curves import Curve
from lecalc.mortality.life_table import Floats
from lecalc.mortality.methods import Reference

# Two rows of the table of facts, with their spaces taken out.
_METHOD_ROW = re.compile(r"Method[A-Z][a-z-]+(Stated|Default)")
_PARITY_STATED = re.compile(r"wouldbenormal\)[0-9A-Za-z.,]{1,12}?(Stated|Default)")


def _holds_to_age(case: Case, given: RiskFactor, rows: list[StudyRow]) -> int:
    """An open band was its first age alone, and the default took no notice of `from_age`."""
    age = given.stated_age
    if age is None and given.study_table:
        age = given.study_table.holds_to_age
    if age is None:
        age = rows[-1].age if rows[-1].is_open else rows[-1].last_age
    return last_whole_age(case.age if age is None else age)


class RulesOfFormat2(Rules):
    def findings(self, case: Case, tables: CaseTables, reference: Reference) -> Findings:
        """A rating on a projection took the person's own later years."""
        return super().findings(case, tables, replace(reference, of_someone_aged=None))

    def factors(self, case: Case) -> list[Factor]:
        return settled_factors(case, _holds_to_age)

    def for_the_interval(self, findings: Findings) -> Findings:
        """A range of opinion was combined with any limits."""
        return findings

    def check_rates(self, curve: Curve, rates: Floats, age: float) -> None:
        """A death rate of zero was allowed."""

    def adjusts_each_end(self, interval: Interval) -> bool:
        """A range of opinion moved in proportion, as a confidence interval does."""
        return False

    def check_meant(self, case: Case, findings: Findings) -> None:
        """None of these cases was refused."""

    def timing(self, cost: Cost, age: float, rate: float) -> Timing:
        """A series from the person's current whole age began on their last birthday."""
        if cost.from_age is None:
            return super().timing(cost, age, rate)
        return Timing.starting_at(cost.from_age, cost, age, rate)

    def with_term(self, case: Case, life: Life) -> Life:
        """A term certain was never in whole years."""
        return life

    def pays_on_last_day(self) -> bool:
        return True


def without_own_rules(case: Case) -> Case:
    """As the main evidence, a study's `holds_to_age` and `method: ldr` were passed over."""
    tabled = case.kind.tabled
    if tabled is None or not tabled.study.holds_its_ratio:
        return case
    study = replace(tabled.study, holds_to_age=None, method=None)
    key = "file" if case.evidence == "study_table" else "study_table"
    return varied(case, **{case.evidence: tabled.choice.model_copy(update={key: study})})


def _source_shown(row: re.Pattern[str], text: str) -> bool | None:
    found = row.search("".join(text.split()))
    return found[1] == "Stated" if found else None


def method_was_stated(text: str) -> bool | None:
    """From a report's words. None if they do not say."""
    return _source_shown(_METHOD_ROW, text)


def with_studys_method(inputs: dict[str, Any], text: str, case: Case) -> dict[str, Any]:
    """A record has its defaults written out. Only the report's words show which they were."""
    if not case.kind.tabled or method_was_stated(text) is not False:
        return inputs
    if _source_shown(_PARITY_STATED, text):
        return inputs
    return {key: value for key, value in inputs.items() if key not in ("method", "parity_age")}
