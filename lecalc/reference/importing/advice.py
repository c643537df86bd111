"""What to say of a file in which no table was found: what was seen, and the keys to try."""

import json
import re
import shlex
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from lecalc.reading.text import quoted
from lecalc.reference.importing import labels
from lecalc.reference.importing.columns import Column, describe, named
from lecalc.reference.importing.header import Header, find_header, header_over_ages
from lecalc.reference.importing.series import Page, cell_at, filled
from lecalc.reference.picks import MEASURES, Picks

HOLDS_EXPECTANCIES = (
    "it holds life expectancies, not rates. Use the publisher's table of qx, mx or lx instead."
)
_MOST_SHEETS, _MOST_HEADINGS, _FEWEST_AGES = 8, 12, 10


class _Sighting(NamedTuple):
    """A column of ages with figures beside it."""

    page: Page
    columns: list[Column]

    @property
    def candidates(self) -> list[Column]:
        figures = [column for column in self.columns if column.role == "figures"]
        return [c for c in figures if c.unnamed or c.measure in labels.RATES]


def _ages_rise(header: Header) -> bool:
    ages = [labels.age_label(cell_at(row, header.age_columns[0])) for row in header.body]
    return len({age.start for age in ages if age}) >= _FEWEST_AGES


def _sighting(page: Page, picks: Picks) -> _Sighting | None:
    header = find_header(page, picks.age_column) or find_header(page, None)
    guesses = filter(None, (header_over_ages(page, column) for column in range(_MOST_HEADINGS)))
    header = header or next(filter(_ages_rise, guesses), None)
    return _Sighting(page, describe(header)) if header else None


def may_hold_a_table(page: Page) -> bool:
    seen = _sighting(page, Picks())
    return bool(seen and any(len(column.numbers) >= _FEWEST_AGES for column in seen.candidates))


def listed(names: list[str], most: int) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def _seen_in(page: Page, seen: _Sighting | None) -> str:
    if seen:
        names = [column.name for column in seen.columns if column.texts]
    else:
        row = next((row for row in page.rows if len(filled(row)) > 1), None)
        names = list(map(quoted, filled(row))) if row else []
    where = f"The sheet {quoted(page.name)}" if page.name else "It"
    headings = f"the headings {listed(names, _MOST_HEADINGS)}" if names else "no headings"
    return f"{where} has {headings}."


def _spelled(column: Column, columns: list[Column]) -> str:
    plain = column.texts and len(column.heading) < 40 and "\n" not in column.heading
    return column.heading if plain and named(columns, column.heading) == [column] else column.letter


def _falls(column: Column) -> bool:
    values = list(column.numbers.values())
    return values[0] in (1, 1e3, 1e4, 1e5, 1e6) and all(a >= b for a, b in pairwise(values))


def _guessed(seen: _Sighting | None, picks: Picks) -> dict[str, str]:
    """A guess that could give a wrong figure is left for the user, in a form that is refused."""
    keys = {"age_column": "HEADING", "column": "HEADING", "measure": "qx or mx or lx"}
    if not seen:
        return keys
    age = next(column for column in seen.columns if column.role == "age")
    keys["age_column"] = _spelled(age, seen.columns)
    columns = (picks.column and named(seen.candidates, picks.column)) or seen.candidates
    columns = [column for column in columns if column.measure] or columns
    if len(columns) == 1:
        keys["column"] = _spelled(columns[0], seen.columns)
    elif columns and len({(column.sex, column.period) for column in columns}) == len(columns):
        del keys["column"]  # each is one sex's or one period's
    elif columns:
        keys["column"] = " or ".join(_spelled(column, seen.columns) for column in columns[:4])
    if columns and columns[0].measure in MEASURES.values:
        keys["measure"] = columns[0].measure or ""
    elif columns:
        keys["measure"] = picks.measure or ("lx" if all(map(_falls, columns)) else "qx or mx")
    return ({"sheet": seen.page.name} if seen.page.name else {}) | keys


def _cause(sightings: list[_Sighting], picks: Picks) -> str:
    if not sightings:
        return (
            "It needs a column of ages, and one of qx (probability of dying), mx (death rate) or "
            "lx (survivors); or a grid of ages and calendar years."
        )
    seen = sightings[0]
    for key, typed in (("age_column", picks.age_column), ("column", picks.column)):
        if typed and not named(seen.columns, typed):
            return f"No column has the heading or the letter {quoted(typed)}, given as `{key}`."
    if picks.measure:
        return f"No column that could be meant holds {picks.measure}, to judge by its heading."
    if any(column.measure for column in seen.candidates) and not picks.column:
        return "The column of ages has a heading that is not known."
    return (
        "The file does not say whether its figures are qx (probability of dying), mx (death rate) "
        "or lx (survivors)."
    )


def _in_yaml(text: str) -> str:
    return text if re.fullmatch(r"[\w.][\w. -]*", text) else json.dumps(text, ensure_ascii=False)


def no_table(pages: list[Page], picks: Picks, key: str) -> str:
    """`key` is the case's key that names the file."""
    seen = [_sighting(page, picks) for page in pages]
    sightings = sorted(filter(None, seen), key=lambda one: not one.candidates)
    held = [column.measure for one in sightings[:1] for column in one.columns]
    if "ex" in held and not sightings[0].candidates:
        return HOLDS_EXPECTANCIES
    keys = _guessed(next(iter(sightings), None), picks)
    options = " ".join(f"--{k.replace('_', '-')} {shlex.quote(v)}" for k, v in keys.items())
    entries = ", ".join(
        f"{name}: {_in_yaml(text)}"
        for name, text in ({"file": Path(pages[0].file).name} | keys).items()
    )
    others = [quoted(page.name) for page in pages[_MOST_SHEETS:]]
    return " ".join(
        [
            "no life table was found.",
            _cause(sightings, picks),
            *map(_seen_in, pages[:_MOST_SHEETS], seen),
            *([f"Its other sheets are {listed(others, 40)}."] if others else []),
            f"Complete `{key}: {{{entries}}}` in the case, or give `lecalc tables` {options}.",
        ]
    )
