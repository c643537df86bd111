"""One figure from a paper, or from the expert's own judgement."""

from typing import NamedTuple

from lecalc.cli.ask.person import Person
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.section import Section
from lecalc.evidence import KINDS
from lecalc.reading.age_reached import ages_in


class FigureForm(NamedTuple):
    """One way in which a source may state its figure."""

    meaning: str
    key: str
    question: Question | None = None  # for the key's own value
    parts: tuple[tuple[str, Question], ...] = ()  # or for each key under it


def _one_value(key: str, meaning: str, label: str, note: str) -> FigureForm:
    return FigureForm(meaning, key, Question(label, f"What is the {label.lower()}?", note))


_LIMITS = "Put any 95% limits in brackets, as in"
_OWN_RANGE = "Your own range is written"
FORMS = {
    "life_expectancy": _one_value(
        "life_expectancy",
        "A life expectancy, or the age that will be reached",
        "Life expectancy",
        f"In additional years, or as in `to age 29`. {_LIMITS} 20 (18 to 22). {_OWN_RANGE} "
        "18 to 22.",
    ),
    "percent_of_normal": _one_value(
        "percent_of_normal",
        "A percentage of normal life expectancy",
        "Percentage of normal",
        f"{_LIMITS} 45% (40% to 50%). {_OWN_RANGE} 40% to 50%.",
    ),
    "years_lost": _one_value(
        "years_lost",
        "The years of life that are lost",
        "Number of years lost",
        f"{_LIMITS} 5 (3 to 7). {_OWN_RANGE} 3 to 7.",
    ),
    "median_survival": _one_value(
        "median_survival",
        "A median survival",
        "Median survival",
        f"In additional years. {_LIMITS} 13 (11 to 15). If the paper counts from diagnosis, its "
        "figure is for people who have just been diagnosed, and may not fit this person now.",
    ),
    "survival": FigureForm(
        "The share who lived a number of years",
        "survival",
        parts=(
            ("years", Question("Years", "Over how many years were they followed?")),
            (
                "share",
                Question(
                    "Share alive",
                    "What share were alive at the end?",
                    f"Give the observed survival, not the relative. {_LIMITS} 62% (57% to 67%).",
                ),
            ),
        ),
    ),
    "mortality_rate": _one_value(
        "mortality_rate",
        "A death rate",
        "Death rate",
        f"Give its unit. {_LIMITS} 12 (9 to 16) per 1000 person-years. Do not use a rate from the "
        "first years after an injury.",
    ),
    "deaths": FigureForm(
        "Deaths and person-years",
        "mortality_rate",
        parts=(
            ("deaths", Question("Deaths", "How many deaths were there?")),
            ("person_years", Question("Person-years", "In how many person-years?")),
        ),
    ),
    "death_probability": _one_value(
        "death_probability",
        "The share who die within a year",
        "Share who die within a year",
        f"{_LIMITS} 3% (2% to 4%).",
    ),
    "relative_risk": _one_value(
        "relative_risk",
        "A mortality ratio (SMR) or relative risk, against the general population",
        "Ratio",
        f"{_LIMITS} 2.5 (2.1 to 3.0). A ratio of 250, where 100 is normal, is written 250%.",
    ),
    "observed": FigureForm(
        "Observed and expected deaths",
        "relative_risk",
        parts=(
            ("observed", Question("Observed deaths", "How many deaths were observed?")),
            ("expected", Question("Expected deaths", "How many were expected?")),
        ),
    ),
    "excess_death_rate": _one_value(
        "excess_death_rate",
        "An excess death rate, above the general population's",
        "Excess death rate",
        f"Give its unit. {_LIMITS} 8 (6 to 10) per 1000 person-years.",
    ),
    "rated_age": _one_value(
        "rated_age",
        "Underwriters' rated ages",
        "Rated age",
        "If there are several, write them all, as in 61, 65, 70. Their median is used.",
    ),
    "rate_up_years": _one_value(
        "rate_up_years",
        "A number of years by which to rate the age up",
        "Number of years to add to the age",
        "",
    ),
}
SOURCE = Question(
    "Source",
    "What is the source? The report prints your citation.",
    is_text=True,
    if_skipped="skip",
)
_SOURCE_NORMAL = Question(
    "The source's normal figure",
    "What is the source's own figure for the general population of that age and sex?",
    "In additional years. With it, the percentage of normal is carried to your life table.",
    if_skipped="use the years as they stand",
)
_AT_AGE = Question(
    "Age in the source",
    "What age is the source's figure for?",
    "For a survival, give the age at the start. For a rate or a ratio, you may give a range, "
    "such as 40 to 49.",
    if_skipped="this person's age",
)


def ask_figure(section: Section, person: Person, later_age: float | None = None) -> None:
    """With a `later_age`, the figure is for those who reach that age."""
    forms = {
        name: form for name, form in FORMS.items() if not later_age or KINDS[form.key].may_follow
    }
    asked = f"What figure do you have for age {later_age:g}?" if later_age else "What figure is it?"
    menu = {name: form.meaning for name, form in forms.items()}
    name = section.ask(Question("Kind of figure", asked, menu=menu))
    form, section = forms[name], section.after(name).given_that(*person.as_facts(), later_age)
    section.comment(form.key, f"{form.meaning}.")
    value = section.fill(form.key, form.question) if form.question else ""
    for key, question in form.parts:
        section.within(form.key).fill(key, question)
    is_an_age_reached = form.key == "life_expectancy" and ages_in(value) is not None
    if not is_an_age_reached:
        if "at_age" in KINDS[form.key].takes and not later_age:
            section.fill("at_age", _AT_AGE)
        if form.key in ("life_expectancy", "years_lost"):
            section.fill("source_normal", _SOURCE_NORMAL)
    section.fill("source", SOURCE)
