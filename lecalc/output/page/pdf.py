"""A page as a PDF, by either engine. Nothing is fetched, and a page always gives the same bytes."""

from contextlib import suppress

from lecalc.output.data.record import naming_engine
from lecalc.output.page import with_plutoprint, with_weasyprint
from lecalc.output.page.rendering import Page
from lecalc.output.page.with_plutoprint import PlutoprintMissingError, load_plutoprint
from lecalc.output.page.with_weasyprint import PangoMissingError, load_weasyprint

__all__ = ["NO_ENGINE", "PangoMissingError", "chosen_engine", "load_weasyprint", "pdf_bytes"]

NO_ENGINE = (PangoMissingError, PlutoprintMissingError)
_WRITERS = {"weasyprint": with_weasyprint.write, "plutoprint": with_plutoprint.write}


def chosen_engine(asked: str | None = None) -> str:
    """The one asked for, or else the first that loads. Raises one of NO_ENGINE."""
    if asked == "plutoprint":
        load_plutoprint()
        return "plutoprint"
    with suppress(PangoMissingError):
        load_weasyprint()
        return "weasyprint"
    if asked:
        raise PangoMissingError("WeasyPrint")
    with suppress(PlutoprintMissingError):
        load_plutoprint()
        return "plutoprint"
    raise PangoMissingError


def pdf_bytes(page: Page, engine: str | None = None, *, attach: bool = True) -> bytes:
    engine = chosen_engine(engine)
    record = naming_engine(page.record, engine) if page.record else None
    return _WRITERS[engine](page, record, attach=attach)
