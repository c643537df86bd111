"""What lecalc tells a user when something is wrong. Any other exception is a bug."""

import traceback
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Problem:
    """One fault in the user's input, and where it is."""

    message: str
    file: str | None = None
    line: int | None = None
    key: str | None = None

    def __str__(self) -> str:
        """Such as `case.yaml, line 3: age: ...`, less the parts that are not known."""
        place = []
        if self.file:
            place.append(self.file)
        if self.line:
            place.append(f"line {self.line}")
        parts = [", ".join(place), self.key, self.message]
        return ": ".join(part for part in parts if part)


class InputError(Exception):
    """The input cannot be used. The command line prints every problem and exits with 2."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


def refusal(
    message: str, file: str | None = None, line: int | None = None, key: str | None = None
) -> InputError:
    """An InputError with a single problem."""
    return InputError([Problem(message, file, line, key)])


class OutputError(Exception):
    """The input was good, but the work could not be finished. The command line exits with 1."""


@dataclass(frozen=True)
class Notice:
    """A warning. Scripts may rely on `code`; the message may be reworded."""

    code: str
    message: str


def crash_message(error: Exception) -> str:
    """Says where a bug struck. The exception's own text is left out, as it may hold case data."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"lecalc failed through a fault of its own ({type(error).__name__} in "
        f"{Path(frame.filename).name}, line {frame.lineno}). Please report this. Setting "
        "LECALC_DEBUG=1 shows the details, which may include the case's data."
    )
