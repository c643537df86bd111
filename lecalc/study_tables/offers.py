"""A row of headings that the user can paste, where theirs are not understood."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from lecalc.reading.accounts import rows_named
from lecalc.reading.names import SEXES
from lecalc.reading.text import quoted
from lecalc.study_tables import other_measures, shapes
from lecalc.study_tables.ages import ages_in, names_an_age
from lecalc.study_tables.fitting import is_whole_name
from lecalc.study_tables.grid import Grid, Line
from lecalc.study_tables.heading_rows import Parts
from lecalc.study_tables.headings import (
    COUNTS,
    LABELS,
    SPREADS,
    Heading,
    is_total,
    mentions_months,
    read_heading,
    unit_in,
)
from lecalc.study_tables.table import EXPECTANCIES, StudyTable

_MOST_WIDTHS = 4
_LONGEST_CELL = 4  # words
_LONGEST_SECTION = 9  # words
_SHAPES = (shapes.FIGURE, shapes.LIMITS, shapes.P_VALUE, shapes.COUNT, shapes.REFERENCE)
_OTHER_TIME = re.compile(
    r"\bage (?:group )?(?:at|of|on|when) (?!(?:the )?(?:time of )?death|risk|birth)(?:the )?[a-z]+"
    r"|\b(?:baseline|entry|onset) age|\bage\W+(?:in )?(?:months|weeks|days)\)?",
    re.IGNORECASE,
)
NAMING = (
    " In place of each `Column`, write its group, its sex, its ages as in `Age 40-49`, or "
    "`General population`, or `ignore` if it holds anything else."
)

# Separate figures. A spaced dash beside a whole number is an empty cell, and not part of limits.
_SPACED_DIGITS = re.compile("[0-9] [1-9]|[0-9] 0[.·]|[0-9] [-–—] [0-9]+$|^[0-9]+ [-–—] [0-9]")


class Offer(NamedTuple):
    """Headings to stand in place of some lines. It is shown only once it has been tried."""

    headings: list[str]
    lines: list[Line]
    preface: str = ""


class NotUnderstoodError(Exception):
    """`offers` has the likeliest first, and `advice` is for when none of them works."""

    def __init__(self, cause: str, line: int, offers: Sequence[Offer], advice: str = "") -> None:
        super().__init__(cause)
        self.line, self.offers, self.advice = line, offers, advice


def _figures_in(words: list[str]) -> list[str] | None:
    """The words as cells, each as long as it can be. None if any is not a figure."""
    cells = []
    while words:
        for size in range(min(len(words), _LONGEST_CELL), 0, -1):
            text = " ".join(words[:size])
            is_spaced_digits = _SPACED_DIGITS.search(text.split("(")[0])
            if not is_spaced_digits and (shapes.has_shape(text, *_SHAPES) or shapes.is_empty(text)):
                break
        else:
            return None
        cells.append(text)
        words = words[size:]
    return cells


def _cells_of(line: Line) -> list[str]:
    if line.is_parted:
        return line.cells
    words = shapes.words_of(line.cells[0])
    for size in range(1, len(words)):
        label = " ".join(words[:size])
        if is_whole_name(label, words[size]) and (figures := _figures_in(words[size:])):
            first, _, rest = label.partition(" ")
            return [first, rest, *figures] if SEXES.get(first) and rest else [label, *figures]
    return line.cells


def columns_by_look(body: Sequence[Line]) -> list[list[list[str]]]:
    """For each number of cells that rows have, the commonest first: each column's filled cells."""
    rows = [cells for cells in map(_cells_of, body) if any(map(shapes.is_figures, cells[1:]))]
    layouts = []
    for width, _ in Counter(map(len, rows)).most_common(_MOST_WIDTHS):
        columns = zip(*(cells for cells in rows if len(cells) == width), strict=True)
        layouts.append([[cell for cell in own if not shapes.is_empty(cell)] for own in columns])
    return layouts


def _most(cells: Sequence[str], *looks: shapes.Shape) -> bool:
    return len([cell for cell in cells if shapes.has_shape(cell, *looks)]) * 2 >= max(len(cells), 1)


def first_number(text: str) -> float | None:
    found = re.match(r"[0-9]+(?:[.,·][0-9]+)?", text)
    return float(re.sub("[,·]", ".", found[0])) if found else None


def _are_limits_of(figures: Sequence[str], lows: Sequence[str], highs: Sequence[str]) -> bool:
    rows = [list(map(first_number, row)) for row in zip(lows, figures, highs, strict=False)]
    has_brackets = any("(" in text for text in figures)
    ordered = all(None not in row and row == sorted(row, key=lambda n: n or 0) for row in rows)
    return (
        len(rows) > 1 and ordered and not has_brackets and not _most(figures, shapes.WHOLE_NUMBER)
    )


def _label(cells: Sequence[str], place: int, typed: Sequence[Heading]) -> str | None:
    own = [cell for cell in cells if not is_total(cell)]
    if own and all(SEXES.get(cell) for cell in own):
        return "Sex"
    says_age = any(heading.role == "age" for heading in typed) or all(map(names_an_age, own))
    is_numbers = _most(own, shapes.FIGURE)
    if says_age and own and all(map(ages_in, map(shapes.without_footnote, own))):
        return "Age" if place == 0 or not is_numbers or _most(own, shapes.WHOLE_NUMBER) else None
    return "Group" if place == 0 or not _most(own, *_SHAPES) else None


