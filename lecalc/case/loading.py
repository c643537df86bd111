"""Opening a case: from a file, or from a script's own values."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from lecalc.case.building import build_case as build_case
from lecalc.case.documents import other_kind_of_file as other_kind_of_file
from lecalc.case.documents import parse_case_document as parse_case_document
from lecalc.case.documents import read_case_document as read_case_document
from lecalc.case.model import Case, Origin
from lecalc.case.overrides import Overrides as Overrides
from lecalc.case.script_values import plain_values
from lecalc.errors import refusal
from lecalc.evidence import KINDS
from lecalc.fields import Reader
from lecalc.reading.document import Document


def load_case(path: str | PathLike[str], *, overrides: Overrides | None = None) -> Case:
    """Read a YAML or JSON case file. Raises InputError, whose `problems` list every fault."""
    file = Path(path)
    document = read_case_document(file)
    if kind := other_kind_of_file(document):
        message = f"this looks like {kind}, not a case. A case has an age and a sex."
        raise refusal(message, str(file))
    return case_from(document, file.parent, file.stem, overrides)


def make_case(values: Mapping[str, Any], folder: str | PathLike[str] = ".") -> Case:
    """A case from a dict, or a DataFrame's row, with a case file's keys.

    Its paths are relative to `folder`.
    """
    return build_case(plain_values(values), Origin(folder=Path(folder)))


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


def check_overrides(overrides: Overrides) -> None:
    """Refuse a bad option once, not once for every case, by trying it on a normal life."""
    build_case({"sex": "male", "age": 30, "relative_risk": 1}, Origin(), overrides=overrides)


def varied(case: Case, **changes: Any) -> Case:
    """The case with some inputs changed to values that are already known to be valid.

    To change the kind of evidence, set the old key to None and give the new one.
    """
    evidence = case.evidence
    if evidence in changes and changes[evidence] is None:
        (evidence,) = (key for key in changes if key in KINDS and changes[key])
    return replace(case, inputs=case.inputs.model_copy(update=changes), evidence=evidence)
