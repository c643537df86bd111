"""A case as one flat row: a sheet's columns, or the command line's options."""

import re
from collections.abc import Mapping
from typing import Any

from lecalc.case.inputs import CaseFile
from lecalc.case.keys import model_at, spelling
from lecalc.evidence import KINDS
from lecalc.fields import Shorthand

_ONE_NUMBER = tuple(key for key, kind in KINDS.items() if kind.one_number)
_LIMITS = {
    "lower": "lower lower_limit ci_lower ci_low lower_ci low",
    "upper": "upper upper_limit ci_upper ci_high upper_ci high",
}
_OF_THE_FIGURE = {name: key for key, names in _LIMITS.items() for name in names.split()} | {
    key: key for key in ("ci", "se", "deaths", "person_years")
}
_PROFILES = {key: kind.columns for key, kind in KINDS.items() if kind.columns}
_GROUPS = _PROFILES | {
    "damages": ("discount_rate", "multiplier", "annual_cost", "currency", "costs"),
    "secular_trend": ("annual_decline", "data_year", "to_year"),
}
_LISTS = {"adjustments": "adjustment", "risk_factors": "risk_factor"}  # a row may hold one item
_FIGURES = (*_ONE_NUMBER, *_PROFILES)


def _first_key(key: str) -> str | None:
    """The inner key that a bare value stands for, if there is one."""
    model = model_at((key,))
    return next(iter(model.model_fields)) if model and issubclass(model, Shorthand) else None


_NOT_FLAT = (*(key for key in _GROUPS if not _first_key(key)), *_LISTS, "study")

# A column is (key,), (key, inner key), or ("", inner key) for whichever figure the row gives.
Column = tuple[str, ...]


def _columns() -> dict[str, Column]:
    columns: dict[str, Column] = {
        key: (key,) for key in CaseFile.model_fields if key not in _NOT_FLAT
    }
    columns |= {name: ("", inner) for name, inner in _OF_THE_FIGURE.items()}
    for key in (*_ONE_NUMBER, *_GROUPS, "table", "condition_table"):
        model = model_at((key,))
        inner_keys = [
            *(model.model_fields if model else ()),
            *(_LIMITS if key in _ONE_NUMBER else ()),
        ]
        columns |= {f"{key}_{inner}": (key, inner) for inner in inner_keys if inner != "costs"}
        columns |= {inner: (key, inner) for inner in _GROUPS.get(key, ())}
    for key, prefix in _LISTS.items():
        item = model_at((key,))
        columns |= {
            f"{prefix}_{inner}": (key, inner) for inner in (item.model_fields if item else ())
        }
    return columns | {
        "period": ("table", "period"),
        "rate": ("mortality_rate",),
        "extrapolate": ("", "extrapolate"),
        "risk_factors": ("risk_factors", "name"),
    }


COLUMNS = _columns()


def column_for(heading: str) -> Column | None:
    if spelling(heading) == "adjustments" and re.search("%|year", heading.lower()):
        return COLUMNS["adjustment_percent" if "%" in heading else "adjustment_years"]
    return COLUMNS.get(spelling(heading))


def nested(row: Mapping[Column, Any]) -> dict[str, Any]:
    """The tree that a case file with the same values would give. `row` holds no blanks."""
    tree = {column[0]: value for column, value in row.items() if len(column) == 1}
    if len(tree) == len(row):
        return tree
    keys = {column[0] for column in row}
    figure = next((key for key in _FIGURES if key in keys), _ONE_NUMBER[0])
    for column, value in row.items():
        if len(column) == 2:
            key = column[0] or figure
            if not isinstance(tree.get(key), dict):
                tree[key] = {_first_key(key): tree[key]} if key in tree else {}
            tree[key][column[1]] = value
    for holder in tree.values():
        if isinstance(holder, dict) and "ci" not in holder and {"lower", "upper"} & set(holder):
            holder["ci"] = [holder.pop("lower", None), holder.pop("upper", None)]
    return tree
