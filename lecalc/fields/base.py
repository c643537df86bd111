"""How a field reads what was typed, and the models that hold fields."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    TypeAdapter,
    model_validator,
)
from pydantic_core import core_schema

from lecalc import words
from lecalc.errors import Notice, Problem
from lecalc.reading import numbers
from lecalc.reading.dates import DateOrder
from lecalc.reading.document import KeyPath
from lecalc.reading.names import Choices


class Reading(NamedTuple):
    """Something that had to be interpreted, to be shown back to the user."""

    path: KeyPath
    typed: str
    meaning: str


@dataclass
class Reader:
    """What is known of how a file writes things, and what has been interpreted so far."""

    mark: numbers.DecimalMark = None
    date_order: DateOrder = None
    readings: list[Reading] = field(default_factory=list)
    folder: Path | None = None  # that a value may name a file in
    files: list[Path] = field(default_factory=list)  # that values have named
    notices: list[Notice] = field(default_factory=list)  # about those files


class ElsewhereError(ValueError):
    """A value names a file, and the faults are in that file."""

    def __init__(self, problems: tuple[Problem, ...]) -> None:
        self.problems = problems


Parse = Callable[[Any, Reader], Any]


@dataclass(frozen=True, eq=False, repr=False)
class Kind:
    """Annotates a field with how to read it, show it back, write it and describe it to editors."""

    parse: Parse
    show: Callable[[Any], str] | None = lambda value: words.significant(value, 8)
    write: Callable[[Any], Any] = lambda value: value
    schema: Callable[[], dict[str, Any]] = lambda: {"type": ["number", "string"]}

    also: tuple[type, ...] = ()  # a list or a dict, if the value may be one

    def read(self, typed: Any, info: Any) -> Any:
        if isinstance(typed, dict | list) and not isinstance(typed, self.also):
            raise ValueError("one value is needed here. If it is text, put it in quotes.")
        reader = info.context or Reader()
        value = self.parse(typed, reader)
        if self.show and isinstance(typed, str) and not _is_plain(typed, value):
            path = getattr(typed, "path", (info.field_name,))
            if (meaning := self.show(value)) != typed:
                reader.readings.append(Reading(path, str(typed), meaning))
        return value

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        written = core_schema.plain_serializer_function_ser_schema(self.write, when_used="json")
        return core_schema.with_info_plain_validator_function(self.read, serialization=written)

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> Any:
        return self.schema()


@dataclass(frozen=True, eq=False, repr=False)
class OnDemand:
    """Annotates a field whose checks are built only when a case uses it, which saves start-up time.

    `pick` chooses the type for a value, where the field has two.
    """

    annotation: Any
    pick: Callable[[Any], Any] | None = None

    def _adapter(self, value: Any) -> TypeAdapter[Any]:
        return _adapter(self.pick(value) if self.pick else self.annotation)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        def read(typed: Any, info: Any) -> Any:
            return self._adapter(typed).validate_python(typed, context=info.context)

        def write(value: Any, info: Any) -> Any:
            options = {"mode": info.mode, "exclude_defaults": info.exclude_defaults}
            return self._adapter(value).dump_python(value, **options)

        written = core_schema.plain_serializer_function_ser_schema(write, info_arg=True)
        return core_schema.with_info_plain_validator_function(read, serialization=written)

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> Any:
        return handler(_adapter(self.annotation).core_schema)


@cache
def _adapter(annotation: Any) -> TypeAdapter[Any]:
    return TypeAdapter(annotation)


def parser(annotation: Any) -> Parse:
    """How one of the annotations below reads a value."""
    parse: Parse = get_args(annotation)[1].parse
    return parse


_PLAIN = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")


def _is_plain(typed: str, value: Any) -> bool:
    if isinstance(value, date):
        return typed == value.isoformat()
    return bool(_PLAIN.fullmatch(typed))


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _blank_is_absent(cls, typed: Any) -> Any:
        if isinstance(typed, dict) and None in typed.values():
            known = cls.__pydantic_fields__
            return {key: it for key, it in typed.items() if it is not None or key not in known}
        return typed


class Shorthand(Model):
    """A mapping whose first key can be written alone."""

    @model_validator(mode="before")
    @classmethod
    def _first_key_alone(cls, typed: Any) -> Any:
        if isinstance(typed, dict):
            return typed
        return {next(iter(cls.__pydantic_fields__)): typed}

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> Any:
        described = handler(schema)
        handler.resolve_ref_schema(described)["type"] = ["object", "number", "string"]
        return described


def choice(choices: Choices[Any]) -> Kind:
    return Kind(
        lambda typed, _: choices.parse(typed),
        show=None,
        schema=lambda: {"anyOf": [{"enum": choices.values}, {"type": "string"}]},
    )


def about(description: str, default: Any = None) -> Any:
    return Field(default, description=description)


def listed(typed: Any) -> Any:
    """One item may be written without its list."""
    return [typed] if isinstance(typed, dict) else typed


Listed = BeforeValidator(listed)
