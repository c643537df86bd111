"""A page's HTML as plain blocks, so that Word, the terminal and Markdown get the same words."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import tinyhtml5

from lecalc.output.charts.drawing import Drawing
from lecalc.output.page.rendering import Page

_INLINE = {"a", "b", "br", "code", "em", "i", "small", "span", "strong", "sub", "sup", "u"}
_PARAGRAPHS = {"h1", "h2", "h3", "h4", "p", "li", "figcaption"}
_SVG = "{http://www.w3.org/2000/svg}svg"
_ADDRESSES = {"img": "src", "embed": "src", "object": "data"}


class TextSpan(NamedTuple):
    text: str
    marks: frozenset[str]  # the tags and classes around it


class Paragraph(NamedTuple):
    tag: str
    classes: frozenset[str]  # its own, and the tags and classes around it
    spans: list[TextSpan]

    @property
    def text(self) -> str:
        return "".join(span.text for span in self.spans)


class TextTable(NamedTuple):
    classes: frozenset[str]
    rows: list[list[Paragraph]]

    @property
    def alignment(self) -> str:
        return "".join("r" if "r" in cell.classes else "l" for cell in self.rows[0])


class Picture(NamedTuple):
    source: Drawing | str | None  # a chart, a data: URL, or None for a template's own <svg>
    description: str
    lineage: tuple[Any, ...]  # the elements from <html> down to its own


PagePart = Paragraph | TextTable | Picture


def _marks(element: Any) -> frozenset[str]:
    return frozenset([element.tag, *element.get("class", "").split()])


def _elements(parent: Any) -> list[Any]:
    return [child for child in parent if isinstance(child.tag, str)]  # not comments


def _spans(element: Any, marks: frozenset[str]) -> Iterator[TextSpan]:
    spaces = "[ \t]+" if "typed" in marks else "[ \t\n]+"  # a user's own line breaks are kept

    def spaced(text: str | None) -> TextSpan:
        return TextSpan(re.sub(spaces, " ", text or ""), marks)

    if element.tag == "br":
        yield TextSpan("\n", marks)
    else:
        yield spaced(element.text)
    for child in element:
        if isinstance(child.tag, str) and child.tag != _SVG:
            yield from _spans(child, marks | _marks(child))
        yield spaced(child.tail)


def _paragraph(element: Any, around: frozenset[str]) -> Paragraph:
    """As in a browser, no space starts a line, follows another or ends the paragraph."""
    spans: list[TextSpan] = []
    for text, marks in _spans(element, _marks(element)):
        if not spans or spans[-1].text.endswith((" ", "\n")):
            text = text.lstrip(" ")
        if text:
            spans.append(TextSpan(text, marks))
    if spans:
        last = spans.pop()
        spans.append(TextSpan(last.text.rstrip(" "), last.marks))
    return Paragraph(element.tag, around | _marks(element), spans)


def _description(element: Any) -> str:
    for inner in element.iter():
        if label := inner.get("alt") or inner.get("aria-label"):
            return " ".join(label.split())
    return ""


def _images(lineage: tuple[Any, ...]) -> Iterator[Picture]:
    element = lineage[-1]
    address = element.get(_ADDRESSES.get(element.tag), "").strip()
    if element.tag == _SVG or address.lower().startswith("data:"):  # nothing else is ever fetched
        yield Picture(address or None, _description(element), lineage)
    else:
        for child in _elements(element):
            yield from _images((*lineage, child))


def _table(element: Any, marks: frozenset[str]) -> TextTable:
    rows = [
        [_paragraph(cell, _marks(row)) for cell in _elements(row)] for row in element.iter("tr")
    ]
    return TextTable(marks, [row for row in rows if row])


def _is_paragraph(element: Any) -> bool:
    if element.tag in _PARAGRAPHS:
        return True
    return all(child.tag in _INLINE or child.tag == "img" for child in _elements(element))


def _loose_text(text: str | None, marks: frozenset[str]) -> Iterator[Paragraph]:
    """Words that stand between blocks, in no paragraph of their own."""
    if text and text.strip():
        yield Paragraph("p", marks, [TextSpan(text.strip(), frozenset())])


def _blocks(lineage: tuple[Any, ...], page: Page, around: frozenset[str]) -> Iterator[PagePart]:
    element = lineage[-1]
    marks = around | _marks(element)
    if "data-drawing" in element.attrib:
        drawing = page.drawings[int(element.get("data-drawing"))]
        yield Picture(drawing, _description(element), lineage)
    elif element.tag == _SVG:
        yield from _images(lineage)
    elif element.tag == "table":
        yield from _images(lineage)
        yield _table(element, marks)
    elif _is_paragraph(element):
        yield from _images(lineage)
        paragraph = _paragraph(element, around)
        if paragraph.text and element.tag not in ("style", "script"):
            yield paragraph
    else:
        if "new-page" in _marks(element):
            yield Paragraph("page-break", marks, [])
        yield from _loose_text(element.text, marks)
        for child in _elements(element):
            yield from _blocks((*lineage, child), page, marks)
            yield from _loose_text(child.tail, marks)


def page_blocks(page: Page) -> list[PagePart]:
    document = tinyhtml5.parse(page.html, namespace_html_elements=False)
    return list(_blocks((document, document.find("body")), page, frozenset()))


def text_blocks(page: Page, *left_out: str) -> list[Paragraph | TextTable]:
    unwanted = {"running", "figure", "page-break", *left_out}
    return [
        block
        for block in page_blocks(page)
        if not isinstance(block, Picture) and not block.classes & unwanted
    ]
