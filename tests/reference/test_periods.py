"""The period that a file's title gives its table."""

from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("written", "period"),
    [
        ("2021-23", "2021-2023"),
        ("2021 to 2023", "2021-2023"),
        ("1999-01", "1999-2001"),
        ("1841-50", "1841-1850"),
        ("2024-03", "2024"),
        ("2024-03-14", "2024"),
        ("2010/11/05", "2010"),
        ("2021/2020", "2021"),
    ],
)
def test_a_month_is_not_the_end_of_a_span(lecalc, written, period):
    rows = "".join(f"{age},{0.0001 * 1.08**age:.6f}\n" for age in range(101))
    Path("table.csv").write_text(f"Life table for males {written}\nage,qx\n{rows}")
    assert lecalc("tables", "table.csv", "--json").json["period"] == period
