"""Who the person is, and which life table applies."""

from datetime import date
from typing import NamedTuple

from lecalc import words
from lecalc.case.court import COUNTRIES, COURTS
from lecalc.cli.ask import prompts
from lecalc.cli.ask.named_files import ask_for_table
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.section import Section
from lecalc.errors import InputError
from lecalc.reading.names import SEXES, Choices
from lecalc.reference.conditions import CONDITIONS

OTHER = "other"


class Person(NamedTuple):
    sex: str
    age: float
    condition: str | None

    def as_facts(self) -> tuple[str, int]:
        """What a study's figure is looked up by."""
        return self.sex, int(self.age)

    def later_age(self, typed: str, last: float) -> int:
        """A whole age that is still to come. Raises ValueError."""
        if not typed.isdecimal() or not self.age < int(typed) <= last:
            raise ValueError(f"give a whole age from {int(self.age) + 1} to {int(last)}.")
        return int(typed)

    @property
    def described(self) -> str:
        return f"a {self.sex} aged {words.exact_age(self.age)}"


_DIAGNOSIS = Question(
    "Diagnosis", "What is the diagnosis, in your words?", is_text=True, if_skipped="skip"
)
_NAME = Question("Name", "What is the person's name?", is_text=True, if_skipped="skip")
_SEX = Question(
    "Sex", "What is their sex?", menu={"male": "Male", "female": "Female"}, spellings=SEXES
)
_COURT = Question(
    "Court",
    "Which court is the report for?",
    menu={
        "england_wales": "England and Wales",
        "scotland": "Scotland",
        "northern_ireland": "Northern Ireland",
        "us_federal": "A United States federal court",
    },
    spellings=COURTS,
    if_skipped="another court, or none",
)
_US = {"us": "United States"}
_OGDEN = {"uk-ogden8": "United Kingdom, as in the Ogden Tables (lecalc's approximation to them)"}
_UK = {
    "uk": "United Kingdom, with recent death rates (a period table)",
    "uk-projected": "United Kingdom, with the latest projection of future death rates",
}
_TABLES_BY_COUNTRY = {"UK": _OGDEN | _UK, "US": _US, None: _US | _UK | _OGDEN}
_OTHER_TABLE = Question(
    "Other life table",
    "What is the table's id, or its file?",
    "`lecalc tables` lists the ids. A Medicare set-aside needs a table for the total population, "
    "such as us-2023-total. A file may be a CSV file or a workbook, as it was published.",
)
_BORN = Question(
    "Date of birth",
    "What is their date of birth?",
    "Such as 14 March 1996.",
    if_skipped="give an age instead",
)
_AGE = Question("Age", "How old are they on the valuation date?", "Such as 30, or 10y 6m.")


def ask_condition(section: Section, asked: str) -> str | None:
    menu = {name: words.sentence(words.condition(name)) for name in CONDITIONS.values}
    menu["developmental_disability"] = "Intellectual or developmental disability"
    menu[OTHER] = "Another condition, or none"
    note = "If there are several, pick the one that your main evidence is about."
    condition = section.ask(Question("Condition", asked, note, menu=menu, spellings=CONDITIONS))
    if condition == OTHER:  # left unwritten, so that lecalc still looks at the diagnosis
        return None
    section.put("condition", condition)
    return condition


def _ask_table(section: Section, country: str | None) -> None:
    tables = _TABLES_BY_COUNTRY[country]
    question = Question(
        "Life table",
        "Which life table applies?",
        menu=tables | {OTHER: "Another table, by its id or its file"},
        spellings=Choices({"us": "usa u_s u_s_a", "uk-ogden8": "ogden"}),
        default=next(iter(tables)) if country else "",
    )
    table = section.after(country or "").ask(question)
    if table == OTHER:
        table = ask_for_table(section, _OTHER_TABLE)
    section.put("table", table)


def _ask_dates(section: Section) -> None:
    asked = "From what date is the life expectancy to be counted?"
    today = date.today().isoformat()
    valuation = Question("Valuation date", asked, synonyms={"today": today}, default=today)
    day = section.fill("valuation_date", valuation)
    if not section.fill("date_of_birth", _BORN):
        section.given_that(day).fill("age", _AGE)


def _age_on_the_table(section: Section, start: int) -> float:
    """The table is tried on a normal life, so that its faults are not blamed on the evidence."""
    trial = section.draft.copy()
    trial.remove(("condition",))
    trial.put(("relative_risk",), "1")
    try:
        return trial.result().case.age
    except InputError as error:
        prompts.complain(error, "Life table")
        advice = f"To name a sheet, a column or a period, type {prompts.LATER} and edit the case."
        prompts.paragraph(advice, "  ")
        section.talk.reopen(section.talk.given[start:])


def ask_person(section: Section) -> Person:
    condition = ask_condition(section, "Which condition does the person have?")
    section.fill("diagnosis", _DIAGNOSIS)
    section.fill("name", _NAME)
    sex = section.fill("sex", _SEX)
    court = section.fill("court", _COURT)
    start = len(section.talk.given)
    _ask_table(section, COUNTRIES.get(court))
    _ask_dates(section)
    return Person(sex, _age_on_the_table(section, start), condition)