def headings_by_look(
    columns: Sequence[Sequence[str]], typed: Sequence[Heading], study: StudyTable
) -> list[str]:
    """Columns that could be the figures are told apart by number, for the user to name."""
    labels: list[str] = []
    for place, cells in enumerate(columns[:-1]):
        label = _label(cells, place, typed)
        if label is None or (label in labels and label != "Group"):
            break
        if label == "Age" and "Group" in labels and _most(cells, shapes.FIGURE):
            break
        labels.append(label)
    places = range(len(labels), len(columns))
    numbers = [at for at in places if _most(columns[at], shapes.FIGURE)]
    names = {
        at: "limits" for at in places if at - 1 in numbers and _most(columns[at], shapes.LIMITS)
    }
    for at in places[:-2]:
        if at not in names and _are_limits_of(*columns[at : at + 3]):
            names |= {at + 1: "lower", at + 2: "upper"}
    numbers = [at for at in numbers if at not in names]
    figures = [
        at for at in numbers if at + 1 in names or _most(columns[at], shapes.FIGURE_WITH_LIMITS)
    ]
    if not figures or study.measure == "life_expectancy":
        figures = numbers
    names |= {at: "value" if len(figures) == 1 else f"Column {at + 1}" for at in figures}
    return [*labels, *(names.get(at, "ignore") for at in places)]


def _as_one_heading(heading: Heading) -> str:
    if heading.text:
        return heading.text.replace("|", "/")
    return "Group" if heading.role in LABELS else "ignore"


def with_changes(headings: Sequence[Heading], changes: dict[int, str]) -> list[str]:
    return [changes.get(at) or _as_one_heading(heading) for at, heading in enumerate(headings)]


def _has_no_figures(line: Line) -> bool:
    cells = _cells_of(line)
    return not any(map(shapes.is_figures, cells[1:] or cells))


def _is_more_headings(line: Line) -> bool:
    """As against a few words that head the rows below."""
    if read_heading(line.cells[0]).brackets:
        return True
    words = shapes.words_of(line.cells[0])
    roles = {read_heading(word).role for word in words}
    has_heading_words = len(words) > _LONGEST_CELL and bool(roles & {"value", *COUNTS, *SPREADS})
    return len(line.filled) > 1 or has_heading_words or len(words) > _LONGEST_SECTION


def heading_lines(parts: Parts) -> list[Line]:
    """With any further lines of headings, which would otherwise be left to name a group."""
    above_the_figures = list(takewhile(_has_no_figures, parts.body))
    ends = [at for at, line in enumerate(above_the_figures, 1) if _is_more_headings(line)]
    return [*parts.heading_rows, *above_the_figures[: max(ends, default=0)]]


def _cautions(text: str, study: StudyTable) -> Iterator[str]:
    """What the paper's own headings say, and plain ones such as `Age` and `value` would hide."""
    if found := _OTHER_TIME.search(text):
        caution = (
            " Head a column `Age` only if it has the ages reached, in years, and not "
            f"{quoted(found[0])}."
        )
        if study.measure not in (*EXPECTANCIES, "survival"):
            caution += " Otherwise head it `Group`, and name this person's row in the case."
        yield caution
    if difference := other_measures.difference(text, study):
        yield f" One of the columns {difference}"
    if mentions_months(text) and study.measure != "relative_risk":
        yield " Keep `months` in the heading of any column of figures that has it."


def by_look(parts: Parts, study: StudyTable) -> tuple[list[Offer], str]:
    """Headings from the look of the cells, and what to say if none of them works."""
    lines = heading_lines(parts)
    text = " ".join(cell for line in lines for cell in line.filled)
    typed = [*map(read_heading, text.split()), *parts.headings]
    cautions = "".join(_cautions(text, study))
    if _OTHER_TIME.search(text):
        typed = []
    unit = unit_in(text) if study.measure in ("mortality_rate", "excess_death_rate") else ""
    offers, advice = [], ""
    for cells in columns_by_look(parts.body):
        headings = headings_by_look(cells, typed, study)
        sample = " | ".join(column[0] if column else "-" for column in cells)
        preface = (
            f" The rows seem to have {len(cells)} cells, as in “{sample}”, and each needs one "
            f"heading.{cautions}"
        )
        advice = advice or (
            f"{preface} Retype the headings as one row, with | between them, and `ignore` over any "
            "column that is not needed."
        )
        if any(heading.startswith("Column") for heading in headings):
            preface += NAMING
        if unit.startswith("per"):
            headings = [
                f"{name} {unit}" if name.startswith(("value", "Column")) else name
                for name in headings
            ]
        elif unit:
            preface += " Add the paper's unit to the heading of each column of figures."
        hides_a_difference = "value" in " ".join(headings) and (
            other_measures.difference(text, study) or mentions_months(text)
        )
        if not hides_a_difference:
            offers.append(Offer(headings, lines, preface))
    return offers, advice or " Put one row of headings above the rows of figures."


def followed(offer: Offer, grid: Grid) -> Grid:
    """The table as it would be with this offer pasted in."""
    replaced = {line.number for line in offer.lines}
    kept = [line for line in grid.lines if line.number not in replaced]
    row = Line(min(replaced, default=kept[0].number - 1), offer.headings)
    return grid._replace(lines=sorted([row, *kept], key=lambda line: line.number))


def in_words(offer: Offer, grid: Grid) -> str:
    """The sentences that end a refusal."""
    numbers = [row.number for row in offer.lines]
    noun = "row" if grid.in_a_workbook else "line"
    place = f"in place of {rows_named(numbers, noun)}" if numbers else "above the figures"
    where = (
        f"type these headings, one a cell, {place}" if grid.in_a_workbook else f"paste this {place}"
    )
    row = " | ".join(offer.headings)
    return f"{offer.preface} If it is true of the paper's columns, {where}: `{row}`"
