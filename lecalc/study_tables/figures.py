"""From rows of text to a study's cells: a column a group, or a row a figure."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import NamedTuple

from lecalc.errors import InputError, Problem, refusal
from lecalc.reading.headings import split_heading
from lecalc.reading.names import SEXES, Choices
from lecalc.reading.text import quoted
from lecalc.study_tables import values
from lecalc.study_tables.grid import MOST_CELLS, Line
from lecalc.study_tables.table import StudyCell, StudyTable, group_key

_ROLES = Choices(
    {
        "sex": "gender",
        "age": "ages age_y sex_age sex_age_y age_group age_band current_age attained_age",
        "from_age": "",
        "to_age": "",
        "group": "category",
        "value": "figure estimate life_expectancy percent_of_normal relative_risk hazard_ratio smr "
        "excess_death_rate mortality_rate survival",
        "lower": "low lower_limit ci_low ci_lower",
        "upper": "high upper_limit ci_high ci_upper",
        "general_population": "normal gp general_pop gen_pop normal_life_expectancy",
    }
)
_EMPTY = {"", "-", "–", "—", "−", "na", "n/a"}
_STARTS_AS_A_FIGURE = re.compile(r"[0-9.,]+%?( *[(±].*)?")


class _Entry(NamedTuple):
    """One cell of a row, under its heading. A column with no `role` is a group's."""

    heading: str
    role: str | None
    text: str


def _role(heading: str) -> str | None:
    return _ROLES.get(split_heading(heading).name)


def _is_empty(text: str) -> bool:
    return text.lower() in _EMPTY


def _filled_cells(row: Line) -> int:
    return len([cell for cell in row.cells if cell])


def _is_a_second_heading_row(row: Line) -> bool:
    if not row.cells or row.cells[0]:
        return False
    return not any(_STARTS_AS_A_FIGURE.fullmatch(cell) for cell in row.cells)


def _joined_headings(upper_row: list[str], lower_row: list[str]) -> list[str]:
    """An upper heading runs on over the empty cells that have a lower one."""
    joined, running = [], ""
    for upper, lower in zip_longest(upper_row, lower_row, fillvalue=""):
        if upper or not lower:
            running = upper
        joined.append(", ".join(part for part in (running, lower) if part))
    return joined


def _headings_and_body(rows: list[Line]) -> tuple[Line, list[Line]]:
    """A title above is passed over. A second row of headings divides the first row's groups."""
    start = next((index for index, row in enumerate(rows) if _filled_cells(row) > 1), 0)
    top, body = rows[start], rows[start + 1 :]
    if body and _is_a_second_heading_row(body[0]):
        return Line(top.number, _joined_headings(top.cells, body[0].cells)), body[1:]
    return top, body


def _is_a_note(row: Line) -> bool:
    return not any(row.cells[1:]) and not re.search("[0-9]", row.cells[0][:12])


def _check_headings_differ(header: Line, file: str) -> None:
    seen = set()
    for heading in header.cells:
        key = _role(heading) or group_key(heading)
        if key and key in seen:
            message = f"two columns are headed {quoted(heading)}. Rename one."
            raise refusal(message, file, header.number)
        seen.add(key)


def _ages(by_role: dict[str, str]) -> tuple[float | None, int | None]:
    """`30-39` is taken to include 39, until `_with_shared_ends` sees the next band."""
    if "from_age" in by_role:
        from_age = values.whole_age(by_role["from_age"])
        if "to_age" not in by_role:
            return from_age, values.OPEN_END - 1
        return from_age, values.whole_age(by_role["to_age"]) if by_role[
            "to_age"
        ] else values.OPEN_END
    if "age" in by_role:
        return values.ages(by_role["age"])
    return None, None


def _group_of_a_column(heading: str) -> str:
    name, unit = split_heading(heading)
    return re.sub(r" *[(\[] *[)\]]", "", name).strip() if unit else heading


def _groups_and_figures(entries: list[_Entry], study: StudyTable) -> list[tuple[str, _Entry]]:
    """A row has a figure under each group's column, or one `value` with its group beside it."""
    naming = [group_key(name) for name in study.group_by.split(",") if name] or [
        "group",
        "category",
    ]
    names = [entry.text for entry in entries if group_key(entry.heading) in naming]
    others = [entry for entry in entries if entry.role is None]
    value = next((entry for entry in entries if entry.role == "value"), None)
    if value is None:
        if names:
            raise ValueError("with a `group` column, head the figures `value`.")
        return [(_group_of_a_column(entry.heading), entry) for entry in others]
    for entry in others:
        if group_key(entry.heading) not in naming:
            raise ValueError(
                f"the column {quoted(entry.heading)} is not known. With a row a figure, the "
                "columns are sex, age, group, value, lower, upper and General population."
            )
    if not names:
        return [("Everyone", value)]
    return [(", ".join(name for name in names if name).replace("_", " "), value)]


