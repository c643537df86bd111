"""A page as a PDF. Nothing is fetched, and the same page always gives the same bytes."""

import contextlib
import io
import sys
from datetime import datetime
from functools import cache
from typing import Any

from lecalc.errors import OutputError
from lecalc.output.data.record import ATTACHMENT
from lecalc.output.page.long_text import in_pieces
from lecalc.output.page.rendering import FONT_SCHEME, Page
from lecalc.resources import FONTS

_INSTALL = {
    "darwin": "Install Homebrew (brew.sh), then run `brew install pango`. If it is still not "
    "found, run `export DYLD_FALLBACK_LIBRARY_PATH=$(brew --prefix)/lib`.",
    "win32": "Install MSYS2 (msys2.org), and in its UCRT64 window run "
    "`pacman -S mingw-w64-ucrt-x86_64-pango`. Then, in a command prompt, run "
    "`setx WEASYPRINT_DLL_DIRECTORIES C:\\msys64\\ucrt64\\bin` and open a new one.",
    "linux": "On Debian or Ubuntu, run `sudo apt install libpango-1.0-0 libpangoft2-1.0-0 "
    "libharfbuzz-subset0`. On Fedora, run `sudo dnf install pango`.",
}
_NO_PARTICULAR_TIME = datetime(2000, 1, 1)


class PangoMissingError(OutputError):
    def __init__(self) -> None:
        advice = _INSTALL.get(sys.platform, _INSTALL["linux"])
        super().__init__(f"A PDF needs the Pango library, which was not found. {advice}")


@cache
def load_weasyprint() -> Any:
    try:
        # WeasyPrint prints its own advice when a library is missing.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise PangoMissingError from None
    return weasyprint


def _fetcher(weasyprint: Any) -> Any:
    """Serves data: URLs and the bundled fonts, and refuses everything else."""
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols={"data"})
    fetch_data = fetcher.fetch
    fonts = {FONT_SCHEME + font.name: font for font in FONTS.glob("*.ttf")}

    def fetch(url: str, headers: Any = None) -> Any:
        if url in fonts:
            return weasyprint.urls.URLFetcherResponse(url, fonts[url].read_bytes())
        return fetch_data(url, headers)

    fetcher.fetch = fetch
    return fetcher


def pdf_bytes(page: Page) -> bytes:
    weasyprint = load_weasyprint()
    attachments = [
        weasyprint.Attachment(
            string=record.encode(),
            name=ATTACHMENT,
            description="The inputs and results, for `lecalc verify`",
            created=_NO_PARTICULAR_TIME,
            modified=_NO_PARTICULAR_TIME,
        )
        for record in filter(None, [page.record])
    ]
    html = in_pieces(page.for_printing())
    document = weasyprint.HTML(string=html, url_fetcher=_fetcher(weasyprint))
    return bytes(document.write_pdf(attachments=attachments))
