"""Naming a file that the questions write. None is ever replaced."""

import os
from pathlib import Path

from lecalc.output.files import check_new


def new_file(name: str, folder: Path = Path()) -> Path:
    """Raises InputError if it exists."""
    name = os.path.expanduser(name)  # noqa: PTH111 - unlike Path.expanduser, it never raises
    file = folder / (name if name.lower().endswith((".yaml", ".yml")) else f"{name}.yaml")
    check_new(file)
    return file


def as_argument(file: Path) -> str:
    """As it must be typed in a command."""
    return f'"{file}"' if " " in str(file) else str(file)
