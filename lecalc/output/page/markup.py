"""A rendered page as text and tags, for the small changes that printing needs."""

import re
from collections.abc import Iterator

_MARKUP = re.compile(
    r"(<style\b.*?</style>|<script\b.*?</script>|<title\b.*?</title>|<svg\b.*?</svg>"
    r"""|<!--.*?-->|<[a-z/!](?:"[^"]*"|'[^']*'|[^"'>])*+>)""",
    re.DOTALL | re.IGNORECASE,
)
_TAG = re.compile(r"<(/?[\w-]+)")
STYLE = re.compile(r"(?is)<style\b[^>]*>(.*?)</style>")


def split(page: str) -> list[str]:
    """Text at the even places and markup at the odd. A style sheet or a chart is one part."""
    return _MARKUP.split(page)


def tag_name(part: str) -> str:
    """Such as `td` or `/td`. A comment has none."""
    found = _TAG.match(part)
    return found[1].lower() if found else ""


def declared(page: str, name: str) -> Iterator[tuple[str, str]]:
    """The selector and value wherever the page's style sheets set a property."""
    for sheet in STYLE.findall(page):
        for rule in re.sub(r"(?s)/\*.*?\*/", "", sheet).split("}"):
            selector, _, body = rule.rpartition("{")
            for value in re.findall(rf"{name}\s*:([^;]*)", body):
                yield selector.strip(), value.strip()
