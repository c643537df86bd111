"""Finding a table's rows of headings, and joining them into one heading a column."""

import re
from collections import Counter
from itertools import pairwise, zip_longest
from typing import NamedTuple

from lecalc.reading.names import SEXES
from lecalc.study_tables import shapes
from lecalc.study_tables.ages import ages_in
from lecalc.study_tables.grid import Line, split
from lecalc.study_tables.headings import (
    LABELS,
    Heading,
    is_one_heading,
    joined,
    read_heading,
    sex_letters,
    with_sex_in_full,
)

_MOST_ROWS = 3
_MOST_WORDS = 7  # in one heading that lecalc knows
_CAPTION = re.compile(r"(?:supplementary |e)?table\b|source\b", re.IGNORECASE)
_NUMBERED_TABLE = re.compile(r"table [0-9IVX]+\b", re.IGNORECASE)
_PROSE = {"by", "and", "in", "for", "of", "among", "with", "according", "the", "to"}
_UNIT_AFTER_A_COMMA = re.compile(r", (y|years|n|No\.|%)(?!\S)")

Stack = tuple[str, ...]  # one column's headings, from the top down


class Parts(NamedTuple):
    above: list[Line]
    heading_rows: list[Line]
    headings: list[Heading]
    body: list[Line]


def _is_known(text: str) -> bool:
    heading = read_heading(text)
    return not heading.group and bool(heading.role or heading.sex or heading.is_normal)


def _phrases(text: str) -> list[str]:
    """Headings that single spaces part: the longest that are known, and otherwise a word each."""
    words, phrases = shapes.words_of(_UNIT_AFTER_A_COMMA.sub(r" (\1)", text)), list[str]()
    while words:
        sizes = range(min(len(words), _MOST_WORDS), 1, -1)
        size = next((size for size in sizes if is_one_heading(" ".join(words[:size]))), 1)
        phrase, words = " ".join(words[:size]), words[size:]
        if phrases and (phrase[0] in "([" or phrase == "%"):
            phrases[-1] += f" {phrase}"
        else:
            phrases.append(phrase)
    return phrases


def _hides_several(text: str) -> bool:
    """As `Group SMR Median age` does, which a comma has parted from its `y`."""
    phrases = _phrases(text)
    return len(phrases) > 1 and any(read_heading(phrase).role for phrase in phrases)


def _cut(line: Line, width: int | None) -> list[str]:
    """A row of headings, in whichever way it was typed. `width` is the body's, if that is plain."""
    if line.is_parted:
        return line.cells
    (text,) = line.cells
    ways = [split(text, ";"), re.split(" {2,}", text), split(text, ","), _phrases(text)]
    if len(ways[2]) != width and any(map(_hides_several, ways[2])):
        del ways[2]
    elif len(ways[2]) > 1 and len(ways[1]) > 1 and re.search(r", {2,}", text):
        del ways[1]
    for cells in ways:
        if len(cells) == width:
            return cells
    return next((cells for cells in ways if len(cells) > 1), [text])


def _has_figures(cells: list[str]) -> bool:
    return any(cell and (shapes.is_figures(cell) or shapes.is_empty(cell)) for cell in cells[1:])


def _usual_width(lines: list[Line]) -> int | None:
    widths = Counter(len(line.cells) for line in lines if _has_figures(line.cells))
    return widths.most_common(1)[0][0] if widths else None


def _is_headings(line: Line, width: int | None) -> bool:
    if line.is_parted:
        is_a_caption = _CAPTION.match(line.filled[0]) and len(line.filled) != width
        return len(line.filled) > 1 and not is_a_caption
    cells = _cut(line, width)
    if len(cells) < 2 or _CAPTION.match(cells[0]) or _PROSE & set(cells):
        return False
    known = [cell for cell in cells if _is_known(cell)]
    return read_heading(cells[0]).role in LABELS or len(known) >= len(cells) / 2


