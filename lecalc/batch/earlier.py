"""An earlier run's rows that share an id, and which of them is a given person's."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from lecalc.batch.scoring import Row
from lecalc.reading.dates import parse_date
from lecalc.reading.numbers import parse_number

_SAME_AGE = 0.01  # years


class Person(NamedTuple):
    sex: str
    age: float
    born: float  # in years, from any fixed day

    @classmethod
    def of(cls, row: Row) -> "Person | None":
        try:
            age, day = parse_number(row.get("age")), parse_date(row.get("valuation_date"))
        except ValueError:
            return None
        return cls(str(row.get("sex")), age, day.toordinal() / 365.25 - age)

    def matches(self, other: "Person") -> bool:
        """The same sex, and the same stated age or the same date of birth."""
        apart = min(abs(self.age - other.age), abs(self.born - other.born))
        return self.sex == other.sex and apart < _SAME_AGE

    def slots(self, *steps: int) -> Iterator[tuple[str, int]]:
        """Those who match are in the same slot or the next, by age or by birth."""
        for measure, years in (("age", self.age), ("born", self.born)):
            for step in steps:
                yield measure, math.floor(years / _SAME_AGE) + step


def same_person(old: Row, new: Row) -> bool:
    first, second = Person.of(old), Person.of(new)
    return bool(first and second and first.matches(second))


class Earlier(NamedTuple):
    id: str
    life_expectancy: float | None
    present_value: float | None
    person: Row  # the age, sex and valuation date


class Namesakes:
    """Each row is taken once, and the first is taken where several would do."""

    def __init__(self, rows: list[Earlier]) -> None:
        self.left = dict(enumerate(rows))
        self._slots: dict[tuple[str, int], dict[Person, deque[int]]] = defaultdict(dict)
        places: dict[Person, deque[int]] = defaultdict(deque)
        for place, row in self.left.items():
            if person := Person.of(row.person):
                places[person].append(place)
        for person, own in places.items():
            for slot in person.slots(0):
                self._slots[slot][person] = own

    def take(self, row: Row) -> Earlier | None:
        if (person := Person.of(row)) is None:
            return None
        found = [
            places
            for slot in person.slots(-1, 0, 1)
            for other, places in self._slots.get(slot, {}).items()
            if places and person.matches(other)
        ]
        return self.left.pop(min(found).popleft()) if found else None
