"""Where two cases differ, and how many years each difference accounts for."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lecalc import words
from lecalc.assessment.result import Assessment, assess
from lecalc.audit.stored import assess_stored, is_report, read_report
from lecalc.case.loading import load_case
from lecalc.errors import InputError, Notice
from lecalc.evidence import KINDS
from lecalc.output.data.record import TABLE_KEYS, record_inputs
from lecalc.plain_data import flattened

# The inputs that can move a life expectancy, in the order in which they are changed.
_GROUPS = {
    "Sex": ("sex",),
    "Age and valuation date": ("age", "date_of_birth", "valuation_date"),
    "Life table": ("table",),
    "Evidence": (
        *(key for key, kind in KINDS.items() if not kind.beside_others),
        "at_age",
        "source_normal",
        "source",
        "study",
        "bands_move_together",
        "condition",
        "justification",
    ),
    "Risk factors": ("risk_factors",),
    "Secular trend": ("secular_trend",),
    "Carrying": ("carry",),
    "Method": ("method",),
    "Parity age": ("parity_age",),
    "Start of the decline": ("decline_from_age",),
    "Adjustments": ("adjustments",),
}
_GROUPED = {key for keys in _GROUPS.values() for key in keys}


class Side(NamedTuple):
    name: str
    inputs: dict[str, Any]
    tables: dict[str, Any]
    result: Assessment
    notices: tuple[Notice, ...] = ()


class Change(NamedTuple):
    key: str
    first: Any
    second: Any


class Step(NamedTuple):
    """`years` is the effect after the earlier steps, and `alone` that on the first case itself."""

    inputs: str
    changes: list[Change]
    years: float
    alone: float | None
    life_expectancy: float


class Difference(NamedTuple):
    first: Side
    second: Side
    steps: list[Step]
    other_changes: list[Change]  # which cannot move the life expectancy

    @property
    def years(self) -> float:
        return self.second.result.life_expectancy - self.first.result.life_expectancy


def open_side(path: Path) -> Side:
    if not is_report(path):
        result = assess(load_case(path))
        return Side(path.name, *record_inputs(result), result)
    record = read_report(path).record
    result = assess_stored(record.inputs, record.tables, str(path))
    stored, notices = record.results.get("life_expectancy"), []
    if isinstance(stored, float) and abs(stored - result.life_expectancy) > 0.005:
        message = (
            f"{path.name} holds {words.fixed(stored, 2)} years, and is compared here as it "
            f"recomputes, at {words.fixed(result.life_expectancy, 2)}. `lecalc verify` says why."
        )
        notices.append(Notice("recomputed", message))
    return Side(path.name, record.inputs, record.tables, result, tuple(notices))


def _changes(first: Side, second: Side, keys: Sequence[str]) -> list[Change]:
    def leaves(side: Side) -> dict[str, Any]:
        found = flattened({key: side.inputs[key] for key in keys if key in side.inputs})
        for key in TABLE_KEYS:  # two files of one name may hold different figures
            if key in keys and "rates" in (side.tables.get(key) or {}):
                found[f"{key}.fingerprint"] = side.tables[key]["fingerprint"][:16]
        return found

    ours, theirs = leaves(first), leaves(second)
    changes = (Change(key, ours.get(key), theirs.get(key)) for key in ours | theirs)
    return [change for change in changes if change.first != change.second]


def _years_with(first: Side, second: Side, keys: Sequence[str]) -> float | None:
    """The first case with these inputs from the second, if that makes a valid case."""
    inputs = {
        key: value for key, value in first.inputs.items() if key not in keys and key in _GROUPED
    }
    inputs |= {key: second.inputs[key] for key in keys if key in second.inputs}
    inputs.pop("study", None)  # it only describes the evidence
    # An imported table's rates are one person's, so they move with the person if the file is one.
    tables = {}
    for key in TABLE_KEYS:
        own, other = (second, first) if key in keys else (first, second)
        tables[key] = [side.tables.get(key) for side in (own, other)]
    for choice in range(2):
        chosen = {key: pair[choice if _same_file(*pair) else 0] for key, pair in tables.items()}
        try:
            return assess_stored(inputs, chosen, "the mixed case").life_expectancy
        except InputError:
            continue
    return None


def _same_file(ours: dict[str, Any] | None, theirs: dict[str, Any] | None) -> bool:
    if not ours or not theirs:
        return False
    same_person = all(ours.get(key) == theirs.get(key) for key in ("sex", "born"))
    return ours["fingerprint"] == theirs["fingerprint"] and not same_person


def compare(first: Side, second: Side) -> Difference:
    """Inputs change one group at a time. One that is invalid alone changes with the next."""
    groups = [(name, keys) for name, keys in _GROUPS.items() if _changes(first, second, keys)]
    start = years = first.result.life_expectancy
    steps: list[Step] = []
    done: list[str] = []
    waiting: dict[str, tuple[str, ...]] = {}
    for name, group in groups:
        waiting[name] = group
        keys = [key for one in waiting.values() for key in one]
        last = name == groups[-1][0]
        after = second.result.life_expectancy if last else _years_with(first, second, done + keys)
        if after is None:
            continue
        alone = _years_with(first, second, keys) if done else after
        label = " and ".join(waiting).capitalize()
        changes = _changes(first, second, keys)
        steps.append(
            Step(label, changes, after - years, None if alone is None else alone - start, after)
        )
        years, done, waiting = after, done + keys, {}
    others = [key for key in first.inputs | second.inputs if key not in _GROUPED]
    return Difference(first, second, steps, _changes(first, second, others))
