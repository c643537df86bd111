"""Pasting a paper's table at the questions. All figures are made up."""

from pathlib import Path

import pytest
from asking import AGREED, NOTHING_MORE, Pick, person, written
from support import linux_only

from lecalc.study_tables.files import read_study

ROWS = ["Age\tMild\tSevere\tGeneral population", "60\t18\t8\t22", "70\t12\t5\t15"]
ABOUT = ["A made-up study", "Fictional people"]
START = [*person("stroke", "60"), "paste", "life_expectancy", *ABOUT]
STUDY = "asked-life-expectancy.yaml"


def cells(file=STUDY):
    return [(cell.group, cell.age, cell.value) for cell in read_study(Path(file)).cells]


RIGHT = [("Mild", 60, 18), ("Severe", 60, 8), ("Mild", 70, 12), ("Severe", 70, 5)]


@linux_only
def test_a_table_with_tabs_is_read_back_and_survives_a_stop(terminal):
    user = terminal("asked.yaml")
    user.type(*START, "\n".join([*ROWS, "end"]))
    assert "Severe both 70 5 15" in user.shown
    assert "never replaces" not in user.type(Pick("Yes"))
    assert "the name of the case" in user.type("asked")
    assert "Which of the study's groups" in user.type("")
    assert f"Your file {STUDY}" in user.type("back")
    user.interrupt()
    assert [path.name for path in Path().iterdir()] == [STUDY]
    assert sorted(cells()) == sorted(RIGHT)


@pytest.mark.parametrize(
    ("pasted", "mending"),
    [
        (ROWS, []),
        (["", *(f"   {row}" for row in ROWS), ""], []),
        ([ROWS[0], "60\t81\t8\t22", ROWS[2]], ["retype", "2", "60 | 18 | 8 | 22", "end"]),
        ([ROWS[0], "60\t19\t8\t22", ROWS[2]], ["retype", "2", ROWS[1], "end"]),
        ([ROWS[0], ROWS[1], *ROWS[1:]], ["retype", "2", "end"]),
        (ROWS[1:], ["add", "0", "Age | Mild | Severe | General population", "end"]),
        (["nothing like a table"], ["retype", "back", "paste", *ROWS, "end"]),
    ],
    ids=["whole", "spaced", "refused", "a slip", "doubled", "no headings", "again"],
)
def test_a_table_is_mended_and_then_used(piped, same_figures, pasted, mending):
    answers = [*START, *pasted, "end", *mending, "right", "", "Severe", *NOTHING_MORE, *AGREED]
    outcome = piped(*answers)
    assert outcome.code == 0, outcome.err
    assert sorted(cells()) == sorted(RIGHT)
    assert written(STUDY)["condition"] == "stroke"
    asked = same_figures(age=60, study_table={"file": STUDY, "group": "Severe"})
    assert asked["life_expectancy"] == pytest.approx(8 / 22 * asked["normal_life_expectancy"])


def test_a_fault_names_the_line_as_it_is_shown(piped):
    outcome = piped(*START, "# a comment", ROWS[0], ROWS[1], "70\ttwelve\t5\t15", "end")
    assert "4 70 twelve 5 15 Not understood: line 4:" in outcome.out
    assert "Yes, every figure" not in outcome.out


def test_a_unit_is_added_as_a_setting(piped, same_figures):
    rows = ["Group | Death rate", "Mild | 12", "Severe | 31", "end"]
    start = [*person("brain_injury"), "paste", "mortality_rate", *ABOUT, *rows]
    answers = [*start, "setting", "unit: per 1000", "yes", "rates", "2", *NOTHING_MORE, *AGREED]
    assert piped(*answers).code == 0
    same_figures(condition="brain_injury", mortality_rate=0.031)


def test_a_risk_factors_table_keeps_what_it_is_against(piped, same_figures):
    rows = ["Group | HR (95% CI)", "Light | 1.2 (1.1-1.3)", "Heavy | 1.9 (1.6-2.3)", "end"]
    paste = ["paste", "relative_risk", *ABOUT, "2", "people who do not drink", *rows, "right", "d"]
    answers = [*person(), "normal", *paste, "Drink", "Heavy", "8%", "", *NOTHING_MORE, *AGREED]
    assert piped(*answers).code == 0
    assert written("d.yaml")["compared_with"] == "people who do not drink"
    factor = {"name": "Drink", "relative_risk": "1.9 (1.6-2.3)", "prevalence": 0.08}
    same_figures(risk_factors=[factor])


