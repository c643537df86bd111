"""Opening a study table: bundled, in a user's file, or written out in a report's record."""

from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Annotated, Any

from lecalc import fields
from lecalc.errors import InputError, Notice, Problem, refusal
from lecalc.fields import ElsewhereError, Kind, Reader, choice
from lecalc.reading import limits
from lecalc.reading.document import Document, Vocabulary, read_document
from lecalc.reading.names import Choices, edition_suggestion, normal_name, suggestion
from lecalc.reading.text import decode, file_in, quoted, read_bytes
from lecalc.reference.conditions import CONDITIONS
from lecalc.resources import REFERENCE_TABLES
from lecalc.study_tables import checks, group_facts, stored
from lecalc.study_tables.table import Listing, StudyTable

STUDIES = REFERENCE_TABLES / "studies"
MEASURES = Choices(
    {
        "life_expectancy": "life_expectancies",
        "percent_of_normal": "percentage_of_normal",
        "relative_risk": "rr hazard_ratio smr mortality_ratio",
        "excess_death_rate": "edr",
        "mortality_rate": "death_rate",
        "survival": "",
    }
)
HOLDING = Choices({"ldr": "declining declining_relative_risk", "rr": "level constant"})
COMBINING = Choices({"add": "added", "multiply": "multiplied"})
_TEXT = (
    "citation", "population", "caveat", "entered_by", "compared_with", "group_by", "unit", "sheet",
)  # fmt: skip
_KEYS = dict.fromkeys(_TEXT, fields.parser(fields.Text)) | {
    "measure": choice(MEASURES).parse,
    "condition": choice(CONDITIONS).parse,
    "brackets": choice(Choices({"se": "standard_error", "ci": "limits"})).parse,
    "method": choice(HOLDING).parse,
    "combine": choice(COMBINING).parse,
    "groups_are": choice(group_facts.GROUPS_ARE).parse,
    "confidence": fields.parse_level,
    "from_age": fields.parser(fields.WholeAge),
    "holds_to_age": fields.parser(fields.WholeAge),
    "notes": fields.parser(fields.Prose),
    "figures": fields.parser(fields.Text),
}
_NEEDED = {
    "citation": "the authors, title, journal and table",
    "population": "who was studied, where and when",
    "measure": f"one of {', '.join(MEASURES.values)}",
    "figures": "`|` with the table pasted below it, or the path of a sheet",
}
_KINDS = dict.fromkeys(_KEYS, "value") | dict.fromkeys(_TEXT, "text")
_KINDS |= {"notes": "prose", "figures": "grid", "other_names": "value", "listing": "value"}
_VOCABULARY = Vocabulary(
    lambda key: normal_name(key) or key, lambda key: _KINDS.get(normal_name(key))
)


def _listing(typed: dict[str, Any]) -> Listing:
    groups = {entry["group"]: entry["words"] for entry in typed.get("groups", [])}
    from_age, to_age = int(typed.get("from_age", 0)), float(typed.get("to_age", Listing.to_age))
    return Listing(typed["title"], typed.get("factor_name", ""), from_age, to_age, groups)


def _keys(document: Document, bundled: bool) -> dict[str, Any]:
    tree = document.tree
    if not isinstance(tree, dict) or not {"measure", "figures"} & set(tree):
        message = "this is not a study table. `lecalc new --study-table FILE` starts one."
        raise refusal(message, document.name)
    read: dict[str, Any] = {}
    problems = list(document.problems)
    for key, typed in tree.items():
        try:
            if key == "other_names" and bundled:
                read[key] = {name: group for group, names in typed.items() for name in names}
            elif key == "listing" and bundled:
                read[key] = _listing(typed)
            elif key == "figures" and isinstance(typed, list):  # as a report's record has them
                read[key] = typed
            elif key not in _KEYS:
                hint = suggestion(key, _KEYS) or f" The keys are: {', '.join(_KEYS)}."
                raise ValueError(f"this key is not known.{hint}")
            elif isinstance(typed, dict) or (isinstance(typed, list) and key != "notes"):
                raise ValueError("one value is needed here. If it is text, put it in quotes.")
            elif typed is not None:
                read[key] = _KEYS[key](typed, Reader())
        except ValueError as error:
            problems.append(Problem(str(error), document.name, document.lines.get((key,)), key))
    needed = dict(_NEEDED)
    if read.get("measure") == "survival":
        needed["from_age"] = "the age at which everyone is alive"
    for key, what in needed.items():
        if tree.get(key) is None:
            line = document.lines.get((key,))
            problems.append(Problem(f"this is missing. Write {what}.", document.name, line, key))
    if problems:
        raise InputError(problems)
    return read