def _cells(
    entries: list[_Entry], sex: str | None, line: int, study: StudyTable
) -> Iterator[StudyCell]:
    by_role = {entry.role: entry.text for entry in entries if entry.role}
    figures = _groups_and_figures(entries, study)
    limits_beside = [
        by_role[end] for end in ("lower", "upper") if not _is_empty(by_role.get(end, ""))
    ]
    normal = by_role.get("general_population", "")
    general_population = None if _is_empty(normal) else values.years(normal)
    for group, entry in figures:
        if _is_empty(entry.text):
            continue
        if not group:
            raise ValueError(f"{quoted(entry.text)} has no group. Give its column a heading.")
        unit = split_heading(entry.heading).unit or study.unit
        value, limits = values.figure_with_limits(entry.text, unit, limits_beside, study)
        age, to_age = _ages(by_role)
        in_years = study.measure == "life_expectancy"
        yield StudyCell(group, sex, age, to_age, value, limits, general_population, line, in_years)


def _entries(row: Line, headings: list[str]) -> list[_Entry]:
    if len(row.cells) != len(headings):
        raise ValueError(
            f"this row has {len(row.cells)} cells, and there are {len(headings)} headings. Part "
            "the cells with commas or tabs, and write - for an empty one."
        )
    return [
        _Entry(heading, _role(heading), text)
        for heading, text in zip(headings, row.cells, strict=True)
    ]


def _body_cells(
    body: list[Line], headings: list[str], study: StudyTable, file: str
) -> list[StudyCell]:
    """Every faulty row is named at once. A row with an empty sex has that of the row above."""
    cells: list[StudyCell] = []
    problems, sex = [], None
    for row in body:
        if not any(row.cells[1:]) and SEXES.get(row.cells[0]):  # it heads the rows below
            sex = SEXES.parse(row.cells[0])
            continue
        try:
            entries = _entries(row, headings)
            for entry in entries:
                if entry.role == "sex" and (entry.text or not cells):
                    sex = None if entry.text.lower() in ("both", "all") else SEXES.parse(entry.text)
            cells += _cells(entries, sex, row.number, study)
        except ValueError as error:
            problems.append(Problem(str(error), file, row.number))
    if problems:
        raise InputError(problems)
    return cells


def _with_shared_ends(cells: list[StudyCell]) -> list[StudyCell]:
    """`30-40` before `40-50` stops short of 40."""
    bands = sorted({(cell.first_age, cell.to_age) for cell in cells if cell.to_age})
    shared = [to_age - 1 == next_start for (_, to_age), (next_start, _) in pairwise(bands)]
    if not shared or not all(shared):
        return cells
    return [
        cell._replace(to_age=cell.to_age - 1)
        if cell.to_age and cell.to_age < values.OPEN_END
        else cell
        for cell in cells
    ]


def _with_one_spelling(cells: list[StudyCell]) -> list[StudyCell]:
    """Each group under the name that it first had."""
    names: dict[str, str] = {}
    for cell in cells:
        names.setdefault(group_key(cell.group), cell.group)
    return [cell._replace(group=names[group_key(cell.group)]) for cell in cells]


def with_figures(study: StudyTable, rows: list[Line], file: str) -> StudyTable:
    if len(rows) < 2 or sum(len(row.cells) for row in rows) > MOST_CELLS:
        message = f"give a row of headings and then the figures, in up to {MOST_CELLS:,} cells."
        raise refusal(message, file, rows[0].number if rows else None, "figures")
    header, body = _headings_and_body(rows)
    _check_headings_differ(header, file)
    while body and _is_a_note(body[-1]):
        body.pop()
    cells = _body_cells(body, header.cells, study, file)
    if not cells:
        raise refusal("there are no figures under the headings.", file, header.number)
    cells = _with_one_spelling(_with_shared_ends(cells))
    groups = list(dict.fromkeys(cell.group for cell in cells))
    if "value" not in map(_role, header.cells):  # keep the columns' order, despite empty cells
        order = [group_key(split_heading(heading).name) for heading in header.cells]
        groups.sort(key=lambda group: order.index(group_key(group)))
    return replace(study, groups=tuple(groups), cells=tuple(cells))
