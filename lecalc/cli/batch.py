"""lecalc batch"""

import signal
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lecalc.cli import options
from lecalc.cli.failures import FAILED, tell_error
from lecalc.cli.report import NoAttachment, PdfEngine, pdf_options
from lecalc.errors import refusal
from lecalc.output import formats
from lecalc.output.data import batch_rows as rows
from lecalc.output.files import check_target, whole_file
from lecalc.output.terminal.console import tell

if TYPE_CHECKING:
    from lecalc.batch.reports import ReportFolder
    from lecalc.batch.run import Batch
    from lecalc.batch.scoring import BatchSettings

# With fewer case files than this, starting other processes takes longer than it saves.
_FEW_FILES = 200
_TEXT_ROW_FORMATS = ("csv", "jsonl")


def _row_format(asked: list[str], output: Path | None) -> str | None:
    """From --format and from the suffix of -o, which must agree."""
    names = [name for name in asked if name in _TEXT_ROW_FORMATS]
    if output and (output.suffix or not names):
        names.append(formats.checked_format(output.suffix, rows.ROW_FORMATS, output))
    if len(set(names)) > 1:
        raise refusal(f"the rows can have one format, not {' and '.join(names)}.", key="--format")
    return names[0] if names else None


def _report_formats(asked: list[str], row_format: str | None, reports: Path | None) -> list[str]:
    names = [name for name in dict.fromkeys(asked) if name not in _TEXT_ROW_FORMATS]
    if not names:
        return ["pdf"]
    meant_for_rows = names == [row_format]  # as in `--format xlsx -o results.xlsx`
    if not reports and not meant_for_rows:
        message = f"{names[0]} needs --reports DIR. For the rows as a workbook, use -o FILE.xlsx."
        raise refusal(message, key="--format")
    return names


def _protect_files(run: "Batch", others: list[Path], row_format: str | None, force: bool) -> None:
    """Neither the rows nor a report may replace an input. `others` are those that options name."""
    from lecalc.batch.sources import holds_input

    named = [*run.sources.sheets, *others]
    run.protected += named
    if run.output:
        run.protected.append(run.output)
        may_be_the_users = row_format == "xlsx" or holds_input(run.output)
        inputs = [*run.sources.files, *named]
        check_target(run.output, inputs, may_replace=force or not may_be_the_users)


def _report_folder(
    folder: Path,
    names: list[str],
    template: Path | None,
    pdf: formats.PdfOptions,
    settings: "BatchSettings",
    force: bool,
) -> "ReportFolder":
    """With no engine, HTML stands in for PDF, and that is the folder's first failure."""
    from lecalc.batch.reports import ReportFolder
    from lecalc.output.page.pdf import NO_ENGINE, chosen_engine
    from lecalc.output.page.rendering import check_template_folder

    if folder.exists() and not folder.is_dir():
        raise refusal("this is a file, and --reports needs a folder.", str(folder))
    if template:
        check_template_folder(template)
    failures = []
    if "pdf" in names:
        try:
            pdf = pdf._replace(engine=chosen_engine(pdf.engine))
        except NO_ENGINE as error:
            names = list(dict.fromkeys("html" if name == "pdf" else name for name in names))
            failures.append(f"{error} The reports were written as HTML instead.")
    reports = ReportFolder(folder, names, template, pdf, settings, force=force)
    reports.failures += failures
    return reports


def _usual_jobs(run: "Batch") -> int:
    from lecalc.batch.workers import available_cores

    if run.reports or run.sources.sheets or len(run.sources.files) >= _FEW_FILES:
        return available_cores()
    return 1


