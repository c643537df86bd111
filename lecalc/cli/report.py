"""lecalc report"""

from pathlib import Path
from typing import Annotated

import typer

from lecalc.cli import options
from lecalc.errors import Notice, refusal
from lecalc.output import formats
from lecalc.output.files import check_target
from lecalc.output.terminal.console import say

PdfEngine = Annotated[
    str | None,
    options.text_option(
        "weasyprint or plutoprint. Default: the first that works here.", "ENGINE", "--pdf-engine"
    ),
]
NoAttachment = Annotated[
    bool,
    typer.Option("--no-attachment", help="Attach no file to a PDF. It can still be verified."),
]


def pdf_options(engine: str | None, no_attachment: bool) -> formats.PdfOptions:
    if engine is None:
        return formats.PdfOptions(engine=None, attachment=not no_attachment)
    if engine.lower() not in formats.PDF_ENGINES:
        message = f"'{engine}' is not a PDF engine. Use {' or '.join(formats.PDF_ENGINES)}."
        raise refusal(message, key="--pdf-engine")
    return formats.PdfOptions(engine=engine.lower(), attachment=not no_attachment)


def _show(paths: list[Path], quiet: bool) -> None:
    from lecalc.output.page.opening import open_file

    for path in paths:
        if not open_file(path):
            message = f"{path} was written, but no program could be started to show it."
            options.heed([Notice("not_opened", message)], quiet=quiet)


def _targets(case: str, output: Path | None, asked: list[str]) -> dict[str, Path]:
    """The file to write for each format."""
    names = [formats.checked_format(name, formats.REPORT_FORMATS) for name in asked]
    if output is None or output.is_dir():
        if case == options.STANDARD_INPUT:
            raise refusal("a case from standard input needs -o, to name the report.")
        stem = output / Path(case).name if output else Path(case)
        return {name: stem.with_suffix(f".{name}") for name in names or ["pdf"]}
    targets = {name: output.with_suffix(f".{name}") for name in names}
    if output.suffix or not names:
        targets[formats.checked_format(output.suffix, formats.REPORT_FORMATS, output)] = output
    return targets


def report(
    case: Annotated[
        str, typer.Argument(metavar="CASE", help="A case file, or - for standard input.")
    ],
    output: Annotated[
        Path | None,
        options.text_option(
            "Where to write. The suffix picks the format. Default: a PDF beside the case.",
            "FILE",
            "--output",
            "-o",
        ),
    ] = None,
    format: Annotated[
        list[str] | None,
        options.text_option("pdf, html, docx or xlsx. May be repeated.", "F", "--format"),
    ] = None,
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
    then_open: Annotated[
        bool, typer.Option("--open", help="Show the report when it is written.")
    ] = False,
) -> None:
    """Write a case's report, as PDF, HTML, Word or a workbook with live formulas."""
    from lecalc.assessment.result import assess

    pdf = pdf_options(pdf_engine, no_attachment)
    changes = options.overrides(method, table, valuation_date, discount_rate)
    result = assess(options.open_case(case, changes))

    from lecalc.output.page.rendering import check_template_folder, font_notices
    from lecalc.output.page.report import report_page
    from lecalc.output.page.template_folder import reserved_for_templates

    if template:
        check_template_folder(template)
    targets = _targets(case, output, format or [])
    inputs = [Path(case), *result.case.files, *reserved_for_templates(template)]
    for name, target in targets.items():
        check_target(target, inputs, may_replace=force or name not in formats.EDITABLE)
    page = report_page(result, template)
    notices = [*result.warnings, *result.case.draft_notices, *page.notices]
    if "pdf" in targets or "html" in targets:
        notices += font_notices(page)
    options.heed(notices, strict=strict, quiet=quiet)

    written: list[Path] = []

    def wrote(path: Path) -> None:
        say(path)
        written.append(path)

    try:
        formats.write_documents(
            targets, lambda name: formats.report_bytes(result, page, name, pdf), inputs, wrote
        )
    finally:  # HTML that stands in for a PDF is shown too
        if then_open:
            _show(written, quiet)
