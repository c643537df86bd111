"""How a command ends: 0 for success, 2 for bad input, 130 for Ctrl-C, 1 for anything else."""

import functools
import os
import sys
from collections.abc import Callable
from typing import Any

import typer

from lecalc.errors import InputError, OutputError, crash_message
from lecalc.output.terminal.console import tell

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130
_PROBLEMS_SHOWN = 50


def tell_error(message: object) -> None:
    tell(message, "error", "bold red")


def tell_problems(error: InputError) -> None:
    for problem in error.problems[:_PROBLEMS_SHOWN]:
        tell_error(problem)
    if len(error.problems) > _PROBLEMS_SHOWN:
        tell(f"... and {len(error.problems) - _PROBLEMS_SHOWN} more.")


def _tell_system_error(error: OSError) -> None:
    cause = error.strerror or "could not be used"
    if error.filename:
        tell_error(f"{error.filename}: {cause}.")
        return
    tell_error(f"The output: {cause}.")
    # Python flushes standard output once more as it exits, which would fail again.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def reported(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with each kind of failure turned into a message and an exit code."""

    @functools.wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        try:
            try:
                command(*arguments, **options)
            finally:
                sys.stdout.flush()
        except (typer.Exit, typer.Abort):
            raise
        except InputError as error:
            tell_problems(error)
            raise typer.Exit(BAD_INPUT) from None
        except KeyboardInterrupt:
            tell("Interrupted. No file was left half written.")
            raise typer.Exit(INTERRUPTED) from None
        except OutputError as error:
            tell_error(error)
            raise typer.Exit(FAILED) from None
        except OSError as error:
            _tell_system_error(error)
            raise typer.Exit(FAILED) from None
        except Exception as error:
            if os.environ.get("LECALC_DEBUG"):
                raise
            tell_error(crash_message(error))
            raise typer.Exit(FAILED) from None

    return run
