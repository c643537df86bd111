"""What a group's name says of its people, where the study's file has `groups_are`."""

import re

from lecalc.reading.figures import read_figure
from lecalc.reading.names import Choices
from lecalc.reading.text import quoted

GROUPS_ARE = Choices(
    {"gmfcs": "gmfcs_level gmfcs_levels", "age_at_diagnosis": "age_at_onset age_at_injury"}
)
_LEVELS = ("I", "II", "III", "IV", "V")
_LEVEL = re.compile(r"\b(?:IV|V|I{1,3}|[1-5])\b")
_RANGE_OF_LEVELS = re.compile(rf"{_LEVEL.pattern} *(?:[-–—]|TO|THROUGH) *{_LEVEL.pattern}")
_COMPARED = r"(?:[+<>≤≥]=?|\b(?:ABOVE|BELOW|OVER|UNDER|UP TO|THAN|AT LEAST|NOT|EXCEPT)\b)"
_OPEN_ENDED = re.compile(
    rf"{_COMPARED} *(?:GMFCS|LEVELS?| )*{_LEVEL.pattern}"
    rf"|{_LEVEL.pattern} *(?:\+|(?:OR|AND) +(?!LEVEL|GMFCS|{_LEVEL.pattern})[A-Z]+$)"
)
_UP_TO_AN_AGE = re.compile(r"(?:<|≤|under|below|before|younger than|up to)\D*[0-9]", re.IGNORECASE)


def _place(level: str) -> int:
    return int(level) - 1 if level.isdigit() else _LEVELS.index(level)


def gmfcs_levels(group: str) -> set[str]:
    """`GMFCS III-V` gives III, IV and V. Raises ValueError if the name has no level."""
    name = group.upper()
    if _OPEN_ENDED.search(name):
        raise ValueError(f"the group {quoted(group)} must give both its ends, such as III-V.")
    places = {_place(level) for level in _LEVEL.findall(name)}
    for found in _RANGE_OF_LEVELS.findall(name):
        first, last = sorted(map(_place, _LEVEL.findall(found)))
        places.update(range(first, last))
    if not places:
        raise ValueError(f"the group {quoted(group)} names no GMFCS level, such as III-V.")
    return {_LEVELS[place] for place in places}


def youngest_age(group: str) -> float:
    """`Diagnosed at 40 to 49` gives 40. Raises ValueError if the name does not end in ages."""
    if _UP_TO_AN_AGE.search(group):
        return 0.0
    try:
        ages = read_figure(re.sub(r"^[^0-9]*", "", group))
    except ValueError:
        raise ValueError(
            f"the group {quoted(group)} does not end in its ages, such as 40 to 49."
        ) from None
    first = ages.span[0] if ages.span else ages.at_least or ages.value
    assert first
    return first.value


def check_names(groups_are: str, groups: tuple[str, ...]) -> None:
    """Raises ValueError unless every group's name can be read as `groups_are` says."""
    read = gmfcs_levels if groups_are == "gmfcs" else youngest_age
    for group in groups:
        read(group)
