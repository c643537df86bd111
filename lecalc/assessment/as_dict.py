"""A result under the keys of its JSON, unrounded."""

from typing import Any

from lecalc.assessment.figures import Figures
from lecalc.plain_data import SCHEMA_VERSION, plain


def scalars(result: Figures) -> dict[str, Any]:
    """The keys that `calc --json` and a batch row share."""
    case = result.case
    return {
        "schema_version": SCHEMA_VERSION,
        "id": case.id,
        "age": case.age,
        "sex": case.sex,
        "valuation_date": case.valuation_date.isoformat(),
        "table": result.table,
        "method": result.method,
        "life_expectancy": result.life_expectancy,
        "median_survival": result.median_survival,
        "current_rate": result.current_rate,
        "normal_life_expectancy": result.normal_life_expectancy,
        "percent_of_normal": result.percent_of_normal,
        "years_lost": result.years_lost,
    }


def as_dict(result: Figures) -> dict[str, Any]:
    target, lower_bound = result.opinion.findings.target, result.walkers_lower_bound
    stopped, fed = result.if_walking_stops, result.if_still_fed_by_others
    return scalars(result) | {
        "interval": plain(result.interval),
        "methods": {
            name: {"life_expectancy": one.life_expectancy, "median_survival": one.median_survival}
            | ({"reason": one.reason} if one.reason else {})
            for name, one in result.methods.items()
        },
        "bounds": lower_bound and {"lower": lower_bound, "upper": result.life_expectancy},
        "lower_bound_if_fed_by_others": fed and fed.life_expectancy,
        "interval_pieces": plain(result.swings),
        "carried": target and target.carried,
        "adjustments": [
            {"reason": step.adjustment.reason, "before": step.before, "after": step.after}
            for step in result.opinion.steps
        ],
        "risk_factors": [
            {"name": step.factor.given.name, "before": step.before, "after": step.after}
            for step in result.risk_factors
        ],
        "survival_to": plain(result.survival_to),
        "rounded": None if result.whole_years is None else {"whole_years": result.whole_years},
        "percentiles": {str(one.percent): one.years for one in result.percentiles},
        "uk_bases": {
            basis.kind: {
                "table": basis.table,
                "normal_life_expectancy": basis.normal,
                "life_expectancy": basis.life_expectancy,
            }
            for basis in result.uk_bases
        }
        or None,
        "sensitivity": plain(result.sensitivity),
        "life_table": result.life_table,
        "damages": result.damages
        and plain(result.damages)
        | {"life_multiplier_by_shape": result.multipliers_by_shape or None}
        | {"at_lower_bound": stopped and plain(stopped.damages)},
        "warnings": plain(result.warnings),
    }
