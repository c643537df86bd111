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
    "sheet age_column column"
)
_PATHS = "file table condition_table expert mortality_schedule"


@lru_cache(maxsize=4096)
def spelling(typed: str) -> str:
    name = normal_name(split_heading(typed).name)
    return _SPELLINGS.get(name, name) or typed


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from _models_in(inner)


def model_at(path: KeyPath) -> type[BaseModel] | None:
    """The model whose keys belong under this path."""
    model: type[BaseModel] | None = CaseFile
    for part in path:
        if model and isinstance(part, str):
            field = model.model_fields.get(part)
            model = next(_models_in(field.annotation), None) if field else None
    return model


@cache
def homes() -> dict[str, KeyPath]:
    """Each known key, and the first place where it belongs."""
    found: dict[str, KeyPath] = {}
    queue: list[KeyPath] = [()]
    for path in queue:
        model = model_at(path)
        for key in model.model_fields if model else ():
            found.setdefault(key, path)
            queue.append((*path, key))
    return found


@cache
def _kinds() -> dict[str, str]:
    kinds = dict.fromkeys(homes(), "value")
    for key, path in homes().items():
        if (model := model_at(path)) and model.model_fields[key].annotation == tuple[str, ...]:
            kinds[key] = "prose"
    return kinds | dict.fromkeys(_TEXT.split(), "text") | dict.fromkeys(_PATHS.split(), "path")


VOCABULARY = Vocabulary(spelling, lambda typed: _kinds().get(spelling(typed)))
