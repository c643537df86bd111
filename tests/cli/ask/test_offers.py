"""What is offered for a condition and an age, and that no route is a dead end."""

import re
import shutil
from pathlib import Path

import pytest
from asking import AGREED, NOTHING_MORE, person, written
from support import ROOT, SAMPLE_FOLDER

from lecalc.study_tables import files

NEW_STUDY = """\
citation: A made-up study of brain injury
population: Fictional people
condition: brain_injury
measure: percent_of_normal
figures: |
  age,Walks,Does not walk
  20,85,55
  60,80,45
"""


def offered(outcome):
    """The last question, with its menu."""
    return outcome.out.rstrip("> ").rpartition("> ")[2]


@pytest.mark.parametrize(
    ("condition", "age", "present", "absent"),
    [
        ("cp", "30", "Strauss et al. 2008", "starts at age 15"),
        ("cp", "9", "needs survival up to 15", "Low weight"),
        ("sci", "40", "Middleton", "Strauss"),
        ("sci", "70", "Its figures are for ages 25 to 65", "starts at"),
        ("developmental_disability", "30", "Hosking", "Not listed"),
        ("developmental_disability", "12", "has no figure for a male aged 12", "Hosking"),
        ("diabetes", "25", "has no figure for a male aged 25", "Collaboration"),
        ("downs", "30", "Jones", "Hosking"),
        ("stroke", "60", "Look for a paper's life expectancy", "et al."),
    ],
)
def test_the_evidence_fits_the_condition_and_age(piped, condition, age, present, absent):
    question = offered(piped(*person(condition, age)))
    assert present in question
    assert absent not in question


def test_risk_factors_fit_the_condition_and_age(piped):
    child = offered(piped(*person("cp", "9"), "1", "extrapolate", "3", "2"))
    assert re.findall("Low weight|Smoking|body-mass|diabetes", child) == ["Low weight"]
    adult = offered(piped(*person("sci", "45"), "1", "2", "smoking-2013", "", ""))
    assert re.findall("Low weight|Smoking|body-mass|diabetes", adult) == ["body-mass", "diabetes"]
    groups = offered(piped(*person("diabetes", "45"), "1"))
    assert re.findall("Diagnosed at ([0-9]+)", groups) == ["30", "40"]


def test_a_factor_that_is_kept_is_not_offered_twice(piped):
    answers = [*person("sci"), "1", "2", "smoking-2013", "", "", "", "", "", "normal"]
    assert "Jha" not in offered(piped(*answers, "yes"))
    assert "Jha" in offered(piped(*answers, "no"))


@pytest.mark.parametrize("study_id", files.bundled_ids())
def test_a_bundled_study_is_listed_in_words_for_its_own_groups(study_id):
    study = files.bundled_study(study_id)
    assert study.listing.title
    assert list(study.listing.groups) in ([], list(study.groups))


def test_a_new_bundled_study_needs_no_code(piped, same_figures, monkeypatch, tmp_path):
    tables = shutil.copytree(files.STUDIES.parent, tmp_path / "bundled")
    (tables / "studies/new-2026.yaml").write_text(NEW_STUDY)
    monkeypatch.setattr(files, "STUDIES", tables / "studies")
    files.bundled_ids.cache_clear()
    try:
        outcome = piped(*person("brain_injury"), "1", "2", *NOTHING_MORE, *AGREED)
        assert "1 A made-up study of brain injury" in outcome.out
        same_figures(study_table={"file": "new-2026", "group": "Does not walk"})
    finally:
        files.bundled_ids.cache_clear()


def test_the_experts_own_files_are_offered(piped, write_case, same_figures):
    write_case(NEW_STUDY, "mine.yaml")
    write_case(NEW_STUDY.replace("85", "eighty"), "broken.yaml")
    assert "mine.yaml" not in offered(piped(*person("sci")))
    outcome = piped(*person("brain_injury"), "1", "1", *NOTHING_MORE, *AGREED)
    assert "broken.yaml is not listed, as it has a fault" in outcome.out
    same_figures(study_table={"file": "mine.yaml", "group": "Walks"})


def test_a_childs_survival_comes_from_a_file_in_another_folder(piped, same_figures):
    Path("papers").mkdir()
    shutil.copy(SAMPLE_FOLDER / "made-up-survival.yaml", "papers/s.yaml")
    start = [*person("cp", "9"), "1", "file", "papers/s.yaml", "Lifts head"]
    assert piped(*start, "2", "2", *NOTHING_MORE, *AGREED).code == 0
    same_figures(
        age=9,
        mortality_schedule={"study_table": "papers/s.yaml", "group": "Lifts head", "to_age": 15},
        cerebral_palsy={"motor": "lifts_head", "feeding": "fed_by_others"},
    )


