"""The command line. Each command imports its heavy libraries only when it runs."""

import io
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption

from lecalc.cli.failures import reported
from lecalc.cli.pipes import outlive_closed_pipes
from lecalc.version import __version__

# Each group of --help, with its commands and their modules.
_PANELS = {
    "One case": {
        "report": "report",
        "calc": "calc",
        "new": "cases",
        "check": "cases",
        "schema": "cases",
        "tables": "tables",
    },
    "Many cases": {"batch": "batch"},
    "A study's data": {"fit": "fit", "parity": "study", "backtest": "study", "yll": "study"},
    "Checking the figures": {"verify": "audit", "diff": "audit", "validate": "audit"},
}


def _bare_flags(parameters: Sequence[object]) -> None:
    """Typer shows `<bool>` beside a flag, as if it took a value."""
    for parameter in parameters:
        if isinstance(parameter, TyperOption) and parameter.is_flag:
            parameter.metavar = ""


class _Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _bare_flags(self.get_params(ctx))
        super().format_help(ctx, formatter)


class _Group(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _bare_flags(self.get_params(ctx))
        super().format_help(ctx, formatter)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"lecalc {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Life expectancy reports for expert witnesses, by the methods of Strauss and Shavelle.

    Start with `lecalc new --ask`. After editing a case, run `lecalc report case.yaml`.
    """


def _application(first_argument: str | None) -> typer.Typer:
    """Building every command takes longer than a case does, so a named one is built alone."""
    app = typer.Typer(
        cls=_Group,
        callback=_options,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode="markdown",
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    commands = [(panel, *command) for panel, names in _PANELS.items() for command in names.items()]
    for panel, name, module in [one for one in commands if one[1] == first_argument] or commands:
        command = getattr(import_module(f"lecalc.cli.{module}"), name)
        app.command(cls=_Command, rich_help_panel=panel)(reported(command))
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    outlive_closed_pipes()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    typed = sys.argv[1:] if arguments is None else arguments
    _application(typed[0] if typed else None)(arguments, prog_name="lecalc")
