"""From rows of text to a study's cells: a column a group, or a row a figure."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, zip_longest

from lecalc import fields
from lecalc.errors import InputError, Problem, refusal
from lecalc.fields.limits import printed
from lecalc.mortality.life_table import LAST_AGE
from lecalc.mortality.limits import at_level, log_limits
from lecalc.reading.headings import split_heading, with_unit
from lecalc.reading.names import SEXES, Choices
from lecalc.reading.text import quoted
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
_VALUES = {
    "life_expectancy": fields.Years,
    "percent_of_normal": fields.PercentOfNormal,
    "relative_risk": fields.RelativeRisk,
    "excess_death_rate": fields.Rate,
    "mortality_rate": fields.Rate,
    "survival": fields.Share,
}
_EMPTY = {"", "-", "–", "—", "−", "na", "n/a"}
_OPEN_BAND = re.compile(r"(?:≥ ?([0-9]+))|([0-9]+) ?(?:\+|(?:and|or) (?:over|older))")
_READER = fields.Reader()


def _role(heading: str) -> str | None:
    return _ROLES.get(split_heading(heading).name)


def _headings(rows: list[Line]) -> tuple[Line, list[Line]]:
    """A title above is passed over. A second row of headings divides the first row's groups."""
    start = next((i for i, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), 0)
    (number, top), rest = rows[start], rows[start + 1 :]
    under = rest[0].cells if rest else []
    if not under or under[0] or any(re.fullmatch(r"[0-9.,]+%?( *\(.*)?", cell) for cell in under):
        return Line(number, top), rest
    joined, over = [], ""
    for upper, lower in zip_longest(top, under, fillvalue=""):
        over = upper or (over if lower else "")
        joined.append(", ".join(filter(None, [over, lower])))
    return Line(number, joined), rest[1:]


def _ages(row: dict[str, str]) -> tuple[float | None, int | None]:
    """A band's `to_age`. `30-39` is taken to include 39, until `_joined` sees the next band."""
    if "from_age" in row:
        ends = row["from_age"], row.get("to_age") or LAST_AGE
        start, end = (fields.parser(fields.WholeAge)(age, _READER) for age in ends)
        return start, end + ("to_age" in row and not row["to_age"])
    if "age" not in row:
        return None, None
    if found := _OPEN_BAND.fullmatch(row["age"]):
        return int(found[1] or found[2]), LAST_AGE + 1
    age = fields.parser(fields.AgeOrRange)(row["age"], _READER)
    return fields.span_of(age) or (int(age) if age.is_integer() else age, None)


def _figure(
    text: str, unit: str, study: StudyTable, beside: list[str]
) -> tuple[float, tuple[float, float] | None]:
    def number(typed: str) -> float:
        parse = fields.parser(_VALUES[study.measure])
        return float(parse(with_unit(typed, unit or study.unit), _READER))

    shown, inside, level = printed(text) or (text, beside, None)
    value = number(shown)
    if not inside:
        return value, None
    if len(inside) == 1 and study.brackets == "se" and not beside and value:
        error = fields.parser(fields.Multiple)(with_unit(inside[0], unit or study.unit), _READER)
        error /= (
            100
            if study.measure == "percent_of_normal" and "%" not in inside[0] + unit + study.unit
            else 1
        )
        return value, log_limits(value, error / value, study.confidence)
    if len(inside) != 2:
        raise ValueError(
            f"{quoted(text)} needs two limits, as in 55 (53-57). If one number in brackets is a "
            "standard error, add `brackets: se` to the file."
        )
    given = fields.parse_level(level, _READER) if level else study.confidence
    low, high = (at_level(value, number(end), given, study.confidence) for end in inside)
    if not low <= value <= high:
        raise ValueError(f"the limits of {quoted(text)} exclude it. Check all three figures.")
    return value, (low, high)


