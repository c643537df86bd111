"""A fitted study as JSON, as a schedule that a case can name, and as bands for `parity`."""

from typing import Any

import yaml

from lecalc.plain_data import plain
from lecalc.study.fit import Fit

SCHEDULE_HEADER = "# Written by `lecalc fit`. A case names this file as its mortality_schedule.\n"
BANDS_HEADER = "from_age,to_age,deaths,person_years\n"


def _cox(fit: Fit) -> dict[str, Any]:
    """By column. A category's terms are under `levels`; with two levels, also directly."""
    cox: dict[str, Any] = {}
    for column in dict.fromkeys(term.column for term in fit.terms):
        terms = [term for term in fit.terms if term.column == column]
        cox[column] = plain(terms[0]) if len(terms) == 1 else {"reference": terms[0].reference}
        if terms[0].level is not None:
            cox[column]["levels"] = {term.level: plain(term) for term in terms}
    return cox


def fit_json(fit: Fit) -> dict[str, Any]:
    curve, names = fit.curve, ("time", "at_risk", "survival", "lower", "upper")
    return {
        "subjects": len(fit.subjects.exit),
        "deaths": fit.deaths,
        "person_years": fit.person_years,
        "dropped": fit.subjects.dropped,
        "missing": fit.subjects.missing,
        "level": fit.request.level,
        "time_scale": fit.subjects.time_scale,
        "age_bands": plain(fit.bands),
        "kaplan_meier": {
            "median": curve.median,
            "median_reached": curve.median is not None,
            "survival_at": {str(year): values[0] for year, values in fit.survival_at.items()},
            "curve": [
                dict(zip(names, row, strict=True))
                for row in zip(*(column.tolist() for column in curve), strict=True)
            ],
        },
        "cox": _cox(fit),
        "proportional_hazards_p": fit.proportional_hazards_p,
        "profile": fit.request.profile,
        "schedule": plain(fit.schedule),
    }


def _short(value: float) -> float:
    return float(f"{value:.6g}")


def _rate(value: float) -> float | str:
    return _short(value) if value <= 1 else f"{value:.6g} per 1"


def _correlation(value: float) -> float:
    return round(value, 4) + 0.0  # adding zero turns -0.0 into 0.0


def _about_the_study(fit: Fit, source: str | None) -> dict[str, Any]:
    p_value = fit.proportional_hazards_p
    study = {
        "file": fit.subjects.file,
        "fingerprint": fit.subjects.fingerprint,
        "source": source,
        "subjects": len(fit.subjects.exit),
        "deaths": fit.deaths,
        "person_years": round(fit.person_years, 2),
        "dropped": fit.subjects.dropped,
        "profile": fit.profile_text or None,
        "sex": fit.profile_sex,
        "time_scale": "age" if fit.subjects.time_scale == "age" else None,
        "confidence": fit.request.level,
        "proportional_hazards_p": None if p_value is None else _short(p_value),
        "terms": [
            {
                "name": term.label,
                "hazard_ratio": _short(term.hazard_ratio),
                "lower": _short(term.lower),
                "upper": _short(term.upper),
            }
            for term in fit.terms
        ],
        "correlations": [list(map(_correlation, period.correlations)) for period in fit.schedule],
    }
    return {key: value for key, value in study.items() if value is not None}


def schedule_text(fit: Fit, source: str | None) -> str:
    bands = [
        {
            "from_age": period.from_age,
            "to_age": period.to_age,
            "rate": _rate(period.rate),
            "ci": [_rate(limit) for limit in period.ci],
        }
        for period in fit.schedule
    ]
    tree = {"mortality_schedule": bands, "study": _about_the_study(fit, source)}
    text = yaml.safe_dump(
        tree, sort_keys=False, allow_unicode=True, default_flow_style=None, width=10_000
    )
    return SCHEDULE_HEADER + text


def bands_text(fit: Fit) -> str:
    rows = (
        f"{band.from_age},{band.to_age},{band.deaths},{band.person_years:.6f}\n"
        for band in fit.bands
    )
    return BANDS_HEADER + "".join(rows)
