"""What the words in a life table's titles, headings and age column mean."""

import re
from functools import lru_cache
from typing import NamedTuple

from lecalc.mortality.life_table import LAST_AGE
from lecalc.reading.cells import Cell, cell_text
from lecalc.reading.names import SEXES, Choices, normal_name
from lecalc.reading.sheets import Row
from lecalc.reading.text import narrowed

# What a table can be made from: any one of the rates, or both of the counts.
RATES = ("qx", "mx", "lx", "px")
COUNTS = ("deaths", "person_years")

_ALL_SEXES = Choices({"both": "t total all persons both_sexes all_persons btsx"})

_AGE_HEADING = re.compile(
    r"x|from|row_column|(exact_|attained_|from_|start_|(single|five|ten)_year_)?ages?"
    r"(_?(x|years|yrs|in_years|interval|groups?|band|class|range|from|start|last_birthday))*"
)
_AGE = re.compile(
    r"([0-9]{1,3})(?:[.,]0+)? ?(?:(?:[-–—−]|to) ?([0-9]{1,3}))? ?(?:years?|yrs?)? ?"
    r"(?:(\+|(?:and|or|&) (?:over|older|above|more|up)|plus)(?: ?(?:years|yrs))?)?"
)
_QX_LOOSELY = "probabilities_of_d|death_prob(?!abilit)|prob_?(of_)?(death|dying)"
_PHRASES = {
    "ex": "expectations?_of_life|life_expectanc",
    "person_years": "^(mid_?year_)?(person_years|exposure|population)$",
    "deaths": "^(number_of_)?deaths$",
    "to_age": "^(to_age|age_to|to)$",
    "qx": f"probability_of_d|death_probabilit|^probability$|{_QX_LOOSELY}",
    "lx": "number_surviving|survivors|number_of_lives",
    "mx": "(death|mortality)_rates?($|_)|^rate($|_per)",
}
_SYMBOL = re.compile(r"(?:^|_)(?:[n15]|1000+)?_?([qmle])_?[xy](?:_n)?(?:$|_)")
_SURVIVAL = re.compile(r"(?<!1_)(?:^|_)n?p_?x(?:$|_)")
# A life table's other columns, and the errors and limits of its figures.
_OTHER = re.compile(
    r"(^|_)(n?[dta]_?x|lower|upper|[lu]cl|ci|se|m_e|error|variance|code|id|crude_rate)($|_)"
    r"|number_(of_people_)?dying|years_lived"
)
_SEX_WORDS = re.compile(r"^(total|all|(fe)?males?|(wo)?men|[mf])_|_(total|all|(fe)?males?|[mf])$")
_COMBINED = re.compile(r"(^|_)(total|persons|unisex)(_last_modified.*|[0-9_]*)$")
_PER_PERSONS = re.compile("per_([0-9_]+|thousand_)persons")
_YEAR = r"(?:1[789]|2[012])[0-9]{2}"
# A year, and perhaps the end of a span: a year, or two digits that do not go on as a date does.
_PERIOD = re.compile(
    rf"(?<![0-9])({_YEAR})(?: ?(?:[-–/_]|to) ?({_YEAR}|[0-9]{{2}}(?![-/][0-9]{{2}}(?![0-9]))))?"
    r"(?![0-9])"
)
_LONGEST_SHORTENED_SPAN = 50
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
    return _age_label(cell_text(cell)[:40])


@lru_cache(maxsize=1024)  # the same ages come again for each sex, period and sheet
def _age_label(written: str) -> AgeLabel | None:
    text = " ".join(narrowed(written).lower().split())
    if re.fullmatch(r"(<|under|less than) ?(1|one)( year)?|infancy", text):
        return AgeLabel(0)
    found = _AGE.fullmatch(text)
    if not found or int(found[1]) > LAST_AGE + 25:
        return None
    start, end, and_over = found.groups()
    return AgeLabel(int(start), int(end) if end else None, open_ended=bool(and_over))


def year_label(cell: Cell) -> int | None:
    found = re.fullmatch(rf"(?:year )?({_YEAR})(?:[.,]0+)?", cell_text(cell).lower())
    return int(found[1]) if found else None


def period_in(text: str) -> str | None:
    """`2021`, or `2021-2023` however the span is written. A date or a month gives its year."""
    found = _PERIOD.search(text)
    if not found:
        return None
    first, last = found.groups()
    if not last:
        return first
    if len(last) == 4:
        return f"{first}-{last}" if last >= first else first
    years_later = (int(last) - int(first)) % 100  # 1999-01 ends in 2001
    if years_later > _LONGEST_SHORTENED_SPAN:
        return first  # 2024-03 is a month
    return f"{first}-{int(first) + years_later}"


