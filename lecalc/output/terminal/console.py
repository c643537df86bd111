"""The terminal. Users' text is never read as markup, and cannot carry an escape sequence."""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from lecalc.errors import Notice
from lecalc.reading.text import printable

if TYPE_CHECKING:
    from rich.console import Console

_PIPED_WIDTH = 140
_ONE_CELL_EACH = re.compile("[ -~¡-¬®-ÿ–—−’€]*")


def console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    # Piped text is not folded to the width of some other window.
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _PIPED_WIDTH
    made = Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)
    made.on_broken_pipe = _raise_broken_pipe  # type: ignore[method-assign]
    return made


def _raise_broken_pipe() -> None:
    raise BrokenPipeError


def say(text: object = "") -> None:
    print(printable(text))


def tell(text: object, label: str = "", style: str = "") -> None:
    """A line on standard error, never folded, so that it can be searched."""
    if label and sys.stderr.isatty():
        from rich.text import Text

        line = Text.assemble((f"{label}: ", style), printable(text))
        console(stderr=True).print(line, soft_wrap=True)
    else:
        print(f"{label}: " if label else "", printable(text), sep="", file=sys.stderr)


def warn(notices: Iterable[Notice], about: str = "") -> None:
    for notice in notices:
        tell(f"{about}{notice.message} [{notice.code}]", "warning", "bold yellow")


def _unfolded(
    headings: Sequence[str] | None, rows: list[list[str]], title: str, align: str
) -> list[str] | None:
    """The lines that rich would print, if no cell needs folding or measuring.

    Importing rich takes several times as long as working a case.
    """
    grid, terminal = [headings, *rows] if headings else rows, sys.stdout.isatty()
    if (terminal and sys.platform == "win32") or not rows or len(set(map(len, grid))) > 1:
        return None
    if not _ONE_CELL_EACH.fullmatch(title + "".join(cell for row in grid for cell in row)):
        return None
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    lines = [
        (" " * (3 if headings else 2)).join(
            cell.rjust(width) if align[index : index + 1] == "r" else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in grid
    ]
    lines[1:1] = ["─" * len(lines[0])] * bool(headings)
    room = shutil.get_terminal_size().columns if terminal else _PIPED_WIDTH
    fits = max(len(title), len(lines[0])) <= room and sys.stdout.encoding.lower().startswith("utf")
    return [title] * bool(title) + lines if fits else None


def show_table(
    headings: Sequence[str] | None,
    rows: Iterable[Sequence[object]],
    *,
    title: str = "",
    align: str = "",
    bold_row: int | None = None,
) -> None:
    """`align` has an `l` or an `r` for each column. Cells fold; nothing is cut short."""
    texts = [[printable(cell) for cell in row] for row in rows]
    if lines := _unfolded(headings and [*map(printable, headings)], texts, printable(title), align):
        first = bool(title) + 2 * bool(headings)
        bold = {*range(first - bool(headings)), *([] if bold_row is None else [first + bold_row])}
        styled = sys.stdout.isatty() and os.environ.get("TERM") not in ("dumb", "unknown")
        for number, line in enumerate([*lines, ""]):
            print(f"\x1b[1m{line}\x1b[0m" if styled and number in bold else line)
        return
    from rich import box
    from rich.table import Table
    from rich.text import Text

    cells = [[*map(Text, row)] for row in texts]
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