def _continues_the_headings(line: Line, above: list[str], width: int | None) -> bool:
    cells = _cut(line, width)
    filled = [cell for cell in cells if cell]
    if _has_figures(cells):
        over_ages = any(
            read_heading(text).role in ("age", "time") and after in ("", text)
            for text, after in pairwise([*above[1:], ""])
        )
        ages = cells[1:] if read_heading(cells[0]).role == "group" else filled
        leaves_room = len(ages) < (width or len(ages) + 1)  # for the rows' labels
        return over_ages and leaves_room and len(ages) > 1 and all(map(ages_in, ages))
    if line.is_parted:
        is_a_row = any(re.match("[0-9<>≤≥]", cell) and not _is_known(cell) for cell in cells[:2])
        return not is_a_row and (len(filled) > 1 or cells.index(filled[0]) > 0)
    known = [cell for cell in cells if _is_known(cell) or sex_letters(cell)]
    return len(cells) > 1 and (len(known) == len(cells) or len(set(cells)) <= len(cells) / 2)


def _is_label(text: str) -> bool:
    return read_heading(text).role in LABELS


def _in_blocks(upper: list[str], lower: list[Stack], width: int | None) -> list[Stack] | None:
    """A paste loses how far `Men` and `Women` reach, but the headings under them repeat."""
    over, under = [text for text in upper if text], [stack for stack in lower if any(stack)]
    for from_upper, from_lower in ((0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1)):
        spans, divided = over[from_upper:], under[from_lower:]
        if not spans or len(divided) % len(spans) or len(divided) < 2 * len(spans):
            continue
        size = len(divided) // len(spans)
        names = [[read_heading(text)[1:] for text in stack] for stack in divided]
        if names != names[:size] * len(spans) or len(set(map(tuple, names[:size]))) < size:
            continue
        if len(spans) > 1 and _is_label(spans[0]):
            continue
        if from_upper == 2 and not _is_label(over[1]):
            continue
        labels = [(text,) for text in over[:from_upper]] if not from_lower else under[:from_lower]
        if not labels and width != len(divided):
            labels = [("",)]
        stacks = labels + [(spans[at // size], *stack) for at, stack in enumerate(divided)]
        # Two limits may have a cell each, under one heading.
        limits = [stack for stack in stacks if read_heading(stack[-1]).role == "limits"]
        is_as_wide = width in (None, len(stacks), len(stacks) + len(limits))
        if is_as_wide and (len(spans) > 1 or (labels and _is_label(labels[0][-1]))):
            return stacks
    return None


def _in_place(upper: list[str], lower: list[Stack]) -> list[Stack]:
    """An upper heading runs on over the empty cells that have a lower one."""
    stacks, running = [], ""
    for text, stack in zip_longest(upper, lower):
        under = stack or ()
        heads_no_ages = _is_label(running) and not (under and ages_in(under[0]))
        if text or not any(under) or heads_no_ages:
            running = text or ""
        stacks.append((running, *under))
    return stacks


def _has_gaps(upper: list[str]) -> bool:
    """Whether an empty cell stands between two headings, as it does where one reaches over two."""
    filled = [place for place, text in enumerate(upper) if text]
    return filled[-1] - filled[0] >= len(filled)


def _has_lost_its_gaps(upper: list[str], stacks: list[Stack]) -> bool:
    """Whether the upper headings seem to have closed up, and so stand over the wrong columns."""
    spans = Counter(
        stack[0] for stack in stacks if stack[0] and any(stack[1:]) and not _is_label(stack[0])
    )
    is_merged = any(first == second for first, second in pairwise(filter(None, upper)))
    if len(spans) < 2 or _has_gaps(upper) or is_merged:
        return False
    return len(set(spans.values())) > 1


def _stacked(rows: list[list[str]], width: int | None) -> list[Stack] | None:
    """None if it cannot be told which heading stands over which."""
    stacks: list[Stack] = [(text,) for text in rows[-1]]
    for upper in reversed(rows[:-1]):
        in_line = len(stacks) == len(upper) == width or not any(stacks[0]) or not upper[0]
        spans_one = len([text for text in upper[1:] if text]) == 1
        keeps_its_place = in_line and (spans_one or _has_gaps(upper))
        in_blocks = None if keeps_its_place else _in_blocks(upper, stacks, width)
        if in_blocks:
            stacks = in_blocks
        elif in_line and (len(upper) >= len(stacks) or not any(stacks[0])):
            stacks = _in_place(upper, stacks)
            if _has_lost_its_gaps(upper, stacks):
                return None
        else:
            return None
    return stacks


def _read(stacks: list[Stack]) -> list[Heading]:
    """`M` and `F` are sexes only where both are there, since `F` alone may be a grade."""
    letters = {letter for stack in stacks for text in stack for letter in sex_letters(text)}
    has_letters = letters == {"M", "F"}
    headings = []
    for stack in stacks:
        texts = [text for text in stack if text] or [""]
        if has_letters:
            texts = [with_sex_in_full(text) for text in texts]
        headings.append(joined([read_heading(text) for text in texts]))
    return headings


def holds_figures(line: Line) -> bool:
    """Whether this is plainly a row of the table, and not headings that are ages or scores."""
    first, *others = line.cells if line.is_parted else shapes.words_of(line.cells[0])
    if _is_label(first) or _CAPTION.match(first):
        return False
    figures = [text for text in others if shapes.has_shape(text, shapes.FIGURE)]
    has_decimals = any(re.match(r"[0-9]+[.·,][0-9]", text) for text in figures)
    return has_decimals or (bool(figures) and shapes.LIMITS.fullmatch(first) is not None)


def _start(lines: list[Line], width: int | None) -> int:
    """The first row of headings. If nothing else could be, it is the first line but a title."""
    for start, line in enumerate(lines[:-1]):
        if start and holds_figures(line):
            return _unknown_headings(lines[:start], width)
        if not _is_headings(line, width):
            continue
        if not start:
            return 0
        above = lines[start - 1]
        is_a_row = _has_figures(line.cells) and not _is_label(line.filled[0])
        is_retyped = is_a_row and not above.is_parted and len(_cut(above, width)) == width
        indent, own_indent = (row.cells.index(row.filled[0]) for row in (above, line))
        return start - 1 if is_retyped or indent > own_indent else start
    if holds_figures(lines[-1]):
        return _unknown_headings(lines[:-1], width)
    has_a_title = len(lines) > 2 and _NUMBERED_TABLE.match(lines[0].filled[0])
    return 1 if has_a_title and not lines[0].is_parted else 0


def _unknown_headings(lines: list[Line], width: int | None) -> int:
    """Among lines that lecalc knows too few words of, the first that could be headings."""
    possible = [
        place
        for place, line in enumerate(lines)
        if len(_cut(line, width)) > 1 and not _CAPTION.match(line.filled[0])
    ]
    of_that_width = [place for place in possible if len(_cut(lines[place], width)) == width]
    return (of_that_width or possible or [0])[0]


def parts_of(lines: list[Line]) -> Parts:
    """There are no `headings` if their rows cannot be joined."""
    width = _usual_width(lines[1:])
    start = _start(lines, width)
    rest = lines[start + 1 :]
    is_one_column = all(
        not line.is_parted
        and (shapes.has_shape(line.cells[0], shapes.FIGURE) or SEXES.get(line.cells[0]))
        for line in rest
    )
    if is_one_column and not lines[start].is_parted:
        return Parts(lines[:start], [lines[start]], [read_heading(lines[start].cells[0])], rest)
    rows, end = [_cut(lines[start], width)], start + 1
    while len(rows) < _MOST_ROWS and end < len(lines) - 1:
        if not _continues_the_headings(lines[end], rows[-1], width):
            break
        rows.append(_cut(lines[end], width))
        end += 1
    stacks = _stacked(rows, _usual_width(lines[end:]))
    return Parts(lines[:start], lines[start:end], _read(stacks or []), lines[end:])