def _cells(
    line: Line, headings: list[str], sex: str | None, study: StudyTable
) -> Iterator[StudyCell]:
    roles = [_role(heading) for heading in headings]
    row = {role: cell for role, cell in zip(roles, line.cells, strict=True) if role}
    columns = list(zip(headings, roles, line.cells, strict=True))
    by = [group_key(name) for name in study.group_by.split(",") if name] or ["group", "category"]
    named = [cell for heading, _, cell in columns if group_key(heading) in by]
    figures = [(heading, heading, cell) for heading, role, cell in columns if not role]
    if "value" in row:
        if unknown := [name for name, _, _ in figures if group_key(name) not in by]:
            raise ValueError(
                f"the column {quoted(unknown[0])} is not known. With a row a figure, the columns "
                "are sex, age, group, value, lower, upper and General population."
            )
        group = ", ".join(filter(None, named)).replace("_", " ") if named else "Everyone"
        figures = [(group, headings[roles.index("value")], row["value"])]
    elif named:
        raise ValueError("with a `group` column, head the figures `value`.")
    beside = [row[end] for end in ("lower", "upper") if row.get(end, "").lower() not in _EMPTY]
    normal = row.get("general_population", "")
    years = None if normal.lower() in _EMPTY else fields.parser(fields.Years)(normal, _READER)
    for group, heading, text in figures:
        if text.lower() not in _EMPTY:
            name, unit = split_heading(heading)
            group = (
                re.sub(r" *[(\[] *[)\]]", "", name).strip()
                if unit and "value" not in row
                else group
            )
            if not group:
                raise ValueError(f"{quoted(text)} has no group. Give its column a heading.")
            figure = _figure(text, unit, study, beside)
            in_years = study.measure == "life_expectancy"
            yield StudyCell(group, sex, *_ages(row), *figure, years, line.number, in_years)


def _joined(cells: list[StudyCell]) -> list[StudyCell]:
    """`30-40` before `40-50` stops short of 40."""
    bands = sorted(
        {(cell.age, cell.to_age) for cell in cells if cell.age is not None and cell.to_age}
    )
    if len(bands) < 2 or any(end - 1 != start for (_, end), (start, _) in pairwise(bands)):
        return cells
    return [c._replace(to_age=c.to_age - (c.to_age <= LAST_AGE)) if c.to_age else c for c in cells]


def with_figures(study: StudyTable, rows: list[Line], file: str) -> StudyTable:
    """Every faulty row is named at once."""
    if len(rows) < 2 or sum(len(row.cells) for row in rows) > MOST_CELLS:
        message = f"give a row of headings and then the figures, in up to {MOST_CELLS:,} cells."
        raise refusal(message, file, rows[0].number if rows else None, "figures")
    (header, headings), body = _headings(rows)
    keys = [_role(heading) or group_key(heading) for heading in headings]
    if twice := next((headings[i] for i, key in enumerate(keys) if key and key in keys[:i]), None):
        raise refusal(f"two columns are headed {quoted(twice)}. Rename one.", file, header)
    while body and not any(body[-1].cells[1:]) and not re.search("[0-9]", body[-1].cells[0][:12]):
        body.pop()  # a note under the table
    cells: list[StudyCell] = []
    problems, sex = [], None
    for line in body:
        try:
            if not any(line.cells[1:]) and SEXES.get(line.cells[0]):  # it heads the rows below
                sex = SEXES.parse(line.cells[0])
                continue
            if len(line.cells) != len(headings):
                raise ValueError(
                    f"this row has {len(line.cells)} cells, and there are {len(headings)} "
                    "headings. Part the cells with commas or tabs, and write - for an empty one."
                )
            if "sex" in keys and ((typed := line.cells[keys.index("sex")]) or not cells):
                sex = None if typed.lower() in ("both", "all") else SEXES.parse(typed)
            cells += _cells(line, headings, sex, study)
        except ValueError as error:
            problems.append(Problem(str(error), file, line.number))
    if problems or not cells:
        raise InputError(
            problems or [Problem("there are no figures under the headings.", file, header)]
        )
    names = {group_key(cell.group): cell.group for cell in reversed(cells)}
    cells = [cell._replace(group=names[group_key(cell.group)]) for cell in _joined(cells)]
    groups = list(dict.fromkeys(cell.group for cell in cells))
    if "value" not in keys:
        order = [group_key(split_heading(heading).name) for heading in headings]
        groups.sort(key=lambda group: order.index(group_key(group)))
    return replace(study, groups=tuple(groups), cells=tuple(cells))
