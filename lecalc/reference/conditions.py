"""The conditions that a case can name, and what the papers say of each."""

from typing import NamedTuple

from lecalc.reading.names import Choices

CONDITIONS = Choices(
    {
        "cerebral_palsy": "cp",
        "spinal_cord_injury": "sci spinal_injury",
        "brain_injury": "tbi traumatic_brain_injury",
        "developmental_disability": "intellectual_disability",
        "diabetes": "diabetes_mellitus",
        "coronary_artery_disease": "",
        "down_syndrome": "downs_syndrome downs trisomy_21",
        "cancer": "",
        "stroke": "",
        "myocardial_infarction": "heart_attack",
        "pulmonary_embolism": "",
        "hiv": "aids hiv_aids hiv_infection",
        "parkinson_disease": "parkinsons parkinsons_disease",
        "multiple_sclerosis": "ms",
        "other": "",
    }
)

# Strauss and Shavelle 1998, section 6; Strauss, Vachon and Shavelle 2005, introduction and
# discussion. Each completes "the methods do not suit this condition, because ...".
_ACUTE = "its excess risk is highest early on and then falls"
_PROGRESSIVE = "it is progressive"
UNSUITED = {
    "down_syndrome": "its relative risk rises after the age of 40",
    "cancer": _ACUTE,
    "stroke": _ACUTE,
    "myocardial_infarction": _ACUTE,
    "pulmonary_embolism": "it is acute",
    "hiv": _PROGRESSIVE,
    "parkinson_disease": _PROGRESSIVE,
    "multiple_sclerosis": _PROGRESSIVE,
}


class SpinalParityAges(NamedTuple):
    """The parity ages for spinal cord injury in the 2005 paper."""

    single: float = 140.0  # the best one age for all injuries
    most: float = 118.0  # for most injuries
    complete: float = float("inf")  # for complete injuries at C4 to C8


SPINAL_PARITY_AGES = SpinalParityAges()


def default_parity_age(condition: str | None) -> float:
    """The 2005 paper's discussion, and its section on spinal cord injury."""
    return SPINAL_PARITY_AGES.single if condition == "spinal_cord_injury" else 100.0
