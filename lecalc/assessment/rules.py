"""The steps of the calculation that a release has corrected, as they are today."""

import numpy as np

from lecalc.assessment import contradictions
from lecalc.assessment.interval import Interval
from lecalc.assessment.limits_apart import with_limits_apart
from lecalc.assessment.multipliers import Life, Timing
from lecalc.assessment.risk_factors import Factor, holds_to_age, settled_factors
from lecalc.assessment.tables import CaseTables, rates_for
from lecalc.case.costs import Cost
from lecalc.case.model import Case
from lecalc.evidence.findings import Findings
from lecalc.mortality.curves import Curve, Extrapolated
from lecalc.mortality.life_table import Floats
from lecalc.mortality.methods import NoResultError, Reference


class Rules:
    """Only `audit/superseded/` overrides these, to check a report from an earlier release."""

    def findings(self, case: Case, tables: CaseTables, reference: Reference) -> Findings:
        """What the main evidence establishes. `evidence/base.py` says where each kind does that."""
        if tables.condition is None:
            return case.kind.findings(reference, None)
        return case.kind.findings(reference, rates_for(case, tables.condition, case.evidence))

    def factors(self, case: Case) -> list[Factor]:
        return settled_factors(case, holds_to_age)

    def for_the_interval(self, findings: Findings) -> Findings:
        """The findings, with any limits that do not belong in the interval set apart."""
        return with_limits_apart(findings)

    def check_rates(self, curve: Curve, rates: Floats, age: float) -> None:
        """Raise NoResultError if carrying a saving has left a year in which nobody can die."""
        if not isinstance(curve, Extrapolated) or not (curve.anchor.better or curve.loading):
            return
        wiped_out = (rates <= 0) & (curve.reference.rates > 0)
        wiped_out[: int(age)] = False
        for band in curve.bands:
            if band.rate == 0:  # nobody died in it, and it is used as given
                wiped_out[band.from_age : band.to_age] = False
        if wiped_out.any():
            first_age = np.flatnonzero(wiped_out)[0]
            raise NoResultError(f"the saving is more than the whole death rate at age {first_age}")

    def adjusts_each_end(self, interval: Interval) -> bool:
        """Whether each end is adjusted as a case of its own, and not moved with the centre."""
        return interval.kind == "opinion"

    def check_meant(self, case: Case, findings: Findings) -> None:
        """Refuse a case that can be worked out, but cannot be meant."""
        contradictions.check_studies(case)
        if findings.target:
            contradictions.check_not_ages_at_death(case, findings.target)

    def timing(self, cost: Cost, age: float, rate: float) -> Timing:
        return Timing.of(cost, age, rate)

    def with_term(self, case: Case, life: Life) -> Life:
        """With a term certain in whole years, if the report gives those.

        A normal life is rounded too, or rounding alone would make years seem lost or gained.
        """
        whole_years = case.kind.whole_years(life.years)
        return life if whole_years is None else life._replace(term=float(whole_years))

    def pays_on_last_day(self) -> bool:
        """Whether a payment that falls just as a term certain ends is made."""
        return False


TODAY = Rules()