def _built(
    name: str,
    document: Document,
    folder: Path | None,
    *,
    bundled: bool = False,
    first_line: int = 1,
) -> StudyTable:
    """With no `folder`, the figures may not name a file."""
    from lecalc.study_tables import figures, grid  # their patterns are slow to compile

    keys = _keys(document, bundled)
    given, sheet_name = keys.pop("figures"), keys.pop("sheet", "")
    listing = keys.pop("listing", Listing())
    study = StudyTable(name, listing=listing, bundled=bundled, **keys)
    file, sheet = document.name, None
    try:
        if isinstance(given, str) and "\n" not in given:
            sheet = file_in(folder, given) if folder else None
            if sheet is None:
                raise ValueError(f"{quoted(given)} is no file here. Write {_NEEDED['figures']}.")
            study, file = figures.with_figures(study, grid.file_grid(sheet, sheet_name)), str(sheet)
        elif sheet_name:
            raise ValueError("these are pasted, so take out `sheet`, which is for a workbook.")
        elif isinstance(given, str):
            study = figures.with_figures(study, grid.pasted_grid(given, first_line, file))
        else:
            study = stored.with_written_cells(study, given)
    except ValueError as error:
        raise refusal(str(error), file, document.lines.get(("figures",)), "figures") from None
    if study.groups_are:
        try:
            group_facts.check_names(study.groups_are, study.groups)
        except ValueError as error:
            line = document.lines.get(("groups_are",))
            raise refusal(str(error), document.name, line, "groups_are") from None
    notices = [*document.notices, *study.notices]
    if study.caveat:
        notices.append(Notice("study_caveat", study.caveat))
    if not bundled:  # the tests check those
        faults = sorted(set(checks.faults(study)))
        if faults:
            raise InputError(Problem(message, file, line) for line, message in faults)
        notices += checks.doubts(study)
    if study.confidence != StudyTable.confidence:  # which its headings may have given
        keys["confidence"] = study.confidence
    if study.notes:
        keys["notes"] = study.notes
    return replace(
        study,
        files=(sheet,) if sheet and not bundled else (),
        stored={"name": name, **keys, "figures": stored.written_cells(study)},
        notices=tuple(notices),
    )


@cache
def bundled_ids() -> list[str]:
    return sorted(path.stem for path in STUDIES.glob("*.yaml"))


def bundled_study_id(name: str) -> str | None:
    spelled = normal_name(name[:100]).replace("_", "-")
    return spelled if spelled in bundled_ids() else None


@cache
def bundled_study(study_id: str) -> StudyTable:
    path = STUDIES / f"{study_id}.yaml"
    document = read_document(path.read_bytes(), study_id, _VOCABULARY)
    return _built(study_id, document, STUDIES, bundled=True)


def _first_pasted_line(text: str, key_line: int) -> int:
    """The number of the first line below `figures:` that is neither blank nor a comment."""
    for number, line in enumerate(text.split("\n")[key_line:], key_line + 1):
        if line.strip() and not line.strip().startswith("#"):
            return number
    return key_line + 1


def _from_bytes(path: Path, data: bytes) -> StudyTable:
    document = read_document(data, str(path), _VOCABULARY)
    text, _ = decode(data, str(path))
    first_line = _first_pasted_line(text, document.lines.get(("figures",), 0))
    return _built(path.name, document, path.parent, first_line=first_line)


def read_unsaved_study(text: str, name: str) -> StudyTable:
    """A study file's text, whose pasted lines are numbered from 1 in any message."""
    document = read_document(text.encode(), name, _VOCABULARY)
    key_line = document.lines.get(("figures",), 0)
    document.lines = {}
    return _built(name, document, None, first_line=_first_pasted_line(text, key_line) - key_line)


_remembered_from_bytes = lru_cache(maxsize=32)(_from_bytes)


def is_a_study_file(path: Path) -> bool:
    """A pipe is left alone, since it can be read only once."""
    try:
        data = read_bytes(path, limits.CASE_BYTES, named_in_a_file=True)
        text, _ = decode(data, str(path))
        if "figures" not in text.lower():
            return False
        tree = read_document(data, str(path), _VOCABULARY).tree
    except InputError:
        return False
    return isinstance(tree, dict) and "figures" in tree and not {"sex", "age"} & set(tree)


def read_study(path: Path) -> StudyTable:
    data = read_bytes(path, limits.CASE_BYTES, named_in_a_file=True)
    study = _remembered_from_bytes(path, data)
    if study.files:  # its sheet may have changed since
        study = _from_bytes(path, data)
    return replace(study, files=(path, *study.files))


def _named(typed: Any, reader: Reader) -> StudyTable:
    """A bundled id or a path. In a report's record, the table's own keys."""
    try:
        if isinstance(typed, dict):
            name = str(typed.get("name") or "the study table")
            keys = {key: value for key, value in typed.items() if key != "name"}
            study = _built(name, Document(name, keys), None)
            reader.not_used += study.not_used
            return study
        if study_id := bundled_study_id(str(typed)):
            return bundled_study(study_id)
        if reader.folder and (path := file_in(reader.folder, str(typed))):
            study = read_study(path)
            reader.files += study.files
            reader.not_used += study.not_used
            return study
    except InputError as error:
        raise ElsewhereError(error.problems) from None
    hint = edition_suggestion(str(typed).lower(), bundled_ids())
    raise ValueError(
        f"{quoted(typed)} is neither a bundled study nor a file beside the case.{hint} The bundled "
        f"ones are: {', '.join(bundled_ids())}."
    )


NamedStudy = Annotated[
    StudyTable,
    Kind(
        _named,
        show=None,
        write=lambda study: study.id if study.bundled else study.stored,
        schema=lambda: {"type": ["string", "object"]},
        containers=(dict,),
    ),
]
