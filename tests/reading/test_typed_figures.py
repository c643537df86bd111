"""A typed figure is understood to its last word, or refused with what was typed."""

import random
import re
from pathlib import Path

import pytest
from pytest import approx

from lecalc import InputError, make_case

MAN = "sex: male\nage: 30\nvaluation_date: 2026-12-01\n"
STUDY = "citation: Made up\npopulation: Made up\nmeasure: {}\n{}figures: |\n  {}\n"
WITH_LIMITS = {"value": 2, "ci": [1.5, 2.7]}


def figures(result):
    return result["life_expectancy"], result["interval"]


@pytest.mark.parametrize(
    ("typed", "ends"),
    [
        ("2 years 6 months to 3 years 6 months", (2.5, 3.5)),
        ("18 months to 3 years", (1.5, 3)),
        ("6 to 18 months", (0.5, 1.5)),
        ("2 years, 6 months - 4", (2.5, 4)),
        ("9,5 to 11,5", (9.5, 11.5)),
    ],
)
def test_a_range_of_years(calc, typed, ends):
    result = calc(f"{MAN}life_expectancy: {typed}")
    assert result["life_expectancy"] == approx(sum(ends) / 2)
    assert (result["interval"]["lower"], result["interval"]["upper"]) == approx(ends)


@pytest.mark.parametrize(
    ("key", "typed", "clean"),
    [
        ("life_expectancy", "12.5 (SE 0.5)", {"value": 12.5, "se": 0.5}),
        ("life_expectancy", "12.5 years, standard error 6 months", {"value": 12.5, "se": 0.5}),
        ("life_expectancy", "12.5 ± 0.5 (SE)", {"value": 12.5, "se": 0.5}),
        ("life_expectancy", "18 months (12-24)", {"value": 1.5, "ci": [1, 2]}),
        ("mortality_rate", "1.2% (SE 0.1)", {"value": 0.012, "se": 0.001}),
        ("mortality_rate", "1.2% (0.9-1.6) per year", {"value": 0.012, "ci": [0.009, 0.016]}),
        ("relative_risk", "HR 2.0, 95% CI 1.5 to 2.7", WITH_LIMITS),
        ("relative_risk", "2.0 (95% CI: 1.5-2.7)", WITH_LIMITS),
        ("relative_risk", "(hazard ratio: 2·0; 95% confidence interval 1·5–2·7)", WITH_LIMITS),
        ("relative_risk", "2.0 [1.5, 2.7]", WITH_LIMITS),
        ("relative_risk", "2.0 (CI 95%: 1.5-2.7)", WITH_LIMITS),
        ("relative_risk", "SMR 200% (150-270%)", WITH_LIMITS),
        ("relative_risk", "{value: 200%, ci: 150 to 270%}", WITH_LIMITS),
        ("relative_risk", "2.0† (1.5-2.7)", WITH_LIMITS),
        ("relative_risk", "2.0 (1.5,2.7)a", WITH_LIMITS),
        ("relative_risk", "+100% (+50% to +170%)", WITH_LIMITS),
        ("relative_risk", "2.0 (99% CI 1.5-2.7)", WITH_LIMITS | {"confidence": 0.99}),
        ("relative_risk", "{value: 2, ci: 99% CI 1.5 to 2.7}", WITH_LIMITS | {"confidence": 0.99}),
    ],
)
def test_a_figure_as_a_paper_prints_it(calc, key, typed, clean):
    assert figures(calc(f"{MAN}{key}: {typed}")) == figures(calc(**{key: clean}))


@pytest.mark.parametrize(
    "typed",
    ["2.0 (95% CI: 1.5-2.7)", "2.0 [1.5, 2.7]", "HR 2.0, 95% CI 1.5 to 2.7", "2, 95% CI: 1.5-2.7"],
)
def test_a_figure_needs_no_quotes_inside_braces(calc, typed):
    result = calc(f"{MAN}risk_factors: [{{relative_risk: {typed}, name: 'A: 2 (b: c), d'}}]")
    assert figures(result) == figures(
        calc(risk_factors={"name": "A", "relative_risk": WITH_LIMITS})
    )
    assert result["risk_factors"][0]["name"] == "A: 2 (b: c), d"


def test_braces_may_still_span_lines(calc):
    result = calc("{\n  age: 30, sex: male,\n  relative_risk: 2, valuation_date: 2026-12-01\n}")
    assert result["life_expectancy"] == calc(relative_risk=2)["life_expectancy"]


