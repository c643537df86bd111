"""Values as dicts and lists, and as JSON that never holds NaN or Infinity."""

import json
from typing import Any

from lecalc.errors import Notice

SCHEMA_VERSION = 1


def plain(value: Any) -> Any:
    """Named tuples and warnings as objects, at any depth."""
    if isinstance(value, Notice):
        return {"code": value.code, "message": value.message}
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


def dumps(value: Any) -> str:
    return json.dumps(value, indent=2, allow_nan=False)


def flattened(value: Any, prefix: str = "") -> dict[str, Any]:
    """Every leaf under its dotted path, such as `interval.lower`."""
    if not isinstance(value, dict | list):
        return {prefix: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    leaves = {}
    for key, item in items:
        path = f"{prefix}.{key}" if prefix else str(key)
        leaves.update(flattened(item, path))
    return leaves
