"""Recomputing a report from its own record."""

import math
from pathlib import Path
from typing import Any, NamedTuple

from lecalc import words
from lecalc.assessment.result import Assessment, assess
from lecalc.audit.stored import Report, assess_stored, open_stored, read_report
from lecalc.audit.superseded import as_in_format_1, with_loadings
from lecalc.errors import InputError, Notice
from lecalc.mortality.curves import Extrapolated
from lecalc.output.data.record import TABLE_KEYS, fingerprint_of, stored_results

# A later version may compute results that an older report lacks; every report has these.
_ALWAYS_STORED = ("life_expectancy", "median_survival", "normal_life_expectancy", "age", "method")
_NO_VALUATION_YEAR = Notice(
    "correction_not_computed",
    "An observed rate is now set against a projection's rates for the valuation year. This report "
    "does not carry those for its imported table, so that correction is not in the figures here. "
    "Run the case again with the table's file.",
)


class Comparison(NamedTuple):
    name: str
    stored: Any
    recomputed: Any
    agrees: bool


class Correction(NamedTuple):
    name: str
    stored: Any
    corrected: Any


class Verification(NamedTuple):
    report: Report
    result: Assessment
    comparisons: list[Comparison]
    corrections: list[Correction]  # for a sound report from an earlier release
    notices: list[Notice]

    @property
    def differences(self) -> list[Comparison]:
        return [one for one in self.comparisons if not one.agrees]


def _compared(name: str, stored: Any, recomputed: Any) -> Comparison:
    if isinstance(stored, int | float) and isinstance(recomputed, int | float):
        return Comparison(
            name, stored, recomputed, math.isclose(stored, recomputed, rel_tol=1e-8, abs_tol=1e-7)
        )
    return Comparison(name, stored, recomputed, stored == recomputed)


def _corrections(report: Report, name: str) -> tuple[list[Correction], list[Notice]]:
    """The figures of a format 1 report that today's rules give differently."""
    record = report.record
    try:
        today = assess_stored(with_loadings(record.inputs, report.text), record.tables, name)
    except InputError as error:
        causes = " ".join(problem.message for problem in error.problems)
        return [], [Notice("now_refused", f"This version refuses the same case: {causes}")]
    figures = stored_results(today)
    compared = (_compared(key, stored, figures.get(key)) for key, stored in record.results.items())
    corrections = [Correction(*one[:3]) for one in compared if not one.agrees]
    info, curve = today.tables.reference.info, today.opinion.curve
    observed = isinstance(curve, Extrapolated) and curve.anchor.observed
    return corrections, [_NO_VALUATION_YEAR] * (
        observed and info.imported and info.kind == "projected"
    )


def _printed(report: Report, result: Assessment) -> str:
    """A walker's headline has both bounds, except in format 1 or under a template of that time."""
    lower = result.walkers_lower_bound if " to " in (report.headline or "") else None
    return " to ".join(map(words.fixed, filter(None, [lower, result.life_expectancy])))


def verify_report(path: Path) -> Verification:
    report = read_report(path, copies_may_differ=True)
    record = report.record
    work = as_in_format_1 if record.format == 1 else assess
    result = work(*open_stored(record.inputs, record.tables, str(path)))
    recomputed = stored_results(result)
    comparisons = [
        _compared(name, record.results.get(name), recomputed.get(name))
        for name in dict.fromkeys([*record.results, *_ALWAYS_STORED])
    ]
    fingerprint = fingerprint_of(record.inputs, record.tables)
    comparisons.append(_compared("fingerprint", record.fingerprint, fingerprint))
    for key, table in zip(TABLE_KEYS, result.tables.used, strict=False):
        stored = record.tables[key]["fingerprint"]
        comparisons.append(_compared(f"{key}.fingerprint", stored, table.info.fingerprint))
    if report.headline:
        shown = _printed(report, result)
        comparisons.append(_compared("printed_life_expectancy", report.headline, shown))
    if report.copies_differ:
        comparisons.append(_compared("record_copies", "different", "the same"))
    earlier = record.format == 1 and all(one.agrees for one in comparisons)
    since = _corrections(report, str(path)) if earlier else ([], [])
    return Verification(report, result, comparisons, *since)
