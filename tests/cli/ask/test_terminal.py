"""Wrong answers, going back and stopping, at a real pseudo-terminal. All figures are made up."""

import os
import subprocess
from pathlib import Path

import pytest
from asking import NOTHING_MORE, Pick, person, written
from support import COMMAND, linux_only

pytestmark = linux_only


def test_wrong_answers_are_asked_again(terminal):
    Path("case.yaml").write_text("earlier")
    user = terminal()
    assert "never replaces" in user.type("")
    assert "Which condition" in user.type("my case", "back")
    assert "needs an answer" in user.type("cp", "", "Claimant É (fictional)", "")
    assert "'3' is not on the list" in user.type("3")
    assert "3 April 2026 or 4 March 2026" in user.type("f", "", "3", "03/04/2026")
    assert "after the valuation date" in user.type("2026-12-01", "2030-01-01")
    assert "Read as 14 March 2006" in user.type("14/3/2006")
    assert "treated individually" in user.type("1", "2", "3")  # self-feeding, without rolling
    assert "[Enter: 2]" in user.type(Pick("Go over these answers"))
    assert "successor_study" in user.type("3", "2", *NOTHING_MORE)
    assert "type 1 to" in user.type("99")
    assert '`lecalc report "my case.yaml"`' in user.type("")
    assert "type yes or no" in user.type("perhaps")
    user.type("no")
    assert user.code == 0
    assert written("my case.yaml") == {
        "condition": "cerebral_palsy",
        "name": "Claimant É (fictional)",
        "sex": "female",
        "table": "uk-projected",
        "valuation_date": "2026-12-01",
        "date_of_birth": "14/3/2006",
        "cerebral_palsy": {"motor": "rolls_or_sits", "feeding": "fed_by_others"},
    }
    assert Path("case.yaml").read_text() == "earlier"


def test_a_refused_case_keeps_its_answers(terminal):
    user = terminal("asked.yaml")
    assert "exclude it" in user.type(*person(), "figure", "1", "70 (20 to 30)")
    assert "more than the normal" in user.type("70", "", "", "A made-up study")
    assert "[Enter: '70']" in user.type(Pick("Go over these answers"), "")
    assert "Source: A made-up study" in user.type("25", "35", "50", "", *NOTHING_MORE)
    assert "[Enter: '35'; type - to clear it]" in user.type(Pick("Age in the source"))
    assert "still holds" in user.type("-", Pick("Age: 30"), "40")
    assert "Age: 40" in user.type("", "", "")
    Path("asked.yaml").write_text("made meanwhile")
    assert "never replaces" in user.type("")
    assert "could not be written" in user.answer(
        ("be called", "asked.yaml/inside"), ("they are right", "")
    )
    user.type("other")
    user.finish()
    case = written("other.yaml")
    assert (case["life_expectancy"], case["source_normal"], case["age"]) == ("25", "50", "40")
    assert "at_age" not in case
    assert Path("asked.yaml").read_text() == "made meanwhile"


def test_a_change_of_age_reopens_only_what_it_upsets(terminal):
    user = terminal("asked.yaml")
    user.type(*person("cp"), "1", "3", "2", "smoking-2013", "13%", "", *NOTHING_MORE)
    assert "What do you have for the years until then?" in user.type(Pick("Age: 30"), "9")
    user.type("extrapolate")
    assert "Is there a risk factor" in user.shown  # the smoking study is not one for children
    assert not [item for item in user.menu if "Smoking" in item]
    user.finish()
    assert written()["cerebral_palsy"]["motor"] == "rolls_or_sits"
    assert "risk_factors" not in written()


def test_pasted_lines_of_text_are_one_answer(terminal):
    user = terminal("asked.yaml")
    user.type("other", "A diagnosis that was\ncopied from a\n\nletter")
    assert "What is the person's name?" in user.shown
    user.type("later")
    assert written()["diagnosis"] == "A diagnosis that was copied from a letter"


@pytest.mark.parametrize(
    "answers", [person()[:2], [*person(), "normal", *NOTHING_MORE]], ids=["early", "last"]
)
@pytest.mark.parametrize("key", ["Ctrl-C", "Ctrl-D"])
def test_stopping_writes_nothing(terminal, answers, key):
    user = terminal("asked.yaml")
    user.type(*answers)
    user.interrupt() if key == "Ctrl-C" else user.press(b"\x04")
    assert user.code == 130
    assert "No case was written" in user.shown
    assert not list(Path().iterdir())


def test_questions_that_would_not_be_seen_are_refused():
    screen, keyboard = os.openpty()
    done = subprocess.run(
        [*COMMAND, "new", "--ask"], stdin=keyboard, capture_output=True, timeout=120
    )
    os.close(screen)
    os.close(keyboard)
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"would not be seen" in done.stderr
