"""Choosing the columns that make each table, and noting those that are left over."""

import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from itertools import pairwise
from statistics import quantiles
from typing import NamedTuple

from lecalc.errors import InputError
from lecalc.reference.importing import labels
from lecalc.reference.importing.columns import Column, named
from lecalc.reference.picks import Picks

Refuse = Callable[[str], InputError]

_COMPANIONS = ("ex", "to_age")
# The middle half of the ratios between two tables' figures lies within this factor.
_ALIKE = 3


class Block(NamedTuple):
    """The columns of one table, or of a part of its ages."""

    sex: str | None
    period: str | None
    age: Column
    measures: dict[str, Column]


def _grouped(columns: Iterable[Column], key: Callable[[Column], Hashable]) -> list[list[Column]]:
    groups: dict[Hashable, list[Column]] = {}
    for column in columns:
        groups.setdefault(key(column), []).append(column)
    return list(groups.values())


def _is_usable(group: list[Column]) -> bool:
    measures = {column.measure for column in group}
    return bool(measures & set(labels.RATES)) or measures >= set(labels.COUNTS)


def _as_measure(group: list[Column], measure: str, picked: bool) -> list[Column]:
    """The columns that `measure` speaks of. It outranks a heading's words, but not its symbol."""
    loose = [c for c in group if not any(map(labels.symbol_in, c.texts))]
    if not picked:
        reworded = [c for c in loose if {c.measure, measure} == {"qx", "mx"}]
        headed = any(c.measure in labels.RATES for c in group if c not in loose)
        bare = [c for c in loose if c.unnamed or (c.measure and not labels.measure_in(c.texts))]
        loose = reworded or ([] if headed else bare)
    held = [column for column in group if column.measure == measure]
    return held or [replace(column, measure=measure) for column in loose]


def _picked(group: list[Column], chosen: list[Column] | None, picks: Picks) -> list[Column]:
    """What the user's keys leave of one sex's columns."""
    kept = group if chosen is None else [column for column in group if column in chosen]
    if picks.measure:
        kept = _as_measure(kept, picks.measure, chosen is not None)
    if not kept:
        return []
    # Beside a rival, nothing shows which of them a column of life expectancies belongs to.
    rivals = chosen is not None and any(
        column not in chosen and (column.unnamed or column.measure == kept[0].measure)
        for column in group
        if not _is_person_years(column)
    )
    wanted = ("to_age",) if rivals else (*_COMPANIONS, "person_years")
    return kept + [c for c in group if c.measure in wanted and c not in kept]


def _is_person_years(column: Column) -> bool:
    return column.measure == "lx" and "Lx" in column.heading


def _one_of_each(group: list[Column], refuse: Refuse) -> dict[str, Column]:
    """Two columns of one measure are never chosen between, unless neither is needed."""
    if any(c.measure == "lx" and not _is_person_years(c) for c in group):
        group = [column for column in group if not _is_person_years(column)]
    rivals = _grouped((column for column in group if column.measure), lambda c: c.measure)
    block = {first.measure or "": first for first, *others in rivals if not others}
    for first, *others in rivals:
        if first.measure in ("qx", "mx") and re.search(
            "excess|relative|ratio", first.heading, re.I
        ):
            raise refuse(
                f"the column {first.name} is not total mortality, which a life table needs."
            )
        if others and (first.measure == "qx" or not set(block) & {"qx", "mx"}):
            names = " and ".join(column.name for column in [first, *others][:6])
            raise refuse(
                f"the columns {names} each hold {first.measure}. Give the heading or the letter "
                "of the one to use as `column`."
            )
    return block


def find_blocks(columns: list[Column], picks: Picks, refuse: Refuse) -> list[Block]:
    ages = [column for column in columns if column.role == "age"]

    def age_of(column: Column) -> Column:
        return next((age for age in reversed(ages) if age.index < column.index), ages[0])

    candidates = [column for column in columns if column.measure or column.role == "figures"]
    groups = _grouped(candidates, lambda column: (column.sex, column.period))
    if picks.column or picks.measure:
        chosen = named(candidates, picks.column) if picks.column else None
        groups = [_picked(group, chosen, picks) for group in groups]
    groups = list(filter(_is_usable, groups))
    if any(group[0].sex in ("male", "female") for group in groups):
        groups = [group for group in groups if group[0].sex]
    blocks = []
    for group in groups:
        parts = _grouped((column for column in group if column.measure), age_of)
        alike = len({tuple(column.measure for column in part) for part in parts}) == 1
        for part in parts if alike else [group]:  # a table may be printed in two halves
            measures = _one_of_each(part, refuse)
            age = age_of(min(measures.values(), key=lambda column: column.index))
            blocks.append(Block(group[0].sex, group[0].period, age, measures))
    return blocks


def _alike(one: Column, other: Column) -> bool:
    """Whether two columns rise and fall together, in whatever unit."""
    values = list(one.numbers.values())
    if len({later - earlier for earlier, later in pairwise(values)}) <= 1:
        return False  # a constant, or a count of the rows
    ratios = [
        one.numbers[row] / n for row, n in other.numbers.items() if n and one.numbers.get(row)
    ]
    if len(ratios) < 3:
        return False
    low, _, high = quantiles(ratios)
    return 0 < high < _ALIKE * low


def left_over(columns: list[Column], blocks: list[Block], picks: Picks) -> list[Column]:
    """The unused columns that could be another sex's figures, or the same measure again."""
    used = [column for block in blocks for column in block.measures.values()]
    indexes = {column.index for column in used}
    rates = [column for column in used if column.measure in (*labels.RATES, "deaths")]
    wanted = {column.measure for column in rates} if picks.column or picks.measure else labels.RATES

    def could_be_meant(column: Column) -> bool:
        if column.measure:
            return column.measure in wanted and not _is_person_years(column)
        return column.unnamed and any(_alike(column, rate) for rate in rates[:10])

    return [c for c in columns if c.index not in indexes and c.numbers and could_be_meant(c)]
