"""A page as a PDF, by plutoprint, whose wheel holds every library that it needs."""

import io
from functools import cache
from typing import Any

from lecalc.errors import OutputError
from lecalc.output.data.record import ATTACHMENT, ATTACHMENT_NOTE, information_entries
from lecalc.output.page.fonts import font_files
from lecalc.output.page.keeping import kept_together
from lecalc.output.page.long_text import with_breakable_words
from lecalc.output.page.rendering import Page
from lecalc.version import __version__

# It would break 1.005 across two lines, and a ligature's letters would be lost from copied text.
_STYLE = """<style>
* { overflow-wrap: normal !important; font-variant-ligatures: none !important }
@page { font-variant-ligatures: none !important }
</style>"""
# The font has one glyph for both of a pair. cairo records the first, so O’Neil could not be found.
_TWINS = {"\u02bc": "\u2019", "\u02bb": "\u2018", "\u00b5": "\u03bc"}


class PlutoprintMissingError(OutputError):
    def __init__(self) -> None:
        super().__init__(
            "plutoprint is not installed, or could not be loaded. It comes with lecalc on 64-bit "
            "Windows, and on Apple silicon from macOS 14. Leave out --pdf-engine to try WeasyPrint."
        )


@cache
def load_plutoprint() -> Any:
    try:
        import plutoprint
    except (OSError, ImportError):
        raise PlutoprintMissingError from None
    return plutoprint


def _fetcher(plutoprint: Any) -> Any:
    """Serves the bundled fonts, and nothing for any other address. It decodes data: URLs itself."""
    fonts = font_files()

    class Fonts(plutoprint.ResourceFetcher):  # type: ignore[misc]
        def fetch_url(self, url: str) -> Any:
            if url in fonts:
                return plutoprint.ResourceData(fonts[url].read_bytes(), "font/ttf")
            return plutoprint.ResourceData(b"")

    return Fonts()


def _mend_copied_text(writer: Any, html: str) -> None:
    twins = {wrong: right for wrong, right in _TWINS.items() if right in html or wrong not in html}
    fonts = {}
    for page in writer.pages:
        for reference in page["/Resources"].get("/Font", {}).values():
            fonts[reference.idnum] = reference.get_object()
    for font in fonts.values():
        if "/ToUnicode" in font:
            letters = font["/ToUnicode"].get_data()
            for wrong, right in twins.items():
                letters = letters.replace(b"> <%04x>\n" % ord(wrong), b"> <%04x>\n" % ord(right))
            font["/ToUnicode"].set_data(letters)


def _finished(drawn: io.BytesIO, html: str, record: str | None, attach: bool) -> bytes:
    """With the record, and without the time of day that cairo adds."""
    import pypdf
    from pypdf.generic import TextStringObject

    reader = pypdf.PdfReader(drawn)
    writer = pypdf.PdfWriter()
    writer.pdf_header = reader.pdf_header
    for page in reader.pages:
        writer.add_page(page)
    _mend_copied_text(writer, html)
    title = reader.metadata.title if reader.metadata else None
    writer.metadata = {
        "/Title": title or "",
        "/Creator": f"lecalc {__version__}",
        "/Producer": f"plutoprint {load_plutoprint().__version__}",
        **{f"/{key}": part for key, part in information_entries(record or "").items()},
    }
    if record and attach:
        attachment = writer.add_attachment(ATTACHMENT, record.encode())
        attachment.description = TextStringObject(ATTACHMENT_NOTE)
    finished = io.BytesIO()
    writer.write(finished)
    return finished.getvalue()


def write(page: Page, record: str | None, *, attach: bool) -> bytes:
    plutoprint = load_plutoprint()
    size = plutoprint.PAGE_SIZE_LETTER if page.paper == "letter" else plutoprint.PAGE_SIZE_A4
    book, drawn = plutoprint.Book(size), io.BytesIO()
    book.custom_resource_fetcher = _fetcher(plutoprint)
    try:
        book.load_html(kept_together(with_breakable_words(page.for_printing())) + _STYLE)
        book.write_to_pdf_stream(drawn)
    except plutoprint.Error as error:
        raise OutputError(f"plutoprint could not make the PDF ({error}).") from None
    return _finished(drawn, page.html, record, attach)
