"""`fit` on a registry of 194,000 against bare statsmodels, and the coverage of its limits."""

import sys
from pathlib import Path

from measure import LECALC, compare, in_turn, judge, run_parts
from simulate import cohort, true_rate

from lecalc.study.fit import Request, fit_study
from lecalc.study.subjects import Layout, read_subjects

PERSON = {"age": 30, "sex": "male", "feeding": "tube", "mobility": "partial", "epilepsy": 0}
BARE = """
import sys, pandas
from statsmodels.duration.hazard_regression import PHReg
data = pandas.get_dummies(pandas.read_csv(sys.argv[1]), drop_first=True, dtype=float)
entered = data.pop("entered") if "entered" in data else None
days, died = data.pop("days"), data.pop("died")
PHReg(days, data, died, entry=entered, ties="efron").fit()
"""


def time_fit(folder: Path, late_entry: bool) -> None:
    file = folder / "registry.csv"
    cohort(200_000, seed=1, late_entry=late_entry)[:194_000].to_csv(file, index=False)
    command = [*LECALC, "fit", file, "--time", "days", "--time-unit", "days", "--event", "died"]
    for name, value in (PERSON | {"weight": 55}).items():
        command += ["--covariate", name, "--profile", f"{name}={value}"]
    command += ["--table", "us"]
    if late_entry:
        command += ["--entry", "entered"]
    ours, bare = in_turn(3, command, [sys.executable, "-c", BARE, file])
    about = ", late entry" if late_entry else ""
    compare(f"fit / statsmodels alone{about}", ours, bare, 1.5)
    judge(f"fit memory in MB{about}", ours.megabytes, 2000)


def registry(folder: Path) -> None:
    time_fit(folder, late_entry=False)
    time_fit(folder, late_entry=True)


def coverage(folder: Path) -> None:
    file = folder / "cohort.csv"
    truth = true_rate(**PERSON)
    covered = [0, 0, 0]  # in each period
    layout = Layout("days", "died", covariates=list(PERSON), time_unit="days")
    request = Request({name: str(value) for name, value in PERSON.items()})
    for seed in range(200):
        cohort(2000, seed).to_csv(file, index=False)
        for index, period in enumerate(fit_study(read_subjects(file, layout), request).schedule):
            lower, upper = period.ci
            if lower <= truth <= upper:
                covered[index] += 1
    for index, count in enumerate(covered):
        years = f"{5 * index} to {5 * index + 5}"
        judge(f"percent of 200 limits that cover, years {years}", count / 2, 99, least=91)


if __name__ == "__main__":
    run_parts(__doc__, registry, coverage)
