"""Each route through the questions gives the figures of the same case written out.

The answers are piped in, and all figures are made up.
"""

from pathlib import Path

import pytest
from asking import AGREED, NOTHING_MORE, person, written
from support import ROOT

from lecalc import load_case
from lecalc.case.court import REQUIRED_ITEMS
from lecalc.cli.ask import figures, groups, signing

SMOKING = {"name": "Smoking", "study_table": "smoking-2013", "prevalence": "13%"}
C6 = {"study_table": {"file": "sci-middleton-2012", "group": "C5-8 ABC"}}
# The answers that follow the kind of figure, and the keys that they stand for.
FIGURES = {
    "life_expectancy": (["20", "", "47"], {"life_expectancy": {"value": 20, "source_normal": 47}}),
    "percent_of_normal": (["40% to 50%", ""], {"percent_of_normal": "40% to 50%"}),
    "years_lost": (["5 (3 to 7)", "", ""], {"years_lost": {"value": 5, "ci": [3, 7]}}),
    "median_survival": (["13", "35"], {"median_survival": {"value": 13, "at_age": 35}}),
    "survival": (["10", "82%", "28"], {"survival": {"share": 0.82, "years": 10, "at_age": 28}}),
    "mortality_rate": (
        ["12 (9 to 16) per 1000 person-years", "30 to 39"],
        {"mortality_rate": {"value": 0.012, "ci": [0.009, 0.016], "at_age": "30 to 39"}},
    ),
    "deaths": (["48", "4,100", ""], {"mortality_rate": {"deaths": 48, "person_years": 4100}}),
    "death_probability": (["3%", ""], {"death_probability": 0.03}),
    "relative_risk": (["250%", ""], {"relative_risk": 2.5}),
    "observed": (["120", "54.5", ""], {"relative_risk": {"observed": 120, "expected": 54.5}}),
    "excess_death_rate": (["8 per 1000", ""], {"excess_death_rate": 0.008}),
    "rated_age": (["61, 65, 70"], {"rated_age": [61, 65, 70]}),
    "rate_up_years": (["10", ""], {"rate_up_years": 10}),
}


@pytest.mark.parametrize("form", figures.FORMS)
def test_one_figure(piped, same_figures, form):
    answers, keys = FIGURES[form]
    outcome = piped(*person(), "figure", form, *answers, "A source", *NOTHING_MORE, *AGREED)
    assert outcome.code == 0, outcome.err
    assert [path.name for path in Path().iterdir()] == ["asked.yaml"]
    same_figures(**keys)
    assert "A source" in load_case("asked.yaml").kind.sources


EVIDENCE = {
    "normal": ("other", "30", ["normal"], {"relative_risk": 1}),
    "changed": (
        "other",
        "30",
        ["figure", "mortality_rate", "0.5", "back", "back", "back", "normal"],
        {"relative_risk": 1},
    ),
    "profile": (
        "cp",
        "30",
        ["1", "1", "peg"],
        {"cerebral_palsy": {"motor": "cannot_lift_head", "feeding": "tube_fed"}},
    ),
    "between two profiles": (
        "cp",
        "30",
        ["1", "2 and 3", "2", "40%"],
        {
            "cerebral_palsy": [
                {"motor": "lifts_head", "feeding": "fed_by_others", "weight": 0.4},
                {"motor": "rolls_or_sits", "feeding": "fed_by_others", "weight": 0.6},
            ]
        },
    ),
    "a child, extrapolated": (
        "cp",
        "9",
        ["1", "extrapolate", "3", "3"],
        {"cerebral_palsy": {"motor": "rolls", "feeding": "self", "extrapolate": True}},
    ),
    "older than the table": (
        "cp",
        "70",
        ["1", "2", "2", "extrapolate"],
        {"cerebral_palsy": {"motor": "lifts_head", "feeding": "fbo", "extrapolate": True}},
    ),
    "between two groups": (
        "sci",
        "30",
        ["1", "2 and 4", "25%"],
        {
            "study_table": {
                "file": "sci-middleton-2012",
                "groups": [{"group": "C5-8 ABC", "weight": 0.25}, {"group": "D", "weight": 0.75}],
            }
        },
    ),
    "a study with one group": (
        "developmental_disability",
        "30",
        ["1"],
        {"study_table": "intellectual-disability-2016"},
    ),
    "a ratio against the unaffected": (
        "diabetes",
        "45",
        ["1", "2", "9%"],
        {
            "risk_factors": [
                {"name": "D", "study_table": "diabetes-2023", "group": "40-49", "prevalence": "9%"}
            ]
        },
    ),
    "the condition's own table": ("downs", "30", ["1"], {"condition_table": "down-syndrome-1979"}),
    "an age reached after a stroke": (
        "stroke",
        "30",
        ["figure", "life_expectancy", "to age 50", ""],
        {"life_expectancy": 20},
    ),
    "a ratio after a stroke": (
        "stroke",
        "30",
        ["figure", "relative_risk", "2.5", "", "", "justify", "A reason", "rr"],
        {"relative_risk": 2.5, "justification": "A reason", "method": "rr"},
    ),
}


