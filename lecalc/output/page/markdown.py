"""An exhibit's page as Markdown."""

import re
import textwrap

from lecalc.output.page.blocks import Paragraph, TextTable, text_blocks
from lecalc.output.page.rendering import Page

_HEADINGS = {"h1": "#", "h2": "##", "h3": "###"}


def _literal(text: str) -> str:
    """Users' text stays text in Markdown too."""
    return re.sub(r"[\\`*_<\[|$]", r"\\\g<0>", text.replace("\n", " "))


def _table(table: TextTable) -> str:
    rows = [[_literal(cell.text) for cell in row] for row in table.rows]
    rows.insert(1, ["---:" if side == "r" else "---" for side in table.alignment])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _bullet(paragraph: Paragraph) -> str:
    if paragraph.tag != "li":
        return ""
    return "1. " if "ol" in paragraph.classes else "- "


def _paragraph(paragraph: Paragraph) -> str:
    text = _literal(paragraph.text)
    if paragraph.tag in _HEADINGS:
        return f"{_HEADINGS[paragraph.tag]} {text}"
    bullet = _bullet(paragraph)
    indent = " " * len(bullet)
    return textwrap.fill(bullet + text, 100, subsequent_indent=indent, break_on_hyphens=False)


def markdown(page: Page) -> str:
    parts = [
        _table(block) if isinstance(block, TextTable) else _paragraph(block)
        for block in text_blocks(page)
    ]
    return "\n\n".join(parts).replace("\u00a0", " ") + "\n"
