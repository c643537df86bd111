"""What each column under a header holds, and for whom."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice

from lecalc.reading.cells import Cell, cell_text
from lecalc.reading.names import SEXES, is_sex_heading, normal_name
from lecalc.reading.numbers import parse_quantity
from lecalc.reading.sheets import Row
from lecalc.reading.text import quoted
from lecalc.reference.importing import labels
from lecalc.reference.importing.header import Header, letter_of, same_heading
from lecalc.reference.importing.series import cell_at, filled, has_figure, text_at

_SAMPLE_ROWS = 400
_YEAR_HEADINGS = ("year", "years", "period", "calendar_year", "time", "time_period", "ref_date")


@dataclass(eq=False)
class Column:
    index: int
    letter: str
    texts: list[str]
    role: str = "text"  # or "age", "sex", "year" or "figures"
    sex: str | None = None
    period: str | None = None
    measure: str | None = None
    numbers: dict[int, float] = field(default_factory=dict)  # a sample, by row

    @property
    def heading(self) -> str:
        return " ".join(self.texts)

    @property
    def name(self) -> str:
        return f"{quoted(self.heading)} ({self.letter})" if self.texts else self.letter

    @property
    def unnamed(self) -> bool:
        """Whether it holds figures, and its heading does not say of what."""
        return self.role == "figures" and not self.measure and not labels.is_other(self.texts)

    def is_headed(self, typed: str) -> bool:
        return any(same_heading(text, typed) for text in [self.heading, *self.texts])


def named(columns: list[Column], typed: str) -> list[Column]:
    """The columns with this heading, or else the one with this letter."""
    exact = [column for column in columns if typed in column.texts]  # lx is not Lx
    headed = exact or [column for column in columns if column.is_headed(typed)]
    return headed or [column for column in columns if column.letter == typed.upper()]


def describe(header: Header) -> list[Column]:
    sample = list(islice(filter(header.has_age, header.body), _SAMPLE_ROWS))
    width = max(len(row.cells) for row in header.rows + sample)
    columns = [_column(header, index, sample) for index in range(width)]
    _give_sexes(header, columns)
    _give_periods(header, columns)
    _give_shared_measures(header, columns)
    return columns


def out_of_line(header: Header, columns: list[Column]) -> bool:
    """Whether, in text that is cut at spaces, the headings may not stand over their figures."""
    width = max((len(row.cells) for row in header.body if header.has_age(row)), default=0)
    if len({column.sex for column in columns} - {None}) > 1:
        uneven = [row for row in header.rows if len(row.cells) != width]
        sexes = [text for row in uneven for text in filled(row) if not labels.is_age_heading(text)]
        groups = all(map(labels.is_sex_label, sexes)) and _in_groups(columns, len(sexes))
        return bool(uneven and not groups) or len(columns) > width
    if len(columns) <= width:
        return False
    rates = [column for column in columns if column.measure in labels.RATES]
    used = [column for column in rates if column.measure == "qx"] or rates
    return bool(used) and (
        used[-1].index >= width or any(column.unnamed for column in columns[: used[-1].index])
    )


def _column(header: Header, index: int, sample: list[Row]) -> Column:
    texts = [text for row in header.rows if (text := text_at(row, index))]
    column = Column(index, letter_of(index), texts)
    cells = [cell_at(row, index) for row in sample]
    values = {cell_text(cell) for cell in cells}
    if index in header.age_columns:
        column.role = "age"
    elif any(map(is_sex_heading, texts)) or (_are_sexes(values) and not _has_sexes(header)):
        column.role = "sex"
    elif set(map(normal_name, texts)) & set(_YEAR_HEADINGS) and _are_periods(values):
        column.role = "year"
    else:
        column.measure = labels.measure_in(texts)
        column.numbers = {r: n for r, n in enumerate(map(_number, cells)) if n is not None}
        if has_figure(cells) and 4 * len(column.numbers) >= len(cells):
            column.role = "figures"
    return column


def _number(cell: Cell) -> float | None:
    """Near enough to compare columns by. The chosen one is read strictly, later."""
    if isinstance(cell, float):
        return cell
    for mark in (".", ","):
        with suppress(ValueError):
            return parse_quantity(cell, mark).value
    return None


def _are_sexes(values: set[str]) -> bool:
    """`All` or `Total` alone may be said of anything, such as causes of death."""
    return all(map(labels.is_sex_label, values)) and any(
        SEXES.get(value) or "sex" in value.lower() for value in values
    )


def _has_sexes(header: Header) -> bool:
    return any(_names_a_sex(row) or any(map(is_sex_heading, filled(row))) for row in header.rows)


def _are_periods(values: set[str]) -> bool:
    return 2 * sum(labels.period_in(value) is not None for value in values) >= len(values)


def _give_sexes(header: Header, columns: list[Column]) -> None:
    """A sex heads its own column, and those to its right up to the next."""
    words = {word for column in columns for word in normal_name(column.heading).split("_")}
    if words & set("hmf") == set("hm"):
        _doubt_a_lone_m(columns)  # in Spanish and Portuguese, M beside H is the women
        return
    rows = [row for row in header.rows if _names_a_sex(row)]
    sexed, own = bool(rows), {}
    for column in columns:
        texts = [text_at(row, column.index) for row in rows or header.rows]
        label = next(filter(labels.column_sex, texts), None)
        if sexed and any(text.upper() == "M" for text in texts):
            column.measure = labels.measure_in([t for t in column.texts if t.upper() != "M"])
            own[column.index] = "male"
        elif not sexed and (column.measure in labels.COUNTS or column.heading.upper() == "T"):
            continue  # beside no sex, `Total deaths` is only the count, and T is not the total
        elif label and column.role != "sex":
            own[column.index] = labels.column_sex(label) or ""
    over = None
    for column in columns:
        column.sex = over = own.get(column.index, over)
    if not sexed:
        _doubt_a_lone_m(columns)
    elif not all(any(map(labels.is_sex_label, columns[index].texts)) for index in own):
        _doubt_inherited([column for column in columns if column.measure], own)
    elif groups := _in_groups(columns, len(own)):
        # The labels may be centred over their groups, or bunched at the left.
        for sex, group in zip(own.values(), groups, strict=True):
            for column in group:
                column.sex = sex
    elif {_kind(c) for c in columns if not c.sex} & {_kind(c) for c in columns if c.sex} - {""}:
        # The first group starts before its label, so where each one ends cannot be told.
        for column in columns:
            column.sex = own.get(column.index)


def _names_a_sex(row: Row) -> bool:
    return any(
        labels.column_sex(text_at(row, n)) in ("male", "female") for n in range(len(row.cells))
    )


def _doubt_a_lone_m(columns: list[Column]) -> None:
    """Beside a column that is not understood, as in `Age, M, W`, M is more likely men than mx."""
    others = {column.heading for column in columns if column.unnamed}
    for column in columns:
        if (column.heading == "M" and others) or (column.heading == "m" and others & set("hkvw")):
            column.measure = None


def _kind(column: Column) -> str:
    """What a column of figures holds, whoever it is for."""
    texts = [text for text in column.texts if not labels.is_sex_label(text)]
    return column.measure or " ".join(texts) * (column.role == "figures")


def _in_groups(columns: list[Column], count: int) -> list[list[Column]]:
    """The columns as `count` runs of the same headings, if that is what they are."""
    for held in ([c for c in columns if _kind(c)], [c for c in columns if c.measure]):
        kinds, size = list(map(_kind, held)), len(held) // max(count, 1)
        if count > 1 and size and kinds == kinds[:size] * count:
            return [held[start : start + size] for start in range(0, len(held), size)]
    return []


def _doubt_inherited(held: list[Column], own: dict[int, str]) -> None:
    """In `male lx, female lx, qx`, the last column is not the women's."""
    groups = [
        {column.measure for column in held if column.sex == sex} for sex in ("male", "female")
    ]
    for column in held:
        if column.index not in own and not all(
            column.measure in group for group in groups if group
        ):
            column.sex = None


