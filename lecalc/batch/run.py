"""A whole batch: its rows as they are scored, and the tally at the end."""

from collections import Counter
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from lecalc import words
from lecalc.batch import against, scoring
from lecalc.batch.against import Comparison
from lecalc.batch.scoring import Row, Settings
from lecalc.batch.sources import Sources
from lecalc.batch.workers import Mapper, chunks
from lecalc.output.files import check_target
from lecalc.output.terminal.console import progress

if TYPE_CHECKING:
    from lecalc.batch.reports import ReportFolder

_LISTED = 10


def _some(names: list[str]) -> str:
    more = f", and {len(names) - _LISTED:,} more" if len(names) > _LISTED else ""
    return ", ".join(names[:_LISTED]) + more


@dataclass
class Run:
    sources: Sources
    settings: Settings
    output: Path | None = None
    reports: "ReportFolder | None" = None
    comparison: Comparison | None = None
    protected: list[Path] = field(default_factory=list)
    statuses: Counter[str] = field(default_factory=Counter)
    warnings: Counter[str] = field(default_factory=Counter)
    errors: list[str] = field(default_factory=list)  # the first few
    skipped: list[str] = field(default_factory=list)

    @property
    def columns(self) -> list[str]:
        report = ["report"] if self.reports else []
        return [*scoring.COLUMNS, *report, *(against.COLUMNS if self.comparison else ())]

    def _scored(self, mapper: Mapper, quiet: bool) -> Iterator[Row]:
        sources = self.sources
        work = chunks(
            sources.jobs(), 500 if sources.sheets else min(len(sources.files) // 8 + 1, 100)
        )
        total = None if sources.sheets else len(sources.files)
        if self.reports is None:
            with progress("Scoring", total, quiet=quiet) as advance:
                for rows in mapper(partial(scoring.score_all, settings=self.settings), work):
                    yield from rows
                    advance(len(rows))
            return
        from lecalc.batch.reports import score_for_reports

        parts = mapper(partial(score_for_reports, settings=self.settings), work)
        scored = [one for part in parts for one in part]
        stale = self.reports.plan(scored, self.protected)
        with progress("Writing reports", len(stale), quiet=quiet) as advance:
            self.reports.write(stale, self.settings, mapper, advance)
        yield from (one.row for one in scored)

    def rows(self, mapper: Mapper, *, quiet: bool) -> Generator[Row, None, None]:
        for row in self._scored(mapper, quiet):
            if row["status"] == "skipped":
                self.skipped.append(row["file"])
                continue
            if (named := row.pop(scoring.NAMED_FILES, None)) and self.output:
                check_target(self.output, named)
            self.statuses[row["status"]] += 1
            if row["error"] and len(self.errors) < _LISTED:
                self.errors.append(row["error"])
            if row["warnings"]:
                self.warnings.update(row["warnings"].split())
            if self.comparison:
                self.comparison.annotate(row)
            yield row

    def tally(self) -> str:
        total, failed = self.statuses.total(), self.statuses["error"]
        return f"{total:,} case{'s' * (total != 1)}: {total - failed:,} scored, {failed:,} failed."

    def notes(self) -> Iterator[str]:
        if self.warnings:
            counts = (f"{code} ({count:,})" for code, count in self.warnings.items())
            yield f"Warnings: {', '.join(counts)}."
        if self.skipped:
            yield f"Passed over, as they are not cases: {_some(self.skipped)}."
        known = {path.resolve() for path in self.protected}
        sheets = [str(p) for p in self.sources.sheets_in_folders if p.resolve() not in known]
        if sheets:
            yield f"Passed over, as a sheet is read only when it is named: {_some(sheets)}."
        if self.reports:
            reports = self.reports
            yield f"Reports: {reports.written:,} written, {reports.unchanged:,} unchanged."
        if self.comparison:
            yield from _moves(self.comparison)


def _moves(comparison: Comparison) -> Iterator[str]:
    counts = comparison.counts
    yield (
        f"Against the earlier results: {counts['moved']:,} moved, {counts['same']:,} the same, "
        f"{counts['new']:,} new."
    )
    for row in comparison.largest_moves():
        before, after = (
            words.fixed(row[k], 2) for k in ("previous_life_expectancy", "life_expectancy")
        )
        value = row["present_value_change"]
        money = f"; present value {words.signed(value, 0)}" if value else ""
        yield f"  {row['id']}: {before} to {after} years ({words.signed(row['change'], 2)}){money}"
    if gone := comparison.gone():
        yield f"No longer among the cases: {_some(gone)}."
