"""A care plan kept in a spreadsheet, with an item a row."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from lecalc.case.costs import Cost
from lecalc.errors import InputError, Notice, Problem, refusal
from lecalc.fields import Reader
from lecalc.reading.headings import split_heading, with_unit
from lecalc.reading.names import Choices, normal_name, suggestion
from lecalc.reading.numbers import currency_of, parse_money
from lecalc.reading.records import Records, read_records
from lecalc.reading.sheets import cell_text
from lecalc.reading.text import quoted

MOST_ITEMS = 500
_AMOUNTS = ("annual_cost", "cost")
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
_TOTAL = r"(?:sub_?|grand_)?totals?"
_ONLY_A_TOTAL = re.compile(
    rf"(?:(?:overall|annual|yearly|of|all|the|costs?|per|year|annum|sum|{_TOTAL})_?)+"
)
_MEDICAL_TOTAL = re.compile(
    r"total_(?:\w+_)?(?:replacement|arthroplasty|\w+ectomy|parenteral|contact|body)"
)


class Plan(NamedTuple):
    costs: list[Cost]
    currencies: set[str]
    notices: list[Notice]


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
    if "item" not in columns or not set(_AMOUNTS) & set(columns):
        faults = ["there is no header row with `item`, and `annual_cost` or `cost`."]
    if faults:
        raise InputError(Problem(fault, records.name, records.header_line) for fault in faults)
    return columns


def _rows(records: Records) -> Iterator[tuple[int, dict[str, Any]]]:
    columns, units = _columns(records), [split_heading(one).unit for one in records.headings]
    for line, cells in records.rows:
        filled = {i: cell for i, cell in enumerate(cells) if cell_text(cell).lower() not in _BLANK}
        if any(index >= len(columns) or not columns[index] for index in filled):
            message = (
                "this row has a value under no heading. Is there a comma in a number or a name?"
            )
            raise refusal(message, records.name, line)
        row = {str(columns[i]): with_unit(cell, units[i]) for i, cell in filled.items()}
        label = row.pop("unread", "")
        if "item" not in row and _ONLY_A_TOTAL.fullmatch(normal_name(cell_text(label))):
            row["item"] = label
        if row:
            yield line, row


def _is_a_sum(amounts: dict[str, float], costs: list[Cost], starts: Iterable[int]) -> bool:
    """Whether each amount is the sum of its column from one of these items to the last."""
    return any(
        all(
            math.isclose(amount, sum(getattr(one, key) or 0 for one in costs[start:]), abs_tol=0.51)
            for key, amount in amounts.items()
        )
        for start in starts
    )


def _is_a_total(row: dict[str, Any], costs: list[Cost], reader: Reader) -> bool:
    """Raises ValueError for a row that may be either a total or an item."""
    name = normal_name(cell_text(row.get("item", ""))[:200])
    if _ONLY_A_TOTAL.fullmatch(name) and re.search(f"{_TOTAL}|sum", name):
        return True
    says_total = re.search(rf"(?:^|_){_TOTAL}(?:_|$)", name) and not _MEDICAL_TOTAL.search(name)
    if name and not says_total:
        return False
    amounts = {key: parse_money(row[key], reader.mark) for key in _AMOUNTS if key in row}
    if amounts and _is_a_sum(amounts, costs, range(len(costs))):
        return True
    if says_total:
        raise ValueError(
            f"{quoted(row['item'])} looks like a total, but is not the sum of the rows above. "
            "Delete the row if it is one, or else rename it."
        )
    return False


def _adds_up(row: dict[str, Any], costs: list[Cost], reader: Reader) -> bool:
    """Whether a total is the sum of its column, or of both, from some item on."""
    try:
        amounts = {key: parse_money(row[key], reader.mark) for key in _AMOUNTS if key in row}
    except ValueError:
        return True
    both = accumulate((one.annual_cost or one.cost or 0.0) for one in reversed(costs))
    return _is_a_sum(amounts, costs, range(len(costs))) or any(
        math.isclose(sum(amounts.values()), total, abs_tol=0.51) for total in both
    )


def _faults(error: ValidationError, file: str, line: int) -> Iterator[Problem]:
    for one in error.errors():
        key = str(one["loc"][0]) if one["loc"] else None
        message = "this is missing." if one["type"] == "missing" else str(one["ctx"]["error"])
        yield Problem(message, file, line, key)


def read_plan(path: Path) -> Plan:
    records = read_records(path, lambda heading: _column(heading) not in (None, "unread"))
    plan, reader = Plan([], set(), []), Reader(records.decimal_mark)
    problems: list[Problem] = []
    rows: dict[str, list[int]] = {"totals": [], "unpriced": [], "sums": [], "wrong": []}
    section = 0  # the first item since a heading or a total
    for count, (line, row) in enumerate(_rows(records)):
        if count == 2 * MOST_ITEMS or len(plan.costs) == MOST_ITEMS:
            raise refusal(
                f"there are more than {MOST_ITEMS} items. Merge some.", records.name, line
            )
        try:
            if set(row) == {"item"}:
                rows["unpriced"].append(line)
                section = len(plan.costs)
            elif _is_a_total(row, plan.costs, reader):
                rows["totals"].append(line)
                rows["wrong"] += [] if _adds_up(row, plan.costs, reader) else [line]
                section = len(plan.costs)
            else:
                cost = Cost.model_validate(row, context=reader)
                untimed = cost.annual_cost if set(row) == {"item", "annual_cost"} else None
                starts = [start for start in (0, section) if len(plan.costs) - start > 1]
                if untimed and _is_a_sum({"annual_cost": untimed}, plan.costs, starts):
                    rows["sums"].append(line)
                plan.costs.append(cost)
                plan.currencies.update(filter(None, (currency_of(row.get(k)) for k in _AMOUNTS)))
        except ValidationError as error:
            problems += _faults(error, records.name, line)
        except ValueError as error:
            problems.append(Problem(str(error), records.name, line))
    if problems or not plan.costs:
        raise InputError(
            problems or [Problem("there are no items under the header.", records.name)]
        )
    plan.notices.extend(_notices(path.name, **rows))
    return plan


def _notices(
    file: str, totals: list[int], unpriced: list[int], sums: list[int], wrong: list[int]
) -> Iterator[Notice]:
    def named(lines: list[int]) -> str:
        more = " and more" if lines[12:] else ""
        return f"row{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:12]))}{more}"

    left_out = [f"{named(totals)}, as totals"] * bool(totals)
    left_out += [f"{named(unpriced)}, with no amount"] * bool(unpriced)
    if left_out:
        yield Notice("cost_rows_left_out", f"Not counted from {file}: {'; '.join(left_out)}.")
    if wrong:
        yield Notice(
            "total_differs",
            f"In {file}, the total in {named(wrong)} is not the sum of the rows above. An item may "
            "be missing or mistyped.",
        )
    if sums:
        yield Notice(
            "possible_total",
            f"In {file}, the amount in {named(sums)} is the sum of the rows just above. It is "
            "counted as an item, which would be wrong if it is a total.",
        )
