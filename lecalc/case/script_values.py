"""A script's values, which may come from numpy or pandas, as plain Python ones."""

import math
import os
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from lecalc.errors import refusal
from lecalc.reading import limits


def _is_missing(value: Any) -> bool:
    """Whether this is how a DataFrame shows an empty cell."""
    if isinstance(value, float):
        return math.isnan(value)
    pandas = sys.modules.get("pandas")  # none of its values can exist unless it is loaded
    return pandas is not None and (value is pandas.NA or value is pandas.NaT)


def _plain(value: Any, depth: int) -> Any:
    if depth > limits.NESTING:
        raise refusal(f"nesting is deeper than the limit of {limits.NESTING}.")
    if isinstance(value, np.datetime64):
        return value.astype("datetime64[D]").item()
    if isinstance(value, np.timedelta64):
        return str(value)  # with its unit, such as "24 months"
    if isinstance(value, np.ma.MaskedArray):
        return _plain(value.tolist(), depth)
    if isinstance(value, np.floating):
        return float(str(value))  # a float32's 0.012, and not 0.012000000104
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "items"):
        return {key: _plain(item, depth + 1) for key, item in value.items()}
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return _plain(value[()], depth)
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(item, depth + 1) for item in value]
    return value


def plain_values(values: Mapping[str, Any]) -> dict[str, Any]:
    """An empty cell of a DataFrame's row is a blank. Deeper down, NaN is kept, and refused."""
    try:
        given = dict(values)
    except (TypeError, ValueError):
        raise refusal("a case is made from a dict, or a row of a DataFrame's iterrows().") from None
    tree = {key: _plain(value, 1) for key, value in given.items()}
    return {key: None if _is_missing(value) else value for key, value in tree.items()}
