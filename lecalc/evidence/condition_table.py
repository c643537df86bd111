"""A condition's own life table, which needs no extrapolation."""

from lecalc.evidence.base import Evidence
from lecalc.evidence.findings import Findings
from lecalc.fields.table_choice import TableChoice
from lecalc.mortality.curves import OwnRates
from lecalc.mortality.life_table import CERTAIN_DEATH
from lecalc.mortality.methods import Reference
from lecalc.reference.catalogue import bundled_id


class ConditionTable(Evidence[TableChoice]):
    key = "condition_table"
    annotation = TableChoice | None
    description = "down-syndrome-1979, or a file."
    default_method = None

    @property
    def condition(self) -> str | None:
        return "down_syndrome" if bundled_id(self.figure.file) == "down-syndrome-1979" else None

    @property
    def own_table(self) -> TableChoice:
        return self.figure

    @property
    def sources(self) -> list[str | None]:
        return []  # the table is cited as a table

    def findings(self, reference: Reference, own: Reference | None) -> Findings:
        assert own
        if (own.rates[: int(self.case.age)] >= CERTAIN_DEATH).any():
            raise self.refuse("nobody in this table lives to the person's age. Use other evidence.")
        curve = OwnRates(reference, own.rates)
        return Findings.exact(curve)
