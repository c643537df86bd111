"""The running head and the DRAFT mark, written into the style sheets as literal strings.

A style sheet asks for them with `string(head)` and `string(mark)`, as in 1.0. Only WeasyPrint
follows that, so the words are put in its place for every engine and for a browser's print.
"""

import html
import re

from lecalc.output.page.markup import STYLE, declared

_ASKED = re.compile(r"\bstring\(\s*(head|mark)\s*(?:,\s*[\w-]+\s*)?\)")


def _css_string(text: str) -> str:
    """Only letters, digits and spaces are left bare, so nothing can end the string or the sheet."""
    return '"' + re.sub("[^A-Za-z0-9 ]", lambda found: f"\\{ord(found[0]):x} ", text) + '"'


def _words(page: str, name: str) -> str | None:
    """None if there is no such element, or if a house style takes the words from elsewhere."""
    element = f"running-{name}"
    if any(
        selector != f"#{element}" and re.search(rf"\b{name}\b", value)
        for selector, value in declared(page, "string-set")
    ):
        return None
    found = re.search(rf'(?s)<(\w+)\b[^<>]*\bid="{element}"[^<>]*>(.*?)</\1>', page)
    if not found:
        return None
    text = html.unescape(re.sub("<[^<>]*>", "", found[2]))
    return " ".join(text.split())


def with_running_text(page: str) -> str:
    words = {name: _words(page, name) for name in ("head", "mark")}

    def literal(asked: re.Match[str]) -> str:
        text = words[asked[1]]
        return asked[0] if text is None else _css_string(text)

    return STYLE.sub(lambda sheet: _ASKED.sub(literal, sheet[0]), page)
