"""Keeping a heading with its text, and a signature with its statement, for plutoprint.

It follows `break-inside: avoid`, but not `break-before` or `break-after`. So the blocks that
style.css joins with those are put in one box here.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lecalc.output.page import markup
from lecalc.output.page.long_text import LONG_PARAGRAPH

_WITH_NEXT = {"h1", "h2", "h3", ".keep", ".caption"}
_WITH_PREVIOUS = {".formula", ".signature", ".note"}
_WHOLE = {"figure", ".table", ".together"}
_EMPTY = {"br", "col", "hr", "img", "input", "link", "meta", "wbr"}
_ONE_PART = {"", "script", "style", "svg", "title"}
_CLASSES = re.compile(r"""\bclass=["']([^"']*)""")
# A box would end the scope of a counter that is reset inside it, so it takes over the reset.
_KNOWN_RESETS = {("body", "section"), ("h2", "paragraph")}
_STYLE = """<style>
x-keep { display: block; break-inside: avoid }
x-keep[data-section] { counter-reset: paragraph }
x-keep > h2 { counter-reset: none !important }
</style>"""
# Before a block that may itself be split, there must be room for its first lines.
_ROOM = '<x-room style="display: block; height: {0}pt; margin-bottom: -{0}pt"></x-room>'
_FIRST_LINES, _CAPTION_AND_FIRST_LINES = 60, 115


@dataclass
class _Element:
    tag: str
    marks: set[str]  # its tag and .classes
    first: int  # of the page's parts
    last: int = 0  # stays 0 if it is never closed
    children: list["_Element"] = field(default_factory=list)

    @property
    def is_closed(self) -> bool:
        return self.last > 0


def _siblings(parts: list[str]) -> Iterator[list[_Element]]:
    """The children of each element."""
    opened = [_Element("", set(), 0)]
    for index in range(1, len(parts), 2):
        tag = markup.tag_name(parts[index])
        if tag.startswith("/"):
            name = tag.removeprefix("/")
            if any(block.tag == name for block in opened):
                while opened[-1].tag != name:  # those inside it that were never closed
                    opened.pop()
                block = opened.pop()
                block.last = index
                yield block.children
        elif tag not in _EMPTY | _ONE_PART:
            classes = " ".join(_CLASSES.findall(parts[index])).split()
            block = _Element(tag, {tag, *(f".{name}" for name in classes)}, index)
            opened[-1].children.append(block)
            opened.append(block)


def _may_split(block: _Element, parts: list[str]) -> bool:
    if block.marks & {".long", "table"} or not block.is_closed:
        return True
    texts = parts[block.first + 1 : block.last : 2]  # every other part is a tag
    letters = sum(len(text) for text in texts)
    return letters > LONG_PARAGRAPH and not block.marks & _WHOLE


def _joins(previous: _Element, block: _Element) -> bool:
    if block.tag == "h2" or ".new-page" in block.marks:  # a section always starts afresh
        return False
    return bool(previous.marks & _WITH_NEXT or block.marks & _WITH_PREVIOUS)


def _runs(blocks: list[_Element]) -> list[list[_Element]]:
    """Neighbours that belong together."""
    runs: list[list[_Element]] = []
    for block in blocks:
        if runs and _joins(runs[-1][-1], block):
            runs[-1].append(block)
        else:
            runs.append([block])
    return [run for run in runs if len(run) > 1]


def _boxes(run: list[_Element], parts: list[str]) -> Iterator[tuple[list[_Element], int]]:
    """The blocks of each box, and the points of room that must follow them."""
    box: list[_Element] = []
    for block, following in zip(run, [*run[1:], None], strict=True):
        before_signature = following is not None and ".signature" in following.marks
        if (before_signature and block.is_closed) or not _may_split(block, parts):
            box.append(block)
        elif box:
            yield box, _CAPTION_AND_FIRST_LINES if ".long" in block.marks else _FIRST_LINES
            box = []
    if len(box) > 1:
        yield box, 0


def kept_together(page: str) -> str:
    """A house style with counters of its own is left alone, as their numbers matter more."""
    if not set(markup.declared(page, "counter-reset")) <= _KNOWN_RESETS:
        return page
    parts = markup.split(page)
    runs = [run for blocks in _siblings(parts) for run in _runs(blocks)]
    boxes = [box for run in runs for box in _boxes(run, parts)]
    for box, room in boxes:
        start, end = box[0].first, box[-1].last
        opening = "<x-keep data-section>" if box[0].tag == "h2" else "<x-keep>"
        parts[start] = opening + parts[start]
        if room:
            parts[end] += _ROOM.format(room)
        parts[end] += "</x-keep>"
    return "".join(parts) + _STYLE