@pytest.mark.parametrize(
    ("answers", "to_age", "keys"),
    [
        (["1", "", "2", "2"], 15, {"cerebral_palsy": {"motor": "lifts_head", "feeding": "fbo"}}),
        (["figure", "", "life_expectancy", "22", "", ""], 20, {"life_expectancy": 22}),
        (["nothing"], None, {}),
    ],
)
def test_what_follows_a_table_of_survival(piped, same_figures, answers, to_age, keys):
    shutil.copy(SAMPLE_FOLDER / "made-up-survival.yaml", "s.yaml")
    outcome = piped(*person("cp", "9"), "2", "Lifts head", *answers, *NOTHING_MORE, *AGREED)
    assert outcome.code == 0, outcome.err
    stage = {"study_table": "s.yaml", "group": "Lifts head", "to_age": to_age}
    same_figures(age=9, condition="cp", mortality_schedule=stage, **keys)


def filled_in(text, figures):
    """As the comment in an unfinished case says."""
    example = text.partition("in capitals.\n")[2].partition("unfinished:")[0]
    lines = re.sub("^# ", "", example, flags=re.MULTILINE)
    for key, figure in figures.items():
        lines = re.sub(f"(?<= {key}: ).*", figure, lines)
    return re.sub("^unfinished: .*", "", text.replace(example, lines), flags=re.MULTILINE)


@pytest.mark.parametrize(
    ("answers", "figures", "keys"),
    [
        (
            [*person("cp", "9"), "1", "write", "3", "2"],
            {"survival": "90%"},
            {
                "age": 9,
                "mortality_schedule": [{"from_age": 9, "to_age": 15, "survival": 0.9}],
                "cerebral_palsy": {"motor": "rolls_or_sits", "feeding": "fed_by_others"},
            },
        ),
        (
            [*person("stroke"), "write"],
            {"value": "20", "source_normal": "47"},
            {"condition": "stroke", "life_expectancy": {"value": 20, "source_normal": 47}},
        ),
    ],
    ids=["child", "stroke"],
)
def test_a_case_that_needs_a_paper_says_what_to_add(
    lecalc, piped, same_figures, answers, figures, keys
):
    outcome = piped(*answers)
    assert outcome.code == 0
    assert "which is not finished. Add the" in outcome.err
    lecalc("report", "asked.yaml").refused("unfinished: this case is not finished", "Add the")
    case = Path("asked.yaml")
    case.write_text(filled_in(case.read_text("utf-8"), figures), "utf-8")
    same_figures(**keys)


def test_later_is_taken_at_every_question_and_the_questions_go_on(lecalc, piped):
    answers = [*person("sci"), "1", "2", "smoking-2013", "13%", "", "", "-2%", "Why é", "", ""]
    answers += ["normal", "yes", "no", "", "", ""]
    piped(*answers, *AGREED, file="whole.yaml")
    for count in range(len(answers) + 1):
        file = f"{count}.yaml"
        assert piped(*answers[:count], "later", file=file).code == 0
        lecalc("calc", file).refused("this case is not finished")
        assert piped(*answers[count:], *AGREED, file=file).code == 0
        assert Path(file).read_bytes() == Path("whole.yaml").read_bytes()


def test_later_at_a_reopened_question_keeps_the_answers_after_it(piped):
    piped(*person(), "figure", "1", "20", "", "", "", *NOTHING_MORE, "3", "later")
    assert piped("A name", *AGREED).code == 0
    assert (written()["name"], written()["life_expectancy"]) == ("A name", "20")


def test_the_questions_go_on_once_the_paper_is_found(piped, same_figures):
    piped(*person("cp", "9"), "1", "write", "3", "2")
    assert piped("figure", "", "90%", "", *NOTHING_MORE, *AGREED).code == 0
    same_figures(
        age=9,
        mortality_schedule=[{"from_age": 9, "to_age": 15, "survival": 0.9}],
        cerebral_palsy={"motor": "rolls_or_sits", "feeding": "fed_by_others"},
    )


