"""Options on the command line that replace a case's own values."""

from collections.abc import Mapping
from typing import Any

from lecalc.case.model import Origin
from lecalc.errors import Notice
from lecalc.reading.dates import parse_date
from lecalc.reading.document import KeyPath

Overrides = Mapping[KeyPath, Any]

_AGE_NOT_MOVED = Notice(
    "age_not_moved",
    "The valuation date was changed, but the age is as stated for the case's own date. With a "
    "date of birth, the age would follow.",
)


def _age_left_behind(tree: dict[str, Any], new_date: Any) -> bool:
    if not new_date or not tree.get("valuation_date") or tree.get("date_of_birth"):
        return False
    try:
        return parse_date(new_date) != parse_date(tree["valuation_date"])
    except ValueError:
        return True


def overridden(tree: dict[str, Any], overrides: Overrides, origin: Origin) -> dict[str, Any]:
    """A copy of the tree with the options in it. `origin` learns which keys they supplied."""
    origin.options = tuple(overrides)
    if _age_left_behind(tree, overrides.get(("valuation_date",))):
        origin.notices.append(_AGE_NOT_MOVED)
    tree = dict(tree)
    for path, value in overrides.items():
        key = str(path[0])
        if len(path) == 1:
            tree[key] = value
            continue
        mapping = tree.get(key) or {}
        if isinstance(mapping, dict):  # or else it is at fault, and will be refused
            tree[key] = mapping | {path[1]: value}
    return tree
