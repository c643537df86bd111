"""One case to one row. Whatever goes wrong with a case stays in its row."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lecalc.assessment.as_dict import scalars
from lecalc.assessment.result import Assessment, assess
from lecalc.batch.sources import Job, SheetRow
from lecalc.case import flat
from lecalc.case.loading import (
    Overrides,
    build_case,
    case_from,
    other_kind_of_file,
    read_case_document,
)
from lecalc.case.model import Case, Origin
from lecalc.errors import InputError, crash_message, refusal
from lecalc.fields import Reader
from lecalc.mortality.methods import METHODS
from lecalc.reading.dates import DateOrder
from lecalc.reading.headings import with_unit
from lecalc.reading.sheets import cell_text

Row = dict[str, Any]

DAMAGES = ("life_multiplier", "term_certain_multiplier", "equivalent_age", "present_value")
_BY_METHOD = tuple(f"life_expectancy_{method}" for method in METHODS)
COLUMNS = (
    *("file", "id", "status", "error", "line", "schema_version", "age", "sex", "valuation_date"),
    *("table", "method", "life_expectancy", "lower", "upper", "interval_kind", "median_survival"),
    *("current_rate", "normal_life_expectancy", "percent_of_normal", "years_lost"),
    *_BY_METHOD,
    *DAMAGES,
    "warnings",
)
# Beside a row's columns: the files that its case names, which no output may replace.
NAMED_FILES = "named_files"
_EMPTY: Row = dict.fromkeys(COLUMNS)
_NOT_APPLICABLE = {"", "-", "–", "—", "NA", "N/A", "n/a"}
_TEXT_COLUMNS = {("id",), ("name",)}


class Settings(NamedTuple):
    overrides: Overrides
    date_order: DateOrder = None
    strict: bool = False


class NotACaseError(Exception):
    """An expert file, a study's schedule or lecalc's own JSON, which a folder may also hold."""


def _row_case(job: SheetRow, settings: Settings, row: Row) -> Case:
    sheet = job.sheet
    values = {
        column: cell
        for column, cell in zip(sheet.columns, job.cells, strict=False)
        if column and (cell not in _NOT_APPLICABLE or (cell and column in _TEXT_COLUMNS))
    }
    for column, unit in sheet.units.items():
        if column in values:
            values[column] = with_unit(values[column], unit)
    default_id = cell_text(values.get(("name",), f"row {job.line}"))
    row["id"] = cell_text(values.get(("id",), default_id))
    stray = [job.cells[i] for i in sheet.unnamed if i < len(job.cells) and job.cells[i] != ""]
    if stray or len(job.cells) > len(sheet.columns):
        message = "this row has a value under no heading. Is there a comma in a number or a name?"
        raise refusal(message, sheet.name, job.line)
    origin = Origin(sheet.name, sheet.folder, default_id, job.line)
    reader = Reader(sheet.mark, settings.date_order)
    return build_case(flat.nested(values), origin, reader, settings.overrides)


def _file_case(path: Path, settings: Settings, row: Row) -> Case:
    row["id"] = path.stem
    document = read_case_document(path, named_in_a_file=True)
    if other_kind_of_file(document):
        raise NotACaseError
    if isinstance(document.tree.get("id"), str):
        row["id"] = str(document.tree["id"])
    return case_from(document, path.parent, path.stem, settings.overrides)


def _fill(row: Row, result: Assessment) -> None:
    row.update(scalars(result))
    if interval := result.interval:
        row["lower"], row["upper"], _, row["interval_kind"] = interval
    for column, one in zip(_BY_METHOD, result.methods.values(), strict=True):
        row[column] = one.life_expectancy
    if damages := result.damages:
        row.update({name: getattr(damages, name) for name in DAMAGES})


def fail(row: Row, cause: str) -> None:
    row["status"], row["error"] = "error", cause


def cause_of(error: Exception) -> str:
    if isinstance(error, InputError):
        return " | ".join(map(str, error.problems))
    return crash_message(error)


def score(job: Job, settings: Settings) -> tuple[Row, Assessment | None]:
    """The row's status is `ok`, `error`, or `skipped` for a file that is not a case."""
    row = _EMPTY.copy()
    try:
        if isinstance(job, Path):
            row["file"] = str(job)
            case = _file_case(job, settings, row)
        else:
            row["file"], row["line"] = job.sheet.name, job.line
            case = _row_case(job, settings, row)
        if files := case.files:
            row[NAMED_FILES] = files
        result = assess(case)
        if result.warnings:
            row["warnings"] = " ".join(dict.fromkeys(one.code for one in result.warnings))
            if settings.strict:
                causes = " ".join(one.message for one in result.warnings)
                raise refusal(f"a warning fails under --strict. {causes}", row["file"], row["line"])
        _fill(row, result)
    except NotACaseError:
        row["status"] = "skipped"
    except Exception as error:
        fail(row, cause_of(error))
    else:
        row["status"] = "ok"
        return row, result
    return row, None


def score_all(jobs: Sequence[Job], settings: Settings) -> list[Row]:
    return [score(job, settings)[0] for job in jobs]
