"""An earlier run's rows that share an id, and which of them is a given person's."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from lecalc.batch.scoring import ResultRow
from lecalc.reading.dates import parse_date
from lecalc.reading.numbers import parse_number

_SAME_AGE = 0.01  # years

# People are filed by age and by birth, in slots of that width, so that a search is short.
_Slot = tuple[str, int]


class Person(NamedTuple):
    sex: str
    age: float
    born: float  # in years, from any fixed day

    def matches(self, other: "Person") -> bool:
        """The same sex, and the same stated age or the same date of birth."""
        apart = min(abs(self.age - other.age), abs(self.born - other.born))
        return self.sex == other.sex and apart < _SAME_AGE

    def slots(self) -> list[_Slot]:
        return [
            ("age", math.floor(self.age / _SAME_AGE)),
            ("born", math.floor(self.born / _SAME_AGE)),
        ]

    def nearby_slots(self) -> Iterator[_Slot]:
        """Whoever matches is in the same slot or the next, by age or by birth."""
        for measure, number in self.slots():
            for neighbour in (number - 1, number, number + 1):
                yield measure, neighbour


def _person_in(row: ResultRow) -> Person | None:
    try:
        age = parse_number(row.get("age"))
        day = parse_date(row.get("valuation_date"))
    except ValueError:
        return None
    return Person(str(row.get("sex")), age, born=day.toordinal() / 365.25 - age)


def same_person(old: ResultRow, new: ResultRow) -> bool:
    first = _person_in(old)
    second = _person_in(new)
    if first is None or second is None:
        return False
    return first.matches(second)


class EarlierRow(NamedTuple):
    id: str
    life_expectancy: float | None
    present_value: float | None
    person: ResultRow  # the age, sex and valuation date


class Namesakes:
    """Each row is taken once, and the first is taken where several would do."""

    def __init__(self, rows: list[EarlierRow]) -> None:
        self.untaken = dict(enumerate(rows))  # by position
        self._positions: dict[Person, deque[int]] = defaultdict(deque)
        for position, row in enumerate(rows):
            if person := _person_in(row.person):
                self._positions[person].append(position)
        self._people: dict[_Slot, list[Person]] = defaultdict(list)
        for person in self._positions:
            for slot in person.slots():
                self._people[slot].append(person)

    def take(self, row: ResultRow) -> EarlierRow | None:
        person = _person_in(row)
        if person is None:
            return None
        candidates = []
        for slot in person.nearby_slots():
            for other in self._people.get(slot, []):
                if self._positions[other] and person.matches(other):
                    candidates.append(other)
        if not candidates:
            return None
        first = min(candidates, key=lambda other: self._positions[other][0])
        return self.untaken.pop(self._positions[first].popleft())
