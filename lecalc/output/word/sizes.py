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
_Rules = list[tuple[str, str]]  # a selector, and its declarations


def _rules(css: str) -> Iterator[tuple[str, str]]:
    around: list[str] = []
    for text, brace in re.findall(r"([^{}]*)([{}]|\Z)", _COMMENT_OR_STRING.sub("", css)):
        if brace == "{":
            around.append(" ".join(text.rpartition(";")[2].replace(">", " > ").split()))
        elif brace and around:
            selectors = (selector.strip() for selector in around.pop().split(","))
            if all(map(_FOR_PRINT.match, around)):
                understood = filter(_SELECTOR.fullmatch, selectors)
                yield from ((selector, text) for selector in understood)


def _matches(parts: list[str], lineage: Lineage) -> bool:
    if not lineage:
        return False
    element = lineage[-1]
    *outer, own = parts
    names = {"*", element.tag.rpartition("}")[2], f"#{element.get('id')}"}
    names |= {f".{name}" for name in element.get("class", "").split()}
    if not names.issuperset(re.findall(r"[.#]?[\w*-]+", own)):
        return False
    if not outer:
        return True
    if outer[-1] == ">":
        return _matches(outer[:-1], lineage[:-1])
    return any(_matches(outer, lineage[:end]) for end in range(len(lineage)))


def _specificity(rule: tuple[str, str]) -> tuple[int, int, int]:
    selector, _ = rule
    return selector.count("#"), selector.count("."), len(re.findall(r"(?:^| )\w", selector))


def _style(lineage: Lineage, rules: _Rules) -> dict[str, str]:
    element = lineage[-1]
    style = {}
    for key in ("width", "height"):
        value = element.get(key, "").strip()
        style[key] = f"{value}px" if value[-1:].isdigit() else value
    important: dict[str, str] = {}
    matching = [text for selector, text in rules if _matches(selector.split(), lineage)]
    for declaration in ";".join([*matching, element.get("style", "")]).lower().split(";"):
        key, _, value = declaration.partition(":")
        value, marked, _ = value.partition("!")
        if marked:
            important[key.strip()] = value.strip()
        else:
            style[key.strip()] = value.strip()
    return style | important


def _length(value: str | None, whole: float = math.inf) -> float:
    """Infinite, and so no limit, if it is absent, `auto` or not understood."""
    found = re.fullmatch(r"([0-9]*\.?[0-9]+)([a-z]+|%)", value or "")
    if not found:
        return math.inf
    number, unit = float(found[1]), found[2]
    if number == 0:
        return math.inf
    if unit == "%":
        return number * (whole / 100)
    return number * _POINTS.get(unit, math.inf)


def styles_of(lineage: Lineage) -> list[dict[str, str]]:
    """The declarations that hold for each of these elements."""
    sheets = (sheet.text or "" for sheet in lineage[0].iter("style"))
    rules = sorted((rule for sheet in sheets for rule in _rules(sheet)), key=_specificity)
    return [_style(lineage[: end + 1], rules) for end in range(len(lineage))]


def styled_size(
    styles: list[dict[str, str]], pixels: tuple[int, int], room: tuple[float, float]
) -> tuple[float, float]:
    """The largest size of the image's own shape that fits what is asked for, and the `room`."""
    *outer, own = styles
    pixels_across, pixels_down = pixels
    room_across, room_down = room
    box_width, box_height = room_across, math.inf
    for style in outer:
        widths = [_length(style.get(key), box_width) for key in ("width", "max-width")]
        box_width = min(box_width, *widths)
        box_height = _length(style.get("height"), box_height)

    def points_a_pixel(width_key: str, height_key: str) -> float:
        width = _length(own.get(width_key), box_width)
        height = _length(own.get(height_key), box_height)
        return min(width / pixels_across, height / pixels_down)

    asked = points_a_pixel("width", "height")
    if math.isinf(asked):
        asked = PIXEL
    allowed = points_a_pixel("max-width", "max-height")
    scale = min(asked, allowed, room_across / pixels_across, room_down / pixels_down)
    return pixels_across * scale, pixels_down * scale
