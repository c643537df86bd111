"""The steps of the calculation that a release has corrected, as they are today."""

from lecalc.assessment.tables import CaseTables, rates_for
from lecalc.case.model import Case
from lecalc.evidence.findings import Findings
from lecalc.mortality.methods import Reference


class Rules:
    """Only `audit/superseded.py` overrides these, to check a report from an earlier release."""

    def findings(self, case: Case, tables: CaseTables, reference: Reference) -> Findings:
        """What the main evidence establishes."""
        own = rates_for(case, tables.condition, case.evidence) if tables.condition else None
        return case.kind.findings(reference, own)


TODAY = Rules()
