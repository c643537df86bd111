"""An exhibit's page as Markdown."""

import re
import textwrap

from lecalc.output.page.blocks import Grid, text_blocks
from lecalc.output.page.rendering import Page


def _literal(text: str) -> str:
    """Users' text stays text in Markdown too."""
    return re.sub(r"[\\`*_<\[|$]", r"\\\g<0>", text.replace("\n", " "))


def markdown(page: Page) -> str:
    parts = []
    for block in text_blocks(page):
        if isinstance(block, Grid):
            rows = [[_literal(cell.text) for cell in row] for row in block.rows]
            rows.insert(1, ["---:" if side == "r" else "---" for side in block.alignment])
            parts.append("\n".join(f"| {' | '.join(row)} |" for row in rows))
        elif block.tag in ("h1", "h2", "h3"):
            parts.append(f"{'#' * int(block.tag[1])} {_literal(block.text)}")
        else:
            lead = "" if block.tag != "li" else "1. " if "ol" in block.classes else "- "
            parts.append(
                textwrap.fill(
                    lead + _literal(block.text),
                    100,
                    subsequent_indent=" " * len(lead),
                    break_on_hyphens=False,
                )
            )
    return "\n\n".join(parts).replace("\u00a0", " ") + "\n"