def test_a_headings_unit_holds_for_a_figure_with_limits(lecalc, calc):
    clean = calc(mortality_rate="0.4% (0.3-0.5%)")
    assert figures(calc(f"{MAN}Mortality rate (%): 0.4 (95% CI: 0.3-0.5)")) == figures(clean)
    sheet = "age,sex,valuation_date,Mortality rate (%)\n30,m,2026-12-01,0.4 (95% CI 0.3-0.5)"
    row = lecalc("batch", "-", "--format", "jsonl", stdin=sheet).json
    assert (row["current_rate"], row["lower"]) == (0.004, clean["interval"]["lower"])


def test_a_footnote_mark_is_shown_back(lecalc, write_case):
    shown = lecalc("check", write_case(f"{MAN}percent_of_normal: 44%*")).out
    assert "'44%*' is read as the figure without its footnote mark, *" in shown


@pytest.mark.parametrize(
    ("key", "typed", "cause"),
    [
        ("life_expectancy", "9 years to 11 years less than normal", "'less than normal' is not"),
        ("life_expectancy", "12.5 ± 0.5", "does not say whether ±"),
        ("life_expectancy", "12.5 (+/- 0.5)", "does not say whether ±"),
        ("life_expectancy", "12.5 (SD 4)", "the spread among people"),
        ("life_expectancy", "6 months to 10", "leaves a unit in doubt"),
        ("life_expectancy", "20+", "has no upper end"),
        ("life_expectancy", "HR 2.0", "labelled as a ratio"),
        ("life_expectancy", "20 per year", "not a yearly figure"),
        ("median_survival", "2 (1 to 30 months)", "leaves a unit in doubt"),
        ("median_survival", "13 (IQR 8-20)", "the spread among people"),
        ("percent_of_normal", "74-65%", "runs backwards"),
        ("percent_of_normal", "30% to 35% below normal", "'below normal' is not"),
        ("relative_risk", "SMR 85 (95% CI 72-99)", "the scale where 100 is normal"),
        ("percent_of_normal", "70% (SE 0.02)", "leaves a unit in doubt"),
        ("percent_of_normal", "0.65-0.74", "'0.65' in"),
        ("mortality_rate", "12 (9-16)", "`12 (9-16) per 1000`"),
        ("death_probability", "200 per 1000 person-years", "not a figure in person-years"),
        ("relative_risk", "OR 2.0", "is not a number"),
        ("relative_risk", "2 to 3", "is a range"),
        ("relative_risk", "20 (SE 5%)", "leaves a unit in doubt"),
        ("relative_risk", "2.0 (2.5-2.7)", "exclude it"),
        ("relative_risk", "2.0 (95% CI: 1.5-2.7; p=0.01)", "p=0.01)' is not"),
        ("relative_risk", "+100% (50-250%)", "a plus sign on some"),
        ("mortality_rate", "12 per 10³", "'³' is not"),
        ("mortality_rate", "1.2% (9-16) per 1000", "leaves a unit in doubt"),
        ("rated_age", "52,50; 55,25", "one age or two"),
        ("rated_age", "61 or 65", "'or 65' is not"),
    ],
)
def test_a_refusal_quotes_what_was_typed(attempt, key, typed, cause):
    outcome = attempt(f"{MAN}{key}: {typed}")
    outcome.refused(f"case.yaml, line 4: {key}: ", f"'{typed}'", cause)
    assert len(outcome.err.splitlines()) == 1


@pytest.mark.parametrize(
    ("text", "fragments"),
    [
        ("rated_age: [52,50, 55,25]", ["as in 52, 50", "write 52.50"]),
        ("rated_age: [52,50; 55,25]", ["both commas and semicolons"]),
        ("relative_risk: {value: 200%, ci: 150 to 270}", ["write the same unit on each"]),
        ("life_expectancy: {value: 180 months, se: 6}", ["Write the unit there too"]),
        ("mortality_rate: {value: 0.8%, ci: [0, 0.9]}", ["Write the unit there too"]),
        ("damages: {costs: [{item: a, cost: £9 a year, every_years: 5}]}", ["as `annual_cost`"]),
        ("mortality_rate: {value: 1.2%, ci: [2%, 3%]}", ["'2%' to '3%' exclude the value '1.2%'"]),
        ("relative_risk: {value: 2 (99% CI 1-3), confidence: 95%}", ["given twice"]),
        ("survival: {share: 90% a year, years: 10}", ["not a yearly figure"]),
        ("survival: {share: 62% (SE 3), years: 10}", ["not its standard error"]),
        ("damages: {discount_rate: 1%, annual_cost: £2b}", ["'b' is not understood"]),
        ("damages: {discount_rate: 1%, annual_cost: £2m}", ["an amount of money, in full"]),
        ("damages: {costs: [{item: a, cost: 9, every_years: 2 a year}]}", ["not a yearly figure"]),
    ],
)
def test_other_refusals(attempt, text, fragments):
    attempt(MAN + text).refused("line 4", *fragments)


