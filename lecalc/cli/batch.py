"""lecalc batch"""

import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lecalc.cli import options
from lecalc.cli.failures import tell_error
from lecalc.cli.report import NoAttachment, PdfEngine, pdf_options
from lecalc.errors import refusal
from lecalc.output import formats
from lecalc.output.data import batch_rows as rows
from lecalc.output.files import check_target, whole_file
from lecalc.output.terminal.console import tell

if TYPE_CHECKING:
    from lecalc.batch.reports import ReportFolder
    from lecalc.batch.run import Run

# With fewer case files than this, starting other processes takes longer than it saves.
_FEW = 200


def _formats(
    asked: list[str], output: Path | None, reports: Path | None
) -> tuple[str | None, list[str]]:
    """The format of the rows, and those of the reports."""
    names = [
        formats.checked_format(name, ("csv", "jsonl", *formats.REPORT_FORMATS)) for name in asked
    ]
    for_rows = [name for name in names if name in ("csv", "jsonl")]
    for_reports = [name for name in dict.fromkeys(names) if name not in for_rows]
    if output and (output.suffix or not for_rows):
        for_rows.append(formats.checked_format(output.suffix, rows.ROW_FORMATS, output))
    if len(set(for_rows)) > 1:
        raise refusal(
            f"the rows can have one format, not {' and '.join(for_rows)}.", key="--format"
        )
    if for_reports and not reports and for_reports != for_rows:
        message = (
            f"{for_reports[0]} needs --reports DIR. For the rows as a workbook, use -o FILE.xlsx."
        )
        raise refusal(message, key="--format")
    return next(iter(for_rows), None), for_reports or ["pdf"]


def _report_folder(
    folder: Path, names: list[str], template: Path | None, force: bool, pdf: formats.PdfOptions
) -> tuple["ReportFolder", str | None]:
    """With no engine, HTML stands in for PDF, and the second item says why."""
    from lecalc.batch.reports import ReportFolder
    from lecalc.output.page.pdf import NO_ENGINE, chosen_engine
    from lecalc.output.page.rendering import check_template_folder

    if folder.exists() and not folder.is_dir():
        raise refusal("this is a file, and --reports needs a folder.", str(folder))
    if template:
        check_template_folder(template)
    failure = None
    try:
        if "pdf" in names:
            pdf = pdf._replace(engine=chosen_engine(pdf.engine))
    except NO_ENGINE as error:
        names = list(dict.fromkeys("html" if name == "pdf" else name for name in names))
        failure = f"{error} The reports were written as HTML instead."
    return ReportFolder(folder, names, template, force=force, pdf=pdf), failure


def _write_rows(run: "Run", jobs: int, name: str | None, output: Path | None, quiet: bool) -> None:
    from contextlib import closing
    from itertools import chain

    from lecalc.batch.workers import ordered_map
    from lecalc.output.terminal.cases import show_rows

    on_screen = output is None and sys.stdout.isatty()
    with (
        ordered_map(jobs) as mapper,
        closing(run.rows(mapper, quiet=quiet or (on_screen and bool(name)))) as scored,
    ):
        first = next(scored, None)
        if first is None:
            raise refusal(
                "no cases were found. A folder is searched for .yaml, .yml and .json files."
            )
        everything = chain([first], scored)
        if output and name:
            with whole_file(output) as stream:
                rows.WRITERS[name](stream, run.columns, everything)
        elif on_screen and not name:
            show_rows(run.columns, everything)
        else:
            rows.WRITERS[name or "csv"](sys.stdout.buffer, run.columns, everything)
    sys.stdout.flush()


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
    date_order: options.DateOrder = None,
    template: options.Template = None,
    force: options.Force = False,
    strict: options.Strict = False,
    quiet: options.Quiet = False,
    method: options.Method = None,
    table: options.Table = None,
    valuation_date: options.ValuationDate = None,
    discount_rate: options.DiscountRate = None,
    pdf_engine: PdfEngine = None,
    no_attachment: NoAttachment = False,
) -> None:
    """Score many cases, one row each. A bad case becomes an error row, and the exit code is 1."""
    from lecalc.batch.against import Comparison
    from lecalc.batch.run import Run
    from lecalc.batch.scoring import Settings
    from lecalc.batch.sources import Sources, holds_input
    from lecalc.batch.workers import available_cores
    from lecalc.case.loading import check_overrides

    row_format, report_formats = _formats(format or [], output, reports)
    pdf = pdf_options(pdf_engine, no_attachment)
    changes = options.overrides(method, table, valuation_date, discount_rate)
    check_overrides(changes)
    sources = Sources(sheet, ignore_column or [])
    for path in paths:
        sources.add(path)
    run = Run(sources, Settings(changes, options.date_order(date_order), strict), output)
    named = [*sources.sheets, *(Path(path) for path in (against, table) if path)]
    run.protected = [*named, *filter(None, [output])]
    if output:
        theirs = row_format == "xlsx" or holds_input(output)
        check_target(output, [*sources.files, *named], may_replace=force or not theirs)
    if against:
        run.comparison = Comparison(against, {*map(str, [*sources.files, *sources.sheets])})
    failure = None
    if reports:
        run.reports, failure = _report_folder(reports, report_formats, template, force, pdf)

    small = not reports and not sources.sheets and len(sources.files) < _FEW
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)  # tidy up, as for Ctrl-C
    try:
        _write_rows(run, jobs or (1 if small else available_cores()), row_format, output, quiet)
    finally:
        signal.signal(signal.SIGTERM, before)
    failures = list(filter(None, [failure, run.reports.failure if run.reports else None]))
    for cause in [*run.errors, *failures]:
        tell_error(cause)
    for note in () if quiet else run.notes():
        tell(note)
    if run.errors or not quiet:
        tell(run.tally())
    raise typer.Exit(int(bool(run.errors or failures)))
