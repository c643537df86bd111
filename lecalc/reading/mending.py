"""Line-by-line repairs that turn what Notepad and Word produce into the YAML that was meant.

No repair adds or removes a line, so line numbers stay the user's own.
"""

import json
import re
from collections.abc import Callable

_INDENT = re.compile(r"[ \t]*")
_BULLET = re.compile(r"^( *)[–—•](?= )")
_ENTRY = re.compile(r"( *(?:- +)*)([A-Za-z][\w '’-]{0,60})[:：]( *)(.*)")
_ITEM = re.compile(r"( *- +)(.*)")
_BLOCK_TEXT = re.compile(r"[|>][+-]?[0-9]?[+-]? *(#.*)?")
_QUOTED = re.compile(r"""("(?:[^"\\]|\\.)*"|'(?:[^']|'')*')( +#.*)?""")
_CURLY = re.compile(r"(?:“([^“”]*)”|‘([^‘]*)’)( +#.*)?")
_TRAILING_COMMENT = re.compile(r" +# .*")


def _as_text(value: str, whole: str, list_allowed: bool) -> str:
    """Quote free text that YAML would take for its own punctuation."""
    if not value or value[0] == "#" or _QUOTED.fullmatch(value):
        return value
    if value[0] in "\"'" and value.count(value[0]) == 1:
        return value  # a quotation that runs on to the next line
    if value[0] in "&*":
        partner = {"&": "*", "*": "&"}[value[0]] + value[1:].split(" ")[0]
        if len(partner) > 1 and whole.count(partner) and re.match(r".\w", value):
            return value  # a real anchor or alias
    text = _TRAILING_COMMENT.sub("", value)
    if list_allowed and text[0] == "[" and ("," in text or '"' in text or "]" not in text):
        return value
    body = text.split(" #")[0]
    if text[0] in "[]{}&*!%@`|>\"'," or ": " in body + " " or text[:2].strip() in ("-", "?"):
        return json.dumps(text, ensure_ascii=False)
    return value


def mend(text: str, kind_of: Callable[[str], str | None], tab_width: int) -> str:
    """`kind_of(key)` is "text" for free text, "prose" where a list is allowed too, "path" for a
    file's name, "grid" for a pasted table, "value" for any other known key, and None for an
    unknown one."""
    lines = []
    text_depth: int | None = None  # the indent of the key whose block of text this is
    prose_depth: int | None = None  # likewise for a list of paragraphs
    grid_depth: int | None = None  # likewise for a pasted table
    for raw in text.split("\n"):
        if grid_depth is not None:
            # Its rows need no indent, and its tabs part the cells.
            if not ((entry := _ENTRY.fullmatch(raw.strip())) and kind_of(entry[2])):
                row = raw.strip(" ").replace("\t", " | ").strip()
                lines.append(" " * (grid_depth + 2) + row if row[:1] != "#" else "")
                continue
            grid_depth = None
        margin = len(_INDENT.match(raw)[0])  # type: ignore[index]
        line = raw[:margin].expandtabs(tab_width) + raw[margin:].replace("\t", " ").rstrip()
        depth = len(line) - len(line.lstrip())
        if not line.strip() or (text_depth is not None and depth > text_depth):
            lines.append(line)
            continue
        text_depth = None
        line = _BULLET.sub(r"\1-", line)
        item = _ITEM.fullmatch(line)
        if item and prose_depth is not None and depth >= prose_depth:
            if _BLOCK_TEXT.fullmatch(item[2]):
                text_depth = depth
            else:
                line = item[1] + _as_text(item[2], text, list_allowed=False)
        elif (entry := _ENTRY.fullmatch(line)) and (kind := kind_of(entry[2])):
            lead, key, _, value = entry.groups()
            prose_depth = len(lead) if kind == "prose" and value[:1] in ("", "#") else None
            if kind == "grid" and (_BLOCK_TEXT.fullmatch(value) or value[:1] in ("", "#")):
                grid_depth, value = len(lead), "|"
            elif _BLOCK_TEXT.fullmatch(value):
                text_depth = len(lead)
            elif curly := _CURLY.fullmatch(value):
                value = json.dumps(curly[1] or curly[2] or "", ensure_ascii=False)
            elif kind in ("text", "prose"):
                value = _as_text(value, text, list_allowed=kind == "prose")
            elif kind in ("path", "grid") and re.fullmatch(r'"[^"\']*\\[^"\']*"', value):
                value = f"'{value[1:-1]}'"  # Windows' "Copy as path": no backslash is an escape
            line = f"{lead}{key}: {value}"
        lines.append(line)
    return "\n".join(lines)
