"""Options that several commands share. Values stay text, for the same reader as a case file's."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from lecalc.errors import Notice, OutputError, refusal
from lecalc.output.terminal.console import warn

if TYPE_CHECKING:
    from lecalc.case.loading import Overrides
    from lecalc.case.model import Case
    from lecalc.reading.dates import DateOrder

T = TypeVar("T")
STANDARD_INPUT = "-"


def text_option(help: str, metavar: str, *names: str, panel: str | None = None) -> Any:
    return typer.Option(
        *names, help=help, metavar=metavar, rich_help_panel=panel, show_default=False
    )


_OVERRIDES = "Override the case"
MethodOption = Annotated[
    str | None, text_option("ldr, ple, edr, rr or rate_up.", "METHOD", panel=_OVERRIDES)
]
TableOption = Annotated[
    str | None,
    text_option("us, uk, uk-projected, a bundled id, or a file.", "TABLE", panel=_OVERRIDES),
]
ValuationDateOption = Annotated[
    str | None, text_option("Such as 2026-12-01.", "DATE", panel=_OVERRIDES)
]
DiscountRateOption = Annotated[str | None, text_option("Such as 0.5%.", "RATE", panel=_OVERRIDES)]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, with unrounded numbers.")]
Strict = Annotated[bool, typer.Option("--strict", help="Treat any warning as a failure.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="No warnings or progress; errors only.")]
Force = Annotated[bool, typer.Option("--force", help="Replace an existing Word file or workbook.")]
Template = Annotated[
    Path | None, text_option("A folder whose templates replace those of the same name.", "DIR")
]
SheetName = Annotated[
    str | None, text_option("Which sheet of a workbook to read.", "NAME", "--sheet")
]
DateOrderOption = Annotated[
    str | None, text_option("How to read dates such as 03/04/2009: dmy or mdy.", "ORDER")
]


def overrides(
    method: str | None, table: str | None, valuation_date: str | None, discount_rate: str | None
) -> "Overrides":
    given: dict[tuple[str | int, ...], str | None] = {
        ("method",): method,
        ("table",): table,
        ("valuation_date",): valuation_date,
        ("damages", "discount_rate"): discount_rate,
    }
    return {path: value for path, value in given.items() if value is not None}


def parsed(option: str, parse: Callable[[Any], T], typed: object) -> T:
    """An option's value, with the reader's complaint as bad usage."""
    try:
        return parse(typed)
    except ValueError as error:
        raise refusal(str(error), key=option) from None


def date_order(typed: str | None) -> "DateOrder":
    from lecalc.reading.names import Choices

    if not typed:
        return None
    orders = Choices({"dmy": "day_first uk", "mdy": "month_first us"})
    if parsed("--date-order", orders.parse, typed) == "dmy":
        return "day_first"
    return "month_first"


def open_case(path: str, changes: "Overrides") -> "Case":
    from lecalc.case import loading
    from lecalc.reading import limits
    from lecalc.reading.text import read_stream

    if path != STANDARD_INPUT:
        return loading.load_case(path, overrides=changes)
    if sys.stdin is None:
        raise refusal("it is closed, so there is no case to read.", "standard input")
    data = read_stream(sys.stdin.buffer, "standard input", limits.CASE_BYTES)
    document = loading.parse_case_document(data, "standard input")
    return loading.case_from(document, Path(), "case", changes)


def heed(notices: Sequence[Notice], *, strict: bool = False, quiet: bool = False) -> None:
    """Show warnings, and stop on them under --strict."""
    if strict or not quiet:
        warn(notices)
    if strict and notices:
        raise OutputError("--strict treats the warnings above as a failure.")
