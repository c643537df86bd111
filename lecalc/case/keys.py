"""The spellings and kinds of a case's keys."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any, get_args

from pydantic import BaseModel

from lecalc.case.inputs import CaseFile
from lecalc.evidence import KINDS
from lecalc.reading.document import KeyPath, Vocabulary
from lecalc.reading.headings import split_heading
from lecalc.reading.names import normal_name

_OTHER_SPELLINGS = {
    "id": "case_id",
    "name": "claimant plaintiff patient",
    "sex": "gender",
    "age": "age_years age_in_years current_age",
    "date_of_birth": "dob d_o_b birth_date birthdate born",
    "valuation_date": "date_of_valuation",
    "table": "life_table reference_table",
    "gmfcs": "gmfcs_level",
    "confidence": "confidence_level",
    "ci": "limits confidence_interval confidence_limits",
    "se": "standard_error",
    "from_age": "from",
    "to_age": "to",
    "justification": "justifications",
    "qualifications": "qualification",
    "adjustments": "adjustment",
} | {key: kind.spellings for key, kind in KINDS.items()}
_SPELLINGS = {other: key for key, others in _OTHER_SPELLINGS.items() for other in others.split()}
_TEXT = (
    "id name diagnosis source reason item title address court_name claim_number profile "
    "sheet age_column column group"
)
_PATHS = "file table condition_table expert mortality_schedule study_table costs"


@lru_cache(maxsize=4096)
def spelling(typed: str) -> str:
    name = normal_name(split_heading(typed).name)
    return _SPELLINGS.get(name, name) or typed


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from _models_in(inner)


def _models_at(path: KeyPath) -> list[type[BaseModel]]:
    models: list[type[BaseModel]] = [CaseFile]
    for part in path:
        if isinstance(part, str):
            fields = [model.model_fields[part] for model in models if part in model.model_fields]
            models = [model for field in fields for model in _models_in(field.annotation)]
    return models


def model_at(path: KeyPath, *, whole: bool = False) -> type[BaseModel] | None:
    """The model whose keys belong under this path.

    Where a key takes a list or else a mapping, a `whole` path with no index is in the mapping.
    """
    models = _models_at(path)
    return models[-(whole and not isinstance((0, *path)[-1], int))] if models else None


@cache
def _first_fields() -> dict[str, tuple[KeyPath, Any]]:
    """Each known key, with the first place where it belongs and its type there."""
    found: dict[str, tuple[KeyPath, Any]] = {}
    queue: list[tuple[KeyPath, type[BaseModel]]] = [((), CaseFile)]
    for path, model in queue:
        for key, field in model.model_fields.items():
            found.setdefault(key, (path, field.annotation))
            queue += [((*path, key), inner) for inner in _models_in(field.annotation)]
    return found


@cache
def homes() -> dict[str, KeyPath]:
    return {key: path for key, (path, _) in _first_fields().items()}


@cache
def _kinds() -> dict[str, str]:
    prose = tuple[str, ...]
    kinds = {key: "prose" if it == prose else "value" for key, (_, it) in _first_fields().items()}
    kinds["figures"] = "grid"  # of a study table, which a folder of cases may hold
    kinds |= dict.fromkeys(("citation", "population", "measure", "notes", "caveat"), "text")
    return kinds | dict.fromkeys(_TEXT.split(), "text") | dict.fromkeys(_PATHS.split(), "path")


VOCABULARY = Vocabulary(spelling, lambda typed: _kinds().get(spelling(typed)))
