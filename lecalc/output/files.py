"""Writing files whole or not at all, and never over an input."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lecalc.errors import OutputError, refusal


def check_target(target: Path, inputs: Iterable[Path], *, may_replace: bool = True) -> None:
    """Refuse, before any work is done, a file that must not be written."""
    if not os.path.exists(target):  # noqa: PTH110 - unlike Path.exists, it never raises
        return
    if not target.is_file():
        raise refusal("this is not an ordinary file. Name a file to write.", str(target))
    if any(os.path.exists(one) and target.samefile(one) for one in inputs):  # noqa: PTH110
        raise refusal("this is one of the inputs. Name another file to write.", str(target))
    if not may_replace:
        message = "this file exists and may hold your edits. Add --force to replace it."
        raise refusal(message, str(target))


def check_new(target: Path) -> None:
    if os.path.lexists(target):
        message = "this file exists, and `new` never replaces one. Pick another name."
        raise refusal(message, str(target))


def _why_denied(target: Path) -> str:
    with suppress(OSError):
        if not target.stat().st_mode & stat.S_IWUSR:
            return " It is marked read-only."
    return " Is it open in another program?"


@contextmanager
def whole_file(target: Path) -> Iterator[BinaryIO]:
    """A stream that becomes `target` only if the block finishes."""
    partial = target.with_name(f".lecalc-{os.urandom(6).hex()}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as stream:
            if target.exists():  # a private file stays private
                partial.chmod(stat.S_IMODE(target.stat().st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(target)
    except OSError as error:
        hint = _why_denied(target) if isinstance(error, PermissionError) else ""
        raise OutputError(
            f"{target} could not be written ({error.strerror or error}).{hint} "
            "Any earlier file is as it was."
        ) from None
    finally:
        with suppress(OSError):  # Windows will not delete a read-only file
            partial.chmod(stat.S_IRUSR | stat.S_IWUSR)
        with suppress(OSError):
            partial.unlink()


def write_whole(target: Path, data: bytes) -> None:
    with whole_file(target) as stream:
        stream.write(data)
