"""What the 2008 cerebral palsy paper says of its table, besides the figures themselves."""

from functools import cache
from typing import NamedTuple

from lecalc.study_tables.files import bundled_study
from lecalc.study_tables.table import StudyCell, StudyTable, group_key

ID = "cerebral-palsy-2008"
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


def study() -> StudyTable:
    return bundled_study(ID)


@cache
def categories() -> dict[str, Category]:
    """By the name of the study table's group."""
    every = [Category(motor, feeding) for motor in MOTOR for feeding in (*FEEDING, None)]
    known = {
        group_key(f"{motor} {feeding or ''}"): Category(motor, feeding) for motor, feeding in every
    }
    return {group: known[group_key(group)] for group in study().groups}


@cache
def columns(sex: str) -> dict[Category, list[StudyCell]]:
    """The filled cells of each column, by age."""
    return {category: study().column(sex, group) for group, category in categories().items()}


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
