"""The manual's three instructions, answered at a terminal just as its tables say."""

import re
from pathlib import Path

import pytest
from asking import Pick
from support import ROOT, linux_only, need_pango, pdf_page

PAGE = (ROOT / "docs/instructions.md").read_text("utf-8")
SECTIONS = dict(section.split("\n", 1) for section in PAGE.split("\n## ")[1:])

STROKE_STUDY = """\
citation: Made up
population: Made up
condition: stroke
measure: life_expectancy
figures: |
  sex,age,Moderate,General population
  female,60,16,25
  female,70,10,17
"""
WRITTEN = {
    "A child with cerebral palsy": """
sex: female
date_of_birth: 2017-03-14
table: uk-ogden8
mortality_schedule: [{from_age: 9, to_age: 15, survival: 0.93, ci: [0.90, 0.95]}]
cerebral_palsy: {motor: rolls_or_sits, feeding: fed_by_others}
adjustments: [{percent: -5, reason: Epilepsy}]
""",
    "A spinal injury in a smoker": """
sex: male
age: 38
study_table: {file: sci-middleton-2012, group: C5-8 ABC}
risk_factors: [{name: Smoking, study_table: smoking-2013, prevalence: 13%}]
but_for: {risk_factors: [Smoking]}
""",
    "A paper's own table": """
sex: female
age: 67
table: uk
study_table: {file: written/stroke.yaml, group: Moderate}
""",
}


def steps_in(section):
    for words, answer in re.findall(r"^\| (.*) \| (.*) \|$", section, re.MULTILINE)[1:]:
        if answer.endswith("`end`"):
            yield words, re.search(r"```text\n(.*?)```", section, re.DOTALL)[1] + "end"
        elif answer.startswith("`"):
            yield words, answer.strip("`")
        else:
            yield words, Pick(answer)


@linux_only
@pytest.mark.parametrize("title", WRITTEN)
def test_an_instruction_ends_in_a_verified_report(terminal, lecalc, calc, write_case, title):
    need_pango()
    user = terminal()
    user.answer(*steps_in(SECTIONS[title]), ("Write the report too?", ""))
    assert user.code == 0
    assert "Not accepted" not in user.everything
    assert lecalc("verify", "case.pdf").code == 0

    asked = lecalc("calc", "case.yaml", "--json").json
    Path("case.yaml").unlink()
    write_case(STROKE_STUDY, "written/stroke.yaml")
    by_hand = calc(f"valuation_date: 2026-12-01{WRITTEN[title]}")
    lives = [(asked, by_hand)]
    if by_hand.get("but_for"):
        lives.append((asked["but_for"], by_hand["but_for"]))
    printed = re.findall(r"\*\*(\S+) more years\*\*", SECTIONS[title])
    for (life, written_life), figure in zip(lives, printed, strict=True):
        assert life["life_expectancy"] == written_life["life_expectancy"]
        assert life["interval"] == written_life["interval"]
        assert f"{life['life_expectancy']:.1f}" == figure
        assert figure in pdf_page("case.pdf", 1)
