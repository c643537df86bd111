"""Changing an answer at the end: what depends on it is asked again, and nothing else is lost."""

import random
import re
from pathlib import Path

import pytest
from asking import AGREED, NOTHING_MORE, person, written

from lecalc.cli.ask import prompts
from lecalc.cli.ask.stops import Back, Unfinished
from lecalc.errors import InputError

STILL_HOLDS = "Check that this one still holds."
TWENTY_YEARS = [*person(), "figure", "life_expectancy", "20", "", "", ""]


@pytest.fixture
def changing(piped):
    """Answers everything, then reopens the answer with this label, and answers on."""

    def run(answers, label, *then):
        (number,) = re.findall(f"([0-9]+) {re.escape(label)}:", piped(*answers).out)
        return piped(*answers, number, *then)

    return run


@pytest.mark.parametrize("order", [["12", "-", "13", "-"], ["14", "-", "12", "-"]])
def test_clearing_adjustments_keeps_the_later_ones(piped, order):
    adjustments = ["-1%", "One", "-2%", "Two", "-3%", "Three", ""]
    answers = [*person(), "normal", "", *adjustments, "", "", ""]
    assert piped(*answers, *order, "3", "A name", *AGREED).code == 0
    assert written()["adjustments"] == [{"percent": "-3%", "reason": "Three"}]


@pytest.mark.parametrize(("label", "answer"), [("Age", "50"), ("Sex", "female")])
def test_a_figure_is_confirmed_for_another_age_or_sex(changing, label, answer):
    outcome = changing([*TWENTY_YEARS, *NOTHING_MORE], label, answer, "", *AGREED)
    assert f"{STILL_HOLDS} What is the life expectancy?" in outcome.out
    assert written()["life_expectancy"] == "20"


def test_a_change_of_name_reopens_nothing(changing):
    outcome = changing([*TWENTY_YEARS, *NOTHING_MORE], "Name", "A name", *AGREED)
    assert (outcome.code, STILL_HOLDS in outcome.out) == (0, False)


def test_a_risk_factor_is_confirmed_for_another_condition(changing):
    factor = ["relative_risk", "Ventilated", "3", "3", "", ""]
    answers = [*person("sci"), "1", "2", *factor, *NOTHING_MORE]
    outcome = changing(answers, "Condition", "cp", "1", "3", "2", "-", *AGREED)
    assert f"{STILL_HOLDS} Is there a risk factor" in outcome.out
    assert "risk_factors" not in written()


def test_an_adjustment_is_confirmed_for_another_life_without_the_event(changing):
    earlier = ["earlier", "diabetes", "figure", "2", "80%", "", "", "", "-3 years", "Control", ""]
    answers = [*TWENTY_YEARS, "", "", "", *earlier, ""]
    assert changing(answers, "Life without the event", "normal", "-", *AGREED).code == 0
    assert written()["but_for"] == "normal"


def test_a_justification_is_confirmed_for_other_evidence(changing):
    ratio = ["figure", "relative_risk", "3", "", "", "justify", "For the ratio", ""]
    rate = ["mortality_rate", "5%", "", "", "", "For the rate"]
    answers = [*person("stroke", "60"), *ratio, *NOTHING_MORE]
    assert changing(answers, "Kind of figure", *rate, *AGREED).code == 0
    assert written()["justification"] == "For the rate"


TYPED = [
    *["9", "15", "20", "30", "52", "70", "2.5", "60%", "13%", "-2 years", "+5%", "12 per 1000"],
    *["to age 75", "2 May 2019", "Some words"],
]


@pytest.mark.parametrize("seed", range(12))
def test_random_answers_end_in_a_case_that_is_whole_or_refused(lecalc, monkeypatch, seed):
    chance, asked = random.Random(seed), []

    def ask(question, check=None, earlier=""):
        asked.append(question.label)
        if len(asked) > 150:
            raise Unfinished("Enough.")
        if chance.random() < 0.05:
            raise Back
        if question.if_skipped and chance.random() < 0.5:
            return ""
        needs_no_file = set(question.menu) - {"paste", "file", "condition_table", "other", "write"}
        choices = sorted(needs_no_file) or TYPED
        for answer in chance.sample(choices, len(choices)):
            try:
                if check:
                    check(answer)
            except (ValueError, InputError):
                continue
            return answer
        raise Back

    monkeypatch.setattr(prompts, "ask", ask)
    monkeypatch.setattr(prompts, "complain", lambda error, about: None)
    outcome = lecalc("new", "--ask", "asked.yaml", stdin="\nno\n")
    assert outcome.code == 0, outcome.err
    result = lecalc("calc", "asked.yaml")
    if "\nunfinished:" in Path("asked.yaml").read_text("utf-8"):
        result.refused("not finished")
    else:
        assert result.code == 0, result.err
        assert result.out in outcome.out


def test_clearing_an_adjustment_leaves_what_was_said_of_the_next(changing):
    adjustments = ["-2 years", "Drink", "-10%", "Sores", ""]
    answers = [*TWENTY_YEARS, "", *adjustments, "", "normal", "yes", "no", "", "", ""]
    assert changing(answers, "Adjustment 1 / Size", "-", *AGREED).code == 0
    assert written()["but_for"] == "normal"


def test_a_prevalence_is_confirmed_for_another_group(changing):
    answers = [*person(), "normal", "bmi-2016", "5", "30%", "", *NOTHING_MORE]
    assert changing(answers, "Risk factor 1 / Group in bmi-2016", "9", "5%", *AGREED).code == 0
    assert written()["risk_factors"][0]["prevalence"] == "5%"


def test_an_age_is_confirmed_for_another_valuation_date(changing):
    answers = [*person(), "normal", *NOTHING_MORE]
    assert changing(answers, "Valuation date", "2031-12-01", "35", *AGREED).code == 0
    assert written()["age"] == "35"
