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


class Run(NamedTuple):
    text: str
    marks: frozenset[str]  # the tags and classes around it


class Paragraph(NamedTuple):
    tag: str
    classes: frozenset[str]  # its own, and the tags and classes around it
    runs: list[Run]

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)


class Grid(NamedTuple):
    classes: frozenset[str]
    rows: list[list[Paragraph]]

    @property
    def alignment(self) -> str:
        return "".join("r" if "r" in cell.classes else "l" for cell in self.rows[0])


class Picture(NamedTuple):
    source: Drawing | str | None  # a chart, a data: URL, or None for a template's own <svg>
    description: str
    lineage: tuple[Any, ...]  # the elements from <html> down to its own


Block = Paragraph | Grid | Picture


def _marks(element: Any) -> frozenset[str]:
    return frozenset([element.tag, *element.get("class", "").split()])


def _elements(parent: Any) -> list[Any]:
    return [child for child in parent if isinstance(child.tag, str)]  # not comments


def _runs(element: Any, marks: frozenset[str]) -> Iterator[Run]:
    def spaced(text: str | None) -> Run:
        return Run(re.sub("[ \t]+" if "typed" in marks else "[ \t\n]+", " ", text or ""), marks)

    yield Run("\n", marks) if element.tag == "br" else spaced(element.text)
    for child in element:
        if isinstance(child.tag, str) and child.tag != _SVG:
            yield from _runs(child, marks | _marks(child))
        yield spaced(child.tail)


def _paragraph(element: Any, around: frozenset[str]) -> Paragraph:
    runs: list[Run] = []
    for run in _runs(element, _marks(element)):
        after_space = not runs or runs[-1].text[-1] in " \n"
        if text := run.text.lstrip(" ") if after_space else run.text:
            runs.append(run._replace(text=text))
    if runs:
        runs[-1] = runs[-1]._replace(text=runs[-1].text.rstrip(" "))
    return Paragraph(element.tag, around | _marks(element), runs)


def _description(element: Any) -> str:
    labels = (one.get("alt") or one.get("aria-label") for one in element.iter())
    return " ".join(next(filter(None, labels), "").split())


def _images(lineage: tuple[Any, ...]) -> Iterator[Picture]:
    element = lineage[-1]
    address = element.get(_ADDRESSES.get(element.tag), "").strip()
    if element.tag == _SVG or address.lower().startswith("data:"):  # nothing else is ever fetched
        yield Picture(address or None, _description(element), lineage)
    else:
        for child in _elements(element):
            yield from _images((*lineage, child))


def _blocks(lineage: tuple[Any, ...], page: Page, around: frozenset[str]) -> Iterator[Block]:
    element = lineage[-1]
    marks = around | _marks(element)
    if "data-drawing" in element.attrib:
        drawing = page.drawings[int(element.get("data-drawing"))]
        yield Picture(drawing, _description(element), lineage)
    elif element.tag == _SVG:
        yield from _images(lineage)
    elif element.tag == "table":
        rows = [[_paragraph(c, _marks(row)) for c in _elements(row)] for row in element.iter("tr")]
        yield from _images(lineage)
        yield Grid(marks, [row for row in rows if row])
    elif element.tag in _PARAGRAPHS or all(c.tag in {*_INLINE, "img"} for c in _elements(element)):
        yield from _images(lineage)
        if element.tag not in ("style", "script") and (text := _paragraph(element, around)).text:
            yield text
    else:
        if "new-page" in _marks(element):
            yield Paragraph("page-break", marks, [])
        if loose := (element.text or "").strip():
            yield Paragraph("p", marks, [Run(loose, frozenset())])
        for child in _elements(element):
            yield from _blocks((*lineage, child), page, marks)
            if loose := (child.tail or "").strip():
                yield Paragraph("p", marks, [Run(loose, frozenset())])


def page_blocks(page: Page) -> list[Block]:
    document = tinyhtml5.parse(page.html, namespace_html_elements=False)
    return list(_blocks((document, document.find("body")), page, frozenset()))


def text_blocks(page: Page, *left_out: str) -> list[Paragraph | Grid]:
    blocks = (block for block in page_blocks(page) if isinstance(block, Paragraph | Grid))
    return [
        one for one in blocks if not one.classes & {"running", "figure", "page-break", *left_out}
    ]
