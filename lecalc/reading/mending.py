"""Line-by-line repairs that turn what Notepad and Word produce into the YAML that was meant.

No repair adds or removes a line, so line numbers stay the user's own.
"""

import json
import re
from collections.abc import Callable

KindOf = Callable[[str], str | None]

_BULLET = re.compile(r"^( *)[–—•](?= )")
_KEY = r"[A-Za-z](?:[\w '’()%‰£$€-]|,(?=[0-9]{3})){0,60}"  # perhaps with its unit
_ENTRY = re.compile(rf"(?P<lead> *(?:- +)*)(?P<key>{_KEY})[:：] *(?P<value>.*)")
_ITEM = re.compile(r"(?P<lead> *- +)(?P<value>.*)")
_BLOCK_TEXT = re.compile(r"[|>][+-]?[0-9]?[+-]? *(#.*)?")
_IN_QUOTES = r""""(?:[^"\\]|\\.)*"|'(?:[^']|'')*'"""
_QUOTED = re.compile(f"({_IN_QUOTES})( +#.*)?")
_CURLY = re.compile(r"(?:“([^“”]*)”|‘([^‘]*)’)( +#.*)?")
_TRAILING_COMMENT = re.compile(r" +# .*")
_WINDOWS_PATH = re.compile(r'"[^"\']*\\[^"\']*"')
_YAML_PUNCTUATION = "[]{}&*!%@`|>\"',"
# Inside braces: a key, then a figure whose limits hold a colon or stand in square brackets.
_WORDS = r"""[^,:{}\[\]()"'#]{0,60}"""
_FIGURE_IN_BRACES = re.compile(
    rf"{_IN_QUOTES}|(?P<before>[{{,] *(?P<key>[A-Za-z][\w -]{{0,60}}): +)"
    rf"(?P<figure>(?=[\w+.]){_WORDS}"
    r"(?:\([^(){}]*: [^(){}]*\)|\[[^\[\]{}]*\]|, *[0-9.]+ ?% ?CI: )"
    rf"{_WORDS}?)(?= *[,}}])"
)


def _in_quotes(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _is_anchor_or_alias(value: str, whole_file: str) -> bool:
    if not re.match(r"[&*]\w", value):
        return False
    partner = "*" if value[0] == "&" else "&"
    return partner + value[1:].split(" ")[0] in whole_file


def _as_text(value: str, whole_file: str, list_allowed: bool) -> str:
    """Quote free text that YAML would take for its own punctuation."""
    if not value or value[0] == "#" or _QUOTED.fullmatch(value):
        return value
    if value[0] in "\"'" and value.count(value[0]) == 1:
        return value  # a quotation that runs on to the next line
    if _is_anchor_or_alias(value, whole_file):
        return value
    text = _TRAILING_COMMENT.sub("", value)
    if list_allowed and text[0] == "[" and ("," in text or '"' in text or "]" not in text):
        return value
    has_colon = ": " in text.split(" #")[0] + " "
    if text[0] in _YAML_PUNCTUATION or has_colon or text[:2].strip() in ("-", "?"):
        return _in_quotes(text)
    return value


def _as_figure(value: str) -> str:
    """Quote a figure with a colon in it, such as `2.0 (95% CI: 1.5-2.7)`."""
    text = value.split(" #")[0].strip()
    if ": " in text and text[0] not in _YAML_PUNCTUATION and re.search("[0-9]", text):
        return _in_quotes(text)
    return value


def _starts_below(value: str) -> bool:
    return value[:1] in ("", "#")


class _Mender:
    """Each `_indent` is that of the key whose lines are being passed, or None outside them."""

    def __init__(self, text: str, kind_of: KindOf, tab_width: int) -> None:
        self.whole_file, self.kind_of, self.tab_width = text, kind_of, tab_width
        self.block_indent: int | None = None
        self.paragraphs_indent: int | None = None
        self.grid_indent: int | None = None
        self.open_braces = 0

    def line(self, raw: str) -> str:
        if self.grid_indent is not None:
            entry = _ENTRY.fullmatch(raw.strip())
            if not entry or not self.kind_of(entry["key"]):
                return self.grid_row(raw, self.grid_indent)
            self.grid_indent = None
        words = raw.lstrip(" \t")
        margin = raw[: len(raw) - len(words)].expandtabs(self.tab_width)
        line = margin + words.replace("\t", " ").rstrip()
        indent = len(line) - len(line.lstrip())
        if not line.strip() or (self.block_indent is not None and indent > self.block_indent):
            return line
        self.block_indent = None
        line = _BULLET.sub(r"\1-", line)
        item = _ITEM.fullmatch(line)
        if item and self.paragraphs_indent is not None and indent >= self.paragraphs_indent:
            return self.paragraph(item["lead"], item["value"], indent)
        entry = _ENTRY.fullmatch(line)
        kind = self.kind_of(entry["key"]) if entry else None
        if entry and kind:
            value = self.value(entry["value"], kind, len(entry["lead"]))
            line = f"{entry['lead']}{entry['key']}: {value}"
        if kind in ("text", "prose") and not self.open_braces:
            return line
        return self.within_braces(line)

    def grid_row(self, raw: str, indent: int) -> str:
        """A pasted table's rows need no indent, and its tabs part the cells."""
        row = raw.strip(" ").replace("\t", " | ").strip()
        return "" if row.startswith("#") else " " * (indent + 2) + row

    def paragraph(self, lead: str, value: str, indent: int) -> str:
        if _BLOCK_TEXT.fullmatch(value):
            self.block_indent = indent
            return lead + value
        return lead + _as_text(value, self.whole_file, list_allowed=False)

    def value(self, value: str, kind: str, indent: int) -> str:
        self.paragraphs_indent = indent if kind == "prose" and _starts_below(value) else None
        if kind == "grid" and (_BLOCK_TEXT.fullmatch(value) or _starts_below(value)):
            self.grid_indent = indent
            return "|"
        if _BLOCK_TEXT.fullmatch(value):
            self.block_indent = indent
            return value
        if curly := _CURLY.fullmatch(value):
            return _in_quotes(curly[1] or curly[2] or "")
        if kind in ("text", "prose"):
            return _as_text(value, self.whole_file, list_allowed=kind == "prose")
        if kind in ("path", "grid") and _WINDOWS_PATH.fullmatch(value):
            return f"'{value[1:-1]}'"  # Windows' "Copy as path": no backslash is an escape
        if kind == "value" and not self.open_braces:
            return _as_figure(value)
        return value

    def within_braces(self, line: str) -> str:
        if "{" not in line and not self.open_braces:
            return line

        def quote(found: re.Match[str]) -> str:
            if found["key"] and self.kind_of(found["key"]) == "value":
                return found["before"] + _in_quotes(found["figure"])
            return found[0]

        unquoted = re.sub(_IN_QUOTES, "", line).split("#")[0]
        self.open_braces = max(self.open_braces + unquoted.count("{") - unquoted.count("}"), 0)
        return _FIGURE_IN_BRACES.sub(quote, line)


def mend(text: str, kind_of: KindOf, tab_width: int) -> str:
    """The text with each line repaired. `kind_of(key)` is None for an unknown key, or one of:

    "text"   free text
    "prose"  free text, or a list of paragraphs
    "path"   a file's name
    "grid"   a pasted table
    "value"  anything else
    """
    mender = _Mender(text, kind_of, tab_width)
    return "\n".join(mender.line(raw) for raw in text.split("\n"))
