"""The exhibits' charts."""

from typing import TYPE_CHECKING

import numpy as np

from lecalc import words
from lecalc.mortality.life_table import CERTAIN_DEATH, Floats
from lecalc.output.charts.axes import WIDTH, Plot, linear_axis, percent_axis
from lecalc.output.charts.drawing import Drawing, Pen, Shape
from lecalc.output.charts.report import POPULATION, rates_plot

if TYPE_CHECKING:
    from lecalc.study.fit import Fit
    from lecalc.study.parity import Parity

_MOST_STEPS = 400


def kaplan_meier_chart(fit: "Fit") -> Drawing:
    curve = fit.curve
    rows = np.unique(np.linspace(0, len(curve.times) - 1, _MOST_STEPS).round().astype(int))
    title, start = ("Age", fit.earliest) if fit.subjects.on_age_scale else ("Years of follow-up", 0)
    times = [start, *np.repeat(curve.times[rows], 2).tolist(), fit.longest]

    def stepped(values: Floats) -> Floats:
        return np.repeat(np.append(1.0, values[rows]), 2)

    low = min(float(curve.lower.min()), 0.9)
    plot = Plot(linear_axis(title, start, fit.longest), percent_axis("Still alive", low))
    plot.line(times, stepped(curve.survival), Pen(1.2), "Kaplan-Meier estimate")
    plot.band(times, stepped(curve.lower), stepped(curve.upper), "Confidence limits")
    end = (
        f"age {words.fixed(fit.longest)}" if title == "Age" else f"{words.fixed(fit.longest)} years"
    )
    plot.drawing.summary = (
        "Step chart of the Kaplan-Meier estimate and its confidence limits. The share still alive "
        f"goes from 100% to {words.percent(float(curve.survival[-1]))} at {end}."
    )
    return plot.drawing


def parity_charts(parity: "Parity") -> Drawing:
    """The four plots of the 1998 paper's Figure 1, two by two."""
    bands = parity.bands
    ages = [band.age for band in bands]
    logged = [
        (band.age, band.log_relative_risk) for band in bands if band.log_relative_risk is not None
    ]
    end = max(bands[-1].to_age, min(parity.parity_age or 0, 150))

    def panel(
        title: str,
        xs: list[float],
        ys: list[float],
        last: float = bands[-1].to_age,
        also: float = 0,
    ) -> Plot:
        across = linear_axis("Age", bands[0].from_age, last)
        plot = Plot(
            across, linear_axis(title, min(*ys, 0), max(*ys, also)), height=120, width=WIDTH / 2
        )
        plot.dots(xs, ys)
        return plot

    normal = [band.reference_rate for band in bands]
    rates = panel(
        "(a) Death rate; grey is the general population",
        ages,
        [b.rate for b in bands],
        also=max(normal),
    )
    rates.line(ages, normal, POPULATION)
    excess = panel("(b) Excess death rate", ages, [band.excess_death_rate for band in bands])
    risk = panel(
        "(c) Relative risk; grey is parity", ages, [b.relative_risk for b in bands], also=1
    )
    risk.line([risk.x.low, risk.x.high], [1, 1], POPULATION)
    log = panel(
        "(d) Log relative risk, and the fitted line",
        [a for a, _ in logged],
        [v for _, v in logged],
        end,
    )
    log.line([log.x.low, log.x.high], [0, 0], POPULATION)
    log.line(
        [ages[0], end], [parity.intercept + parity.slope * age for age in (ages[0], end)], Pen()
    )

    step = rates.drawing.height + 6
    whole = Drawing(WIDTH, 2 * step)
    whole.summary = (
        "Four plots against age: the death rate, the excess death rate, the relative risk, and its "
        "logarithm with the fitted line. The relative risk is "
        f"{words.significant(bands[0].relative_risk)} in the youngest band and "
        f"{words.significant(bands[-1].relative_risk)} in the oldest."
    )
    for index, plot in enumerate((rates, excess, risk, log)):
        right, down = index % 2 * WIDTH / 2, index // 2 * step
        for points, pen, fill in plot.drawing.shapes:
            whole.shapes.append(Shape([(x + right, y + down) for x, y in points], pen, fill))
        whole.labels += [
            one._replace(x=one.x + right, y=one.y + down) for one in plot.drawing.labels
        ]
    return whole


def backtest_chart(age: int, truth: Floats, reference: Floats, rates: dict[str, Floats]) -> Drawing:
    """The 2005 paper's Figure 1."""
    ages = [year for year in range(age, max(101, age + 1)) if truth[year] < CERTAIN_DEATH]
    plot = rates_plot(age, reference, rates, also=truth[ages])
    plot.dots(ages, truth[ages], "Known rates")
    plot.drawing.summary += " Dots show the known rates."
    return plot.drawing
