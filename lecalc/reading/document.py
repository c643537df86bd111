"""YAML and JSON files as a tree of dicts, lists and text, with the line of every part.

Scalars stay text: YAML's own typing would read `010` as eight and `No` as false.
"""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import yaml

from lecalc.errors import InputError, Notice, Problem, refusal
from lecalc.reading import limits
from lecalc.reading.headings import HeadedText, split_heading
from lecalc.reading.mending import mend
from lecalc.reading.numbers import DecimalMark
from lecalc.reading.text import decode, quoted, tidy, unescaped

KeyPath = tuple[str | int, ...]

_Parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TOO_DEEP = f"nesting is deeper than the limit of {limits.NESTING}."
_SURROGATE_PAIR = re.compile(r"(?<!\\)\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}", re.IGNORECASE)
_ESCAPED_LINE_END = re.compile("_x000D_$", re.IGNORECASE | re.MULTILINE)
_LOST_TO_COMMENT = re.compile(r" *(#(?:[^\s#]| ?[0-9]).*)")


class Vocabulary(NamedTuple):
    """What a kind of file knows of its keys: their proper spelling, and their kind (see `mend`)."""

    spelling: Callable[[str], str]
    kind: Callable[[str], str | None]


class Scalar(HeadedText):
    """Text that remembers the key that it was given under."""

    path: KeyPath


@dataclass
class Document:
    name: str
    tree: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    decimal_mark: DecimalMark = None
    encoding: str = "utf-8"


