"""Cases made from numpy's and pandas' values."""

import numpy as np
import pandas as pd
import pytest

from lecalc import InputError, assess, make_case

MAN = {"age": 30, "sex": "male", "valuation_date": "2026-12-01"}


def worked(values):
    return assess(make_case(values)).to_dict()


def test_numpy_values_give_the_plain_ones_result():
    typed = {
        "age": np.int64(30),
        "sex": np.str_("male"),
        "valuation_date": np.datetime64("2026-12-01T09:00:00.000000000"),
        "mortality_rate": {"value": np.float32(0.012), "ci": np.array([0.009, 0.016])},
        "survival_to": np.array([50, 68]),
        "bands_move_together": np.bool_(False),
        "damages": {"discount_rate": np.float64(0.005), "annual_cost": np.int32(1000)},
    }
    plain = {
        "mortality_rate": {"value": 0.012, "ci": [0.009, 0.016]},
        "survival_to": [50, 68],
        "damages": {"discount_rate": 0.005, "annual_cost": 1000},
    }
    assert worked(typed) == worked(MAN | plain)


@pytest.mark.parametrize("nullable", [False, True])
def test_a_dataframes_rows_with_their_empty_cells(nullable):
    cases = [
        {"age": 30, "sex": "male", "mortality_rate": 0.012, "gmfcs": 4},
        {"date_of_birth": pd.Timestamp("1980-03-14"), "sex": "female", "relative_risk": 2},
    ]
    cases = [case | {"valuation_date": "2026-12-01"} for case in cases]
    frame = pd.DataFrame(cases).convert_dtypes() if nullable else pd.DataFrame(cases)
    assert [worked(row) for _, row in frame.iterrows()] == [worked(case) for case in cases]


@pytest.mark.parametrize(
    "figure",
    [
        *(np.array([1.0, 2.0]), np.float64("inf"), {"value": 2, "se": np.nan}, 1j, 10**400),
        *(np.timedelta64(24, "M"), np.ma.masked),
    ],
)
def test_what_is_not_one_number_is_refused(figure):
    with pytest.raises(InputError, match="relative_risk"):
        make_case(MAN | {"relative_risk": figure})
