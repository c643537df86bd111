"""The size that a page's styles give an image, in points.

Rules count if they select by tag, class or id, alone or inside one another.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

PIXEL = 0.75
_EM = 10.5  # as in style.css
_POINTS = {"px": PIXEL, "pt": 1, "pc": 12, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
_POINTS |= {"em": _EM, "rem": _EM}
_COMPOUND = r"(?=[\w*.#])(?:[\w-]+|\*)?(?:[.#][\w-]+)*"
_SELECTOR = re.compile(rf"{_COMPOUND}(?: (?:> )?{_COMPOUND})*")
_FOR_PRINT = re.compile(r"@media (?:[^,]*, ?)*(?:only )?(?:print|all) ?(?:,|$)", re.IGNORECASE)
_COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|"[^"\n]*"|'[^'\n]*'|url\([^)]*\)""", re.DOTALL)

Lineage = Sequence[Any]  # elements, from <html> down
Rules = list[tuple[str, str]]  # a selector, and its declarations


def _rules(css: str) -> Iterator[tuple[str, str]]:
    around: list[str] = []
    for text, brace in re.findall(r"([^{}]*)([{}]|\Z)", _COMMENT_OR_STRING.sub("", css)):
        if brace == "{":
            around.append(" ".join(text.rpartition(";")[2].replace(">", " > ").split()))
        elif brace and around:
            selectors = (selector.strip() for selector in around.pop().split(","))
            if all(map(_FOR_PRINT.match, around)):
                yield from ((one, text) for one in selectors if _SELECTOR.fullmatch(one))


def _matches(parts: list[str], lineage: Lineage) -> bool:
    if not lineage:
        return False
    element, (*outer, own) = lineage[-1], parts
    names = {"*", element.tag.rpartition("}")[2], f"#{element.get('id')}"}
    names |= {f".{name}" for name in element.get("class", "").split()}
    if not names.issuperset(re.findall(r"[.#]?[\w*-]+", own)):
        return False
    if outer[-1:] == [">"]:
        return _matches(outer[:-1], lineage[:-1])
    return not outer or any(_matches(outer, lineage[:end]) for end in range(len(lineage)))


def _specificity(rule: tuple[str, str]) -> tuple[int, int, int]:
    selector = rule[0]
    return selector.count("#"), selector.count("."), len(re.findall(r"(?:^| )\w", selector))


def _style(lineage: Lineage, rules: Rules) -> dict[str, str]:
    element = lineage[-1]
    style = {key: element.get(key, "").strip() for key in ("width", "height")}
    style = {key: value + "px" * value[-1:].isdigit() for key, value in style.items()}
    important: dict[str, str] = {}
    matching = [text for selector, text in rules if _matches(selector.split(), lineage)]
    for declaration in ";".join([*matching, element.get("style", "")]).lower().split(";"):
        key, _, value = declaration.partition(":")
        value, marked, _ = value.partition("!")
        (important if marked else style)[key.strip()] = value.strip()
    return style | important


def _length(value: str | None, whole: float = math.inf) -> float:
    """Infinite, and so no limit, if it is absent, `auto` or not understood."""
    found = re.fullmatch(r"([0-9]*\.?[0-9]+)([a-z]+|%)", value or "")
    if not found or not float(found[1]):
        return math.inf
    return float(found[1]) * (whole / 100 if found[2] == "%" else _POINTS.get(found[2], math.inf))


def styles_of(lineage: Lineage) -> list[dict[str, str]]:
    """The declarations that hold for each of these elements."""
    sheets = (sheet.text or "" for sheet in lineage[0].iter("style"))
    rules = sorted((rule for sheet in sheets for rule in _rules(sheet)), key=_specificity)
    return [_style(lineage[: end + 1], rules) for end in range(len(lineage))]


def styled_size(
    styles: list[dict[str, str]], pixels: tuple[int, int], room: tuple[float, float]
) -> tuple[float, float]:
    """The largest size of the image's own shape that fits what is asked for, and the `room`."""
    (*outer, own), (across, down), box_height = styles, room, math.inf
    for style in outer:
        across = min(across, *(_length(style.get(key), across) for key in ("width", "max-width")))
        box_height = _length(style.get("height"), box_height)

    def scale(prefix: str) -> float:
        width = _length(own.get(f"{prefix}width"), across)
        return min(width / pixels[0], _length(own.get(f"{prefix}height"), box_height) / pixels[1])

    asked = scale("") if math.isfinite(scale("")) else PIXEL
    fitted = min(asked, scale("max-"), room[0] / pixels[0], down / pixels[1])
    return pixels[0] * fitted, pixels[1] * fitted
