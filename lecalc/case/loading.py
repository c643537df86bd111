"""From a file, or a tree of values, to a checked Case. All of its errors come at once."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from lecalc.case import rules
from lecalc.case.court import Expert
from lecalc.case.inputs import CaseFile, Inputs
from lecalc.case.keys import VOCABULARY
from lecalc.case.messages import Misspelling, reworded
from lecalc.case.model import Case, Origin
from lecalc.errors import InputError, Notice, Problem, refusal
from lecalc.evidence import FIRST_STAGE, KINDS
from lecalc.fields import Reader
from lecalc.reading import limits
from lecalc.reading.dates import exact_age, parse_date
from lecalc.reading.document import Document, KeyPath, read_document
from lecalc.reading.text import file_in, quoted, read_bytes

Overrides = Mapping[KeyPath, Any]

_AGE_NOT_MOVED = Notice(
    "age_not_moved",
    "The valuation date was changed, but the age is as stated for the case's own date. With a "
    "date of birth, the age would follow.",
)


def load_case(path: str | PathLike[str], *, overrides: Overrides | None = None) -> Case:
    """Read a YAML or JSON case file. Raises InputError, whose `problems` list every fault."""
    file = Path(path)
    document = read_case_document(file)
    if kind := other_kind_of_file(document):
        raise refusal(
            f"this looks like {kind}, not a case. A case has an age and a sex.", str(file)
        )
    return case_from(document, file.parent, file.stem, overrides)


def make_case(values: Mapping[str, Any], folder: str | PathLike[str] = ".") -> Case:
    """A case from a dict with a case file's keys. Its paths are relative to `folder`."""
    return build_case(dict(values), Origin(folder=Path(folder)))


def read_case_document(path: Path, *, named_in_a_file: bool = False) -> Document:
    data = read_bytes(path, limits.CASE_BYTES, named_in_a_file=named_in_a_file)
    return parse_case_document(data, str(path))


def parse_case_document(data: bytes, name: str) -> Document:
    document = read_document(data, name, VOCABULARY)
    if document.tree is None:
        raise refusal("the file is empty, apart from comments.", name)
    if not isinstance(document.tree, dict):
        raise refusal(
            "this is not a case. Write one `key: value` a line, such as `age: 30`.", name, 1
        )
    document.tree.pop("schema", None)  # "$schema", which editors add
    return document


def other_kind_of_file(document: Document) -> str | None:
    """What a YAML or JSON file is, if it is one of those that lie beside cases."""
    keys, expert_keys = set(document.tree), set(Expert.model_fields) - {"name"}
    if keys & {"schema_version", "defs"}:
        return "lecalc's own output"
    if keys & {"sex", "age", "date_of_birth"}:
        return None
    if {"measure", "figures"} <= keys:
        return "a study table"
    if keys & expert_keys or keys in ({"name"}, {"expert"}):
        return "an expert file"
    return "a study's schedule" if keys == {"study", FIRST_STAGE} else None


def case_from(
    document: Document, folder: Path | None, default_id: str, overrides: Overrides | None = None
) -> Case:
    origin = Origin(
        document.name,
        folder,
        default_id,
        lines=document.lines,
        notices=document.notices,
        encoding=document.encoding,
    )
    reader = Reader(document.decimal_mark)
    return build_case(document.tree, origin, reader, overrides, document.problems)


def _overridden(tree: dict[str, Any], overrides: Overrides) -> dict[str, Any]:
    tree = dict(tree)
    for (key, *inner), value in overrides.items():
        if not inner:
            tree[str(key)] = value
        elif isinstance(holder := tree.get(str(key)) or {}, dict):
            tree[str(key)] = {**holder, inner[0]: value}
    return tree


def _age_left_behind(tree: dict[str, Any], new_date: Any) -> bool:
    if not new_date or not tree.get("valuation_date") or tree.get("date_of_birth"):
        return False
    try:
        return parse_date(new_date) != parse_date(tree["valuation_date"])
    except ValueError:
        return True


