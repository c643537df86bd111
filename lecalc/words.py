"""Plain names for the code names, and number formats, shared by the terminal and the reports."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

METHODS = {
    "edr": "constant excess death rate",
    "rr": "constant relative risk",
    "rate_up": "rating up",
    "ldr": "log-linear declining relative risk",
    "ple": "proportional life expectancy",
    "condition_table": "the condition’s own life table",
    "risk_factors": "risk factors on the general population’s rates",
}
# Average error as a share of the true life expectancy: the 2005 paper's table, last row.
PUBLISHED_BIAS = {"edr": 0.16, "rr": -0.10, "rate_up": -0.20, "ldr": 0.03, "ple": 0.08}

MEASURES = {
    "life_expectancy": "Life expectancy",
    "percent_of_normal": "Percent of normal",
    "relative_risk": "Relative risk",
    "excess_death_rate": "Excess death rate",
    "mortality_rate": "Death rate",
    "survival": "Share alive",
}

BASES = {"life_table": "life multiplier", "term_certain": "term certain", "ogden": "Ogden Tables"}

MOTOR = {
    "cannot_lift_head": "cannot lift head",
    "lifts_head": "lifts head or chest",
    "rolls_or_sits": "rolls or sits",
    "walks_unaided": "walks unaided",
}
FEEDING = {"tube_fed": "tube fed", "fed_by_others": "fed by others", "self_feeds": "self-feeds"}
_CONDITIONS = {
    "down_syndrome": "Down syndrome",
    "hiv": "HIV infection",
    "parkinson_disease": "Parkinson disease",
}
_CURRENCY_SIGNS = {"GBP": "£", "USD": "$", "EUR": "€"}
_AS_BY_HAND = Context(prec=400, rounding=ROUND_HALF_UP)


def category(motor: str, feeding: str | None) -> str:
    return MOTOR[motor] + (f", {FEEDING[feeding]}" if feeding else "")


def condition(name: str) -> str:
    return _CONDITIONS.get(name, name.replace("_", " "))


def interval_name(kind: str, level: float | None) -> str:
    if level is None:
        return "range of opinion"
    return f"{percent(level)} confidence interval" if kind == "confidence" else "indicative range"


def interval_ends(kind: str, lower: float, upper: float, places: int = 1) -> str:
    """An indicative range is too rough for decimals."""
    places = 0 if kind == "indicative" else places
    return f"{fixed(lower, places)} to {fixed(upper, places)}"


def money_range(kind: str, lower: float, upper: float, currency: str | None) -> str:
    ends = (float(f"{end:.3g}") if kind == "indicative" else end for end in (lower, upper))
    return " to ".join(money(end, currency) for end in ends)


def age(years: float) -> str:
    return plain(years) if math.isfinite(years) else "infinite"


def cell(measure: str, value: float, limits: tuple[float, float] | None = None) -> str:
    """A study table's figure, in its measure's usual form."""
    shares = measure in ("percent_of_normal", "survival")
    shown = [
        percent(one, None) if shares else significant(one, 6) for one in (value, *(limits or ()))
    ]
    return shown[0] + (f" ({shown[1]} to {shown[2]})" if limits else "")


def ages(first: float | None, stop: int | None = None) -> str:
    """One age, or a band by its first and last whole ages."""
    if first is None or stop is None:
        return "Any" if first is None else plain(first, 2)
    return f"{first:g} and over" if stop > 125 else f"{first:g} to {stop - 1}"


def exact_age(years: float) -> str:
    """One decimal, unless that would show the next birthday as reached."""
    return plain(years, 3 if plain(years, 1) == str(int(years) + 1) else 1)


def bias(method: str) -> str:
    return signed(PUBLISHED_BIAS[method] * 100, 0) + "%"


def adjustment(years: float | None, share: float | None) -> str:
    size = years or 0.0 if share is None else share * 100
    return (
        "+" * (size > 0)
        + plain(size)
        + ("%" if years is None else " year" + "s" * (abs(size) != 1))
    )


def price(amount: float, currency: str | None) -> str:
    return money(amount, currency, 2 if amount % 1 else 0)


def input_name(path: str) -> str:
    """`adjustments.0.percent` as `Adjustments 1, percent`."""
    parts = [part for part in path.split(".") if part not in ("value", "file")]
    named = (f" {int(part) + 1}" if part.isdigit() else f", {part}" for part in parts)
    name = "".join(named)[2:].replace("ci 1", "lower limit").replace("ci 2", "upper limit")
    return sentence(name.replace("_", " "))


def sentence(text: str) -> str:
    """Escaped text stays escaped: slices of a Markup are Markup."""
    return text[:1].upper() + text[1:]


def rounded(value: float, places: int) -> Decimal:
    """Halves round up, as they do by hand and in a spreadsheet."""
    return _AS_BY_HAND.quantize(Decimal(f"{value:.12g}"), Decimal(10) ** -places)


def fixed(value: float, places: int = 1) -> str:
    """There is no negative zero."""
    shown = rounded(value, places)
    return f"{shown or abs(shown):,f}".replace("-", "−")


def signed(value: float, places: int = 1) -> str:
    text = fixed(value, places)
    return f"+{text}" if value > 0 and text.strip("0.") else text


def plain(value: float, places: int = 6) -> str:
    """As few decimals as the number needs."""
    text = fixed(value, places)
    return text.rstrip("0").rstrip(".") if "." in text else text


def significant(value: float, digits: int = 4) -> str:
    magnitude = math.floor(math.log10(abs(value))) if value else 0
    return plain(value, min(max(digits - 1 - magnitude, 0), 12))


def percent(share: float, places: int | None = None) -> str:
    return (plain(share * 100) if places is None else fixed(share * 100, places)) + "%"


def chance(share: float) -> str:
    """A whole percentage that never rounds to certainty or to impossibility."""
    return ">99%" if 0.995 <= share < 1 else "<1%" if 0 < share < 0.005 else percent(share, 0)


def money(amount: float, currency: str | None, places: int = 0) -> str:
    sign = _CURRENCY_SIGNS.get(currency or "")
    return f"{sign or ''}{fixed(amount, places)}" + (
        f" {currency}" if currency and not sign else ""
    )
