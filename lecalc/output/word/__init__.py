"""A page as a Word document, made from the same HTML as the PDF."""

import html
import io
import re
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Pt

from lecalc.output.page.blocks import Grid, Paragraph, Picture, page_blocks
from lecalc.output.page.long_text import LONG_PARAGRAPH
from lecalc.output.page.rendering import Page
from lecalc.output.word.pictures import add_picture
from lecalc.output.word.styles import INDENT, element, prepare
from lecalc.reading.text import printable

# The first that a paragraph has, of these tags and classes, picks its style.
_STYLES = {
    "h1": "Title",
    "h2": "Heading 1",
    "h3": "Heading 2",
    "h4": "Heading 2",
    "subject": "Subtitle",
    "n": "Numbered Paragraph",
    "headline": "Headline",
    "warning": "Warning",
    "formula": "Formula",
    "caption": "Caption",
    "figcaption": "Caption",
    "note": "Table Note",
    "signature": "Signature",
    "ol": "Reference",
    "ul": "List Bullet",
    "notes": "Note",
}
_LETTER_WIDTH = 0.68  # of the font's size: enough for a wide stand-in font
_CELL_MARGINS = 7


def _fill(paragraph: Any, source: Paragraph, *, bold: bool = False) -> None:
    for text, marks in source.runs:
        run = paragraph.add_run(printable(text))
        run.bold = bold or bool(marks & {"strong", "b", "gap", "court"}) or None
        run.italic = bool(marks & {"em", "i"}) or None
        if "sup" in marks:
            run.font.superscript = True
        if "gap" in marks:
            run.font.highlight_color = WD_COLOR_INDEX.YELLOW


def _add_paragraph(document: Any, source: Paragraph) -> Any:
    style = next((style for mark, style in _STYLES.items() if mark in source.classes), "Normal")
    paragraph = document.add_paragraph(style=style)
    _fill(paragraph, source)
    layout = paragraph.paragraph_format
    if source.classes & {"keep", "caption"}:
        layout.keep_with_next = True
    if source.classes & {"wide", "plain"}:
        layout.left_indent = layout.first_line_indent = Pt(0)
    if "plain" in source.classes:  # a heading with no number
        paragraph._p.pPr.get_or_add_numPr().get_or_add_numId().val = 0
    if "header" in source.classes and style == "Normal":
        layout.space_after = Pt(2)
    if "signature" in source.classes:
        layout.keep_together = True
    return paragraph


def _column_widths(grid: Grid, total: float, size: float) -> list[float]:
    """No word or number is broken, and what is left is shared by the length of the text."""

    def points(text: str, cell: Paragraph) -> float:
        wide = sum(0.4 if letter in " .,il" else _LETTER_WIDTH for letter in text)
        return wide * size * (1.1 if cell.tag == "th" else 1) + _CELL_MARGINS

    least, wanted = [], []
    for index in range(max(map(len, grid.rows))):
        cells = [row[index] for row in grid.rows if index < len(row)]
        least.append(max(points(w[:24], cell) for cell in cells for w in cell.text.split(" ")))
        lines = (points(c.text[: 14 if c.tag == "th" else 50], c) for c in cells)
        wanted.append(max(max(lines) - least[-1], 0) + 3)
    spare = total - sum(least)
    if spare < 0:
        return [low * total / sum(least) for low in least]
    return [low + spare * want / sum(wanted) for low, want in zip(least, wanted, strict=True)]


def _rule(side: str, eighths: int) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:color="000000"/>'


def _add_table(document: Any, grid: Grid, width: float) -> None:
    indent = 0 if "wide" in grid.classes else INDENT
    style = document.styles["Small Table Text" if "dense" in grid.classes else "Table Text"]
    widths = _column_widths(grid, width - indent, style.font.size.pt)
    table = document.add_table(0, len(widths))
    table.autofit = False
    layout = table._tbl.tblPr.xpath("w:tblLayout")[0]
    layout.addprevious(element(f'<w:tblInd w:w="{indent * 20}" w:type="dxa"/>'))
    layout.addprevious(
        element(f"<w:tblBorders>{_rule('top', 8)}{_rule('bottom', 8)}</w:tblBorders>")
    )
    margins = '<w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/>'
    layout.addnext(element(f"<w:tblCellMar>{margins}</w:tblCellMar>"))
    for column, points in zip(table.columns, widths, strict=True):
        column.width = Pt(points)
    for number, cells in enumerate(grid.rows, 1):
        row, heading = table.add_row(), cells[0].tag == "th"
        properties = row._tr.get_or_add_trPr()
        # Word cuts off the end of a row that may not split and is taller than the page.
        if all(len(cell.text) <= LONG_PARAGRAPH for cell in cells):
            properties.append(element("<w:cantSplit/>"))
        if heading:
            properties.append(element("<w:tblHeader/>"))
        for cell, source in zip(row.cells, cells, strict=False):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style.style_id
            _fill(paragraph, source, bold=heading or bool(source.classes & {"strong", "total"}))
            if "r" in source.classes:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if number < len(grid.rows) and ("long" not in grid.classes or number < 3):
                paragraph.paragraph_format.keep_with_next = True
            if heading or "total" in source.classes:
                border = _rule("bottom" if heading else "top", 4)
                cell._tc.get_or_add_tcPr().append(element(f"<w:tcBorders>{border}</w:tcBorders>"))


def _add_margins(document: Any, head: str, mark: str) -> None:
    section = document.sections[0]
    section.different_first_page_header_footer = True
    section.header.paragraphs[0].add_run(printable(head))
    for footer in (section.footer, section.first_page_footer):
        paragraph = footer.paragraphs[0]
        paragraph.add_run(mark).bold = True
        for words, field in (("\tPage ", "PAGE"), (" of ", "NUMPAGES")):
            paragraph.add_run(words)
            paragraph._p.append(
                element(f'<w:fldSimple w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>')
            )


def _running_text(page: Page, name: str) -> str:
    found = re.search(f'id="running-{name}">([^<]*)<', page.html)
    return html.unescape(found[1]) if found else ""


def _make_new(document: Any, title: str) -> None:
    """python-docx starts from an old file, with that file's dates, mode and thumbnail."""
    properties = document.core_properties
    properties.title, properties.author, properties.comments = printable(title)[:255], "", ""
    properties.created = properties.modified = datetime.now(UTC)
    for mode in document.settings.element.xpath('.//w:compatSetting[@w:name="compatibilityMode"]'):
        mode.set(qn("w:val"), "15")  # every Word since 2013
    parts = document.part.package.rels
    for name in [name for name in parts if parts[name].reltype == RELATIONSHIP_TYPE.THUMBNAIL]:
        del parts[name]


def word_bytes(page: Page) -> bytes:
    document: Any = docx.Document()
    width = prepare(document, page.paper)
    head = _running_text(page, "head")
    _make_new(document, head)
    _add_margins(document, head, _running_text(page, "mark"))
    new_page = after_table = False
    for block in page_blocks(page):
        if isinstance(block, Grid):
            _add_table(document, block, width)
        elif isinstance(block, Picture):
            add_picture(document, block, width)
        elif block.tag == "page-break":
            new_page = True
        elif "running" not in block.classes:
            layout = _add_paragraph(document, block).paragraph_format
            layout.page_break_before, new_page = new_page or None, False
            if after_table and "note" in block.classes:
                for cell in document.tables[-1].rows[-1].cells:
                    cell.paragraphs[0].paragraph_format.keep_with_next = True
            if after_table and "n" in block.classes:
                layout.space_before = Pt(10)
        after_table = isinstance(block, Grid)
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()
