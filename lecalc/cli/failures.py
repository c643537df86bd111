"""How a command ends: 0 for success, 2 for bad input, 1 for anything else."""

import functools
import os
import sys
from collections.abc import Callable
from typing import Any

import typer

from lecalc.errors import InputError, OutputError, crash_message
from lecalc.output.terminal.console import tell

_MOST_PROBLEMS = 50


def tell_error(message: object) -> None:
    tell(message, "error", "bold red")


def tell_problems(error: InputError) -> None:
    for problem in error.problems[:_MOST_PROBLEMS]:
        tell_error(problem)
    if len(error.problems) > _MOST_PROBLEMS:
        tell(f"... and {len(error.problems) - _MOST_PROBLEMS} more.")


def _discard_output() -> None:
    """Python flushes standard output once more as it exits, which would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def reported(command: Callable[..., None]) -> Callable[..., None]:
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
            raise typer.Exit(2) from None
        except BrokenPipeError:  # the reader, such as `head`, has all that it wants
            _discard_output()
        except KeyboardInterrupt:
            tell("Interrupted. No file was left half written.")
            raise typer.Exit(130) from None
        except OutputError as error:
            tell_error(error)
            raise typer.Exit(1) from None
        except OSError as error:
            tell_error(
                f"{error.filename or 'The output'}: {error.strerror or 'could not be used'}."
            )
            if not error.filename:
                _discard_output()
            raise typer.Exit(1) from None
        except Exception as error:
            if os.environ.get("LECALC_DEBUG"):
                raise
            tell_error(crash_message(error))
            raise typer.Exit(1) from None

    return run
