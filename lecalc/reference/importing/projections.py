"""Turning a series a year into the cells of one projection."""

from typing import NamedTuple

import numpy as np

from lecalc.mortality.life_table import Floats
from lecalc.reference.importing.bands import band_widths
from lecalc.reference.importing.figures import MEASURE_WORDS, SeriesReader
from lecalc.reference.importing.series import Series


class _YearColumn(NamedTuple):
    """One calendar year's or one year of birth's figures, in the file's own unit."""

    reader: SeriesReader
    measure: str
    values: Floats

    @property
    def by_birth(self) -> bool:
        return self.reader.series.layout == "cohorts"

    def cells(self, largest: float) -> dict[tuple[int, int], float]:
        """`largest` is the largest figure in any column, so that all are judged in one unit."""
        values = self.values / self.reader.units(self.measure, largest).scale
        if len(values) == 0:
            return {}
        q = self.reader.probabilities(values) if self.measure == "qx" else -np.expm1(-values)
        series = self.reader.series
        heading_year = int(series.period or 0)
        cells = {}
        for age, probability in zip(series.ages, q.tolist(), strict=False):
            year = heading_year + age.start if self.by_birth else heading_year
            cells[year, age.start] = probability
        return cells


def _year_columns(years: list[Series]) -> list[_YearColumn]:
    readers = [SeriesReader(series) for series in years]
    measures = [reader.measure(banded=False) for reader in readers]
    if not set(measures) <= {"qx", "mx"}:
        raise years[0].refuse(0, "a projection needs qx or mx for each year and age.")
    shared_mark = next((reader.mark for reader in readers if reader.mark), None)
    columns = []
    for series, reader, measure in zip(years, readers, measures, strict=True):
        reader.mark = shared_mark
        if len(series.ages) > 1 and max(band_widths(series)) > 1:
            raise series.refuse(0, "a projection needs single years of age.")
        values = reader.column(measure, series.closed_rows)
        reader.check_rises(values)
        columns.append(_YearColumn(reader, measure, values))
    return columns


def _reading(columns: list[_YearColumn], largest: float) -> list[str]:
    sources = list(dict.fromkeys(column.reader.source(column.measure) for column in columns))
    if len(sources) <= 3:
        source = " and".join(sources)
    else:
        source = f"{sources[0]} to{sources[-1].removeprefix(' from')}"
    last = columns[-1]
    kind = f"{MEASURE_WORDS[last.measure]}, {last.reader.units(last.measure, largest).words}"
    sentences = [f"Read{source} as a projection of {kind}, by calendar year and age."]
    sentences += last.reader.remarks()
    if any(column.by_birth for column in columns):
        sentences.append("Columns by year of birth supply the years that no other sheet has.")
    return sentences


def read_projection(years: list[Series]) -> tuple[dict[tuple[int, int], float], list[str]]:
    """Probabilities by (calendar year, age), and sentences on how they were read."""
    # "cohorts" sorts first, so that calendar years overwrite the columns by year of birth.
    columns = sorted(_year_columns(years), key=lambda column: column.reader.series.layout)
    largest = max(float(column.values.max(initial=0)) for column in columns)
    cells: dict[tuple[int, int], float] = {}
    for column in columns:
        cells |= column.cells(largest)
    return cells, _reading(columns, largest)
