"""`lecalc fit` against R's survival, scipy, and the textbook's sums done one death at a time."""

import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats
from statsmodels.duration.tests.results import survival_r_results
from support import ROOT, codes

cohort = runpy.run_path(str(ROOT / "benchmarks" / "simulate.py"))["cohort"]
PUBLIC = ROOT.parent / "shared" / "public_files"
needs_public_files = pytest.mark.skipif(
    not PUBLIC.is_dir(), reason="R's data sets are not in ../shared"
)


def covariates(names):
    return "".join(f" --covariate {name}" for name in names)


def column(result, key="coefficient"):
    return [term[key] for term in result["cox"].values()]


def deaths_in_turn(entry, end, died, x, beta):
    """For each death: its time, its Schoenfeld residual, its share of the information, and its
    jump in the baseline hazard. Tied deaths leave the risk set by degrees, as Efron has it."""
    for time in np.unique(end[died]):
        at_risk, dying = (entry < time) & (time <= end), died & (end == time)
        for number, own in enumerate(x[dying]):
            weights = np.exp(x @ beta) * (at_risk - dying * number / dying.sum())
            mean = weights @ x / weights.sum()
            spread = (x - mean).T * weights @ (x - mean) / weights.sum()
            yield time, own - mean, spread, 1 / weights.sum()


def slow_cox(entry, end, died, x):
    """The coefficients, their covariance, and the deaths' times, residuals and jumps."""
    data = [np.asarray(entry), np.asarray(end), np.asarray(died, bool), np.asarray(x, float)]

    def sums(beta):
        return [np.array(part) for part in zip(*deaths_in_turn(*data, beta), strict=True)]

    found = optimize.root(lambda beta: sums(beta)[1].sum(axis=0), np.zeros(x.shape[1]), tol=1e-11)
    times, residuals, spreads, jumps = sums(found.x)
    assert residuals.sum(axis=0) == approx(0, abs=1e-7)
    return found.x, np.linalg.inv(spreads.sum(axis=0)), times, residuals, jumps


@pytest.mark.parametrize("entry", ["", "--entry entry"])
@pytest.mark.parametrize("name", ["20_1", "50_2", "100_5", "1000_10"])
def test_the_results_of_rs_coxph_that_statsmodels_ships(fit, name, entry):
    values = np.loadtxt(Path(survival_r_results.__file__).with_name(f"survival_data_{name}.csv"))
    names = [f"x{number}" for number in range(values.shape[1] - 3)]
    data = pd.DataFrame(values, columns=["time", "status", "entry", *names])
    result = fit(data, f"--time time --event status {entry}" + covariates(names)).json
    for ours, theirs in (("coefficient", "coef"), ("standard_error", "se")):
        expected = getattr(survival_r_results, f"{theirs}_{name}{'_et' * bool(entry)}_efr")
        assert column(result, ours) == approx(list(expected), abs=1e-6)


@needs_public_files
def test_rossi(fit):
    names = ["fin", "age", "race", "wexp", "mar", "paro", "prio"]
    options = "--time week --time-unit weeks --event arrest" + covariates(names)
    assert column(fit(PUBLIC / "r-rossi.csv", options).json)[0] == approx(-0.3794, abs=5e-5)


@needs_public_files
def test_pbc_on_the_scale_of_age(fit):
    options = "--time time --time-unit days --event status --died 2 --covariate sex"
    result = fit(PUBLIC / "r-pbc.csv", f"{options} --time-scale age").json
    data = pd.read_csv(PUBLIC / "r-pbc.csv")
    entry = (data["age"] * 365.25).round()
    rest = entry + data["time"], data["status"] == 2, data[["sex"]] == "m"
    assert column(result) == approx(list(slow_cox(entry, *rest)[0]), abs=1e-8)
    # The figure is 0.327 if a subject is at risk on the very day of entry. In R's coxph, as here,
    # a subject is not.
    assert slow_cox(entry - 0.5, *rest)[0] == approx([0.327], abs=5e-4)


@needs_public_files
def test_heart_with_its_centred_age(fit):
    options = "--time stop --entry start --time-unit days --event event"
    names = ["age", "year", "surgery", "transplant"]
    result = fit(PUBLIC / "r-heart.csv", options + covariates(names)).json
    assert column(result) == approx([0.0272, -0.1463, -0.6372, -0.0103], abs=5e-5)
    assert (result["age_bands"], codes(result)) == ([], ["age_not_used"])


@needs_public_files
@pytest.mark.parametrize("by_age", [False, True])
def test_channing_with_ages_in_months_and_sex_in_codes(fit, by_age):
    data = pd.read_csv(PUBLIC / "r-channing.csv")
    options = "--time-unit months --event death --covariate gender --male 1 --female 2"
    if by_age:
        options += " --time age --entry ageentry --time-scale age"
        data = data[data["age"] > data["ageentry"]]
        times = data["ageentry"], data["age"]
    else:
        options += " --time time"
        times = np.full(len(data), -1), data["time"]
    result = fit(PUBLIC / "r-channing.csv", options).json
    beta, *_ = slow_cox(*times, data["death"], data[["gender"]] == 1)
    assert column(result) == approx(list(beta), abs=1e-8)
    assert bool(result["age_bands"]) == by_age