@pytest.mark.parametrize(
    ("condition", "age", "answers", "keys"), EVIDENCE.values(), ids=[*EVIDENCE]
)
def test_evidence(piped, same_figures, condition, age, answers, keys):
    outcome = piped(*person(condition, age), *answers, *NOTHING_MORE, *AGREED)
    assert outcome.code == 0, outcome.err
    same_figures(condition=condition, age=age, **keys)


# After C5-8 ABC: risk factors, adjustments, onset and the life without the event.
FURTHER = {
    "a ratio against the unexposed": (
        ["relative_risk", "Kidneys", "1.9", "2", "5%", "", "stops", "70", "", "", "", ""],
        {"risk_factors": [{"name": "K", "relative_risk": 1.9, "prevalence": 0.05, "to_age": 70}]},
    ),
    "a ratio within the condition": (
        ["relative_risk", "Sores", "1.9", "3", "", "", "", "", "", ""],
        {"risk_factors": [{"name": "S", "relative_risk": 1.9, "combine": "multiply"}]},
    ),
    "a ratio held for life, in ordinary words": (
        ["smoking", "unknown", "rr", "none", "none", "", "no"],
        {"risk_factors": [{"name": "Smoking", "study_table": "smoking-2013", "method": "rr"}]},
    ),
    "an adjustment that would have applied anyway": (
        ["", "-2 years", "Drink", "-5%", "Sores", "", "", "normal", "yes", "no", "", ""],
        {
            "adjustments": [{"years": -2, "reason": "Drink"}, {"percent": -5, "reason": "Sores"}],
            "but_for": {"adjustments": [{"years": -2, "reason": "Drink"}]},
        },
    ),
    "an excess": (
        ["excess_death_rate", "Epilepsy", "4 per 1000", "", "", "", "", "", ""],
        {"risk_factors": [{"name": "E", "excess_death_rate": 0.004}]},
    ),
    "adjustments": (
        ["", "less 2 years", "One", "+5%", "Two", "", "2 May 2026", ""],
        {
            "adjustments": [{"years": -2, "reason": "One"}, {"percent": 5, "reason": "Two"}],
            "date_of_onset": "2026-05-02",
        },
    ),
    "a normal life otherwise": (["", "", "", "normal", "", ""], {"but_for": "normal"}),
    "a risk that came with the event": (
        ["smoking-2013", "13%", "", "", "", "", "normal", "no", "", "-1 year", "Drink", ""],
        {
            "risk_factors": [SMOKING],
            "but_for": {"risk_factors": "none", "adjustments": [{"years": -1, "reason": "Drink"}]},
        },
    ),
    "an earlier condition": (
        [
            "smoking-2013",
            "13%",
            "",
            "",
            "",
            "",
            "earlier",
            "yes",
            "diabetes",
            "1",
            "1",
            "9%",
            "",
            "",
        ],
        {
            "risk_factors": [SMOKING],
            "but_for": {
                "risk_factors": [
                    "Smoking",
                    {"name": "D", "study_table": "diabetes-2023", "group": "30-39"}
                    | {"prevalence": "9%"},
                ]
            },
        },
    ),
}


@pytest.mark.parametrize(("answers", "keys"), FURTHER.values(), ids=[*FURTHER])
def test_what_follows_the_evidence(piped, same_figures, answers, keys):
    outcome = piped(*person("sci"), "1", "2", *answers, "", *AGREED)
    assert outcome.code == 0, outcome.err
    same_figures(**C6, **keys)


def test_a_normal_life_with_a_risk_has_no_other_evidence(piped, same_figures):
    assert piped(*person(), "normal", "smoking-2013", "13%", "", *NOTHING_MORE, *AGREED).code == 0
    assert "relative_risk" not in written()
    same_figures(risk_factors=[SMOKING])


def test_today_and_at_birth_are_dates(piped):
    start = ["other", "", "", "male", "", "us", "today", "2 May 2000", "normal"]
    assert piped(*start, "", "", "at birth", "", "", *AGREED).code == 0
    inputs = load_case("asked.yaml").inputs
    assert inputs.date_of_onset == inputs.date_of_birth
    assert inputs.valuation_date is not None


def test_a_factors_defaults_are_stated_and_it_cannot_stop_in_the_past(piped):
    outcome = piped(*person(), "normal", "smoking", "13%", "stops", "1")
    assert "in full to age 79, and then moves it steadily to 1 at age 100" in outcome.out
    assert "give a whole age from 31" in outcome.err


