"""Catching slips in a table that was typed in."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from lecalc import words
from lecalc.errors import Notice
from lecalc.mortality.life_table import life_expectancy
from lecalc.reference.bundled import bundled_table
from lecalc.study_tables.table import EXPECTANCIES, StudyCell, StudyTable

_FAR_FROM_NORMAL = 2.5  # years outside the bundled tables' range
_OUTLYING = 1.7  # times its neighbours. The 2008 table's own cells differ by up to 1.65


def _faults_of(study: StudyTable, cell: StudyCell) -> Iterator[str]:
    single = cell.age is not None and cell.to_age is None
    if study.measure in ("life_expectancy", "survival") and not single:
        yield "each figure needs one `age`, and not a band of ages."
    elif study.measure == "percent_of_normal" and cell.to_age:
        yield "each figure needs one `age`, such as its band's middle."
    elif cell.in_years and not cell.general_population:
        yield "the `General population` figure is missing. Add the study's own for this age."
    elif cell.in_years and cell.proportion > 1:
        yield (
            f"{cell.value:g} years for {cell.group} is above the general population's "
            f"{cell.general_population:g}. Check both, and give additional years."
        )
    elif study.measure == "survival" and (cell.age or 0) % 1:
        yield "a survival figure needs a whole age."
    elif (
        study.measure == "survival" and (cell.age or 0) <= (study.from_age or 0) and cell.value < 1
    ):
        yield f"age {cell.age:g} is not after from_age, {study.from_age}. Give ages, not years."
    elif not cell.value and study.measure in (*EXPECTANCIES, "relative_risk", "survival"):
        yield f"the figure for {cell.group} is 0. Write - for an empty cell."


def _faults_between(study: StudyTable, earlier: StudyCell, later: StudyCell) -> Iterator[str]:
    if earlier.age == later.age:
        yield f"{later.group} has a figure on line {earlier.line} for the same people. Keep one."
    elif study.measure == "survival" and later.value > earlier.value:
        yield f"survival for {later.group} rises from age {earlier.age:g}. It can only fall."
    elif study.measure not in (*EXPECTANCIES, "survival") and earlier.to_age != later.age:
        yield (
            f"the figure for {later.group} does not start where that on line {earlier.line} stops. "
            "Write bands of age with no gap, such as 30-39 and 40-49."
        )


def faults(study: StudyTable) -> Iterator[tuple[int, str]]:
    """What cannot be right, with its line."""
    for cell in study.cells:
        yield from ((cell.line, fault) for fault in _faults_of(study, cell))
    for sex in study.sexes:
        for group in study.groups:
            for earlier, later in pairwise(study.column(sex, group)):
                yield from ((later.line, fault) for fault in _faults_between(study, earlier, later))


def _sign(first: StudyCell, second: StudyCell) -> int:
    return (second.value > first.value) - (second.value < first.value)


def _against_the_rest(pairs: list[tuple[StudyCell, StudyCell]], usual: int) -> Iterator[StudyCell]:
    """The pairs that run the other way from most. `usual` settles a tie."""
    signs = [_sign(*pair) for pair in pairs]
    most = sum(signs) or usual
    for pair, sign in zip(pairs, signs, strict=True):
        yield from pair if sign * most < 0 else ()


def _out_of_order(study: StudyTable) -> Iterator[StudyCell]:
    """Real tables are not in strict order, so a cell is held against its fellows' own pattern."""
    at = {(cell.sex, cell.age, cell.group): cell for cell in study.cells}
    rows = list(dict.fromkeys(key[:2] for key in at))
    across = [
        [
            (at[*row, left], at[*row, right])
            for row in rows
            if {(*row, left), (*row, right)} <= at.keys()
        ]
        for left, right in pairwise(study.groups)
    ]
    usual = sum(_sign(*pair) for pairs in across for pair in pairs)
    for pairs in across:
        yield from _against_the_rest(pairs, usual)
    if study.measure not in EXPECTANCIES:
        return
    steps: dict[tuple[float | None, float | None], list[tuple[StudyCell, StudyCell]]] = {}
    for group in study.groups:
        for sex in study.sexes:
            column = study.column(sex, group)
            for earlier, later in pairwise(column):
                steps.setdefault((earlier.age, later.age), []).append((earlier, later))
            for place, cell in enumerate(column):
                near = [*column[max(place - 1, 0) : place], *column[place + 1 : place + 2]]
                near += filter(
                    None, (at.get((s, cell.age, group)) for s in study.sexes if s != sex)
                )
                ratios = [cell.proportion / other.proportion for other in near]
                if near and (min(ratios) > _OUTLYING or max(ratios) < 1 / _OUTLYING):
                    yield cell
    for pairs in steps.values() if study.measure == "life_expectancy" else ():
        rising = [pair for pair in pairs if _sign(*pair) > 0]
        for pair in rising:  # a few groups' figures truly rise with age, and in both sexes
            twins = [one for one in pairs if one[0].group == pair[0].group and one is not pair]
            alone = len({one[0].group for one in rising}) == 1
            yield from pair if alone or any(_sign(*twin) < 0 for twin in twins) else ()


@cache
def _normal_range(sex: str | None, age: float) -> tuple[float, float]:
    """From the oldest bundled national table to the most hopeful."""
    lowest = bundled_table("us-1969-71", sex or "male").reference(0, 1970)
    highest = bundled_table("uk-projected-2024", sex or "female").reference(int(age), 2026)
    return life_expectancy(lowest.rates, age), life_expectancy(highest.rates, age)


def _odd_normals(study: StudyTable) -> Iterator[StudyCell]:
    at = {(cell.sex, cell.age): cell for cell in study.cells if cell.general_population}
    for (sex, age), cell in at.items():
        low, high = _normal_range(sex, age or 0)
        years, women = cell.general_population or 0, at.get(("female", age))
        swapped = sex == "male" and women and years > (women.general_population or 0)
        if swapped or not low - _FAR_FROM_NORMAL <= years <= high + _FAR_FROM_NORMAL:
            yield cell


def _listed(cells: list[StudyCell], groups: bool) -> str:
    def named(cell: StudyCell) -> str:
        age = "" if cell.age is None else f"age {words.plain(cell.age)}"
        return ", ".join(filter(None, [cell.group if groups else "", cell.sex, age]))

    names = list(dict.fromkeys(map(named, cells)))
    return "; ".join(names[:4]) + (f"; and {len(names) - 4} more" if names[4:] else "")


def doubts(study: StudyTable) -> Iterator[Notice]:
    """What may be right, but is more often a slip."""
    if cells := list(_out_of_order(study)):
        yield Notice(
            "study_out_of_order",
            f"In {study.id}, these figures are out of order with their neighbours: "
            f"{_listed(cells, True)}. They should be checked against the paper.",
        )
    if cells := list(_odd_normals(study)):
        yield Notice(
            "study_general_population",
            f"In {study.id}, the general population's figure is far from any national table that "
            f"lecalc has, for: {_listed(cells, False)}. It should be checked against the paper.",
        )
