"""A condition's own life table, which needs no extrapolation."""

from lecalc.errors import Notice
from lecalc.evidence.base import Evidence
from lecalc.evidence.findings import Findings
from lecalc.fields.table_choice import TableChoice
from lecalc.mortality.curves import OwnRates
from lecalc.mortality.life_table import CERTAIN_DEATH, LAST_AGE
from lecalc.mortality.methods import Reference
from lecalc.reference.catalogue import bundled_id

CONDITION_OF_TABLE = {"down-syndrome-1979": "down_syndrome"}  # for the bundled ones


def _years_without_deaths(table: Reference, age: int) -> tuple[Notice, ...]:
    ages = [later for later in range(age, LAST_AGE) if table.rates[later] == 0]
    if not ages:
        return ()
    where = f"age {ages[0]}" if len(ages) == 1 else f"{len(ages)} ages from {ages[0]} to {ages[-1]}"
    message = (
        f"The condition's table has no deaths at {where}, as can happen in a small group. It is "
        "used as it stands, though no year is really free of risk."
    )
    return (Notice("year_without_deaths", message),)


class ConditionTable(Evidence[TableChoice]):
    key = "condition_table"
    annotation = TableChoice | None
    description = "down-syndrome-1979, or a file."
    default_method = None

    @property
    def condition(self) -> str | None:
        return CONDITION_OF_TABLE.get(bundled_id(self.figure.file) or "")

    @property
    def own_table(self) -> TableChoice:
        return self.figure

    @property
    def sources(self) -> list[str | None]:
        return []  # the table is cited as a table

    def findings(self, reference: Reference, condition_rates: Reference | None) -> Findings:
        assert condition_rates
        if (condition_rates.rates[: int(self.case.age)] >= CERTAIN_DEATH).any():
            raise self.refuse("nobody in this table lives to the person's age. Use other evidence.")
        curve = OwnRates(reference, condition_rates.rates)
        notices = _years_without_deaths(condition_rates, int(self.case.age))
        return Findings.exact(curve)._replace(notices=notices)
