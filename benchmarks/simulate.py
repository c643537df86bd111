"""Simulated cohorts with known hazard ratios and rates.

`python benchmarks/simulate.py` writes the sample cohort to standard output.
"""

import sys
from typing import Any

import numpy as np
import pandas as pd

BASE_RATE = 0.006
HAZARD_RATIOS = {
    "age": 1.03,
    "male": 1.2,
    "tube": 2.5,
    "none": 3.0,
    "partial": 1.6,
    "epilepsy": 1.3,
}


def true_rate(age: Any, sex: Any, feeding: Any, mobility: Any, epilepsy: Any) -> Any:
    """Constant over follow-up, so it is also every period's mean rate.

    The arguments are one person's values, or a cohort's columns. So a ratio is raised to the power
    of a comparison, which is 1 for those to whom it applies and 0 for the rest.
    """
    ratios = HAZARD_RATIOS
    return (
        BASE_RATE
        * ratios["age"] ** (age - 30)
        * ratios["male"] ** (sex == "male")
        * ratios["tube"] ** (feeding == "tube")
        * ratios["none"] ** (mobility == "none")
        * ratios["partial"] ** (mobility == "partial")
        * ratios["epilepsy"] ** epilepsy
    )


def cohort(size: int, seed: int, late_entry: bool = False) -> pd.DataFrame:
    """Followed for up to 17 years, to the day. Weight is a covariate with no effect."""
    random = np.random.default_rng(seed)
    people = pd.DataFrame(
        {
            "age": random.integers(15, 56, size),
            "sex": random.choice(["male", "female"], size),
            "feeding": random.choice(["oral", "tube"], size, p=[0.75, 0.25]),
            "mobility": random.choice(["full", "partial", "none"], size),
            "epilepsy": random.integers(0, 2, size),
        }
    )
    lifetime = random.exponential(1 / true_rate(**people))
    observed = random.uniform(3, 17, size)
    people["weight"] = random.normal(55, 10, size).round(1)
    people["days"] = np.ceil(np.minimum(lifetime, observed) * 365.25).astype(int)
    people["died"] = (lifetime < observed).astype(int)
    if late_entry:
        day_if_late = random.integers(0, 1000, size)
        people["entered"] = np.where(random.random(size) < 0.4, day_if_late, 0)
        people = people[people["entered"] < people["days"]]
    return people


if __name__ == "__main__":
    print("Simulated cohort: no real person is in this file")
    cohort(1500, seed=1998).drop(columns="weight").to_csv(sys.stdout, index=False)
