"""The expert's own words, and the items that each court's rules ask for."""

from datetime import date
from typing import Literal, NamedTuple

from pydantic import Field

from lecalc.fields import Prose, Shorthand, Text
from lecalc.reading.names import Choices

Court = Literal["england_wales", "scotland", "northern_ireland", "us_federal"]
COURTS = Choices(
    {
        "england_wales": "england_and_wales england wales ew e_w",
        "scotland": "scottish",
        "northern_ireland": "ni n_i",
        "us_federal": "federal u_s_federal united_states_federal",
    }
)
COUNTRIES = {"england_wales": "UK", "scotland": "UK", "northern_ireland": "UK", "us_federal": "US"}


class StatutoryRate(NamedTuple):
    rate: float
    place: str
    since: date


STATUTORY_RATES = {
    "england_wales": StatutoryRate(0.005, "England and Wales", date(2025, 1, 11)),
    "scotland": StatutoryRate(0.005, "Scotland", date(2024, 9, 27)),
    "northern_ireland": StatutoryRate(0.005, "Northern Ireland", date(2024, 9, 27)),
}


def statutory_rate(court: str | None, valuation_date: date) -> StatutoryRate | None:
    """The court's discount rate, if one is known for this date."""
    known = STATUTORY_RATES.get(court or "")
    return known if known and valuation_date >= known.since else None


class Expert(Shorthand):
    """What stays the same from case to case: the path of an expert file, or its keys."""

    name: Text | None = None
    title: Text | None = None
    address: Text | None = None
    qualifications: Prose = ()
    publications: Prose = Field((), description="US federal: the last ten years.")
    testimony: Prose = Field((), description="US federal: the last four years.")
    compensation: Prose = ()
    declaration: Prose = Field((), description="England and Wales: the declaration of duty.")
    statement_of_truth: Prose = ()


# From secondary sources on Practice Direction 35, 3.2 and 3.3, and on FRCP 26(a)(2)(B). The lists
# for Scotland and Northern Ireland were not found.
REQUIRED_ITEMS: dict[str, tuple[str, ...]] = {
    "england_wales": (
        "court_name",
        "expert.name",
        "expert.qualifications",
        "instructions",
        "material_relied_on",
        "facts",
        "own_knowledge",
        "examination",
        "range_of_opinion",
        "conclusions",
        "qualification_of_opinion",
        "expert.declaration",
        "expert.statement_of_truth",
    ),
    "us_federal": (
        "expert.name",
        "conclusions",
        "material_relied_on",
        "exhibits",
        "expert.qualifications",
        "expert.publications",
        "expert.testimony",
        "expert.compensation",
    ),
}