def test_an_unfinished_case_from_release_1_2_goes_on(lecalc, piped):
    shutil.copy(ROOT / "tests/released/format-3-unfinished/child.yaml", "asked.yaml")
    before = written()
    lecalc("calc", "asked.yaml").refused("this case is not finished")
    assert piped("figure", "", "90%", "", *NOTHING_MORE, *AGREED).code == 0
    del before["unfinished"]
    assert before.items() <= written().items()


def test_an_unfinished_case_that_was_edited_is_not_replaced(piped):
    piped(*person(), "write")
    case = Path("asked.yaml")
    edited = case.read_text("utf-8").replace("age: 30", "age: 31")
    case.write_text(edited, "utf-8")
    piped("normal", *NOTHING_MORE, *AGREED).refused("has been edited since")
    assert case.read_text("utf-8") == edited


def test_a_ratio_within_a_condition_is_kept_to_that_condition(piped):
    assert "same main condition" not in offered(
        piped(*person("sci"), "normal", "relative_risk", "V", "3")
    )
    assert "Low weight" not in offered(piped(*person("cp", "9"), "normal"))
    assert "Low weight" not in offered(piped(*person("cp", "45"), "1", "3", "2"))
    paste = ["paste", "relative_risk", "P", "Q", "3", "others", "Group|HR", "A|3", "B|2", "end"]
    piped(*person("sci"), "1", "2", *paste, "yes", "within")
    assert "within.yaml" in offered(piped(*person("sci"), "1", "2"))
    assert "within.yaml" not in offered(piped(*person("cp"), "1", "3", "2"))


def test_a_risk_factors_table_is_not_offered_as_the_main_evidence(piped):
    paste = ["paste", "relative_risk", "P", "Q", "1", "Group|SMR", "A|3", "B|2", "end", "yes"]
    piped(*person("sci"), "1", "2", *paste, "epilepsy")
    assert "epilepsy.yaml" not in offered(piped(*person("cp")))
    assert "epilepsy.yaml" in offered(piped(*person("cp"), "1", "3", "2"))


def test_a_study_that_is_kept_as_a_risk_is_not_offered_as_an_earlier_condition(piped):
    answers = [*person("sci", "45"), "1", "2", "diabetes", "2", "", "", "", "", "", "earlier"]
    assert "Collaboration" not in offered(piped(*answers, "yes", "diabetes"))
    assert "Collaboration" in offered(piped(*answers, "no", "diabetes"))


def test_a_stroke_with_no_reason_has_two_ways_on(lecalc, piped):
    ratio = [*person("stroke"), "figure", "relative_risk", "2.5", "", ""]
    assert piped(*ratio, "write").code == 0
    assert written()["relative_risk"] == "2.5"
    other = ["other", "", "life_expectancy", "20", "", "", "", *NOTHING_MORE, *AGREED]
    assert piped(*ratio, *other, file="other.yaml").code == 0
    assert lecalc("calc", "other.yaml", "--json").json["life_expectancy"] == pytest.approx(20)


def test_an_unfinished_case_is_not_scored_in_a_folder(lecalc, write_case):
    write_case(file="cases/a.yaml", relative_risk=2, unfinished="Add the smoking")
    outcome = lecalc("batch", "cases")
    assert outcome.code != 0
    assert "It says: Add the smoking" in outcome.err


def test_an_unfinished_case_goes_on_with_the_files_beside_it(piped, write_case):
    write_case(NEW_STUDY, "first/mine.yaml")
    write_case("name: First (fictional)\n", "first/me.yaml")
    answers = [*person("brain_injury"), "1", "1", "", "", "", "", "first/me.yaml", "later"]
    piped(*answers, file="first/a.yaml")
    shutil.copytree("first", "second")
    assert piped(*AGREED, file="second/a.yaml").code == 0
    case = written("second/a.yaml")
    assert (case["study_table"]["file"], case["expert"]) == ("mine.yaml", "me.yaml")


def test_later_keeps_the_answer_that_was_reopened(piped):
    piped(*person(), "normal", "", "-3 years", "Why", "", "", "", "", "12", "later")
    assert piped("", *AGREED).code == 0
    assert written()["adjustments"] == [{"years": "-3", "reason": "Why"}]


def test_none_is_not_printed_as_a_name_or_a_source(piped):
    figure = ["figure", "1", "20", "", "", "none"]
    start = ["other", "n/a", "unknown", *person()[3:]]
    assert piped(*start, *figure, "", "", "", "", "None", *AGREED).code == 0
    assert not {"diagnosis", "name", "source", "expert"} & set(written())
