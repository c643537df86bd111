"""The terminal. Users' text is never read as markup, and cannot carry an escape sequence."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from lecalc.errors import Notice
from lecalc.reading.text import printable

if TYPE_CHECKING:
    from rich.console import Console

_PIPED_WIDTH = 140


def console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    # Piped text is not folded to the width of some other window.
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else _PIPED_WIDTH
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def say(text: object = "") -> None:
    print(printable(text))


def tell(text: object, label: str = "", style: str = "") -> None:
    """A line on standard error, never folded, so that it can be searched."""
    if not label:
        print(printable(text), file=sys.stderr)
    elif sys.stderr.isatty():
        from rich.text import Text

        line = Text.assemble((f"{label}: ", style), printable(text))
        console(stderr=True).print(line, soft_wrap=True)
    else:
        print(f"{label}: {printable(text)}", file=sys.stderr)


def warn(notices: Iterable[Notice], about: str = "") -> None:
    for notice in notices:
        tell(f"{about}{notice.message} [{notice.code}]", "warning", "bold yellow")


def show_table(
    headings: Sequence[str] | None,
    rows: Iterable[Sequence[object]],
    *,
    title: str = "",
    align: str = "",
    bold_row: int | None = None,
) -> None:
    """`align` has an `l` or an `r` for each column. Cells fold; nothing is cut short."""
    from rich import box
    from rich.table import Table
    from rich.text import Text

    cells = [[Text(printable(cell)) for cell in row] for row in rows]
    table = Table(
        box=box.SIMPLE_HEAD if headings else None,
        show_header=bool(headings),
        show_edge=False,
        pad_edge=False,
    )
    for index, heading in enumerate(headings or [""] * len(cells[0])):
        right = align[index : index + 1] == "r"
        table.add_column(
            Text(printable(heading)), justify="right" if right else "left", overflow="fold"
        )
    for index, row in enumerate(cells):
        table.add_row(*row, style="bold" if index == bold_row else None)
    screen = console()
    if title:
        screen.print(Text(printable(title), style="bold"))
    screen.print(table)
    screen.print()


@contextmanager
def progress(label: str, total: int | None = None, *, quiet: bool = False) -> Iterator[Any]:
    """Yields `advance(count, label)`. The bar shows only when standard error is a terminal."""
    if quiet or not sys.stderr.isatty():
        yield lambda count=1, label=None: None
        return
    from rich import progress as bars

    columns = bars.TextColumn("{task.description}", markup=False), bars.BarColumn()
    with bars.Progress(
        *columns,
        bars.MofNCompleteColumn(),
        bars.TimeElapsedColumn(),
        console=console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(label, total=total)
        yield lambda count=1, label=None: bar.update(task, advance=count, description=label)
