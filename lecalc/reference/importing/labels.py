"""What the words in a life table's titles, headings and age column mean."""

import re
from typing import NamedTuple

from lecalc.mortality.life_table import LAST_AGE
from lecalc.reading.cells import Cell, cell_text
from lecalc.reading.names import SEXES, normal_name

_AGE_HEADING = re.compile(
    r"x|from|(exact_|attained_|from_|start_)?ages?"
    r"(_(x|years|yrs|in_years|interval|group|band|range|from|start|last_birthday))*"
)
_AGE = re.compile(
    r"([0-9]{1,3})(?:[.,]0+)? ?(?:(?:[-–—−]|to) ?([0-9]{1,3}))? ?(?:years?|yrs?)? ?"
    r"(\+|(?:and|or|&) (?:over|older|above|more|up)|plus)?"
)
_PHRASES = {
    "ex": "expectation_of_life|life_expectancy",
    "person_years": "^(person_years|exposure)$",
    "deaths": "^deaths$",
    "to_age": "^(to_age|age_to|to)$",
    "qx": "probability_of_d|death_probabilit|^probability$",
    "lx": "number_surviving|survivors|number_of_lives",
    "mx": "(death|mortality)_rates?($|_)|^rate($|_per)",
}
_SYMBOL = re.compile(r"(?:^|_)(?:[n15]|1000+)?_?([qmle])_?[xy](?:_n)?(?:$|_)")
_COUNTRIES = {
    "US": r"united_states|(^|_)usa(_|$)",
    "UK": r"united_kingdom|great_britain|england|scotland|(?<!south_)wales|northern_ireland",
}


class AgeLabel(NamedTuple):
    start: int
    end: int | None = None  # as written, so it may be inside the band or just past it
    open_ended: bool = False


def is_age_heading(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_AGE_HEADING.fullmatch(normal_name(cell[:60])))


def age_label(cell: Cell) -> AgeLabel | None:
    text = " ".join(cell_text(cell)[:40].lower().split())
    if re.fullmatch(r"(<|under) ?1( year)?|infancy", text):
        return AgeLabel(0)
    found = _AGE.fullmatch(text)
    if not found or int(found[1]) > LAST_AGE + 25:
        return None
    return AgeLabel(int(found[1]), int(found[2]) if found[2] else None, bool(found[3]))


def year_label(cell: Cell) -> int | None:
    found = re.fullmatch(
        r"(?:year )?((?:1[789]|2[012])[0-9]{2})(?:[.,]0+)?", cell_text(cell).lower()
    )
    return int(found[1]) if found else None


def period_in(text: str) -> str | None:
    """`2021`, or `2021-2023` however the span is written."""
    year = r"(?:1[789]|2[012])[0-9]{2}"
    found = re.search(
        rf"(?<![0-9])({year})(?: ?(?:[-–/_]|to) ?({year}|[0-9]{{2}}))?(?![0-9])", text
    )
    if not found or not found[2]:
        return found[1] if found else None
    end = int(found[1][: 4 - len(found[2])] + found[2])
    return f"{found[1]}-{end + 100 if end < int(found[1]) else end}"


def measure_in(headings: list[str]) -> str | None:
    """What a column holds. A symbol such as `qx` outranks a description."""
    names = [normal_name(heading[:200]) for heading in headings]
    for name in names:
        if symbol := _SYMBOL.search(name) or re.fullmatch("([qm])", name):
            return f"{symbol[1]}x"
    for measure, phrase in _PHRASES.items():
        if any(re.search(phrase, name) for name in names):
            return measure
    return None


def sex_in(text: str) -> str | None:
    """`male` or `female` if the text names one alone, and `both` for a combined table."""
    name = normal_name(text[:2000])
    words = set(name.split("_"))
    male, female = words & {"male", "males", "men"}, words & {"female", "females", "women"}
    if bool(male) != bool(female):
        return "male" if male else "female"
    return "both" if re.search("both_sexes|total_population|^(total|both|persons)$", name) else None


def column_sex(heading: str) -> str | None:
    """As `sex_in`, with the short forms that only a column's heading uses: `qx_f`, `Total lx`."""
    words = _SYMBOL.sub("_", normal_name(heading[:200])).split("_")
    named = set(map(SEXES.get, words)) - {None}
    if len(named) == 1 and words != ["m"]:  # m alone is the death rate
        return named.pop()
    whole = set(words) & {"total", "all", "both", "persons"} and not set(words) & {"years", "lived"}
    return "both" if whole else None


def is_annual(heading: str) -> bool:
    return bool(re.search(r"annual|yearly|(one|1|per|a|each)[- ]year\b", heading.lower()))


def scale_in(text: str) -> float | None:
    """The unit that a heading or title states, as the number that stands for 1."""
    lowered = text.lower()
    if found := re.search(r"(?:per|/|[x×]|^) ?(10{0,2})(?:[,. ]?000|k)(?![0-9])", lowered):
        return int(found[1]) * 1000.0
    if re.search("per thousand|‰", lowered):
        return 1000.0
    return 100.0 if re.search(r"(?<![0-9])%|per ?cent\b|per 100\b", lowered) else None


def country_in(text: str) -> str:
    name = normal_name(text[:2000])
    found = [country for country, words in _COUNTRIES.items() if re.search(words, name)]
    return found[0] if len(found) == 1 else ""