def test_survival_and_its_limits_agree_with_scipy(fit):
    data = cohort(400, seed=2).query("feeding == 'tube' and mobility == 'none'")
    result = fit(data, "--time days --time-unit days --event died").json["kaplan_meier"]
    curve = stats.ecdf(stats.CensoredData.right_censored(data["days"], data["died"] == 0)).sf
    limits = curve.confidence_interval(method="log-log")
    days = [round(point["time"] * 365.25) for point in result["curve"]]
    for key, theirs in (("survival", curve), ("lower", limits.low), ("upper", limits.high)):
        assert [point[key] for point in result["curve"]] == approx(list(theirs.evaluate(days)))
    assert result["median"] * 365.25 == approx(curve.quantiles[curve.probabilities <= 0.5][0])


def test_survival_with_late_entry_is_the_product_over_those_then_at_risk(fit):
    data = cohort(600, seed=3, late_entry=True)
    result = fit(data, "--time days --time-unit days --event died --entry entered").json
    alive = 1.0
    for day in data.query("died == 1 and days <= 365.25 * 5")["days"].unique():
        at_risk = data[(data["entered"] < day) & (day <= data["days"])]
        alive *= 1 - ((at_risk["days"] == day) & (at_risk["died"] == 1)).mean()
    assert result["kaplan_meier"]["survival_at"]["5"] == approx(alive)


def test_the_test_of_proportional_hazards(fit):
    data = cohort(300, seed=4)
    data["days"] += np.linspace(0, 0.5, len(data))  # no ties, on which the conventions differ
    names = ["age", "epilepsy"]
    result = fit(data, "--time days --time-unit days --event died" + covariates(names)).json
    _, covariance, times, residuals, _ = slow_cox(0, data["days"], data["died"], data[names])
    ranks, scaled = (
        np.arange(len(times)) - (len(times) - 1) / 2,
        len(times) * residuals @ covariance,
    )
    statistics = (ranks @ scaled) ** 2 / (len(times) * np.diag(covariance) * (ranks @ ranks))
    assert column(result, "proportional_hazards_p") == approx(list(stats.chi2.sf(statistics, 1)))


@pytest.mark.parametrize("scale", ["follow-up", "age"])
def test_a_profile_with_late_entry_and_ties(fit, scale):
    data = cohort(600, seed=3, late_entry=True)
    data["end"], data["entered"] = (data["days"] // 90 + 1) / 4, data["entered"] // 90 / 4
    options = (
        f"--time end --event died --entry entered --time-scale {scale} --current-age 40.5 "
        "--covariate weight --covariate epilepsy --profile weight=60 --profile epilepsy=1"
    )
    result = fit(data, options).json
    ages, origin = (data["age"], 40) if scale == "age" else (0, 0)
    beta, covariance, times, _, jumps = slow_cox(
        data["entered"] + ages, data["end"] + ages, data["died"], data[["weight", "epilepsy"]]
    )
    assert column(result) == approx(list(beta), abs=1e-9)
    assert column(result, "standard_error") == approx(list(np.sqrt(np.diag(covariance))))
    hazards = [np.exp(beta @ [60, 1]) * jumps[times <= origin + t].sum() for t in (0, 5, 10, 15)]
    assert [band["rate"] for band in result["schedule"]] == approx(list(np.diff(hazards) / 5))
    assert [(b["from_year"], b["from_age"]) for b in result["schedule"]] == [
        (0, 40),
        (5, 45),
        (10, 50),
    ]


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_a_rare_strong_covariate_converges(fit, seed, late):
    """2% of 1,000 subjects have a hazard ratio of 20."""
    random = np.random.default_rng(seed)
    data = pd.DataFrame(
        {"x": (np.arange(1000) < 20) * 1, "entry": random.uniform(0, 1, 1000) * late}
    )
    life, seen = random.exponential(1 / (0.02 * 20 ** data["x"])), random.uniform(5, 20, 1000)
    data["time"], data["died"] = data["entry"] + np.minimum(life, seen), (life < seen) * 1
    result = fit(data, "--time time --entry entry --event died --covariate x --confidence 99.9%")
    term = result.json["cox"]["x"]
    assert term["lower"] < 20 < term["upper"] < term["lower"] * 8
    columns = (data[name].to_numpy() for name in ("entry", "time"))
    deaths = deaths_in_turn(*columns, life < seen, data[["x"]].to_numpy(), [term["coefficient"]])
    assert sum(residual[0] for _, residual, _, _ in deaths) == approx(0, abs=1e-8)
