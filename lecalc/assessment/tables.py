"""The tables that a case uses."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from lecalc.assessment.findings import Findings
from lecalc.case.model import Case
from lecalc.case.table_choice import TableChoice
from lecalc.errors import InputError
from lecalc.mortality.methods import Reference
from lecalc.reference.table import OutsideTableError, Table


class Tables(NamedTuple):
    reference: Table
    condition: Table | None = None
    # The period and projected tables that a UK report shows side by side.
    uk: tuple[str, str] = ("uk", "uk-projected")
    # Only for checking a report from an earlier release: how that release read the evidence.
    superseded: "Callable[[Case, Tables, Reference], Findings] | None" = None

    @property
    def used(self) -> list[Table]:
        return [self.reference, *([self.condition] if self.condition else [])]


def _opened(case: Case, key: str, choice: TableChoice) -> Table:
    try:
        folder = case.origin.folder_for(key)
        return choice.opened(case.sex, folder, condition=key == "condition_table")
    except InputError as error:
        raise InputError(
            replace(problem, key=key)
            if problem.file
            else case.origin.problem((key,), problem.message)
            for problem in error.problems
        ) from None


def open_tables(case: Case) -> Tables:
    own = case.inputs.condition_table
    condition = _opened(case, "condition_table", own) if own else None
    return Tables(_opened(case, "table", case.table), condition)


def rates_for(case: Case, table: Table, key: str = "table") -> Reference:
    """The table's rates for this person, from the youngest age that the evidence speaks of."""
    bands, at_age = case.inputs.mortality_schedule, case.beside_figure("at_age")
    try:
        table.check_age(bands[0].from_age if bands else case.age if at_age is None else at_age)
        return table.reference(int(case.age), case.valuation_date.year)
    except OutsideTableError as error:
        dated = "valuation" in str(error) and case.inputs.valuation_date
        raise case.refuse(("valuation_date" if dated else key,), str(error)) from None
