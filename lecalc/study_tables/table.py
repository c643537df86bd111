"""A study's table, and finding a person's figures in it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, NamedTuple

from lecalc.errors import Notice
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
    bundled: bool = False
    files: tuple[Path, ...] = ()
    stored: dict[str, Any] = field(default_factory=dict)  # its keys, for a report's record
    notices: tuple[Notice, ...] = ()

    @property
    def sexes(self) -> list[str | None]:
        return list(dict.fromkeys(cell.sex for cell in self.cells))

    @property
    def in_bands(self) -> bool:
        return len({cell.age for cell in self.cells}) > 1 and self.cells[0].to_age is not None

    @property
    def holds_its_ratio(self) -> bool:
        """Whether its file says that the ratio holds up to an age, and then declines."""
        says_so = self.holds_to_age is not None or self.method == "ldr"
        return self.measure == "relative_risk" and says_so

    def is_same_as(self, other: "StudyTable") -> bool:
        """Whether both hold one paper's same figures, whatever their files are called."""

        def content(study: StudyTable) -> object:
            return study.citation, study.measure, [cell._replace(line=0) for cell in study.cells]

        return content(self) == content(other)

    def group(self, typed: str | None) -> str:
        """Raises ValueError, with the table's groups."""
        if typed is None and len(self.groups) == 1:
            return self.groups[0]
        known = {group_key(name): name for name in self.groups}
        known |= {
            group_key(other): known[group_key(name)] for other, name in self.other_names.items()
        }
        if found := known.get(group_key((typed or "")[:200])):
            return found
        advice = f"Write one of: {'; '.join(self.groups[:60])}."
        if typed is None:
            raise ValueError(f"`group` is missing. {advice}")
        hint = suggestion(typed, self.groups)
        raise ValueError(f"{self.id} has no group {quoted(typed)}.{hint} {advice}")

    def column(self, sex: str | None, group: str) -> list[StudyCell]:
        """A group's filled cells, by age."""
        own = (cell for cell in self.cells if cell.group == group and cell.sex in (None, sex))
        return sorted(own, key=lambda cell: cell.first_age)

    def rows(self, sex: str | None) -> list[StudyCell]:
        """One cell for each age."""
        by_age = {cell.age: cell for cell in self.cells if cell.sex in (None, sex)}
        return sorted(by_age.values(), key=lambda cell: cell.first_age)

    def neighbours(self, own: Sequence[str], sex: str) -> list[str]:
        """The groups on each side of these, and these themselves if there are several."""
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