def _include(tree: dict[str, Any], key: str, origin: Origin) -> Iterable[Problem]:
    """Replace the path of an expert file or a schedule file with what it holds."""
    name = tree.pop(key)
    path = file_in(origin.folder, name) if origin.folder else None
    if path is None:
        cause = "there is no such file beside the case" if origin.folder else "no file may be named"
        return [origin.problem((key,), f"{quoted(name)}: {cause}.")]
    try:
        document = read_case_document(path, named_in_a_file=True)
    except InputError as error:
        return error.problems
    if key == "expert" and set(document.tree) != {"expert"}:
        document.tree = {key: document.tree}
        document.lines = {(key, *inner): line for inner, line in document.lines.items()}
    if not document.tree.get(key) or set(document.tree) - {key, "study"}:
        return [origin.problem((key,), f"{quoted(name)} does not hold a {key} alone.")]
    if isinstance(document.tree[key], str):
        return [origin.problem((key,), f"{quoted(name)} names another file. Name that one here.")]
    tree.update(document.tree)
    origin.lines.update(document.lines)
    origin.included.update(dict.fromkeys(document.tree, path))
    origin.notices.extend(document.notices)
    return document.problems


def _validated(
    tree: dict[str, Any], origin: Origin, reader: Reader, problems: list[Problem]
) -> tuple[Inputs, set[str]]:
    """The inputs, less the keys at fault, so that the rules can still look at the rest."""
    try:
        return CaseFile.model_validate(tree, context=reader), set()
    except ValidationError as error:
        errors = error.errors()
    problems += [problem for one in errors for problem in reworded(one, tree, origin)]
    faulty = {str(one["loc"][0]) for one in errors}
    rest = {key: value for key, value in tree.items() if str(key) not in faulty}
    return CaseFile.model_validate({"sex": "male"} | rest, context=reader), faulty


def build_case(
    tree: dict[str, Any],
    origin: Origin,
    reader: Reader | None = None,
    overrides: Overrides | None = None,
    found: Iterable[Problem] = (),
) -> Case:
    problems, reader = list(found), reader or Reader()
    if overrides:
        if _age_left_behind(tree, overrides.get(("valuation_date",))):
            origin.notices.append(_AGE_NOT_MOVED)
        tree, origin.options = _overridden(tree, overrides), tuple(overrides)
    reader.folder, reader.files, reader.notices = origin.folder, origin.named_files, origin.notices
    given = rules.evidence_in(tree)
    presence = list(rules.missing_or_doubled(tree, given, origin))
    unread = set()
    for key in ("expert", FIRST_STAGE):
        if isinstance(tree.get(key), str):
            problems += _include(tree, key, origin)
            unread |= {key} - set(tree)
    inputs, faulty = _validated(tree, origin, reader, problems)
    faulty |= unread
    # A misspelt key is one error, not also a missing one.
    misspelt = any(isinstance(problem, Misspelling) for problem in problems)
    problems += [origin.problem(*fault) for fault in presence if fault[0] or not misspelt]
    if presence:
        faulty |= {"age"} if inputs.age is None and not inputs.date_of_birth else set()
        faulty |= {next(iter(KINDS))} if len(given) != 1 else set()

    today = inputs.valuation_date or date.today()
    age = exact_age(inputs.date_of_birth, today) if inputs.date_of_birth else inputs.age or 0.0
    # What `lecalc fit` wrote was not typed by anyone.
    origin.readings = [one for one in reader.readings if one.path[0] not in origin.included]
    case = Case(inputs, origin, (given or [*KINDS])[0], age, today)
    for rule, reads in rules.RULES:
        if not faulty or faulty.isdisjoint(reads):
            try:
                problems += [origin.problem(*fault) for fault in rule(case)]
            except InputError as error:  # a study table has nothing for this person
                problems += [one for one in error.problems if one not in problems and not faulty]
    if problems:
        raise InputError(sorted(problems, key=lambda p: (p.file != origin.name, p.line or 1 << 30)))
    return case


def check_overrides(overrides: Overrides) -> None:
    """Refuse a bad option once, not once for every case."""
    build_case({"sex": "male", "age": 30, "relative_risk": 1}, Origin(), overrides=overrides)


def varied(case: Case, **changes: Any) -> Case:
    """The case with some inputs changed to values that are already known to be valid."""
    key = next((key for key in changes if key in KINDS and changes[key]), None)
    evidence = key if key and changes.get(case.evidence, 1) is None else case.evidence
    return replace(case, inputs=case.inputs.model_copy(update=changes), evidence=evidence)
