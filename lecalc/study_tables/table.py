"""A study's table, and finding a person's figures in it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, NamedTuple

from lecalc.errors import Notice
from lecalc.reading.accounts import NotUsed
from lecalc.reading.names import normal_name, suggestion
from lecalc.reading.text import quoted

Measure = Literal[
    "life_expectancy",
    "percent_of_normal",
    "relative_risk",
    "excess_death_rate",
    "mortality_rate",
    "survival",
]
EXPECTANCIES = ("life_expectancy", "percent_of_normal")
# The groups of figures that have no name of their own.
EVERYONE, BY_AGE, BY_SEX = "Everyone", "By age", "By sex"
_SIGNS = str.maketrans({"<": " lt ", ">": " gt ", "≤": " le ", "≥": " ge ", "+": " plus "})


class StudyCell(NamedTuple):
    """One figure. With `to_age` it is for a band, which stops just short of that age."""

    group: str
    sex: str | None
    age: float | None
    to_age: int | None
    value: float
    limits: tuple[float, float] | None = None
    general_population: float | None = None
    line: int = 0
    in_years: bool = False

    @property
    def first_age(self) -> float:
        """0 for a figure that serves every age."""
        return self.age or 0

    @property
    def life_expectancy(self) -> float:
        return self.value

    @property
    def scale(self) -> float:
        """What a life expectancy is divided by to give a proportion of normal."""
        if self.in_years and self.general_population:
            return self.general_population
        return 1.0

    @property
    def proportion(self) -> float:
        return self.value / self.scale


@lru_cache(maxsize=1024)
def group_key(name: str) -> str:
    """Any case, spaces or hyphens: `30-39` is `30 to 39`, but `<5` is not `>5`."""
    return re.sub(r"(?<=[0-9])_to_", "_", normal_name(name.lower().translate(_SIGNS)))


def _short_names(group: str) -> list[str]:
    """`Severe` serves for `Coma score, Severe (3-8)`, if it ends no other group's name."""
    parts = group.split(", ")
    endings = [", ".join(parts[start:]) for start in range(len(parts))]
    return [*endings, *(re.sub(r"\([^()]*\)", "", ending) for ending in endings)]


@dataclass(frozen=True)
class Listing:
    """How `lecalc new --ask` lists a bundled study."""

    title: str = ""
    factor_name: str = ""  # for the report, if it serves as a risk factor
    from_age: int = 0  # it is not listed for anyone younger
    to_age: float = math.inf  # nor for anyone who has reached this
    groups: dict[str, str] = field(default_factory=dict)  # each in clinical words


