"""Turning a series a year into the cells of one projection."""

import numpy as np

from lecalc.reference.importing.figures import MEASURE_WORDS, SeriesReader
from lecalc.reference.importing.series import Series


def read_projection(years: list[Series]) -> tuple[dict[tuple[int, int], float], list[str]]:
    """Probabilities by (calendar year, age). Columns by year of birth fill in the later years."""
    readers = [SeriesReader(series) for series in years]
    measures = [reader.measure(banded=False) for reader in readers]
    if not set(measures) <= {"qx", "mx"}:
        raise readers[0].refuse(0, "a projection needs qx or mx for each year and age.")
    mark = next(filter(None, (reader.mark for reader in readers)), None)
    columns = []
    for reader, measure in zip(readers, measures, strict=True):
        reader.mark = mark
        if len(reader.series.ages) > 1 and max(reader.widths()) > 1:
            raise reader.refuse(0, "a projection needs single years of age.")
        ages = reader.series.ages
        columns.append(reader.column(measure, len(ages) - ages[-1].open_ended))
        reader.check_rises(columns[-1])
    largest = max(float(column.max(initial=0)) for column in columns)
    cells: dict[tuple[int, int], float] = {}
    in_order = sorted(
        zip(readers, measures, columns, strict=True), key=lambda r: r[0].series.layout
    )
    for reader, measure, column in in_order:  # "cohorts" sorts first, so calendar years prevail
        units = reader.units(measure, largest)
        values = column / units.scale
        q = reader.probabilities(values) if measure == "qx" and len(values) else -np.expm1(-values)
        series = reader.series
        for age, value in zip(series.ages, q.tolist(), strict=False):
            year = int(series.period or 0) + (age.start if series.layout == "cohorts" else 0)
            cells[year, age.start] = value
    kind = f"{MEASURE_WORDS[measure]}, {units.words}"
    sources = list(dict.fromkeys(reader.source(measure) for reader, measure, _ in in_order))
    source = " and".join(
        sources if len(sources) <= 3 else [f"{sources[0]} to{sources[-1].removeprefix(' from')}"]
    )
    reading = [f"Read{source} as a projection of {kind}, by calendar year and age."]
    reading += reader.remarks()
    if any(series.layout == "cohorts" for series in years):
        reading.append("Columns by year of birth supply the years that no other sheet has.")
    return cells, reading
