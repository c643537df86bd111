"""A page as a tagged PDF/A, by WeasyPrint, which needs the system's Pango library."""

import contextlib
import io
import os
import re
import sys
from collections.abc import Iterator
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

from lecalc.errors import OutputError
from lecalc.output.data.record import ATTACHMENT, ATTACHMENT_NOTE, information_entries
from lecalc.output.page.fonts import font_files
from lecalc.output.page.long_text import in_pieces
from lecalc.output.page.rendering import Page

_INSTALL = {
    "darwin": "Install Homebrew (brew.sh), then run `brew install pango`.",
    "win32": "Install MSYS2 (msys2.org), and in its UCRT64 window run "
    "`pacman -S mingw-w64-ucrt-x86_64-pango`. Then, in a command prompt, run "
    "`setx WEASYPRINT_DLL_DIRECTORIES C:\\msys64\\ucrt64\\bin` and open a new one.",
    "linux": "On Debian or Ubuntu, run `sudo apt install libpango-1.0-0 libpangoft2-1.0-0 "
    "libharfbuzz-subset0`. On Fedora, run `sudo dnf install pango`.",
}
_NO_PARTICULAR_TIME = datetime(2000, 1, 1)
_HOMEBREW = ("/opt/homebrew", "/usr/local")  # on Apple silicon, and on Intel
_SEARCH_PATH = "DYLD_FALLBACK_LIBRARY_PATH"
_CHART = re.compile(r'<svg\b[^<>]*\baria-label="([^"]*)"[^<>]*>')


class PangoMissingError(OutputError):
    def __init__(self, needing: str = "A PDF") -> None:
        advice = _INSTALL.get(sys.platform, _INSTALL["linux"])
        super().__init__(f"{needing} needs the Pango library, which was not found. {advice}")


@contextlib.contextmanager
def _searching_homebrew() -> Iterator[None]:
    """macOS strips this variable on the way through a shell script, and its loader reads it only
    at the start. But cffi falls back on `ctypes.util.find_library`, which reads it each time."""
    before = os.environ.get(_SEARCH_PATH)
    prefixes = filter(None, [os.environ.get("HOMEBREW_PREFIX"), *_HOMEBREW])
    folders = [before or str(Path("~/lib").expanduser()), *(f"{prefix}/lib" for prefix in prefixes)]
    os.environ[_SEARCH_PATH] = ":".join([*folders, "/usr/lib"])
    try:
        yield
    finally:
        if before is None:
            del os.environ[_SEARCH_PATH]
        else:
            os.environ[_SEARCH_PATH] = before


@cache
def load_weasyprint() -> Any:
    try:
        with (
            _searching_homebrew() if sys.platform == "darwin" else contextlib.nullcontext(),
            # WeasyPrint prints its own advice when a library is missing.
            contextlib.redirect_stdout(io.StringIO()),
            contextlib.redirect_stderr(io.StringIO()),
        ):
            import weasyprint
    except (OSError, ImportError):
        raise PangoMissingError from None
    return weasyprint


def _fetcher(weasyprint: Any) -> Any:
    """Serves data: URLs and the bundled fonts, and refuses everything else."""
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols={"data"})
    fetch_data, fonts = fetcher.fetch, font_files()

    def fetch(url: str, headers: Any = None) -> Any:
        if url in fonts:
            return weasyprint.urls.URLFetcherResponse(url, fonts[url].read_bytes())
        return fetch_data(url, headers)

    fetcher.fetch = fetch
    return fetcher


def _attachment(weasyprint: Any, record: str) -> Any:
    return weasyprint.Attachment(
        string=record.encode(),
        name=ATTACHMENT,
        description=ATTACHMENT_NOTE,
        created=_NO_PARTICULAR_TIME,
        modified=_NO_PARTICULAR_TIME,
        relationship="Data",
    )


def write(page: Page, record: str | None, *, attach: bool) -> bytes:
    weasyprint = load_weasyprint()
    import pydyf

    def add_record(_document: Any, pdf: Any) -> None:
        for key, part in information_entries(record or "").items():
            pdf.info[key] = pydyf.String(part)

    # WeasyPrint takes a chart's text from its <title>, which a browser would show as a tooltip.
    html = _CHART.sub(r"\g<0><title>\1</title>", in_pieces(page.for_printing()))
    attachments = [_attachment(weasyprint, record)] if record and attach else []
    options = {"pdf_variant": "pdf/a-3a" if attachments else "pdf/a-2a"}
    document = weasyprint.HTML(string=html, url_fetcher=_fetcher(weasyprint)).render(**options)
    if not attachments:
        document.metadata.attachments = []  # nor one that a template links to
    return bytes(document.write_pdf(attachments=attachments, finisher=add_record, **options))
