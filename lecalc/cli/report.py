"""lecalc report"""

from pathlib import Path
from typing import Annotated

import typer

from lecalc.cli import options
from lecalc.errors import refusal
from lecalc.output import formats
from lecalc.output.files import check_target
from lecalc.output.terminal.console import say


def _targets(case: str, output: Path | None, asked: list[str]) -> dict[str, Path]:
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
    method: options.Method = None,
    table: options.Table = None,
    valuation_date: options.ValuationDate = None,
    discount_rate: options.DiscountRate = None,
) -> None:
    """Write a case's report, as PDF, HTML, Word or a workbook with live formulas."""
    from lecalc.assessment.result import assess

    changes = options.overrides(method, table, valuation_date, discount_rate)
    result = assess(options.open_case(case, changes))

    from lecalc.output.page.rendering import check_template_folder, font_notices, template_files
    from lecalc.output.page.report import report_page

    if template:
        check_template_folder(template)
    targets = _targets(case, output, format or [])
    inputs = [Path(case), *result.case.files, *template_files(template)]
    for name, target in targets.items():
        check_target(target, inputs, may_replace=force or name not in formats.EDITABLE)
    page = report_page(result, template)
    fonts = font_notices(page) if {"pdf", "html"} & set(targets) else []
    options.heed(
        [*result.warnings, *result.case.draft_notices, *page.notices, *fonts],
        strict=strict,
        quiet=quiet,
    )
    formats.write_documents(
        targets, lambda name: formats.report_bytes(result, page, name), inputs, say
    )
