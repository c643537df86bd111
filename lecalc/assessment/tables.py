"""The tables that a case uses."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from lecalc.case.model import Case
from lecalc.errors import InputError
from lecalc.evidence.findings import Findings
from lecalc.fields.table_choice import TableChoice
from lecalc.mortality.methods import Reference
from lecalc.reference.table import MortalityTable, OutsideTableError, OutsideYearsError


class CaseTables(NamedTuple):
    reference: MortalityTable
    condition: MortalityTable | None = None
    # The period and projected tables that a UK report shows side by side.
    uk: tuple[str, str] = ("uk", "uk-projected")
    # Only for checking a report from an earlier release: how that release read the evidence.
    superseded: "Callable[[Case, CaseTables, Reference], Findings] | None" = None

    @property
    def used(self) -> list[MortalityTable]:
        return [self.reference, *([self.condition] if self.condition else [])]


def _opened(case: Case, key: str, choice: TableChoice) -> MortalityTable:
    try:
        folder = case.origin.folder_for(key)
        return choice.opened(case.sex, folder, condition=key != "table")
    except InputError as error:
        raise InputError(
            replace(problem, key=key)
            if problem.file
            else case.origin.problem((key,), problem.message)
            for problem in error.problems
        ) from None


def open_tables(case: Case) -> CaseTables:
    opened = [_opened(case, key, choice) for key, choice in case.table_choices.items()]
    return CaseTables(opened[0], opened[1] if opened[1:] else None)


def rates_for(case: Case, table: MortalityTable, key: str = "table") -> Reference:
    """The table's rates for this person, from the youngest age that the evidence speaks of."""
    try:
        table.check_age(case.kind.stages[0].ages[0])
        return table.reference(int(case.age), table.info.year_for(case.valuation_date))
    except OutsideTableError as error:
        dated = isinstance(error, OutsideYearsError) and case.inputs.valuation_date
        raise case.refuse(("valuation_date" if dated else key,), str(error)) from None
