"""Naming a file that the questions write."""

import os
from pathlib import Path

from lecalc.output.files import check_new


def yaml_file(name: str, folder: Path = Path()) -> Path:
    name = os.path.expanduser(name)  # noqa: PTH111 - unlike Path.expanduser, it never raises
    return folder / (name if name.lower().endswith((".yaml", ".yml")) else f"{name}.yaml")


def new_file(name: str, folder: Path = Path()) -> Path:
    """Raises InputError if it exists."""
    file = yaml_file(name, folder)
    check_new(file)
    return file


def as_argument(file: Path) -> str:
    """As it must be typed in a command."""
    return f'"{file}"' if " " in str(file) else str(file)
