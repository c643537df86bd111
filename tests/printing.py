"""Printing PDFs in tests. WeasyPrint is slow, so print one only where a PDF is what is tested."""

import pytest
from support import SAMPLE_FOLDER

from lecalc.output.formats import PDF_ENGINES as ENGINES
from lecalc.output.page.pdf import NO_ENGINE, chosen_engine

each_engine = pytest.mark.parametrize("engine", ENGINES)
# These are printed whole by WeasyPrint, and converted whole to Word. A test holds that the other
# samples have no markup or symbol that these lack.
PRINTED_SAMPLES = [
    SAMPLE_FOLDER / f"{name}.yaml" for name in ("english-child", "spinal-injury-smoker", "us-rate")
]


def shares_the_pdf_of(sample):
    """Sends the tests that read one sample's PDF from `sample_pdf` to the same worker."""
    return pytest.mark.xdist_group(sample.stem)


each_printed_sample = pytest.mark.parametrize(
    "sample",
    [pytest.param(path, id=path.stem, marks=shares_the_pdf_of(path)) for path in PRINTED_SAMPLES],
)


def quickest_engine():
    """For a test of what any PDF says. plutoprint takes a tenth of WeasyPrint's time."""
    try:
        return chosen_engine("plutoprint")
    except NO_ENGINE:
        return "weasyprint"


def need(*engines):
    for engine in engines:
        try:
            chosen_engine(engine)
        except NO_ENGINE:
            pytest.skip(f"{engine} does not load here")


def print_with(lecalc, engine, case, *options, to="report.pdf"):
    need(engine)
    outcome = lecalc("report", case, "--pdf-engine", engine, "-o", to, *options)
    assert outcome.code == 0, outcome.err
