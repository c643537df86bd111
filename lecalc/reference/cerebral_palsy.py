"""Table I of Strauss, Brooks, Rosenbloom and Shavelle, Dev Med Child Neurol 2008;50:487-493."""

from functools import cache
from typing import NamedTuple

from lecalc.reference.bundled import bundled_rows

MOTOR = ("cannot_lift_head", "lifts_head", "rolls_or_sits", "walks_unaided")
FEEDING = ("tube_fed", "fed_by_others", "self_feeds")

# The paper's appendix, 2(e) and 2(h): each cohort's deaths, and the groups that share them.
COHORT_DEATHS = {15: 928, 30: 721, 45: 485, 60: 300}
GROUPS = 8
AGES = tuple(COHORT_DEATHS)


class Category(NamedTuple):
    """A column of the table. Walkers are not divided by feeding."""

    motor: str
    feeding: str | None


WALKS = Category("walks_unaided", None)
WALKERS_LOWER_BOUND = Category("rolls_or_sits", "self_feeds")


class Cell(NamedTuple):
    age: int
    life_expectancy: float
    general_population: float

    @property
    def proportion(self) -> float:
        return self.life_expectancy / self.general_population


@cache
def columns(sex: str) -> dict[Category, list[Cell]]:
    """The filled cells of each column, by age."""
    table: dict[Category, list[Cell]] = {}
    for row in bundled_rows("cerebral-palsy-2008", sex):
        cell = Cell(
            int(row["age"]), float(row["life_expectancy"]), float(row["general_population"])
        )
        table.setdefault(Category(row["motor"], row["feeding"] or None), []).append(cell)
    return table


def cells_around(column: list[Cell], age: float) -> list[tuple[Cell, float]]:
    """The one or two cells that serve an age, with their weights. Past an end, the nearest."""
    earlier = [cell for cell in column if cell.age <= age]
    later = [cell for cell in column if cell.age > age]
    if not earlier:
        return [(later[0], 1.0)]
    if not later or earlier[-1].age == age:
        return [(earlier[-1], 1.0)]
    part = (age - earlier[-1].age) / (later[0].age - earlier[-1].age)
    return [(earlier[-1], 1 - part), (later[0], part)]


def neighbours(category: Category, sex: str) -> list[Category]:
    """The columns one step away in movement or in feeding."""

    def place(column: Category) -> tuple[int, int]:
        return MOTOR.index(column.motor), FEEDING.index(column.feeding or "self_feeds")

    motor, feeding = place(category)
    return [
        other
        for other in columns(sex)
        if abs(place(other)[0] - motor) + abs(place(other)[1] - feeding) == 1
    ]


def nearest_cohort(age: float) -> int:
    """Halfway between two cohorts the older serves, as its fewer deaths give wider limits."""
    return min(COHORT_DEATHS, key=lambda cohort: (abs(cohort - age), -cohort))