@pytest.mark.parametrize("answer", ["keep", "later"])
def test_a_table_that_is_not_understood_is_kept_to_mend(lecalc, piped, answer):
    outcome = piped(*START, ROWS[0], "60\teighteen\t8\t22", "end", answer, "")
    assert f"Mend the table in {STUDY}" in outcome.err
    assert "60\teighteen\t8\t22" in Path(STUDY).read_text("utf-8")
    lecalc("calc", "asked.yaml").refused("this case is not finished")


def test_going_back_out_of_a_paste_returns_to_the_evidence(piped):
    answers = [*START, "back", "back", "back", "back", "figure", "1", "9", "", "", ""]
    assert piped(*answers, *NOTHING_MORE, *AGREED).code == 0
    assert [path.name for path in Path().iterdir()] == ["asked.yaml"]


def test_later_after_going_back_keeps_the_table(piped):
    piped(*START, *ROWS, "end", "back", "later", "")
    assert sorted(cells()) == sorted(RIGHT)


def test_a_setting_that_the_refusal_advises_is_on_the_menu(piped):
    rows = ["Table 2: Survival of children", "Age | Mild | Severe", "10 | 95 | 75", "15 | 90 | 58"]
    outcome = piped(*person("cp", "9"), "1", "paste", *ABOUT, "4", *rows, "end", "1", "yes", "s")
    assert "1 Add the setting `unit: %`" in outcome.out
    assert ("Severe", 15, 0.58) in cells("s.yaml")


def test_a_title_is_not_taken_for_the_headings(piped):
    rows = ["Table II: Survival to age 10 and 15", "n 10y 15y", "Mild 48 95 90", "A note.", "end"]
    outcome = piped(*person("cp", "9"), "1", "paste", *ABOUT, "4", *rows)
    assert "line 2: lecalc needs the age that people have reached" in outcome.out


def test_a_dash_before_a_decimal_is_counted_as_a_cell(piped):
    rows = [
        "Age   Walks   Does not",
        "A  B   A  B",
        "60  14  18  9  –  22.1",
        "70  9  12  6  –  15.2",
    ]
    assert "60 | 14 | 18 | 9 | - | 22.1" in piped(*START, *rows, "end").out


@linux_only
def test_bytes_that_are_not_letters_are_shown(terminal):
    user = terminal("asked.yaml")
    user.type(*START)
    rows = "\r".join([*ROWS, "end", ""]).encode().replace(b"Severe", b"S\xe9vere")
    assert "S\ufffdvere both 60" in user.press(rows)


GRADES = ["Age|Grade 0|Grade 1|Grade 2|General population", "60|20|17|14|22", "70|13|11|9|15"]
SIZES = ["Age|Tumour <2 cm|ER+|General population", "60|20|17|22", "70|13|11|15"]


@pytest.mark.parametrize(
    ("rows", "typed"), [(GRADES, "2"), (SIZES, "Tumour >2 cm"), (SIZES, "ER-")]
)
def test_an_answer_is_not_taken_for_another_group(piped, rows, typed):
    assert "is not on the list" in piped(*START, *rows, "end", "yes", "", typed).err


def test_groups_with_numbers_in_their_names_are_lettered(piped):
    outcome = piped(*START, *GRADES, "end", "yes", "", "b and c", "25%", *NOTHING_MORE, *AGREED)
    assert "a Grade 0 b Grade 1 c Grade 2" in outcome.out
    assert written()["study_table"]["groups"] == [
        {"group": "Grade 1", "weight": "25%"},
        {"group": "Grade 2", "weight": "75%"},
    ]


def test_back_and_later_are_never_lines_of_a_table(piped):
    piped(*START, ROWS[0], "later", ROWS[1], "back", ROWS[2], "end", "yes", "")
    assert "later" not in Path(STUDY).read_text("utf-8")
    assert sorted(cells()) == sorted(RIGHT)