def key_name(path: KeyPath) -> str:
    """`damages.costs[2].item`, counting items from 1."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)
    return "".join(parts).lstrip(".")


class _PlainEntry(NamedTuple):
    """A key with an unquoted value, which a comma may have cut short."""

    key: str
    unit: str
    event: Any


class _Builder:
    """Builds the tree from the parser's events, within the limits."""

    def __init__(self, text: str, name: str, vocabulary: Vocabulary) -> None:
        self.document = Document(name)
        self.source = text.split("\n")
        self.vocabulary = vocabulary
        self.events: Iterator[Any] = iter(yaml.parse(text, Loader=_Parser))
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.values = self.characters = 0

    def build(self) -> Document:
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                tree = self.node(event, ())
                if tree is not None and self.document.tree is not None:
                    raise self.refuse(event, "a second case starts here. Keep one to a file.")
                if tree is not None:
                    self.document.tree = tree
        return self.document

    def refuse(self, event: Any, message: str) -> InputError:
        return refusal(message, self.document.name, event.start_mark.line + 1)

    def count(self, event: Any, values: int, characters: int) -> None:
        self.values += values
        self.characters += characters
        if self.values > limits.CASE_VALUES or self.characters > limits.CASE_BYTES:
            raise self.refuse(
                event,
                f"the file passes the limit of {limits.CASE_VALUES:,} values or 1 MB of text, "
                "counting what its aliases repeat.",
            )

    def node(self, event: Any, path: KeyPath) -> Any:
        if len(path) > limits.NESTING:
            raise self.refuse(event, _TOO_DEEP)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refuse(event, f"*{event.anchor} refers to nothing. Put text in quotes.")
            value, values, characters = self.anchors[event.anchor or ""]
            self.count(event, values, characters)
            return value
        if event.tag and event.tag != "tag:yaml.org,2002:str":
            raise self.refuse(event, "a value cannot start with '!'. Put text in quotes.")
        values, characters = self.values, self.characters
        self.count(event, 1, len(getattr(event, "value", "")))
        if isinstance(event, yaml.ScalarEvent):
            value = self.scalar(event, path)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(event, path)
        else:
            value = self.mapping(event, path)
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - values, self.characters - characters
        return value

    def scalar(self, event: Any, path: KeyPath) -> Scalar | None:
        text = unescaped(event.value).strip()
        if not event.style:
            self.notice_comment(event, path)
            if text in ("null", "~"):
                return None
            if curly := re.fullmatch("“([^“”]*)”|‘([^‘]*)’", text):
                text = curly[1] or curly[2] or ""
        return _scalar(text, path) if text else None

    def notice_comment(self, event: Any, path: KeyPath) -> None:
        end, keys = event.end_mark, [part for part in path if isinstance(part, str)]
        if keys and end.line < len(self.source):
            lost = _LOST_TO_COMMENT.match(self.source[end.line], end.column)
            if lost and self.vocabulary.kind(keys[-1]) in ("text", "prose"):
                message = (
                    f"On line {end.line + 1}, what follows # in {key_name(path)} was read as a "
                    "comment and left out. To keep it, put the whole value in quotes."
                )
                self.document.notices.append(Notice("comment_in_text", message))

    def sequence(self, start: Any, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        events = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            self.document.lines[*path, len(items)] = event.start_mark.line + 1
            items.append(self.node(event, (*path, len(items))))
            events.append(event)
        if start.flow_style and all(map(_is_plain, events)):
            return _with_decimal_commas(items, events, path)
        return items

    def mapping(self, start: Any, path: KeyPath) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        previous: _PlainEntry | None = None
        while not isinstance(key_event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(key_event, yaml.ScalarEvent):
                raise self.refuse(key_event, "text that starts with a bracket needs quotes.")
            self.count(key_event, 1, len(key_event.value))
            event = next(self.events)
            if start.flow_style and previous:
                whole = self.rejoin(previous.event, key_event)
                if whole:
                    entries[previous.key] = _scalar(whole, (*path, previous.key), previous.unit)
                    continue
            key = self.vocabulary.spelling(unescaped(key_event.value))
            line = key_event.start_mark.line + 1  # type: ignore[union-attr]
            value = self.node(event, (*path, key))
            unit = split_heading(key_event.value).unit
            if unit and value is not None and self.vocabulary.kind(key_event.value):
                if not isinstance(value, str):
                    raise self.refuse(key_event, f"write the unit {unit} with each number instead.")
                value = _scalar(value, (*path, key), unit)
            if key in entries:
                first = self.document.lines[*path, key]
                message = f"this is given twice, on lines {first} and {line}. Keep one."
                problem = Problem(message, self.document.name, line, key_name((*path, key)))
                self.document.problems.append(problem)
                continue
            entries[key] = value
            self.document.lines[*path, key] = line
            previous = _PlainEntry(key, unit, event) if _is_plain(event) and value else None
        return entries

    def rejoin(self, value: Any, fragment: Any) -> str | None:
        """Inside braces a comma ends a value, as in {annual_cost: 180,000}. Undo that."""
        start, end = value.start_mark, fragment.end_mark
        line: str = self.source[start.line]
        if end.line != start.line or line[end.column :].lstrip()[:1] not in (",", "}"):
            return None
        words = re.split("[ :=]", fragment.value)
        if any(self.vocabulary.kind(" ".join(words[:count])) for count in (1, 2, 3)):
            return None  # more likely a key that has lost its colon
        return line[start.column : end.column]


def _is_plain(event: Any) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not event.style


def _scalar(text: str, path: KeyPath, unit: str = "") -> Scalar:
    scalar = Scalar(text)
    scalar.path, scalar.unit = path, unit
    return scalar


def _with_decimal_commas(items: list[Any], events: list[Any], path: KeyPath) -> list[Any]:
    """[0,008, 0,016] is two numbers, not four: where some commas have a space, only those part."""
    spaced = [
        after.start_mark.index - before.end_mark.index > 1 for before, after in pairwise(events)
    ]
    if all(spaced) or not any(spaced) or not all(item and item[0].isdigit() for item in items):
        return items
    texts = [items[0]]
    for item, has_space in zip(items[1:], spaced, strict=True):
        if has_space:
            texts.append(item)
        else:
            texts[-1] += f",{item}"
    if any("," in text and "." in text for text in texts):  # the decimal mark is the point
        return items
    return [_scalar(text, (*path, index)) for index, text in enumerate(texts)]


def _syntax_error(error: yaml.YAMLError, text: str, name: str) -> InputError:
    cause = getattr(error, "problem", None) or "it is not YAML"
    if "nesting" in cause:  # the parser's own guard, which can come first
        return refusal(_TOO_DEEP, name)
    lines = text.split("\n")
    context = str(getattr(error, "context", ""))
    unfinished = "flow" in context or "quoted" in context or "simple key" in context
    mark = getattr(error, "context_mark" if unfinished else "problem_mark", None)
    line = min(mark.line, len(lines) - 1) if mark else 0
    advice = (
        "Check that each bracket and quotation mark is closed, and put text in quotes."
        if "flow" in context or "quoted" in context
        else "Write `key: value`, and indent the lines that belong together equally."
    )
    if re.search(r"^ *\t", text, re.MULTILINE):
        advice += " The file mixes tabs and spaces: use spaces alone."
    return refusal(f"{quoted(lines[line])} cannot be read ({cause}). {advice}", name, line + 1)


def _is_json(text: str) -> bool:
    if not text.lstrip().startswith("{"):
        return False
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def read_document(data: bytes, name: str, vocabulary: Vocabulary) -> Document:
    text, encoding = decode(data, name, narrow=False)  # a report's record keeps its file names
    is_json = _is_json(text)
    if is_json:
        paired = _SURROGATE_PAIR.sub(lambda pair: json.loads(f'"{pair[0]}"'), text)
        attempts = [paired.replace("\t", " ")]
    else:
        text = _ESCAPED_LINE_END.sub("", tidy(text))
        # A repair can only be wrong inside braces that span lines, where the original parses.
        widths = (4, 2, 8) if "\t" in text else (4,)  # a tab stands among spaces for any of these
        attempts = [*(mend(text, vocabulary.kind, width) for width in widths), text]
    errors = []
    for attempt in attempts:
        try:
            document = _Builder(attempt, name, vocabulary).build()
        except yaml.YAMLError as error:
            errors.append(error)
            continue
        document.decimal_mark = "." if is_json else None
        document.encoding = encoding
        return document
    raise _syntax_error(errors[0], text, name)
