"""A row an age, under one or more header rows. The sexes may stand side by side or stacked."""

import re
from functools import partial

from lecalc.reading.cells import Cell
from lecalc.reading.sheets import Row
from lecalc.reading.text import quoted
from lecalc.reference.importing import labels
from lecalc.reference.importing.blocks import Block, find_blocks, left_over
from lecalc.reference.importing.columns import describe, out_of_line
from lecalc.reference.importing.elements import laid_out, rows_marked, second_table
from lecalc.reference.importing.header import Header
from lecalc.reference.importing.series import Page, Series, cell_at, filled, has_figure, text_at
from lecalc.reference.picks import Picks

_NO_AGE = re.compile("not stated|unknown|unk|not specified")
_OUT_OF_LINE = (
    "the header does not have one word for each figure, so it cannot be told which heading is "
    "whose. Give the letter of the column to use as `column` (A is the first), and its `measure`."
)


def _meaning(heading: str) -> tuple[object, ...]:
    return labels.measure_in([heading]), labels.scale_in(heading), "Lx" in heading


class RowReader:
    def __init__(self, page: Page, header: Header, picks: Picks) -> None:
        self.page, self.picks, self.remarks = page, picks, []
        columns = describe(header)
        if page.aligned and out_of_line(header, columns):
            if not (picks.column and picks.measure):
                raise page.refuse(_OUT_OF_LINE, header.rows[-1].line)
            header = header._replace(rows=[])
            columns = describe(header)
        label = picks.column or ""
        if label and not any(column.is_headed(label) for column in columns):
            marked = rows_marked(header, columns, label)
            if marked:
                header, columns, self.picks = marked, describe(marked), picks._replace(column=None)
                self.remarks.append(f"Only the rows marked {quoted(label)} were used.")
        self.header, self.columns, self.lines = laid_out(page, header, columns)
        self.width = max((len(row.cells) for row in header.rows if not self.lines), default=0)
        self.line = header.rows[-1].line if header.rows else None
        self.sex_column, self.year_column = (
            next((column.index for column in self.columns if column.role == role), None)
            for role in ("sex", "year")
        )

    def series(self) -> list[Series]:
        blocks = find_blocks(self.columns, self.picks, partial(self.page.refuse, line=self.line))
        unused = [column.name for column in left_over(self.columns, blocks, self.picks)]
        found: dict[tuple[str | None, str | None], Series] = {}
        for block in blocks:
            for one in self.read(block):
                first = found.setdefault((one.sex, one.period), one)
                first.unused = unused
                if first is not one:
                    self.join(first, one)
        return list(found.values())

    def join(self, first: Series, second: Series) -> None:
        """The two halves of a table that is printed side by side."""
        measure = next(name for name in (*labels.RATES, "deaths") if name in first.places)
        if second.ages[0].start <= first.ages[-1].start or set(first.cells) != set(second.cells):
            raise self.page.refuse(
                f"the column {first.places[measure]} is not the only table of these ages. Give "
                "the letter of the column to use as `column`.",
                self.line,
            )
        for row, age in enumerate(second.ages):
            first.add(second.lines[row], age, {m: cells[row] for m, cells in second.cells.items()})
        first.places = {m: f"{at} and then {second.places[m]}" for m, at in first.places.items()}

    def read(self, block: Block) -> list[Series]:
        title, stated = self.header.title, labels.queried_sex(self.page.rows)
        sex = block.sex or self.page.sex or labels.title_sex(title) or stated
        period = block.period or labels.period_in(f"{self.page.name} | {' '.join(title)}")
        found: dict[tuple[str | None, str | None], Series] = {}
        firsts: dict[tuple[str | None, str | None], Row] = {}
        next_sex, last_age, ageless = sex, None, []
        for row in self.header.body:
            values = {name: cell_at(row, column.index) for name, column in block.measures.items()}
            age = labels.age_label(cell_at(row, block.age.index))
            if age is None:
                if _NO_AGE.fullmatch(text_at(row, block.age.index).lower()):
                    ageless = ["The row with no stated age was left out."]
                    continue
                self.check_not_data(row, block, list(values.values()))
                next_sex = block.sex or labels.sex_in(" ".join(filled(row))) or next_sex
                continue
            if self.width and has_figure(row.cells[self.width :][:1]):
                message = "this row has more cells than the header. Is there a comma in a number?"
                raise self.page.refuse(message, row.line)
            if last_age is None or age.start <= last_age:  # only here can another table start
                sex = next_sex
            next_sex, last_age = sex, age.start
            key = self.row_sex(row) or sex, self.row_period(row) or period
            if key not in found:
                found[key], firsts[key] = self.start(block, *key), row
            one = found[key]
            if one.ages[:1] == [age] and (advice := second_table(self.columns, firsts[key], row)):
                raise self.page.refuse(f"age {age.start} comes a second time.{advice}", row.line)
            for name, column in block.measures.items() if self.lines else ():
                one.cell_lines[len(one.ages), name] = self.lines[row.line, column.index]
            one.add(row.line, age, values)
        for one in found.values():
            one.remarks = self.remarks + ageless
        return list(found.values())

    def start(self, block: Block, sex: str | None, period: str | None) -> Series:
        layout = "years" if block.period or self.year_column is not None else "columns"
        headings = {name: column.heading for name, column in block.measures.items()}
        places = {
            name: column.name for name, column in (block.measures | {"age": block.age}).items()
        }
        return Series(self.page, " ".join(self.header.title), sex, period, layout, headings, places)

    def check_not_data(self, row: Row, block: Block, values: list[Cell]) -> None:
        """A row with no age may be a note, a total or the header again, but nothing else."""
        label = text_at(row, block.age.index)
        footnote = label[:1].isalpha() and len(row.cells) != (self.width or len(self.columns))
        total = "total" in (label or text_at(row, 0)).lower()
        if has_figure(values) and not total and not footnote:
            raise self.page.refuse(f"{quoted(label)} is not an age or a band of ages.", row.line)
        for column in block.measures.values() if labels.is_age_heading(label) else ():
            again = text_at(row, column.index)
            if again not in ("", *column.texts) and _meaning(again) != _meaning(column.heading):
                raise self.page.refuse(
                    f"the heading {quoted(again)} is not that of the table above, {column.name}. "
                    "Put each table in a sheet or a file of its own.",
                    row.line,
                )

    def row_sex(self, row: Row) -> str | None:
        if self.sex_column is None:
            return None
        cell = text_at(row, self.sex_column)
        if sex := labels.sex_label(cell) or labels.sex_in(cell):
            return sex
        raise self.page.refuse(f"the sex {quoted(cell)} is not male or female.", row.line)

    def row_period(self, row: Row) -> str | None:
        if self.year_column is None:
            return None
        cell = text_at(row, self.year_column)
        if period := labels.period_in(cell):
            return period
        raise self.page.refuse(f"{quoted(cell)} is not a year or a span of years.", row.line)
