"""The bundled font: its files, and the characters that it can draw."""

import unicodedata
from functools import cache
from pathlib import Path

from lecalc.resources import FONTS

FONT_SCHEME = "lecalc-font:"
FACES = {
    "SourceSerif4-Regular.ttf": "",
    "SourceSerif4-It.ttf": "font-style: italic;",
    "SourceSerif4-Semibold.ttf": "font-weight: 600;",
}
# The font has all of these, so most pages are spared the time that it takes to open it.
USUAL_CHARACTERS = frozenset("\u00a0£§©°±²·½×÷áäçèéíñóöúü–—‘’“”…€−√≤≥")


def font_files() -> dict[str, Path]:
    """By the address that a page for printing gives each."""
    return {FONT_SCHEME + name: FONTS / name for name in FACES}


@cache
def drawable() -> set[str]:
    from fontTools.ttLib import TTFont

    with TTFont(FONTS / "SourceSerif4-Regular.ttf", lazy=True) as font:
        return {chr(code) for code in font.getBestCmap()}


def lacking_characters(text: str) -> list[str]:
    """Invisible formatting characters (category Cf) need no glyph."""
    unusual = {
        character
        for character in set(text) - USUAL_CHARACTERS
        if character > "~" and unicodedata.category(character) != "Cf"
    }
    if not unusual:
        return []
    return sorted(unusual - drawable())
