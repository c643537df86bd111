"""Telling a care plan's totals from its items."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from lecalc.case.costs import AMOUNTS, Cost
from lecalc.reading.cells import cell_text
from lecalc.reading.digits import DecimalMark
from lecalc.reading.names import normal_name
from lecalc.reading.numbers import parse_money
from lecalc.reading.text import quoted

_ROUNDING = 0.51  # a total may be shown in whole pounds or dollars
_TOTAL = r"(?:sub_?|grand_)?totals?"
_WORDS_OF_A_TOTAL = re.compile(
    rf"(?:(?:overall|annual|yearly|of|all|the|costs?|per|year|annum|sum|{_TOTAL})_?)+"
)
_MEDICAL_TOTAL = re.compile(
    r"total_(?:\w+_)?(?:replacement|arthroplasty|\w+ectomy|parenteral|contact|body)"
)


def has_only_a_totals_words(label: object) -> bool:
    return _WORDS_OF_A_TOTAL.fullmatch(normal_name(cell_text(label)[:200])) is not None


def _amounts(row: dict[str, Any], mark: DecimalMark) -> dict[str, float]:
    return {key: parse_money(row[key], mark) for key in AMOUNTS if key in row}


def _sums_each_column(amounts: dict[str, float], costs: Sequence[Cost]) -> bool:
    return all(
        math.isclose(amount, sum(getattr(cost, key) or 0 for cost in costs), abs_tol=_ROUNDING)
        for key, amount in amounts.items()
    )


def is_a_sum(amounts: dict[str, float], costs: Sequence[Cost], starts: Iterable[int]) -> bool:
    """Whether each amount is the sum of its column, from one of these items to the last."""
    return any(_sums_each_column(amounts, costs[start:]) for start in starts)


def is_a_total(row: dict[str, Any], above: Sequence[Cost], mark: DecimalMark) -> bool:
    """Raises ValueError for a row that may be either a total or an item."""
    name = normal_name(cell_text(row.get("item", ""))[:200])
    if has_only_a_totals_words(name) and re.search(f"{_TOTAL}|sum", name):
        return True
    says_total = re.search(rf"(?:^|_){_TOTAL}(?:_|$)", name) and not _MEDICAL_TOTAL.search(name)
    if name and not says_total:
        return False
    amounts = _amounts(row, mark)
    if amounts and is_a_sum(amounts, above, range(len(above))):
        return True
    if says_total:
        raise ValueError(
            f"{quoted(row['item'])} looks like a total, but is not the sum of the rows above. "
            "Delete the row if it is one, or else rename it."
        )
    return False


def adds_up(total: dict[str, Any], above: Sequence[Cost], mark: DecimalMark) -> bool:
    """Whether a total is the sum of its own column, or of both, from some item on."""
    try:
        amounts = _amounts(total, mark)
    except ValueError:
        return True  # it is not a number, so it cannot disagree
    if is_a_sum(amounts, above, range(len(above))):
        return True
    of_both_columns = 0.0
    for cost in reversed(above):
        of_both_columns += cost.amount
        if math.isclose(sum(amounts.values()), of_both_columns, abs_tol=_ROUNDING):
            return True
    return False
