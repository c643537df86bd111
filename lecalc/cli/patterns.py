"""Windows' shells leave `*.yaml`, `~` and `%NAME%` for the program to expand.

Typer would do that, but it takes `Smith [2].yaml` for a pattern that matches `Smith 2.yaml`, which
may be another person's case. Here a name that exists, or that is to be written, is never a pattern.
"""

# ruff: noqa: PTH111, PTH118, PTH207 - Path would drop the `./` or the last `/` that was typed

import glob
import os
import re
import sys

_WINDOWS = sys.platform == "win32"
# The options that name something to write. -o may follow other letters, as in -qo.
_OUTPUT_OPTION = re.compile(r"-[a-z]*o|--output|--reports|--schedule|--bands")


def _with_folders_escaped(pattern: str) -> str:
    """In `Cases [2024]/*.yaml`, a folder that exists stands for itself."""
    if os.path.lexists(pattern):
        return glob.escape(pattern)
    folder, name = os.path.split(pattern)
    if folder in ("", pattern):
        return pattern
    return os.path.join(_with_folders_escaped(folder), name)


def _expanded(argument: str, *, is_output: bool) -> list[str]:
    if os.path.lexists(argument):
        return [argument]
    name = os.path.expandvars(os.path.expanduser(argument))
    if is_output:
        return [name]
    matches = glob.glob(_with_folders_escaped(name), recursive=True)
    if not matches:
        return [name]
    return sorted(matches)


def typed_arguments() -> list[str]:
    """The command line, as a shell on another system would have passed it."""
    typed = sys.argv[1:]
    if not _WINDOWS:
        return typed
    arguments = []
    previous = ""
    for argument in typed:
        is_output = typed[0] == "new" or _OUTPUT_OPTION.fullmatch(previous) is not None
        arguments += _expanded(argument, is_output=is_output)
        previous = argument
    return arguments
