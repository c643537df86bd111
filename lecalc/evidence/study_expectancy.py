"""A study table's life expectancies, interpolated in age as a proportion of normal."""

from lecalc import words
from lecalc.errors import Notice
from lecalc.evidence.base import Figure
from lecalc.evidence.expectancy import Expectancy, carried_far
from lecalc.evidence.findings import ProfileStep, Ranged, Target
from lecalc.evidence.study_groups import StudyGroups, empty, weighted
from lecalc.study_tables.table import cells_around


class StudyExpectancy(Expectancy[Figure]):
    key = "study_table"
    tabled: StudyGroups
    extrapolate = False
    no_trend = "it applies to observed death rates, not to a table of life expectancies"

    @property
    def name(self) -> str:
        return f"the study table {self.tabled.study.id}"

    def shown(self, group: str) -> tuple[str, str | None] | str:
        return group

    def outside(self, group: str, age: float, first: float, last: float) -> str:
        way = "Either name another group, or add" if first < age < last else "Add"
        if age < first and not self.first:
            way = f"Either give rates up to age {first:g} in `mortality_schedule`, or add"
        empty_cell = ", but has an empty cell" if first < age < last else ", and has no figure"
        return (
            f"{self.name} covers '{group}' from age {first:g} to {last:g}{empty_cell} at age "
            f"{words.plain(age, 2)}. {way} `extrapolate: true`, which uses the nearest figures."
        )

    def source_normal(self, age: float) -> float | None:
        """The study's own figure for the general population."""
        rows = [row for row in self.tabled.study.rows(self.case.sex) if row.general_population]
        if not rows or not (rows[0].age or 0) <= age <= (rows[-1].age or 0):
            return None
        return sum((cell.general_population or 0) * part for cell, part in cells_around(rows, age))

    def target(self, age: float, normal: float) -> tuple[Target, tuple[Notice, ...]]:
        study, sex, steps, held = self.tabled.study, self.case.sex, [], set()
        for group, weight in self.tabled.weights.items():
            if not (column := study.column(sex, group)):
                raise self.refuse(empty(study, group, sex))
            cells = cells_around(column, age)
            ages = [cell.age for cell, _ in cells if cell.age is not None]
            nearest = [cell.age for cell, _ in cells_around(study.rows(sex), age)]
            if ages and (ages != nearest or not ages[0] <= age <= ages[-1]):
                if not self.extrapolate:
                    ends = column[0].age or 0, column[-1].age or 0
                    raise self.refuse(self.outside(group, age, *ends))
                held |= set(ages)
            proportion = sum(cell.proportion * part for cell, part in cells)
            steps.append(ProfileStep(self.shown(group), weight, cells, proportion))
        source = self.source_normal(age)
        if source is None and self.case.inputs.carry != "percent":
            message = f"this rule needs the general population's figure at this age in {self.name}."
            raise self.case.refuse(("carry",), message)
        value = sum(step.weight * step.proportion for step in steps)
        target = self.on_the_table(age, normal, value, source)._replace(profiles=tuple(steps))
        if not held:
            return target, ()
        message = (
            f"{words.sentence(self.name)} has no figure at age {words.plain(age, 1)}. The "
            f"proportion of normal at age {' and '.join(map(words.plain, sorted(held)))} is "
            "assumed to hold."
        )
        nearest_age = min(held, key=lambda one: abs(one - age))
        return target, (Notice("profile_extrapolated", message), *carried_far(nearest_age, age))

    def given(self, target: Target) -> Ranged:
        cells = [one for step in target.profiles for one in step.weighted_cells]
        return weighted(cells, self.tabled.study, self.case.inputs.confidence)