@dataclass(frozen=True, eq=False)
class StudyTable:
    """`id` is a bundled table's, or the name of a user's file."""

    id: str
    citation: str
    population: str
    measure: Measure
    groups: tuple[str, ...] = ()
    cells: tuple[StudyCell, ...] = ()
    condition: str | None = None
    confidence: float = 0.95
    from_age: int | None = None
    brackets: str | None = None
    unit: str = ""
    group_by: str = ""
    notes: tuple[str, ...] = ()
    caveat: str | None = None  # for page one
    entered_by: str | None = None
    compared_with: str | None = None  # a ratio's base, if not the general population
    holds_to_age: int | None = None
    method: str | None = None
    combine: str | None = None
    groups_are: str | None = None  # a fact of the person's that a case can contradict
    other_names: dict[str, str] = field(default_factory=dict)
    listing: Listing = field(default_factory=Listing)
    bundled: bool = False
    files: tuple[Path, ...] = ()
    stored: dict[str, Any] = field(default_factory=dict)  # its keys, for a report's record
    notices: tuple[Notice, ...] = ()
    set_aside: tuple[StudyCell, ...] = ()  # totals and reference groups, which a case may name
    not_used: tuple[NotUsed, ...] = ()

    @property
    def sexes(self) -> list[str | None]:
        return list(dict.fromkeys(cell.sex for cell in self.cells))

    @property
    def in_bands(self) -> bool:
        has_a_band = any(cell.to_age is not None for cell in self.cells)
        return has_a_band and len({cell.age for cell in self.cells} - {None}) > 1

    @property
    def holds_its_ratio(self) -> bool:
        """Whether its file says that the ratio holds up to an age, and then declines."""
        says_so = self.holds_to_age is not None or self.method == "ldr"
        return self.measure == "relative_risk" and says_so

    def is_same_as(self, other: "StudyTable") -> bool:
        """Whether both hold one paper's same figures, whatever their files are called."""

        def content(study: StudyTable) -> object:
            return study.citation, study.measure, {cell._replace(line=0) for cell in study.cells}

        return content(self) == content(other)

    @cached_property
    def _names(self) -> dict[str, str]:
        """Each group, by every key that names it alone."""
        groups = list(dict.fromkeys([*self.groups, *(cell.group for cell in self.set_aside)]))
        known = {group_key(name): name for name in groups}
        shortened: dict[str, set[str]] = {}
        for name in groups:
            for short in _short_names(name):
                shortened.setdefault(group_key(short), set()).add(name)
        short_names = {key: min(names) for key, names in shortened.items() if len(names) == 1}
        others = {
            group_key(other): known[group_key(name)] for other, name in self.other_names.items()
        }
        return short_names | known | others

    def _as_headed(self, typed: str) -> tuple[str | None, str | None]:
        """The group and the sex of a whole heading, such as `Severe, Male` or `HR`."""
        if found := self._names.get(group_key(typed)):
            return found, None
        from lecalc.study_tables.headings import is_the_measure, read_heading, with_sex_in_full

        heading = read_heading(with_sex_in_full(typed))
        if heading.role not in (None, "value") or not (heading.role or heading.sex):
            return None, None
        if not is_the_measure(heading, self.measure):
            return None, None
        if heading.sex and heading.sex not in self.sexes:
            return None, None
        names = [heading.group] if heading.group else [EVERYONE, BY_SEX]
        return next(filter(None, map(self._names.get, map(group_key, names))), None), heading.sex

    def sex_named_in(self, group: str) -> str | None:
        return self._as_headed(group)[1]

    @property
    def totals(self) -> list[str]:
        """The groups that were set aside, such as `Overall`, less a ratio's reference group."""
        return list(dict.fromkeys(cell.group for cell in self.set_aside if cell.value != 1))

    def group(self, typed: str | None) -> str:
        """Raises ValueError, with the table's groups."""
        totals = self.totals
        if typed is None and len(self.groups) == 1 and not totals:
            return self.groups[0]
        found, sex = self._as_headed((typed or "")[:200])
        if found:
            return f"{found}, {sex}" if sex else found
        advice = f"Write one of: {'; '.join([*self.groups, *totals][:60])}."
        if typed is None:
            raise ValueError(f"`group` is missing. {advice}")
        hint = suggestion(typed, self.groups)
        raise ValueError(f"{self.id} has no group {quoted(typed)}.{hint} {advice}")

    def column(self, sex: str | None, group: str) -> list[StudyCell]:
        """A group's filled cells, by age. One that was named with a sex has none of the other."""
        name, named_sex = self._as_headed(group)
        if named_sex not in (None, sex):
            return []
        cells = (*self.cells, *self.set_aside)
        own = (cell for cell in cells if cell.group == name and cell.sex in (None, sex))
        return sorted(own, key=lambda cell: cell.first_age)

    def rows(self, sex: str | None) -> list[StudyCell]:
        """One cell for each age."""
        by_age = {cell.age: cell for cell in self.cells if cell.sex in (None, sex)}
        return sorted(by_age.values(), key=lambda cell: cell.first_age)

    def spans(self, sex: str | None) -> list[StudyCell]:
        """One cell for each age or band, where groups' bands may start together and end apart."""
        own = {(cell.age, cell.to_age): cell for cell in self.cells if cell.sex in (None, sex)}
        return sorted(own.values(), key=lambda cell: cell.first_age)

    def neighbours(self, own: Sequence[str], sex: str) -> list[str]:
        """The groups on each side of these, and these themselves if there are several."""
        own = [self._as_headed(name)[0] or name for name in own]
        filled = [group for group in self.groups if self.column(sex, group)]
        wanted = set()
        for left, right in pairwise(filled):
            if left in own or right in own:
                wanted |= {left, right}
        if len(own) == 1:
            wanted -= set(own)
        else:
            wanted |= set(own)
        return [group for group in filled if group in wanted]


def cells_around(column: list[StudyCell], age: float) -> list[tuple[StudyCell, float]]:
    """The one or two cells that serve an age, with their weights. Past an end, the nearest."""
    earlier = [cell for cell in column if cell.first_age <= age]
    later = column[len(earlier) :]
    if not earlier:
        return [(later[0], 1.0)]
    if not later or earlier[-1].age == age:
        return [(earlier[-1], 1.0)]
    start, end = earlier[-1].first_age, later[0].first_age
    part = (age - start) / (end - start)
    return [(earlier[-1], 1 - part), (later[0], part)]
