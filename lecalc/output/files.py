"""Writing files whole or not at all, and never over an input."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import combinations
from pathlib import Path
from typing import BinaryIO

from lecalc.errors import OutputError, refusal


def _is_same_file(first: Path, second: Path) -> bool:
    """By whatever links or names, and whether or not it has been written yet."""
    try:
        return first.samefile(second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)


def check_target(target: Path, inputs: Iterable[Path], *, may_replace: bool = True) -> None:
    """Refuse, before any work is done, a file that must not be written."""
    # Unlike Path.exists, os.path.exists never raises.
    if not os.path.exists(target):  # noqa: PTH110
        absent = (path for path in inputs if not os.path.exists(path))  # noqa: PTH110
        if any(_is_same_file(target, path) for path in absent):
            message = "a file of this name would be read as a template or input. Name another."
            raise refusal(message, str(target))
        return
    if not target.is_file():
        raise refusal("this is not an ordinary file. Name a file to write.", str(target))
    if any(_is_same_file(target, path) for path in inputs):
        raise refusal("this is one of the inputs. Name another file to write.", str(target))
    if not may_replace:
        message = "this file exists and may hold your edits. Add --force to replace it."
        raise refusal(message, str(target))


def check_distinct(targets: Iterable[Path]) -> None:
    for first, second in combinations(targets, 2):
        if _is_same_file(first, second):
            raise refusal(f"this is the same file as {first}. Name another to write.", str(second))


def check_link(target: Path, inputs: Iterable[Path]) -> None:
    """For a name that lecalc chose: a link there must lead to no input, and to no neighbour."""
    if not target.is_symlink():
        return
    check_target(target, inputs)
    for neighbour in target.parent.iterdir():
        if neighbour != target:
            check_distinct([neighbour, target])


def check_new(target: Path) -> None:
    if os.path.lexists(target):
        message = "this file exists, and `new` never replaces one. Pick another name."
        raise refusal(message, str(target))


def _why_denied(target: Path) -> str:
    with suppress(OSError):
        if not target.stat().st_mode & stat.S_IWUSR:
            return " It is marked read-only."
    return " Is it open in another program?"


def _earlier_file(target: Path) -> os.stat_result | None:
    """Raises OSError for a circle of links, or for a link that the system will not follow."""
    try:
        status = target.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(status.st_mode):
        raise OSError("it is not an ordinary file")
    return status


def _keep_access(earlier: os.stat_result, partial: Path) -> None:
    """A private file stays private, and a shared one stays its group's."""
    if sys.platform != "win32":
        with suppress(OSError):  # only a member can give a file to a group
            os.chown(partial, -1, earlier.st_gid)
    partial.chmod(stat.S_IMODE(earlier.st_mode))


@contextmanager
def whole_file(target: Path) -> Iterator[BinaryIO]:
    """A stream that becomes `target` only if the block finishes.

    A symbolic link stays a link, and the file that it leads to is written.
    """
    destination = Path(os.path.realpath(target))
    partial = destination.parent / f".lecalc-{os.urandom(6).hex()}.part"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        earlier = _earlier_file(target)
        with partial.open("xb") as stream:
            if earlier:
                _keep_access(earlier, partial)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(destination)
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
