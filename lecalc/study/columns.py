"""A study's sheet as named columns of numbers, dates or categories."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lecalc.errors import InputError, Problem, refusal
from lecalc.mortality.life_table import Floats
from lecalc.reading.dates import DateOrder, parse_date
from lecalc.reading.names import normal_name, suggestion
from lecalc.reading.numbers import DecimalMark, parse_number
from lecalc.reading.records import Records
from lecalc.reading.sheets import Cell
from lecalc.reading.text import quoted

MISSING = frozenset(
    ("", ".", "-", "?", "NA", "na", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "missing")
)
_MOST_PROBLEMS = 10
_DATE_LIKE = re.compile(r"[0-9]{4}|[0-9]+\D+[0-9]+\D+[0-9]")


def find_column(records: Records, name: str, option: str) -> int:
    headings = list(enumerate(records.headings))
    matches = [place for place, heading in headings if heading == name]
    if not matches:
        matches = [
            place for place, heading in headings if normal_name(heading) == normal_name(name)
        ]
    if len(matches) == 1:
        return matches[0]
    if matches:
        message = f"more than one column is headed '{name}'. Rename one."
    else:
        known = ", ".join(heading for heading in records.headings[:40] if heading)
        hint = suggestion(name, records.headings)
        message = f"there is no column '{name}'.{hint} There are: {known}."
    raise refusal(message, records.name, records.header_line, option)


def _find_columns(records: Records, wanted: dict[str, str]) -> list[int]:
    places = []
    problems: list[Problem] = []
    for name, option in wanted.items():
        try:
            places.append(find_column(records, name, option))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return places


def _values_at(records: Records, places: list[int]) -> Iterator[tuple[int, list[Cell]]]:
    """Each row's line, and its cells at these places."""
    width = len(records.headings)
    for line, cells in records.rows:
        if len(cells) > width:
            message = "this row has more cells than the header. Is there a comma in a value?"
            raise refusal(message, records.name, line)
        cells += [""] * (width - len(cells))
        yield line, [cells[place] for place in places]


def _all_at_once(cells: Sequence[Cell]) -> Floats | None:
    """A quick way for plain numbers. None if any cell needs reading on its own."""
    try:
        numbers = np.array(cells, dtype=np.float64)
    except (ValueError, TypeError):
        return None
    return numbers if (np.abs(numbers) < 1e15).all() else None


@dataclass
class Columns:
    """The rows that have a value in every column asked for."""

    file: str
    cells: dict[str, Sequence[Cell]]
    lines: Sequence[int]
    dropped: int
    missing: dict[str, int]  # rows with no value, by column
    mark: DecimalMark

    @classmethod
    def read(
        cls, records: Records, wanted: dict[str, str], optional: Collection[str] = ()
    ) -> "Columns":
        """`wanted` maps each column's name to its option. An `optional` one may be blank."""
        kept, lines = [], []
        dropped = 0
        missing = dict.fromkeys(wanted, 0)
        for line, values in _values_at(records, _find_columns(records, wanted)):
            if not MISSING.isdisjoint(values):
                named = zip(wanted, values, strict=True)
                lacking = [
                    name for name, value in named if value in MISSING and name not in optional
                ]
                for name in lacking:
                    missing[name] += 1
                if lacking:
                    dropped += 1
                    continue
            kept.append(values)
            lines.append(line)
        if not kept:
            raise refusal(f"no row has a value in each of: {', '.join(wanted)}.", records.name)
        by_column = zip(*kept, strict=True)
        columns: dict[str, Sequence[Cell]] = dict(zip(wanted, by_column, strict=True))
        counts = {name: count for name, count in missing.items() if count}
        return cls(records.name, columns, lines, dropped, counts, records.decimal_mark)

    def converted(self, name: str, parse: Callable[[Cell], Any]) -> list[Any]:
        """Each distinct value is read once. Bad ones are named with their first line."""
        cells = self.cells[name]
        meanings, problems = {}, []
        for cell in dict.fromkeys(cells):
            try:
                meanings[cell] = parse(cell)
            except ValueError as error:
                problems.append(Problem(str(error), self.file, self.lines[cells.index(cell)], name))
                if len(problems) == _MOST_PROBLEMS:
                    break
        if problems:
            raise InputError(problems)
        return [meanings[cell] for cell in cells]

    def numbers(self, name: str, *, large: bool = False) -> Floats:
        """`large` says that the numbers may be in the thousands, so that 1.234 is in doubt."""
        cells = self.cells[name]
        point_in_doubt = False
        if not self.mark:
            texts = [cell for cell in cells if isinstance(cell, str)]
            with_points = sum("." in text for text in texts)
            # Where no number shows the decimal mark, 1.234 beside 987 may well be in thousands.
            if 0 < with_points < len(texts):
                large = True
            point_in_doubt = large and with_points > 0
        if self.mark != "," and not point_in_doubt:
            quick = _all_at_once(cells)
            if quick is not None:
                return quick
        return np.array(
            self.converted(name, lambda cell: parse_number(cell, self.mark, large=large))
        )

    def is_number(self, cell: Cell) -> bool:
        try:
            parse_number(cell, self.mark or ".")
        except ValueError:
            return False
        return True

    def holds_dates(self, name: str) -> bool:
        first = self.cells[name][0]
        if isinstance(first, str) and not _DATE_LIKE.search(first):
            return False
        return not self.is_number(first)

    def days(self, name: str, order: DateOrder) -> Floats:
        days = self.converted(name, lambda cell: parse_date(cell, order).toordinal())
        return np.array(days, dtype=float)

    def known(self, name: str) -> tuple["Columns", NDArray[np.bool_]]:
        """One optional column without its blanks, and which rows those are."""
        filled = [cell not in MISSING for cell in self.cells[name]]
        cells = list(compress(self.cells[name], filled))
        lines = list(compress(self.lines, filled))
        return replace(self, cells={name: cells}, lines=lines), np.array(filled)

    def require(self, good: Any, name: str, message: str) -> None:
        """Refuse the rows where `good` is false."""
        rows = np.flatnonzero(~good)[:_MOST_PROBLEMS].tolist()
        if rows:
            raise InputError(
                Problem(
                    f"{quoted(self.cells[name][row])} {message}", self.file, self.lines[row], name
                )
                for row in rows
            )