@pytest.mark.parametrize("typed", ["5", "-5", "5%", "2 years", "-2 months"])
def test_an_adjustment_needs_its_sign_and_unit(piped, typed):
    assert "write a sign, a number, and years or %" in piped(*person(), "normal", "", typed).err


@pytest.mark.parametrize("court", ["england_wales", "scotland", "northern_ireland"])
def test_a_uk_court_is_offered_the_ogden_mortality_first(piped, court):
    outcome = piped("other", "", "", "male", court, "", "later")
    assert "1 United Kingdom, as in the Ogden Tables" in outcome.out
    assert written()["table"] == "uk-ogden8"


@pytest.mark.parametrize("court", REQUIRED_ITEMS)
def test_a_courts_items_are_typed_or_left_to_fill_in(piped, court):
    start = ["other", "", "", "male", court, "", "2026-12-01", "", "30", "normal", "", "", "", ""]
    items = REQUIRED_ITEMS[court]
    assert set(items) <= set(signing.ITEMS)
    assert piped(*start, "", "yes", *items, *AGREED).code == 0
    assert load_case("asked.yaml").missing_items == ()
    assert written()["conclusions"] == "conclusions"

    assert piped(*start, "", "", *AGREED, file="draft.yaml").code == 0
    assert load_case("draft.yaml").missing_items == items
    assert written("draft.yaml")["conclusions"] == ""


def test_files_are_named_from_the_cases_own_folder(piped, write_case):
    write_case("name: The expert (fictional)\nqualifications: Some\n", "me.yaml")
    write_case((ROOT / "tests/released/format-1/table.csv").read_bytes(), "tables/own.csv")
    Path("cases").mkdir()
    start = ["other", "", "", "male", "", "other", "tables/own.csv", "2026-12-01", "", "30"]
    outcome = piped(*start, "normal", "", "", "", "", "me.yaml", *AGREED, file="cases/a.yaml")
    assert outcome.code == 0, outcome.err
    case = written("cases/a.yaml")
    assert (case["table"], case["expert"]) == ("../tables/own.csv", "../me.yaml")
    assert load_case("cases/a.yaml").inputs.expert.name == "The expert (fictional)"


@pytest.mark.parametrize(
    "text",
    [
        "null",
        "a: b # c",
        "'quoted'",
        '"it\'s" \\n C:\\new',
        "[1] {x} &a *a !b |",
        "“curly”",
        "- 5",
        "-5",
        "010",
        "one, two",
        "Zoë 李",
        "{{ 7*7 }} <b>",
    ],
)
def test_text_stays_text(piped, text):
    start = ["stroke", text, text, *person()[3:], "figure", "relative_risk", "2", "", text]
    factor = ["excess_death_rate", text, "0.001", text, "", ""]
    but_for = ["normal", "yes", "yes", "", ""]
    answers = [*start, "justify", text, "", *factor, "-1%", text, "", "", *but_for, text, *AGREED]
    assert piped(*answers).code == 0
    case = load_case("asked.yaml")
    inputs, (factor,) = case.inputs, case.but_for.risk_factors
    kept = [inputs.name, inputs.diagnosis, *inputs.justification, inputs.source, factor.name]
    kept += [factor.source, inputs.adjustments[0].reason, inputs.expert.name]
    assert kept == [text] * 8


def test_piped_answers_stop_at_a_fault_or_at_their_end(piped):
    for answers, code, message in [
        ([*person(age="200"), "normal", *NOTHING_MORE, *AGREED], 2, "Age: '200' is out of range"),
        (["other", "A\x1b[D"], 2, "Diagnosis:"),
        ([*person(), "figure", "1", "90", "", "", "", "1"], 2, "more than the normal"),
        ([*person(), "normal", ""], 130, "The answers ended"),
    ]:
        outcome = piped(*answers)
        assert (outcome.code, list(Path().iterdir())) == (code, [])
        assert message in outcome.err


def test_no_file_is_replaced(lecalc, piped):
    Path("asked.pdf").write_text("medical records")
    assert "asked.pdf exists" in piped(*person(), "normal", *NOTHING_MORE, "", "yes").out
    assert Path("asked.pdf").read_text() == "medical records"
    piped(*person(), "normal", *NOTHING_MORE, *AGREED).refused("never replaces")
    lecalc("new", "--ask", "--expert").refused("--ask and --expert cannot be combined")


def test_the_clinical_words_are_the_manuals():
    manual = (ROOT / "docs/evidence.md").read_text("utf-8")
    menu = {**groups.MOVEMENT.menu, **groups.HOW_FED.menu}
    rows = [f"| `{value}` | {meaning}" for value, meaning in menu.items()]
    assert len(rows) == 7
    assert [row for row in rows if row not in manual] == []
