"""Comparing rows with an earlier run's."""

import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lecalc.batch.earlier import Earlier, Namesakes, same_person
from lecalc.batch.scoring import COLUMNS as ROW_COLUMNS
from lecalc.batch.scoring import Row
from lecalc.errors import refusal
from lecalc.reading import limits
from lecalc.reading.names import normal_name
from lecalc.reading.numbers import parse_number
from lecalc.reading.records import parse_records
from lecalc.reading.sheets import cell_text
from lecalc.reading.text import decode, read_bytes, tidy

COLUMNS = (
    "comparison",
    "previous_life_expectancy",
    "change",
    "previous_present_value",
    "present_value_change",
)
# Smaller changes do not show in the figures that people read.
_YEARS_MOVED = 0.005
_VALUE_MOVED = 0.5
_PERSON = ("age", "sex", "valuation_date")
_NOBODY = Earlier("", None, None, {})


def _key(text: object) -> str:
    """Without the apostrophe that guards a CSV cell, and the spaces that reading it drops."""
    return tidy(cell_text(text)).strip().lstrip("'")


def _old_rows(path: Path) -> Iterator[tuple[int, dict[str, Any]]]:
    data, name = read_bytes(path, 4 * limits.SHEET_BYTES), str(path)
    if path.suffix.lower() not in (".jsonl", ".ndjson"):
        records = parse_records(data, name, lambda heading: normal_name(heading) in ROW_COLUMNS)
        headings = [normal_name(heading) for heading in records.headings]
        for line, cells in records.rows:
            yield line, dict.fromkeys(headings) | dict(zip(headings, cells, strict=False))
        return
    for line, text in enumerate(decode(data, name)[0].split("\n"), 1):
        try:
            if text.strip():
                yield line, dict(json.loads(text))
        except (ValueError, TypeError, RecursionError):
            raise refusal("this line is not a row of JSON.", name, line) from None


class Comparison:
    """Rows are matched by file and id. If a file is no longer among the inputs, by id alone."""

    def __init__(self, path: Path, current_files: set[str]) -> None:
        self._earlier: dict[tuple[str | None, str], list[Earlier]] = defaultdict(list)
        self.moved: list[Row] = []
        self.counts: dict[str, int] = defaultdict(int)
        current = set(map(_key, current_files))
        for line, old in _old_rows(path):
            if "id" not in old or "life_expectancy" not in old:
                message = (
                    "these are not results of `lecalc batch`: id or life_expectancy is missing."
                )
                raise refusal(message, str(path), line)
            try:
                years, value = (
                    None if old.get(name) in (None, "") else parse_number(old[name])
                    for name in ("life_expectancy", "present_value")
                )
            except ValueError as error:
                raise refusal(str(error), str(path), line) from None
            file, name = _key(old.get("file") or ""), _key(old["id"])
            self._earlier[file if file in current else None, name].append(
                Earlier(name, years, value, {key: old.get(key) for key in _PERSON})
            )

        self._shared = {name for (_, name), rows in self._earlier.items() if len(rows) > 1}
        self._namesakes = {
            key: Namesakes(self._earlier.pop(key))
            for key in list(self._earlier)
            if key[1] in self._shared
        }

    def _take(self, row: Row) -> Earlier | None:
        name = _key(row["id"])
        for key in ((_key(row["file"]), name), (None, name)):
            if key in self._namesakes and self._namesakes[key].left:
                return self._namesakes[key].take(row)
            if only := self._earlier.get(key):
                # A row's number, like a shared id, does not say who is meant.
                sure = name != f"row {row['line']}" or same_person(only[0].person, row)
                return only.pop() if sure else None
        return None

    def annotate(self, row: Row) -> None:
        old = self._take(row) or _NOBODY
        change = _difference(row["life_expectancy"], old.life_expectancy)
        value_change = _difference(row["present_value"], old.present_value)
        if change is None:
            verdict = "new" if row["status"] == "ok" else "failed"
        elif abs(change) >= _YEARS_MOVED or abs(value_change or 0) >= _VALUE_MOVED:
            verdict = "moved"
        else:
            verdict = "same"
        figures = verdict, old.life_expectancy, change, old.present_value, value_change
        row.update(zip(COLUMNS, figures, strict=True))
        self.counts[verdict] += 1
        if verdict == "moved":
            self.moved.append(row)
            if len(self.moved) > 1000:
                self.moved = self.largest_moves()

    def largest_moves(self) -> list[Row]:
        return sorted(self.moved, key=lambda row: -abs(row["change"]))[:10]

    def gone(self) -> list[str]:
        """The earlier run's cases that this one lacks."""
        shared = (namesakes.left.values() for namesakes in self._namesakes.values())
        return [old.id for waiting in (*self._earlier.values(), *shared) for old in waiting]


def _difference(new: float | None, old: float | None) -> float | None:
    return None if new is None or old is None else new - old