def _give_periods(header: Header, columns: list[Column]) -> None:
    for row in header.rows:
        texts = [text_at(row, column.index) for column in columns]
        if sum(map(labels.is_period, texts)) > 1:
            period = None
            for column, text in zip(columns, texts, strict=True):
                if text:
                    period = labels.period_in(text) if labels.is_period(text) else None
                column.period = period


def _give_shared_measures(header: Header, columns: list[Column]) -> None:
    """A column headed only by a sex or a year takes the measure above it, or the title's."""
    title = " ".join(header.title)
    titled = None if "Lx" in title else labels.measure_in([title])  # Lx is person-years
    for at, column in enumerate(columns):
        if not column.unnamed:
            continue
        if any(labels.is_sex_label(text) or labels.is_period(text) for text in column.texts):
            over = [_spanning(row, at) for row in header.rows[:-1] if not text_at(row, at)]
            over = [t for t in over if labels.measure_in([t]) or labels.is_other([t])]
            if over:
                texts = over + column.texts
                columns[at] = replace(column, texts=texts, measure=labels.measure_in(over))
            else:
                column.measure = titled
        elif any(map(labels.column_sex, column.texts)):
            column.measure = titled
        elif column.texts == ["1"] == [c.heading for c in columns[1:]] and _from_the_soa(title):
            column.measure = "qx"


def _spanning(row: Row, column: int) -> str:
    """The text of the merged cell that covers this column."""
    text = next(filter(None, (text_at(row, n) for n in range(column, -1, -1))), "")
    return "" if labels.is_sex_label(text) else text


def _from_the_soa(title: str) -> bool:
    """The Society of Actuaries numbers its one column, and publishes mortality as qx."""
    return "soa.org" in title and bool(
        re.search(r"Content Type: (CSO|\w+( \w+)? Mortality|Life Table)", title)
    )
