"""Running a test with each PDF engine."""

import pytest

from lecalc.output.formats import PDF_ENGINES as ENGINES
from lecalc.output.page.pdf import NO_ENGINE, chosen_engine

each_engine = pytest.mark.parametrize("engine", ENGINES)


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
