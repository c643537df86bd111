"""A care plan kept in a spreadsheet, with an item a row."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from lecalc.case.cost_totals import adds_up, has_only_a_totals_words, is_a_sum, is_a_total
from lecalc.case.costs import AMOUNTS, Cost, currencies_in
from lecalc.errors import InputError, Notice, Problem, refusal
from lecalc.fields import Reader
from lecalc.reading.headings import split_heading, with_unit
from lecalc.reading.names import Choices, normal_name, suggestion
from lecalc.reading.records import Records, read_records
from lecalc.reading.sheets import cell_text
from lecalc.reading.text import quoted

MOST_ITEMS = 500
_MOST_ROWS = 4 * MOST_ITEMS  # room for a heading and a total for each
_MOST_ROWS_NAMED = 12
_UNDER_NO_HEADING = "this row has a value under no heading. Is there a comma in a number or a name?"
_COLUMNS = Choices(
    dict.fromkeys(Cost.model_fields, "")
    | {
        "item": "items description name",
        "annual_cost": "yearly_cost cost_per_year cost_per_annum cost_pa annual_amount annual",
        "cost": "one_off_cost single_cost unit_cost cost_each",
        "every_years": "every replaced_every replace_every replacement_interval",
        "from_age": "from start_age age_from",
        "to_age": "to end_age age_to",
        "growth": "real_growth",
        "unread": "notes note comment comments remarks source category section no number ref "
        "reference",
    }
)
_BLANK = {"", "-", "–", "—", "n/a", "na"}


def _column(heading: str) -> str | None:
    return _COLUMNS.get(split_heading(heading).name)


def _columns(records: Records) -> list[str | None]:
    columns = [_column(heading) for heading in records.headings]
    faults = [
        f"the column {quoted(heading)} is not known."
        f"{suggestion(normal_name(heading), Cost.model_fields)} "
        f"Head it `notes` to leave it out, or with one of: {', '.join(Cost.model_fields)}."
        for heading, column in zip(records.headings, columns, strict=True)
        if heading and not column
    ]
    faults += [
        f"two columns mean {key}. Keep one." for key in Cost.model_fields if columns.count(key) > 1
    ]
    if "item" not in columns or not set(AMOUNTS) & set(columns):
        faults = ["there is no header row with `item`, and `annual_cost` or `cost`."]
    if faults:
        raise InputError(Problem(fault, records.name, records.header_line) for fault in faults)
    return columns


def _rows(records: Records) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each row's line, and its filled cells under a cost's keys."""
    columns = _columns(records)
    units = [split_heading(heading).unit for heading in records.headings]
    for line, cells in records.rows:
        row: dict[str, Any] = {}
        for index, cell in enumerate(cells):
            if cell_text(cell).lower() in _BLANK:
                continue
            column = columns[index] if index < len(columns) else None
            if column is None:
                raise refusal(_UNDER_NO_HEADING, records.name, line)
            row[column] = with_unit(cell, units[index])
        label = row.pop("unread", "")
        if "item" not in row and has_only_a_totals_words(label):
            row["item"] = label
        if row:
            yield line, row


def _faults(error: ValidationError, file: str, line: int) -> Iterator[Problem]:
    for fault in error.errors():
        key = str(fault["loc"][0]) if fault["loc"] else None
        message = "this is missing." if fault["type"] == "missing" else str(fault["ctx"]["error"])
        yield Problem(message, file, line, key)


def _rows_named(lines: list[int]) -> str:
    listed = ", ".join(map(str, lines[:_MOST_ROWS_NAMED]))
    if len(lines) == 1:
        return f"row {listed}"
    return f"rows {listed} and more" if len(lines) > _MOST_ROWS_NAMED else f"rows {listed}"


@dataclass
class Plan:
    """The items read so far, and the lines of the rows that need a word."""

    file: str
    reader: Reader
    costs: list[Cost] = field(default_factory=list)
    currencies: set[str] = field(default_factory=set)
    section_start: int = 0  # the first item since a heading or a total
    totals: list[int] = field(default_factory=list)
    wrong_totals: list[int] = field(default_factory=list)
    possible_totals: list[int] = field(default_factory=list)
    unpriced: list[int] = field(default_factory=list)

    def add_row(self, line: int, row: dict[str, Any]) -> None:
        """Raises ValueError."""
        if set(row) == {"item"}:
            self.unpriced.append(line)
            self.section_start = len(self.costs)
        elif is_a_total(row, self.costs, self.reader.mark):
            self.totals.append(line)
            if not adds_up(row, self.costs, self.reader.mark):
                self.wrong_totals.append(line)
            self.section_start = len(self.costs)
        else:
            cost = Cost.model_validate(row, context=self.reader)
            if set(row) == {"item", "annual_cost"} and self._sums_a_section(cost.amount):
                self.possible_totals.append(line)
            self.costs.append(cost)
            self.currencies |= currencies_in(row)

    def _sums_a_section(self, annual_cost: float) -> bool:
        """Whether it is the sum of two or more items: all so far, or those of this section."""
        starts = [start for start in (0, self.section_start) if len(self.costs) - start > 1]
        return annual_cost > 0 and is_a_sum({"annual_cost": annual_cost}, self.costs, starts)

    def notices(self) -> Iterator[Notice]:
        left_out = []
        if self.totals:
            left_out.append(f"{_rows_named(self.totals)}, as totals")
        if self.unpriced:
            left_out.append(f"{_rows_named(self.unpriced)}, with no amount")
        if left_out:
            message = f"Not counted from {self.file}: {'; '.join(left_out)}."
            yield Notice("cost_rows_left_out", message)
        if self.wrong_totals:
            yield Notice(
                "total_differs",
                f"In {self.file}, the total in {_rows_named(self.wrong_totals)} is not the sum of "
                "the rows above. An item may be missing or mistyped.",
            )
        if self.possible_totals:
            yield Notice(
                "possible_total",
                f"In {self.file}, the amount in {_rows_named(self.possible_totals)} is the sum of "
                "the rows just above. It is counted as an item, which would be wrong if it is a "
                "total.",
            )


def read_plan(path: Path) -> Plan:
    records = read_records(path, lambda heading: _column(heading) not in (None, "unread"))
    plan = Plan(path.name, Reader(records.decimal_mark))
    problems: list[Problem] = []
    for count, (line, row) in enumerate(_rows(records), 1):
        try:
            plan.add_row(line, row)
        except ValidationError as error:
            problems += _faults(error, records.name, line)
        except ValueError as error:
            problems.append(Problem(str(error), records.name, line))
        if len(plan.costs) > MOST_ITEMS:
            message = f"there are more than {MOST_ITEMS} items. Merge some."
            raise refusal(message, records.name, line)
        if count > _MOST_ROWS:
            message = f"there are more than {_MOST_ROWS:,} rows, with headings and totals."
            raise refusal(message, records.name, line)
    if problems:
        raise InputError(problems)
    if not plan.costs:
        raise refusal("there are no items under the header.", records.name)
    return plan