def is_period(text: str) -> bool:
    return bool(year_label(text) or re.fullmatch(rf"{_YEAR} ?(?:[-–/]|to) ?[0-9]{{2,4}}", text))


def symbol_in(heading: str) -> str | None:
    name = normal_name(heading[:200])
    if symbol := _SYMBOL.search(name):
        return f"{symbol[1]}x"
    if name == "q":
        return "qx"
    one_less_px = re.search("1 ?[-−–] ?n?p", heading)
    if _SURVIVAL.search(name) and not one_less_px:
        return "px"
    return None


def is_loosely_qx(heading: str) -> bool:
    """Such as `prob_death`, which gives way to a column of mx or lx."""
    name = normal_name(heading[:200])
    return bool(re.search(_QX_LOOSELY, name)) and not symbol_in(heading)


def is_other(headings: list[str]) -> bool:
    return any(_OTHER.search(normal_name(heading[:200])) for heading in headings)


def measure_in(headings: list[str]) -> str | None:
    """What a column holds. A symbol such as `qx` outranks a description."""
    for heading in headings:
        if symbol := symbol_in(heading):
            return symbol
    names = [normal_name(heading[:200]) for heading in headings]
    if "m" in names:
        return "mx"
    without_sexes = [_SEX_WORDS.sub("", name) for name in names]
    for measure, phrase in _PHRASES.items():
        searched = without_sexes if measure in COUNTS else names
        if any(re.search(phrase, name) for name in searched):
            return measure
    return None


def sex_in(text: str) -> str | None:
    """`male` or `female` if the text names one alone, and `both` for a combined table."""
    name = normal_name(text[:2000])
    words = set(name.split("_"))
    male, female = words & {"male", "males", "men"}, words & {"female", "females", "women"}
    if male and not female:
        return "male"
    if female and not male:
        return "female"
    return "both" if re.search("both_sexes|total_population|^(total|both|persons)$", name) else None


def title_sex(lines: list[str]) -> str | None:
    """Where notes mention both sexes, the first line settles it, or a line that is a sex alone."""
    if sex := sex_in(" ".join(lines)):
        return sex
    if lines and sex_in(lines[0]):
        return sex_in(lines[0])
    alone = {sex_in(line) for line in lines if is_sex_label(line)}
    if len(alone) == 1:
        return alone.pop()
    names = (_PER_PERSONS.sub("", normal_name(line[:300])) for line in lines)
    return "both" if any(map(_COMBINED.search, names)) else None


def names_both_sexes(text: str) -> bool:
    return {"male", "female"} <= set(map(sex_in, normal_name(text[:2000]).split("_")))


def queried_sex(rows: list[Row]) -> str | None:
    """CDC WONDER lists its query below the table, and names a sex there only if one was chosen."""
    notes = [cell_text(row.cells[0]) for row in rows[-200:] if len(row.cells) == 1]
    if "Query Parameters:" not in notes:
        return None
    chosen = [note for note in notes if note.startswith(("Gender:", "Sex:"))]
    return sex_in(" ".join(chosen)) or "both"


def sheet_sex(name: str, names: list[str]) -> str | None:
    """`M` and `F` are sexes, unless they are two of a run of lettered sheets."""
    words = _SYMBOL.sub("_", normal_name(name)).split("_")
    letters = {word for other in names for word in normal_name(other).split("_") if len(word) == 1}
    only_sexes_lettered = {"m", "f"} <= letters and letters.isdisjoint("abcdeghijk")
    one_word_alone = len(words) == 1 and len(names) == 1
    initials = [word for word in words if word in ("m", "f")]
    if len(initials) == 1 and (one_word_alone or only_sexes_lettered):
        return SEXES.get(initials[0])
    return sex_in(name)


def sex_label(text: str) -> str | None:
    """The sex, if the text is a sex and no more."""
    return SEXES.get(text) or _ALL_SEXES.get(text)


def is_sex_label(text: str) -> bool:
    return sex_label(text) is not None


def column_sex(heading: str) -> str | None:
    """As `sex_in`, with the short forms that only a column's heading uses: `qx_f`, `Total lx`."""
    words = _SYMBOL.sub("_", normal_name(heading[:200])).split("_")
    named = set(map(SEXES.get, words)) - {None}
    if len(named) == 1 and words != ["m"]:  # m alone is the death rate
        return named.pop()
    says_everyone = set(words) & {"total", "all", "both", "persons"}
    is_years_lived = set(words) & {"years", "lived"}  # as in `Total number of years lived`
    if says_everyone and not is_years_lived:
        return "both"
    return _ALL_SEXES.get(heading)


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
