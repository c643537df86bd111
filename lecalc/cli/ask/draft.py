"""The case so far. It is checked by reading the very text that will be written."""

import os
from copy import deepcopy
from pathlib import Path
from typing import Any

from lecalc.assessment.result import Assessment, assess
from lecalc.case.loading import build_case, parse_case_document
from lecalc.case.model import Case, Origin
from lecalc.cli.ask.case_text import values_text
from lecalc.errors import InputError
from lecalc.fields import Reader
from lecalc.reading.document import KeyPath, key_name


def _is_within(key: str, outer: str) -> bool:
    return key == outer or key.startswith((f"{outer}.", f"{outer}["))


def _with_value(tree: Any, path: KeyPath, value: str) -> Any:
    """A word on the way, as in `risk_factors: none`, gives place to a list or to keys."""
    if not path:
        return value
    step, rest = path[0], path[1:]
    if isinstance(step, str):
        keys = tree if isinstance(tree, dict) else {}
        return keys | {step: _with_value(keys.get(step), rest, value)}
    items = tree if isinstance(tree, list) else []
    item = items[step] if step < len(items) else None
    return [*items[:step], _with_value(item, rest, value), *items[step + 1 :]]


class Draft:
    def __init__(self, file: Path) -> None:
        self.file = file
        self.tree: dict[str, Any] = {}
        self.comments: dict[KeyPath, str] = {}

    def copy(self) -> "Draft":
        return deepcopy(self)

    def get(self, path: KeyPath) -> Any:
        value: Any = self.tree
        for step in path:
            if isinstance(value, list) and isinstance(step, int):
                value = value[step]
            else:
                value = value.get(step) if isinstance(value, dict) else None
        return value

    def put(self, path: KeyPath, value: str) -> None:
        self.tree = _with_value(self.tree, path, value)

    def remove(self, path: KeyPath) -> None:
        if self.get(path) is not None:
            del self.get(path[:-1])[path[-1]]

    def name_for(self, file: Path) -> str:
        """Another file's path, as the case must write it."""
        folder, path = os.path.realpath(self.file.parent), os.path.realpath(file)
        if not Path(folder).is_dir() or Path(folder).drive != Path(path).drive:
            return path
        return Path(os.path.relpath(path, folder)).as_posix()

    def _read(self, origin: Origin) -> Case:
        document = parse_case_document(values_text(self.tree, {}).encode(), self.file.name)
        reader = Reader(document.decimal_mark)
        return build_case(document.tree, origin, reader, None, document.problems)

    def _origin(self) -> Origin:
        return Origin(folder=self.file.parent, default_id=self.file.stem)

    def case(self) -> Case:
        return self._read(self._origin())

    def result(self) -> Assessment:
        return assess(self.case())

    def readings(self, path: KeyPath) -> list[str]:
        """How the value at this path was interpreted. Raises InputError for its own faults alone.

        The rest of the case may be refused for want of answers that are still to come.
        """
        origin = self._origin()
        try:
            self._read(origin)
        except InputError as error:
            own = [one for one in error.problems if _is_within(one.key or "", key_name(path))]
            if own:
                raise InputError(own) from None
        return [reading.meaning for reading in origin.readings if reading.path[: len(path)] == path]
