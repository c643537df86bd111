"""Comparing rows with an earlier run's."""

import heapq
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from lecalc.batch.earlier import EarlierRow, Namesakes, same_person
from lecalc.batch.scoring import COLUMNS as ROW_COLUMNS
from lecalc.batch.scoring import ResultRow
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
_MOVES_SHOWN = 10
_MOVES_HELD = 1000
_NOBODY = EarlierRow("", None, None, {})

# A row's file, or None if that is no longer among the inputs, and its id.
_FileAndId = tuple[str | None, str]


def _bare(text: object) -> str:
    """Without the apostrophe that guards a CSV cell, and the spaces that reading it drops."""
    return tidy(cell_text(text)).strip().lstrip("'")


def _sheet_rows(data: bytes, name: str) -> Iterator[tuple[int, ResultRow]]:
    records = parse_records(data, name, lambda heading: normal_name(heading) in ROW_COLUMNS)
    headings = [normal_name(heading) for heading in records.headings]
    for line, cells in records.rows:
        row: ResultRow = dict.fromkeys(headings)  # a row may stop short of the last heading
        row.update(zip(headings, cells, strict=False))
        yield line, row


def _json_rows(data: bytes, name: str) -> Iterator[tuple[int, ResultRow]]:
    text, _encoding = decode(data, name)
    for line, written in enumerate(text.split("\n"), 1):
        if not written.strip():
            continue
        try:
            row = dict(json.loads(written))
        except (ValueError, TypeError, RecursionError):
            raise refusal("this line is not a row of JSON.", name, line) from None
        yield line, row


def _stored_rows(path: Path) -> Iterator[tuple[int, ResultRow]]:
    """Each with its line."""
    data = read_bytes(path, 4 * limits.SHEET_BYTES)
    if path.suffix.lower() in (".jsonl", ".ndjson"):
        return _json_rows(data, str(path))
    return _sheet_rows(data, str(path))


def _figure(cell: object) -> float | None:
    return None if cell in (None, "") else parse_number(cell)


def _earlier_row(stored: ResultRow, file: str, line: int) -> EarlierRow:
    if "id" not in stored or "life_expectancy" not in stored:
        message = "these are not results of `lecalc batch`: id or life_expectancy is missing."
        raise refusal(message, file, line)
    try:
        life_expectancy = _figure(stored["life_expectancy"])
        present_value = _figure(stored.get("present_value"))
    except ValueError as error:
        raise refusal(str(error), file, line) from None
    person = {column: stored.get(column) for column in ("age", "sex", "valuation_date")}
    return EarlierRow(_bare(stored["id"]), life_expectancy, present_value, person)


def _difference(new: float | None, old: float | None) -> float | None:
    if new is None or old is None:
        return None
    return new - old


def _verdict(status: str, change: float | None, value_change: float | None) -> str:
    if change is None:
        return "new" if status == "ok" else "failed"
    if abs(change) >= _YEARS_MOVED:
        return "moved"
    if value_change is not None and abs(value_change) >= _VALUE_MOVED:
        return "moved"
    return "same"


class EarlierResults:
    """Rows are matched by file and id. If a file is no longer among the inputs, by id alone."""

    def __init__(self, path: Path, current_files: Iterable[Path]) -> None:
        current = {_bare(str(file)) for file in current_files}
        grouped: dict[_FileAndId, list[EarlierRow]] = defaultdict(list)
        for line, stored in _stored_rows(path):
            earlier = _earlier_row(stored, str(path), line)
            file = _bare(stored.get("file") or "")
            grouped[file if file in current else None, earlier.id].append(earlier)

        shared_ids = {case_id for (_, case_id), rows in grouped.items() if len(rows) > 1}
        self._only_rows: dict[_FileAndId, EarlierRow] = {}
        self._namesakes: dict[_FileAndId, Namesakes] = {}
        for key, rows in grouped.items():
            if rows[0].id in shared_ids:
                self._namesakes[key] = Namesakes(rows)
            else:
                self._only_rows[key] = rows[0]
        self._moved: list[ResultRow] = []
        self.counts: Counter[str] = Counter()

    def _take(self, row: ResultRow) -> EarlierRow | None:
        """The same person's earlier row, which no other can then be given."""
        case_id = _bare(row["id"])
        for key in ((_bare(row["file"]), case_id), (None, case_id)):
            if key in self._namesakes and self._namesakes[key].untaken:
                return self._namesakes[key].take(row)
            if key in self._only_rows:
                # A row's number, like a shared id, does not say who is meant.
                only_numbered = case_id == f"row {row['line']}"
                if only_numbered and not same_person(self._only_rows[key].person, row):
                    return None
                return self._only_rows.pop(key)
        return None

    def annotate(self, row: ResultRow) -> None:
        """Adds COLUMNS to a row of this run."""
        earlier = self._take(row) or _NOBODY
        change = _difference(row["life_expectancy"], earlier.life_expectancy)
        value_change = _difference(row["present_value"], earlier.present_value)
        verdict = _verdict(row["status"], change, value_change)
        row["comparison"] = verdict
        row["previous_life_expectancy"] = earlier.life_expectancy
        row["change"] = change
        row["previous_present_value"] = earlier.present_value
        row["present_value_change"] = value_change
        self.counts[verdict] += 1
        if verdict == "moved":
            self._moved.append(row)
        if len(self._moved) > _MOVES_HELD:
            self._moved = self.largest_moves()

    def largest_moves(self) -> list[ResultRow]:
        return heapq.nlargest(_MOVES_SHOWN, self._moved, key=lambda row: abs(row["change"]))

    def gone(self) -> list[str]:
        """The ids of the earlier run's cases that this one lacks."""
        untaken = list(self._only_rows.values())
        for namesakes in self._namesakes.values():
            untaken += namesakes.untaken.values()
        return [earlier.id for earlier in untaken]
