"""The exhibits' charts."""

from typing import TYPE_CHECKING

import numpy as np

from lecalc import words
from lecalc.mortality.life_table import CERTAIN_DEATH, Floats
from lecalc.output.charts.axes import WIDTH, Axis, Plot, linear_axis, percent_axis
from lecalc.output.charts.drawing import Drawing, Pen, Point, Shape
from lecalc.output.charts.report import POPULATION, rates_plot

if TYPE_CHECKING:
    from lecalc.study.fit import Fit
    from lecalc.study.parity import Parity

_MOST_STEPS = 400


def kaplan_meier_chart(fit: "Fit") -> Drawing:
    curve = fit.curve
    rows = np.unique(np.linspace(0, len(curve.times) - 1, _MOST_STEPS).round().astype(int))
    if fit.subjects.on_age_scale:
        title, start, end = "Age", fit.earliest, f"age {words.fixed(fit.longest)}"
    else:
        title, start, end = "Years of follow-up", 0, f"{words.fixed(fit.longest)} years"
    times = [start, *np.repeat(curve.times[rows], 2).tolist(), fit.longest]

    def stepped(values: Floats) -> Floats:
        return np.repeat(np.append(1.0, values[rows]), 2)

    low = min(float(curve.lower.min()), 0.9)
    plot = Plot(linear_axis(title, start, fit.longest), percent_axis("Still alive", low))
    plot.line(times, stepped(curve.survival), Pen(1.2), "Kaplan-Meier estimate")
    plot.band(times, stepped(curve.lower), stepped(curve.upper), "Confidence limits")
    plot.drawing.summary = (
        "Step chart of the Kaplan-Meier estimate and its confidence limits. The share still alive "
        f"goes from 100% to {words.percent(float(curve.survival[-1]))} at {end}."
    )
    return plot.drawing


def _panel(title: str, across: Axis, points: list[Point], reaching: float = 0) -> Plot:
    """Dots against age, on a scale that takes in both zero and `reaching`."""
    ages, values = [age for age, _ in points], [value for _, value in points]
    up = linear_axis(title, min(*values, 0), max(*values, reaching))
    plot = Plot(across, up, height=120, width=WIDTH / 2)
    plot.dots(ages, values)
    return plot


def _log_risk_panel(parity: "Parity") -> Plot:
    bands = parity.bands
    points = [
        (band.age, band.log_relative_risk) for band in bands if band.log_relative_risk is not None
    ]
    end = max(bands[-1].to_age, min(parity.parity_age or 0, 150))
    across = linear_axis("Age", bands[0].from_age, end)
    plot = _panel("(d) Log relative risk, and the fitted line", across, points)
    plot.line([across.low, across.high], [0, 0], POPULATION)
    ends = [bands[0].age, end]
    plot.line(ends, [parity.intercept + parity.slope * age for age in ends], Pen())
    return plot


def _two_by_two(plots: list[Plot]) -> Drawing:
    row_height = plots[0].drawing.height + 6
    whole = Drawing(WIDTH, 2 * row_height)
    for index, plot in enumerate(plots):
        row, column = divmod(index, 2)
        right, down = column * WIDTH / 2, row * row_height
        for points, pen, fill in plot.drawing.shapes:
            whole.shapes.append(Shape([(x + right, y + down) for x, y in points], pen, fill))
        for label in plot.drawing.labels:
            whole.labels.append(label._replace(x=label.x + right, y=label.y + down))
    return whole


def parity_charts(parity: "Parity") -> Drawing:
    """The four plots of the 1998 paper's Figure 1."""
    bands = parity.bands
    across = linear_axis("Age", bands[0].from_age, bands[-1].to_age)

    normal = [band.reference_rate for band in bands]
    points = [(band.age, band.rate) for band in bands]
    rates = _panel("(a) Death rate; grey is the general population", across, points, max(normal))
    rates.line([band.age for band in bands], normal, POPULATION)

    points = [(band.age, band.excess_death_rate) for band in bands]
    excess = _panel("(b) Excess death rate", across, points)

    points = [(band.age, band.relative_risk) for band in bands]
    risk = _panel("(c) Relative risk; grey is parity", across, points, reaching=1)
    risk.line([across.low, across.high], [1, 1], POPULATION)

    whole = _two_by_two([rates, excess, risk, _log_risk_panel(parity)])
    whole.summary = (
        "Four plots against age: the death rate, the excess death rate, the relative risk, and its "
        "logarithm with the fitted line. The relative risk is "
        f"{words.significant(bands[0].relative_risk)} in the youngest band and "
        f"{words.significant(bands[-1].relative_risk)} in the oldest."
    )
    return whole


def backtest_chart(age: int, truth: Floats, reference: Floats, rates: dict[str, Floats]) -> Drawing:
    """The 2005 paper's Figure 1."""
    ages = [year for year in range(age, max(101, age + 1)) if truth[year] < CERTAIN_DEATH]
    plot = rates_plot(age, reference, rates, also=truth[ages])
    plot.dots(ages, truth[ages], "Known rates")
    plot.drawing.summary += " Dots show the known rates."
    return plot.drawing
