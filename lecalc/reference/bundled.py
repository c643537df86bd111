"""Loading the figures that come with lecalc."""

import hashlib
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np

from lecalc.errors import Notice
from lecalc.mortality.completion import spread_evenly
from lecalc.mortality.life_table import Floats, probability_to_rate
from lecalc.reference import ogden, ogden_table
from lecalc.reference.bundled_files import bundled_rows, bundled_text
from lecalc.reference.catalogue import TableInfo, bundled_tables
from lecalc.reference.table import MortalityTable, PeriodTable, ProjectedTable

_HISTORICAL = Notice(
    "historical_table",
    "The Down syndrome table is historical. It was published in 1979, and from age 10 it rests "
    "on people who were alive in 1949. It may well understate life expectancy today.",
)


def _yearly_rates(rows: list[dict[str, str]]) -> Floats:
    """From whichever of lx, mx and qx the publisher gives."""
    if "lx" in rows[0]:
        survivors = np.array([float(row["lx"]) for row in rows])
        widths = [int(end["age"]) - int(start["age"]) for start, end in pairwise(rows)]
        return spread_evenly(1 - survivors[1:] / survivors[:-1], widths)
    if "mx" in rows[0]:
        return np.array([float(row["mx"]) for row in rows])
    qx = np.array([float(row["qx"]) for row in rows])
    return probability_to_rate(qx[qx < 1])  # a row with qx = 1 is "100 and over", not a year of age


def _projected_cells(table_id: str, sex: str) -> Floats:
    """Rows of year, age and qx. There are too many to make a dict of each."""
    lines = [line for line in bundled_text(table_id).splitlines() if line.startswith(sex)]
    return np.loadtxt(lines, delimiter=",", usecols=(1, 2, 3))


def _described(table_id: str, *files: str) -> TableInfo:
    """With the fingerprint of the files that it is made from."""
    text = "".join(map(bundled_text, files))
    return replace(
        bundled_tables()[table_id], fingerprint=hashlib.sha256(text.encode()).hexdigest()
    )


@cache
def bundled_table(table_id: str, sex: str) -> MortalityTable:
    if table_id == ogden_table.ID:
        info = _described(table_id, ogden_table.PROJECTION, ogden.FILE)
        cells = _projected_cells(ogden_table.PROJECTION, sex)
        return ogden_table.OgdenTable.complete(info, sex, cells)
    info = _described(table_id, table_id)
    if info.kind == "projected":
        return ProjectedTable.complete(info, sex, _projected_cells(table_id, sex))
    if table_id == "down-syndrome-1979":
        info = replace(info, notices=(_HISTORICAL,))
    rows = bundled_rows(table_id, sex)
    published = {int(row["age"]): float(row["ex"]) for row in rows if row.get("ex")}
    return PeriodTable.complete(info, sex, 0, _yearly_rates(rows), published)
