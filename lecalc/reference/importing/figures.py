"""Checking one series, and turning its cells into single-year rates."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lecalc.errors import InputError
from lecalc.mortality.completion import spread_evenly, spread_smoothly
from lecalc.mortality.life_table import Floats, probability_to_rate
from lecalc.reading.cells import Cell
from lecalc.reading.numbers import DecimalMark, decimal_mark, parse_quantity
from lecalc.reading.text import quoted
from lecalc.reference.importing import labels
from lecalc.reference.importing.advice import HOLDS_EXPECTANCIES
from lecalc.reference.importing.series import Series

MEASURE_WORDS = {
    "qx": "probabilities of dying (qx)",
    "mx": "death rates (mx)",
    "lx": "survivors (lx)",
    "deaths": "deaths and person-years",
    "px": "probabilities of surviving (px)",
}
_MISSING = re.compile(
    r"[-–—.…:*x]*|n/?a|n\.?[ap]\.?|#n/a|nan|null|\[[a-z]\]|not (applicable|available)"
    r"|suppressed|unreliable|missing"
)
_OLDEST_AGES = 80  # from which a table may stop giving figures
# Below this many whole survivors, rounding swamps the deaths of one year.
_FEWEST_SURVIVORS = 30


class Figures(NamedTuple):
    first_age: int
    rates: Floats
    published: dict[int, float]
    reading: list[str]


class Units(NamedTuple):
    scale: float = 1.0  # the number that stands for 1
    words: str = ""
    judged: bool = False  # from the figures' size, as the file states none


class SeriesReader:
    def __init__(self, series: Series) -> None:
        self.series = series
        self.mark: DecimalMark = decimal_mark(
            cell for cells in series.cells.values() for cell in cells
        )

    def refuse(self, row: int, message: str, measure: str = "") -> InputError:
        line = self.series.cell_lines.get((row, measure), self.series.lines[row])
        return self.series.page.refuse(message, line)

    def number(self, row: int, cell: Cell, measure: str) -> float:
        # Survivors are only ever divided by each other, so 99.417 may stand as it is.
        large = measure in ("deaths", "person_years") or (measure == "lx" and "," in str(cell))
        try:
            value = parse_quantity(cell, self.mark, large=large).value
        except ValueError as error:
            age = self.series.ages[row].start
            cause = f"the {measure} at age {age} is missing." if _is_missing(cell) else str(error)
            raise self.refuse(row, cause, measure) from None
        if value < 0:
            raise self.refuse(row, f"the {measure} {quoted(cell)} is negative.", measure)
        return value

    def column(self, measure: str, rows: int | None = None) -> Floats:
        cells = self.series.cells[measure][:rows]
        return np.array([self.number(row, cell, measure) for row, cell in enumerate(cells)])

    def units(self, measure: str, largest: float) -> Units:
        if any(isinstance(c, str) and c.endswith("%") for c in self.series.cells[measure]):
            return Units(1.0, "as percentages")
        stated = labels.scale_in(self.series.headings[measure])
        plain = largest <= (5 if measure == "mx" else 1.5)
        stated = stated or (None if plain else labels.scale_in(self.series.title))
        scale = stated or (1.0 if plain else 1000.0 if largest <= 1500 else 100_000.0)
        if scale == 1:
            return Units(scale, "as plain fractions")
        words = f"per {scale:,.0f}" + ("" if stated else ", judged from their size")
        return Units(scale, words, judged=not stated)

    def scaled(self, measure: str, rows: int | None = None) -> tuple[Floats, Units]:
        values = self.column(measure, rows)
        units = self.units(measure, _size(values))
        return values / units.scale, units

    def probabilities(self, values: Floats, measure: str = "qx") -> Floats:
        if values.max() > 1:
            row = int((values > 1).argmax())
            cell = self.series.cells[measure][row]
            raise self.refuse(row, f"the probability {quoted(cell)} is more than 1.", measure)
        return values

    def widths(self) -> list[int]:
        """Each row's width in years. The ages must be in order, with no gap."""
        ages = self.series.ages
        if "to_age" in self.series.cells:
            ends = [labels.age_label(cell) for cell in self.series.cells["to_age"]]
            ages = [a._replace(end=end and end.start) for a, end in zip(ages, ends, strict=True)]
        widths: list[int] = []
        inclusive = True
        for row, (age, following) in enumerate(pairwise(ages), 1):
            width = following.start - age.start
            if width <= 0 or age.open_ended:
                raise self.refuse(
                    row, f"age {following.start} comes after {age.start}: out of order."
                )
            if age.end is not None:
                inclusive = following.start == age.end + 1
                earlier = ages[row - 2] if row > 1 else None
                follows = following.start == age.end or (
                    inclusive and not (earlier and earlier.end == age.start)
                )
            else:
                later = ages[row + 1].start - following.start if row + 1 < len(ages) else width
                usual = (age.start, width) == (1, 4) or (width in (5, 10) and age.start % 5 == 0)
                follows = width == 1 or (usual and later >= width)
            if not follows:
                raise self.refuse(
                    row, f"there is a gap between ages {age.start} and {following.start}."
                )
            widths.append(width)
        last = ages[-1]
        return [*widths, max(last.end + inclusive - last.start, 1) if last.end else widths[-1]]

    def published(self) -> dict[int, float]:
        cells = enumerate(self.series.cells.get("ex", []))
        return {
            self.series.ages[row].start: self.number(row, cell, "ex")
            for row, cell in cells
            if not _is_missing(cell)
        }

    def measure(self, banded: bool) -> str:
        cells = self.series.cells
        held = {name for name in cells if not all(map(_is_missing, cells[name]))}
        if "person_years" not in held:
            held.discard("deaths")
        if held & {"mx", "lx"} and labels.is_loosely_qx(self.series.headings.get("qx", "")):
            held.discard("qx")
        for measure in ("qx", *(("lx", "mx") if banded else ("mx", "lx")), "px", "deaths"):
            if measure in held:
                return measure
        raise self.refuse(0, "there are no figures for qx, mx or lx.")

    def known_rows(self, measure: str) -> int:
        """How many rows there are before the oldest ages' figures give out."""
        ages, cells = self.series.ages, self.series.cells
        names = labels.COUNTS if measure == "deaths" else (measure,)
        rows = len(ages)
        while rows > 2 and ages[rows - 1].start >= _OLDEST_AGES:
            if not any(_is_missing(cells[name][rows - 1]) for name in names):
                break
            rows -= 1
        return rows

    def check_rises(self, values: Floats) -> None:
        """Deaths grow likelier with age, so figures that keep falling are something else."""
        if len(values) < 15 or (np.diff(values) < 0).mean() < 0.8:
            return
        if 5 < values[0] < 100:
            raise self.refuse(0, f"the figures fall with age: {HOLDS_EXPECTANCIES}")
        raise self.refuse(
            0, "the figures fall with age, so they are not rates. For survivors, use `measure: lx`."
        )

    def source(self, measure: str) -> str:
        """Where the figures stand, to follow the word "Read"."""
        places, sheet = self.series.places, self.series.page.name
        column = places.get(measure)
        if measure == "deaths":
            column = f"{column} over {places['person_years']}"
        parts = [column and f"the column {column}", sheet and f"the sheet {quoted(sheet)}"]
        return f" from {' of '.join(filter(None, parts))}" if column or sheet else ""

    def remarks(self) -> list[str]:
        ages = self.series.places.get("age")
        return [*([f"Ages are from the column {ages}."] if ages else []), *self.series.remarks]

    def from_survivors(self, rows: int, condition: bool) -> Floats:
        survivors = self.column("lx", rows)
        if "Lx" in self.series.headings["lx"] and np.log10(survivors[0] or 2) % 1:
            raise self.refuse(0, "Lx is person-years. The table needs qx, mx or lx (survivors).")
        if (np.diff(survivors) > 0).any():
            raise self.refuse(
                int((np.diff(survivors) > 0).argmax()) + 1, "the survivors rise here.", "lx"
            )
        if len(survivors) >= 15 and 5 < survivors[0] < 100 and self.series.ages[0].start == 0:
            raise self.refuse(
                0, f"survivors do not start at {survivors[0]:g}: {HOLDS_EXPECTANCIES}"
            )
        if condition:
            survivors = survivors[: np.count_nonzero(survivors) + 1]
        else:
            decimals = next(d for d in range(13) if d == 12 or _rounded_to(survivors, d))
            survivors = survivors[survivors >= _FEWEST_SURVIVORS * 10.0**-decimals]
        return np.asarray(1 - survivors[1:] / survivors[:-1])

    def figures(self, *, condition: bool) -> Figures:
        ages = self.series.ages
        if len(ages) < 3:
            raise self.refuse(0, "a life table needs more ages than this.")
        widths, published = self.widths(), self.published()
        measure = self.measure(max(widths) > 1)
        known = self.known_rows(measure)
        closed = min(known, len(ages) - ages[-1].open_ended)
        if not condition and measure in ("qx", "mx"):
            self.check_rises(self.column(measure, closed))
        units, span, given_rates = Units(), "", None
        heading = self.series.headings[measure]
        annual = max(widths) > 1 and labels.is_annual(heading)
        if measure == "lx":
            q = self.from_survivors(known, condition)
        elif measure in ("qx", "px") and not annual:
            q, units = self.chances(measure, closed)
            span = "each for its whole band" * (max(widths) > 1)
            # A last row that all die in means "and over", unless the condition's table ends there.
            if q.max() == 1:
                last = ages[int(q.argmax())].start
                ends = condition and last < 95 and last not in published
                if q[int(q.argmax()) :].min() < 1:
                    raise self.refuse(int(q.argmax()), "everyone dies here, but the table goes on.")
                q = q[: int(q.argmax()) + ends]
        else:
            given_rates, units = self.rates(measure, known)
            span = "for one year" * (measure in ("qx", "px"))
            if known > closed and given_rates[-1] > 0:
                published.setdefault(ages[-1].start, 1 / float(given_rates[-1]))
            q = -np.expm1(-given_rates[:closed] * widths[:closed])
        if not len(q) or q[-1] <= 0:
            raise self.refuse(
                len(ages) - 1, "the table ends with no deaths, so it cannot be closed."
            )
        widths = widths[: len(q)]
        if condition and units.judged:  # no normal figure can show that the guess is wrong
            raise self.refuse(
                0, "the unit is not stated. Put it in the heading: `qx (%)`, `mx per 1000`."
            )
        kind = ", ".join(filter(None, [MEASURE_WORDS[measure], units.words, span]))
        reading = [f"Read{self.source(measure)} as {kind}.", *self.remarks()]
        if known < len(ages) - ages[-1].open_ended:
            reading.append(f"The file has no figures from age {ages[known].start}.")
        if not condition:
            rates, spread = spread_smoothly(q, widths), "along the trend of the bands beside them"
        elif given_rates is None:
            rates, spread = spread_evenly(q, widths), "with deaths spread evenly"
        else:
            rates, spread = np.repeat(given_rates[:closed], widths), "at each band's own rate"
        if max(widths) > 1:
            reading.append(f"Bands of up to {max(widths)} years were split into years {spread}.")
        return Figures(ages[0].start, rates, published, reading)

    def chances(self, measure: str, rows: int) -> tuple[Floats, Units]:
        """Probabilities of dying, from qx or px."""
        values, units = self.scaled(measure, rows)
        given = self.probabilities(values, measure)
        return given if measure == "qx" else 1 - given, units

    def rates(self, measure: str, rows: int) -> tuple[Floats, Units]:
        if measure in ("qx", "px"):
            q, units = self.chances(measure, rows)
            return probability_to_rate(q), units
        if measure == "mx":
            return self.scaled("mx", rows)
        exposure = self.column("person_years", rows)
        if not exposure.all():
            raise self.refuse(int(exposure.argmin()), "there are no person-years here.")
        return self.column("deaths", rows) / exposure, Units()


def _is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell.lower()))


def _size(values: Floats) -> float:
    """The largest value, unless the oldest ages show that it can only be a slip of the keyboard."""
    return float(values.max() if np.median(values[-5:]) > 1 else min(values.max(), 1))


def _rounded_to(values: Floats, decimals: int) -> bool:
    return bool(np.allclose(values, values.round(decimals), rtol=1e-13, atol=0))
