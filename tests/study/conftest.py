from pathlib import Path

import pytest


@pytest.fixture
def fit(lecalc):
    """`data` is a file to read in place, a sheet's text, or a data frame."""

    def run(data, options):
        if not isinstance(data, Path):
            text, data = (
                data if isinstance(data, str) else data.to_csv(index=False),
                Path("study.csv"),
            )
            data.write_text(text)
        return lecalc("fit", data, "--json", *options.split())

    return run
