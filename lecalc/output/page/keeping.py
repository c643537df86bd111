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
class _Block:
    tag: str
    marks: set[str]  # its tag and .classes
    first: int  # of the page's parts
    last: int = 0  # stays 0 if it is never closed
    children: list["_Block"] = field(default_factory=list)


def _siblings(parts: list[str]) -> Iterator[list[_Block]]:
    """The children of each element."""
    opened = [_Block("", set(), 0)]
    for index in range(1, len(parts), 2):
        tag = markup.tag_name(parts[index])
        if tag.startswith("/"):
            while any(block.tag == tag[1:] for block in opened):
                block = opened.pop()
                if block.tag == tag[1:]:
                    block.last = index
                    yield block.children
                    break
        elif tag not in _EMPTY | _ONE_PART:
            classes = " ".join(_CLASSES.findall(parts[index])).split()
            block = _Block(tag, {tag, *(f".{name}" for name in classes)}, index)
            opened[-1].children.append(block)
            opened.append(block)


def _may_split(block: _Block, parts: list[str]) -> bool:
    if block.marks & {".long", "table"} or not block.last:
        return True
    letters = sum(map(len, parts[block.first + 1 : block.last : 2]))
    return letters > LONG_PARAGRAPH and not block.marks & _WHOLE


def _runs(blocks: list[_Block]) -> Iterator[list[_Block]]:
    """Neighbours that belong together. A section always starts a new run."""
    run: list[_Block] = []
    for block in blocks:
        joined = run and (run[-1].marks & _WITH_NEXT or block.marks & _WITH_PREVIOUS)
        if not joined or block.tag == "h2" or ".new-page" in block.marks:
            yield run
            run = []
        run.append(block)
    yield run


def _boxes(run: list[_Block], parts: list[str]) -> Iterator[tuple[list[_Block], int]]:
    """The blocks of each box, and the points of room that must follow them."""
    box: list[_Block] = []
    for block, following in zip(run, [*run[1:], None], strict=True):
        signed = following and ".signature" in following.marks and block.last
        if _may_split(block, parts) and not signed:
            if box:
                yield box, _CAPTION_AND_FIRST_LINES if ".long" in block.marks else _FIRST_LINES
            box = []
        else:
            box.append(block)
    if len(box) > 1:
        yield box, 0


def kept_together(page: str) -> str:
    """A house style with counters of its own is left alone, as their numbers matter more."""
    if not set(markup.declared(page, "counter-reset")) <= _KNOWN_RESETS:
        return page
    parts = markup.split(page)
    runs = [run for blocks in _siblings(parts) for run in _runs(blocks) if len(run) > 1]
    for box, room in [one for run in runs for one in _boxes(run, parts)]:
        opening = "<x-keep data-section>" if box[0].tag == "h2" else "<x-keep>"
        parts[box[0].first] = opening + parts[box[0].first]
        parts[box[-1].last] += _ROOM.format(room) * bool(room) + "</x-keep>"
    return "".join(parts) + _STYLE