@contextmanager
def _terminated_like_ctrl_c() -> Iterator[None]:
    """So that a batch that is told to stop tidies up after itself."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _write_rows(run: "Batch", jobs: int, row_format: str | None, quiet: bool) -> None:
    from lecalc.batch.workers import ordered_map
    from lecalc.output.terminal.cases import show_rows

    on_screen = run.output is None and sys.stdout.isatty()
    if on_screen and row_format:
        quiet = True  # a progress bar would be drawn among the rows
    with ordered_map(jobs) as mapper, closing(run.rows(mapper, quiet=quiet)) as scored:
        first = next(scored, None)
        if first is None:
            raise refusal(
                "no cases were found. A folder is searched for .yaml, .yml and .json files."
            )
        every_row = chain([first], scored)
        write = rows.WRITERS[row_format or "csv"]
        if run.output:
            with whole_file(run.output) as stream:
                write(stream, run.columns, every_row)
        elif on_screen and not row_format:
            show_rows(run.columns, every_row)
        else:
            write(sys.stdout.buffer, run.columns, every_row)
    sys.stdout.flush()


def _sum_up(run: "Batch", quiet: bool) -> None:
    for cause in run.failures:
        tell_error(cause)
    if not quiet:
        for note in run.notes():
            tell(note)
    if run.errors or not quiet:
        tell(run.tally())


def batch(
    paths: Annotated[
        list[str],
        typer.Argument(
            metavar="PATH...",
            help="Folders, case files, CSV or Excel sheets, or - for a sheet on standard input.",
        ),
    ],
    output: Annotated[
        Path | None,
        options.text_option("A .csv, .jsonl or .xlsx file for the rows.", "FILE", "--output", "-o"),
    ] = None,
    format: Annotated[
        list[str] | None,
        options.text_option(
            "csv or jsonl for the rows; pdf, html, docx or xlsx for the reports.", "F", "--format"
        ),
    ] = None,
    reports: Annotated[
        Path | None, options.text_option("Also write each report here.", "DIR")
    ] = None,
    against: Annotated[
        Path | None, options.text_option("Earlier results, to show whose figure moved.", "FILE")
    ] = None,
    jobs: Annotated[
        int | None,
        typer.Option("--jobs", "-j", min=1, max=60, metavar="N", help="Default: every core."),
    ] = None,
    sheet: options.SheetName = None,
    ignore_column: Annotated[
        list[str] | None,
        options.text_option("A sheet's column to leave out. May be repeated.", "NAME"),
    ] = None,
    date_order: options.DateOrderOption = None,
    template: options.Template = None,
    force: options.Force = False,
    strict: options.Strict = False,
    quiet: options.Quiet = False,
    method: options.MethodOption = None,
    table: options.TableOption = None,
    valuation_date: options.ValuationDateOption = None,
    discount_rate: options.DiscountRateOption = None,
    pdf_engine: PdfEngine = None,
    no_attachment: NoAttachment = False,
) -> None:
    """Score many cases, one row each. A bad case becomes an error row, and the exit code is 1."""
    from lecalc.batch.against import EarlierResults
    from lecalc.batch.run import Batch
    from lecalc.batch.scoring import BatchSettings
    from lecalc.batch.sources import Sources
    from lecalc.case.loading import check_overrides

    allowed = (*_TEXT_ROW_FORMATS, *formats.REPORT_FORMATS)
    asked = [formats.checked_format(name, allowed) for name in format or []]
    row_format = _row_format(asked, output)
    report_formats = _report_formats(asked, row_format, reports)
    pdf = pdf_options(pdf_engine, no_attachment)
    changes = options.overrides(method, table, valuation_date, discount_rate)
    check_overrides(changes)

    sources = Sources(sheet, ignore_column or [])
    for path in paths:
        sources.add(path)
    settings = BatchSettings(changes, options.date_order(date_order), strict)
    run = Batch(sources, settings, output)
    _protect_files(run, [Path(path) for path in (against, table) if path], row_format, force)
    if against:
        run.earlier = EarlierResults(against, [*sources.files, *sources.sheets])
    if reports:
        run.reports = _report_folder(reports, report_formats, template, pdf, settings, force)

    with _terminated_like_ctrl_c():
        _write_rows(run, jobs or _usual_jobs(run), row_format, quiet)
    _sum_up(run, quiet)
    if run.failures:
        raise typer.Exit(FAILED)
