"""An exhibit's page in the terminal."""

from lecalc.output.page.blocks import TextTable, text_blocks
from lecalc.output.page.rendering import Page
from lecalc.output.terminal.console import console, show_table
from lecalc.reading.text import printable


def show_page(page: Page) -> None:
    """Leaves out the parts of class `paper-only`, which explain the method to a court."""
    screen = console()
    for block in text_blocks(page, "paper-only", "cite", "warning"):
        if isinstance(block, TextTable):
            headings, *rows = ([cell.text for cell in row] for row in block.rows)
            show_table(headings, rows, align=block.alignment)
        elif block.tag not in ("h2", "h3"):
            text = "".join(span.text for span in block.spans if "cite" not in span.marks)
            strong = block.tag == "h1" or bool(block.classes & {"headline", "caption"})
            screen.print(
                printable(text), style="bold" if strong else None, width=min(screen.width, 100)
            )
            if not block.classes & {"caption", "h1"}:
                screen.print()
