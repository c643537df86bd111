"""Tables with a row a figure (age, sex, element, value), turned into a column an element."""

from typing import NamedTuple

from lecalc.reading.cells import Cell
from lecalc.reading.names import normal_name
from lecalc.reading.sheets import Row
from lecalc.reading.text import quoted
from lecalc.reference.importing import labels
from lecalc.reference.importing.columns import Column, describe
from lecalc.reference.importing.header import Header, same_heading
from lecalc.reference.importing.series import Page, cell_at, text_at

_HEADINGS = {"element", "elements", "indicator", "measure", "variable", "statistic", "function"}
_MOST_ELEMENTS = 40


class Laid(NamedTuple):
    """A header with its columns. `lines` has each moved cell's own line, by row line and column."""

    header: Header
    columns: list[Column]
    lines: dict[tuple[int, int], int]


def rows_marked(header: Header, columns: list[Column], label: str) -> Header | None:
    """Only the rows that have this label, such as a province, if any has."""
    for column in (column for column in columns if column.role == "text"):
        marked = [row for row in header.body if same_heading(text_at(row, column.index), label)]
        if any(map(header.has_age, marked)):
            return header._replace(body=marked)
    return None


def second_table(columns: list[Column], first: Row, second: Row) -> str:
    """Advice for two rows of one age, if a label tells them apart."""
    for column in (column for column in columns if column.role == "text"):
        one, other = text_at(first, column.index), text_at(second, column.index)
        if one and other and one != other:
            return (
                f" The column {column.name} has both {quoted(one)} and {quoted(other)}. "
                "Give the one to use as `column`."
            )
    return ""


def _element_column(header: Header, columns: list[Column]) -> tuple[Column, list[str]] | None:
    headed = any(column.measure in labels.RATES and column.numbers for column in columns)
    for column in columns:
        if column.role == "text" and (
            not headed or set(map(normal_name, column.texts)) & _HEADINGS
        ):
            texts = (text_at(row, column.index) for row in header.body if header.has_age(row))
            found = list(dict.fromkeys(texts))
            usable = (
                labels.measure_in([text]) in (*labels.RATES, "deaths", "ex") for text in found
            )
            if all(found) and len(found) <= _MOST_ELEMENTS and any(usable):
                return column, found
    return None


def _varies(column: Column, element: Column, rows: list[Row]) -> bool:
    """A code for the element's unit or its decimals does not."""
    pairs = {(text_at(row, element.index), cell_at(row, column.index)) for row in rows}
    return len(pairs) > len({name for name, _ in pairs})


def laid_out(page: Page, header: Header, columns: list[Column]) -> Laid:
    """The table as it is, unless one of its columns names each row's measure."""
    found = _element_column(header, columns)
    if not found:
        return Laid(header, columns, {})
    element, names = found
    rows = [row for row in header.body if text_at(row, element.index) in names]
    keys = [column for column in columns if column.role in ("age", "sex", "year")]
    values = [c for c in columns if c.role == "figures" and _varies(c, element, rows)]
    groups: dict[tuple[Cell, ...], dict[str, Row]] = {}
    for row in rows:
        group = groups.setdefault(tuple(cell_at(row, key.index) for key in keys), {})
        first = group.setdefault(text_at(row, element.index), row)
        if first is not row:
            message = f"this age and measure were given on line {first.line} too."
            raise page.refuse(message + second_table(columns, first, row), row.line)
    wide = [Column(n, key.letter, key.texts, key.role) for n, key in enumerate(keys)]
    sources = [(name, value) for name in names for value in values]
    body, lines = [], {}
    for key, group in groups.items():
        line, cells = next(iter(group.values())).line, list(key)
        for name, value in sources:
            source = group.get(name, Row(line, []))
            lines[line, len(cells)] = source.line
            cells.append(cell_at(source, value.index))
        body.append(Row(line, cells))
    ages = [column.index for column in wide if column.role == "age"]
    body.sort(key=lambda row: (labels.age_label(row.cells[ages[0]]) or (0,))[0])
    turned = header._replace(body=body, age_columns=ages)
    sampled = describe(turned._replace(rows=[]))[len(wide) :]
    for (name, value), sample in zip(sources, sampled, strict=False):
        texts = [name, *value.texts]
        measure = None if labels.is_other(texts) else labels.measure_in([name])
        wide.append(
            Column(
                sample.index, value.letter, texts, "figures",
                value.sex or labels.sex_in(name), value.period, measure, sample.numbers,
            )
        )  # fmt: skip
    return Laid(turned, wide, lines)
