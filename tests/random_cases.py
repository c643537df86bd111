"""Made-up cases that combine evidence, table, risk factors, adjustments and damages at random."""

from support import METHODS, PROFILE

from lecalc.reference.catalogue import bundled_tables

TABLES = [name for name, info in bundled_tables().items() if info.kind != "condition"]


def _with_limits(chance, value, unit=""):
    if chance.random() < 0.5:
        return f"{value:.3g}{unit}"
    return f"{value:.3g}{unit} ({value * 0.8:.3g}-{value * 1.2:.3g}{unit})"


def _evidence(chance, age):
    share, now = chance.randint(25, 80), int(age)
    at_age = chance.choice([None, None, now + 15, max(now - 10, 1)])
    band = {"from_age": now, "to_age": now + 9, "survival": _with_limits(chance, 70, "%")}
    return chance.choice(
        [
            {"mortality_rate": _with_limits(chance, chance.uniform(1, 9), "%"), "at_age": at_age},
            {"excess_death_rate": _with_limits(chance, 0.01), "at_age": at_age},
            {"relative_risk": _with_limits(chance, chance.uniform(1.3, 6)), "at_age": at_age},
            {"relative_risk": _with_limits(chance, chance.uniform(0.3, 0.95)), "at_age": at_age},
            {"rated_age": [now + 5, now + 12]},
            {"rate_up_years": _with_limits(chance, 8)},
            {"percent_of_normal": f"{share}% to {share + 6}%"},
            {"percent_of_normal": _with_limits(chance, share, "%")},
            {"median_survival": _with_limits(chance, (95 - age) * share / 150)},
            {"survival": {"share": _with_limits(chance, 62, "%"), "years": 5}},
            {"cerebral_palsy": PROFILE | {"extrapolate": True}},
            {"mortality_schedule": [band], "percent_of_normal": f"{share}% to {share + 6}%"},
            {"mortality_schedule": [band]},
            {"study_table": {"file": "sci-middleton-2012", "group": "C5-8 ABC"}},
            {"study_table": {"file": "diabetes-2023", "group": "30-39"}},
            {"study_table": "intellectual-disability-2016"},
            {"study_table": "smoking-2013"},
            {"condition_table": "down-syndrome-1979"},
            {},
        ]
    )


def _factors(chance, age):
    later = int(age) + chance.randint(0, 20)
    factors = [
        {"name": "Smoking", "study_table": "smoking-2013", "prevalence": "13%"},
        {"name": "Weight", "study_table": "bmi-2016", "group": "30 to 35"},
        {"name": "Later risk", "relative_risk": _with_limits(chance, 2), "from_age": later},
        {"name": "Fitness", "relative_risk": _with_limits(chance, chance.uniform(0.3, 0.9))},
        {"name": "Diet", "relative_risk": 0.7, "method": "rr"},
        {"name": "Epilepsy", "relative_risk": _with_limits(chance, 1.5), "combine": "multiply"},
        {"name": "Short risk", "excess_death_rate": "5 per 1000", "to_age": later + 1},
    ]
    return chance.sample(factors, chance.choice([0, 0, 1, 1, 2, 3]))


def _damages(chance, age):
    now = int(age)
    costs = [
        {"item": "Care", "annual_cost": 50_000},
        {"item": "Van", "cost": 30_000, "every_years": 7, "from_age": max(now - 2, 0)},
        {"item": "Chair", "cost": 900, "every_years": 5, "from_age": now},
        {"item": "Earnings", "annual_cost": 20_000, "to_age": now + 12, "during": "lost_years"},
        {"item": "Therapy", "annual_cost": 3_000, "from_age": now + 3, "discount_rate": "2%"},
    ]
    basis = chance.choice(["life_table", "life_table", "term_certain", "ogden"])
    return {"discount_rate": "0.5%", "multiplier": basis, "costs": chance.sample(costs, 2)}


def random_case(chance):
    age = round(chance.uniform(0, 90), chance.choice([0, 1]))
    adjustments = [{"percent": -10, "reason": "Made up"}, {"years": 1, "reason": "Also made up"}]
    case = {
        "age": age,
        "sex": chance.choice(["male", "female"]),
        "valuation_date": "2026-12-01",
        "table": chance.choice([*TABLES, *["uk-projected", "uk-ogden8"] * 5]),
        "method": chance.choice([None] * 5 + METHODS),
        **_evidence(chance, age),
        "risk_factors": _factors(chance, age),
        "adjustments": chance.sample(adjustments, chance.choice([0, 0, 1, 2])),
        "damages": _damages(chance, age) if chance.random() < 0.5 else None,
    }
    return {key: value for key, value in case.items() if value not in (None, [])}
