"""Long text in short pieces, so that a PDF's time grows no faster than its text.

WeasyPrint shapes all that is left of a text for each line that it breaks inside a word, and for
each letter when it measures a table's column. No character is added here, so the text can still be
searched and copied. A page with no long text is left as it is.
"""

import html
import re
import unicodedata
from collections.abc import Callable, Iterator

from lecalc.output.page import markup

_PIECE = 100  # letters
_MOST_ACCENTS = 10
_LONG_CELL = 300
LONG_PARAGRAPH = 1000
_LONG_WORD = re.compile(r"([^ \t\n]{40,})")
_WIDE_WORD = re.compile(r"([^ \t\n]{24,})")  # longer than any number that is printed
_WORDS = re.compile(rf"(?s).{{1,{_PIECE}}}(?:[ \t\n]+|\Z)")
# A stated width spares the measuring, and the text then fills whatever column it is given.
_UNMEASURED = '<x-text style="display: block; width: 130pt; min-width: 100%">{}</x-text>'
# A row that is kept whole, and fits no page, is laid out again for each attempt to place it.
_MAY_SPLIT = "<style>[data-long] { break-inside: auto !important }</style>"


def _letters(word: str) -> Iterator[str]:
    """An accent stays with its letter."""
    start = 0
    while start < len(word):
        end = start + _PIECE
        furthest = min(end + _MOST_ACCENTS, len(word))
        while end < furthest and unicodedata.category(word[end]).startswith("M"):
            end += 1
        yield word[start:end]
        start = end


def _pieces(text: str, long_word: re.Pattern[str] = _LONG_WORD) -> Iterator[str]:
    for index, part in enumerate(long_word.split(text)):
        if index % 2:  # the split leaves the long words at the odd places
            for piece in _letters(part):
                yield f'<x-text style="word-break: break-all">{html.escape(piece)}</x-text>'
        else:
            for piece in _WORDS.findall(part):
                yield f"<x-text>{html.escape(piece)}</x-text>"


def _text_in_pieces(source: str, *, in_table: bool) -> str:
    text = html.unescape(source)
    if in_table and len(text.strip()) > _LONG_CELL:
        return _UNMEASURED.format("".join(_pieces(text)))
    if len(text) > LONG_PARAGRAPH and _LONG_WORD.search(text):
        return "".join(_pieces(text))
    return source


def _breakable(source: str, *, in_table: bool) -> str:
    text = html.unescape(source)
    if not _WIDE_WORD.search(text):
        return source
    pieces = "".join(_pieces(text, _WIDE_WORD))
    return _UNMEASURED.format(pieces) if in_table and len(text.strip()) > _LONG_CELL else pieces


def in_pieces(page: str) -> str:
    return _rewritten(page, _text_in_pieces)


def with_breakable_words(page: str) -> str:
    """For plutoprint, which is told to break no word: one that may not fit is marked to break."""
    return _rewritten(page, _breakable)


def _rewritten(page: str, rewrite: Callable[..., str]) -> str:
    parts = markup.split(page)
    open_tables = 0
    row = None  # the place of the latest <tr>
    long_rows = set()
    for index, part in enumerate(parts):
        if index % 2 == 0:
            parts[index] = rewrite(part, in_table=open_tables > 0)
            if open_tables and row is not None and len(part) > LONG_PARAGRAPH:
                long_rows.add(row)
            continue
        tag = markup.tag_name(part)
        if tag == "table":
            open_tables += 1
        elif tag == "/table":
            open_tables -= 1
        elif tag == "tr":
            row = index
    for row in long_rows:
        parts[row] = "<tr data-long" + parts[row][len("<tr") :]
    if long_rows:
        parts.append(_MAY_SPLIT)
    return "".join(parts)
