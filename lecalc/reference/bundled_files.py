"""The CSV files that come with lecalc."""

import csv
from functools import cache

from lecalc.resources import REFERENCE_TABLES


@cache
def bundled_text(name: str) -> str:
    return (REFERENCE_TABLES / f"{name}.csv").read_text(encoding="utf-8")


def bundled_rows(name: str, sex: str | None = None) -> list[dict[str, str]]:
    rows = csv.DictReader(bundled_text(name).splitlines())
    return [row for row in rows if sex is None or row["sex"] in (sex, "total")]
