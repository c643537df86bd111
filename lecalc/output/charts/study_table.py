"""A study table as a chart, in which a slip stands out."""

from collections.abc import Mapping, Sequence
from itertools import cycle

from lecalc import words
from lecalc.output.charts.axes import Axis, Plot, linear_axis
from lecalc.output.charts.drawing import Drawing, Label, Pen
from lecalc.study_tables.table import StudyCell, StudyTable

_DASHES = ((), (7, 2.5), (1, 2), (7, 2, 1, 2), (3, 2))


def _dot_a_group(cells: list[StudyCell], values: Axis) -> Drawing:
    plot = Plot(values, Axis("", 0, len(cells), []), height=14 * len(cells), left=175)
    for place, cell in enumerate(reversed(cells)):
        plot.dots([cell.value], [place + 0.5])
        _, down = plot.place(0, place + 0.5)
        plot.drawing.labels.append(Label(plot.left - 8, down + 3, cell.group[:40], "end"))
    plot.drawing.summary = "A dot for each group's figure, as given in the table."
    return plot.drawing


def _line_a_group(columns: Mapping[str, Sequence[StudyCell]], ages: Axis, values: Axis) -> Drawing:
    plot = Plot(ages, values)
    pens = cycle(Pen(width, dash=dash) for width in (0.9, 1.8) for dash in _DASHES)
    for (group, column), pen in zip(columns.items(), pens, strict=False):
        xs, ys = [cell.age or 0 for cell in column], [cell.value for cell in column]
        plot.line(xs, ys, pen, group[:40])
        plot.dots(xs, ys)
    plot.drawing.summary = "A line against age for each group's figures, as given in the table."
    return plot.drawing


def figures_chart(study: StudyTable, sex: str | None) -> Drawing:
    """A line a group against age or, with one figure a group, a dot each."""
    columns = {group: study.column(sex, group) for group in study.groups}
    columns = {group: column for group, column in columns.items() if column}
    cells = [cell for column in columns.values() for cell in column]
    values = linear_axis(words.MEASURES[study.measure], 0, max(cell.value for cell in cells))
    values = values._replace(show=lambda value: words.cell(study.measure, value))
    ages = {cell.age or 0 for cell in cells}
    if len(ages) == 1:
        return _dot_a_group(cells, values)
    return _line_a_group(columns, linear_axis("Age", min(ages), max(ages)), values)
