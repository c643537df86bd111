"""The spellings and kinds of a case's keys."""

from collections import deque
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple, get_args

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
    "date_of_onset": "date_of_injury date_of_diagnosis onset_date injury_date",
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
    "but_for": "butfor but_for_the_event without_the_event",
} | {key: kind.spellings for key, kind in KINDS.items()}
_SPELLINGS = {other: key for key, others in _OTHER_SPELLINGS.items() for other in others.split()}
_TEXT = (
    "id name diagnosis source reason item title address court_name claim_number profile "
    "sheet age_column column group working unfinished"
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


def model_at(path: KeyPath) -> type[BaseModel] | None:
    """The model whose keys belong under this path. For a list, that of its items."""
    models = _models_at(path)
    return models[0] if models else None


def mapping_at(path: KeyPath) -> type[BaseModel] | None:
    """The same, for a mapping that was found there.

    `mortality_schedule` takes a list of bands, or else a mapping that names a study. An index
    at the end of the path shows that it was the list.
    """
    models = _models_at(path)
    if not models:
        return None
    in_a_list = bool(path) and isinstance(path[-1], int)
    return models[0] if in_a_list else models[-1]


class _Home(NamedTuple):
    path: KeyPath
    annotation: Any


@cache
def _first_homes() -> dict[str, _Home]:
    """Each known key, with the shallowest place where it belongs and its type there."""
    found: dict[str, _Home] = {}
    waiting: deque[tuple[KeyPath, type[BaseModel]]] = deque([((), CaseFile)])
    while waiting:
        path, model = waiting.popleft()
        for key, field in model.model_fields.items():
            found.setdefault(key, _Home(path, field.annotation))
            waiting.extend(((*path, key), inner) for inner in _models_in(field.annotation))
    return found


@cache
def homes() -> dict[str, KeyPath]:
    return {key: home.path for key, home in _first_homes().items()}


@cache
def _kinds() -> dict[str, str]:
    """What each key holds, in the terms of `reading.mending.mend`."""
    kinds = {}
    for key, home in _first_homes().items():
        kinds[key] = "prose" if home.annotation == tuple[str, ...] else "value"
    kinds["leave_out"] = "value"
    kinds |= dict.fromkeys(_TEXT.split(), "text")
    kinds |= dict.fromkeys(_PATHS.split(), "path")
    # A folder of cases may also hold study tables, which must be read to be passed over.
    kinds |= dict.fromkeys(("citation", "population", "measure", "notes", "caveat"), "text")
    kinds["figures"] = "grid"
    return kinds


VOCABULARY = Vocabulary(spelling, lambda typed: _kinds().get(spelling(typed)))
