"""The formats of a report or an exhibit. Each library is imported only when it is needed."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lecalc.errors import OutputError, refusal
from lecalc.output.files import check_distinct, check_target, write_whole

if TYPE_CHECKING:
    from lecalc.assessment.result import Assessment
    from lecalc.output.page.rendering import Page

EXHIBIT_FORMATS = ("pdf", "html", "docx", "md")
REPORT_FORMATS = ("pdf", "html", "docx", "xlsx")
EDITABLE = ("docx", "xlsx")  # may hold the user's own edits
PDF_ENGINES = ("weasyprint", "plutoprint")
_OTHER_NAMES = {"htm": "html", "word": "docx", "excel": "xlsx", "ndjson": "jsonl"}


class PdfOptions(NamedTuple):
    engine: str | None = None  # None for the first that loads
    attachment: bool = True


USUAL_PDF = PdfOptions()


def checked_format(typed: str, allowed: Sequence[str], about: Path | None = None) -> str:
    name = typed.lower().lstrip(".")
    name = _OTHER_NAMES.get(name, name)
    if name not in allowed:
        cause = (
            f"'{typed}' is not a format that lecalc writes here" if typed else "there is no suffix"
        )
        raise refusal(f"{cause}. Use {', '.join(allowed)}.", str(about) if about else None)
    return name


def page_bytes(page: "Page", name: str, pdf: PdfOptions = USUAL_PDF) -> bytes:
    if name == "pdf":
        from lecalc.output.page.pdf import pdf_bytes

        return pdf_bytes(page, pdf.engine, attach=pdf.attachment)
    if name == "docx":
        from lecalc.output.word import word_bytes

        return word_bytes(page)
    if name == "md":
        from lecalc.output.page.markdown import markdown

        return markdown(page).encode()
    return page.standalone()


def report_bytes(
    result: "Assessment", page: "Page", name: str, pdf: PdfOptions = USUAL_PDF
) -> bytes:
    if name == "xlsx":
        from lecalc.output.workbook import workbook_bytes

        return workbook_bytes(result)
    if result.case.inputs.court == "us_federal":  # whose filing system rejects an attachment
        pdf = pdf._replace(attachment=False)
    return page_bytes(page, name, pdf)


def write_documents(
    targets: dict[str, Path],
    render: Callable[[str], bytes],
    inputs: list[Path],
    announce: Callable[[Path], None],
) -> None:
    """With no engine, a PDF is written as HTML instead, and the command then fails."""
    from lecalc.output.page.pdf import NO_ENGINE

    contents: dict[Path, bytes] = {}
    failure = None
    for name, target in targets.items():
        try:
            contents[target] = render(name)
        except NO_ENGINE as error:
            instead = targets.get("html", target.with_suffix(".html"))
            check_target(instead, inputs)
            contents[instead] = render("html")
            failure = f"{error} {instead} was written instead, and a browser can print it to PDF."
    check_distinct(contents)
    for target, data in contents.items():
        write_whole(target, data)
        announce(target)
    if failure:
        raise OutputError(failure)