@pytest.mark.parametrize(
    ("typed", "median"),
    [
        ("52 years, 6 months", 52.5),
        ("52 years and 6 months; 55.5", 54),
        ("52,5; 55,5", 54),
        ("[52,5, 55,5, 60,5]", 55.5),
        ("61,65,70", 65),
        ("[52,55, 58]", 55),
        ("61, 65 and 70", 65),
    ],
)
def test_several_ages(calc, typed, median):
    assert figures(calc(f"{MAN}rated_age: {typed}")) == figures(calc(rated_age=median))


@pytest.mark.parametrize("row", ["A | 3 ± 0.3", "A 3 ± 0.3", "A 3±0.3", "A | 3 (0.3)*"])
def test_a_study_file_can_say_what_plus_or_minus_means(calc, attempt, row):
    table = ("group | value" if "|" in row else "group value") + f"\n  {row}"
    Path("study.yaml").write_text(STUDY.format("smr", "", table))
    attempt(study_table="study.yaml").refused("study.yaml, line 6", "`brackets: se`")
    Path("study.yaml").write_text(STUDY.format("smr", "brackets: se\n", table))
    assert calc(study_table="study.yaml")["interval"] == approx(
        calc(relative_risk="3 (SE 0.3)")["interval"]
    )


@pytest.mark.parametrize("brackets", ["", "brackets: se\n"])
def test_a_comma_in_brackets_could_part_two_limits(attempt, brackets):
    Path("study.yaml").write_text(STUDY.format("smr", brackets, "group | value\n  A | 12 (9,16)"))
    attempt(study_table="study.yaml").refused("the comma could part two limits")


ACCEPTED = {
    "mortality_rate": [
        *("0.012", "1.2e-2", "1,2 %", "12 per 1000", "12 deaths per 1 000 person-years", "1 in 80"),
        *("14 (11-18) per 1000", "1.2% (95% CI 0.9%-1.6%)", "0.012 [0.009, 0.016]", "12‰ (SE 2)"),
    ],
    "relative_risk": [
        *("2.5", "250%", "+150%", "HR 2.0, 95% CI 1.5 to 2.7", "2.0 (99% CI: 1.5-2.7)*"),
        "3.1 (SE 0.4)",
    ],
    "life_expectancy": [
        *("12.5", "10y 6m", "18 months to 3 years", "2 years 6 months to 3 years 6 months"),
        *("14-17 years", "12.5 (SE 0.5)", "12.5 ± 0.5 SE", "13 (11-16) years"),
    ],
    "percent_of_normal": ["44", "44%", "30% to 35%", "30-35", "44% (40-50)"],
    "rated_age": ["61", "61, 65 and 70", "52,5; 55,5", "52 years 6 months"],
    "at_age": ["45", "40 to 49", "40-49 years", "45 years 3 months"],
    "annual_cost": ["£180,000", "180 000", "$180,000.50", "180.000,25 €", "1800 p.a."],
}
# Each of these would change a figure's meaning wherever it stood.
WORDS = (
    "less more than fewer not minus about approximately over under below above lost times half "
    "twice thousand million k days weeks daily weekly monthly extra remaining ± < > ~ x - to or "
    "SD range age 2 0.5"
)


def as_read(key, typed):
    """The checked inputs, or None if they are refused."""
    keys = {key: typed}
    if key == "at_age":
        keys["relative_risk"] = 2
    elif key == "annual_cost":
        keys = {"relative_risk": 2, "damages": {"discount_rate": 0, key: typed}}
    try:
        return make_case({"age": 30, "sex": "male", **keys}).inputs.model_dump(mode="json")
    except InputError:
        return None


def changed(typed, chance):
    """With one digit changed, or one word added."""
    if chance.random() < 0.5:
        place = chance.choice([found.start() for found in re.finditer("[0-9]", typed)])
        digit = chance.choice([other for other in "0123456789" if other != typed[place]])
        return typed[:place] + digit + typed[place + 1 :]
    gaps = [found.start() for found in re.finditer(r"^|$|(?<=[ (\[])|(?=[)\]])", typed)]
    place = chance.choice(gaps)
    return f"{typed[:place]} {chance.choice(WORDS.split())} {typed[place:]}".strip()


@pytest.mark.parametrize("key", ACCEPTED)
def test_a_changed_digit_or_an_added_word_is_never_lost(key):
    chance = random.Random(key)
    for typed in ACCEPTED[key]:
        original = as_read(key, typed)
        assert original, typed
        for _ in range(150):
            text = changed(typed, chance)
            assert as_read(key, text) != original, f"{text!r} is read as {typed!r} is"
