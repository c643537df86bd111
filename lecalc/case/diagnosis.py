"""The conditions that a diagnosis seems to name. This only ever prompts a warning."""

import re
from collections.abc import Iterator

_TERMS = {
    "spinal_cord_injury": r"(?:spinal|cervical|thoracic) cord "
    r"(?:injur\w+|lesion|transection|damage)"
    r"|injury (?:to|of) the spinal cord|spinal injury|(?-i:SCI)|(?:para|tetra|quadri)plegi[ac]",
    "cerebral_palsy": r"cerebral palsy",
    "down_syndrome": r"down(?:['’]?s)? syndrome|trisomy 21",
    "cancer": r"cancers?|\w*carcinoma|\w*sarcoma|leuka?emia|lymphoma|melanoma|myeloma"
    r"|mesothelioma|glioblastoma|malignan(?:cy|t (?:tumou?r|neoplasm))|metasta(?:tic|s[ie]s)",
    "stroke": r"(?<!heat )strokes?|cerebrovascular accident|(?-i:CVA)",
    "myocardial_infarction": r"myocardial infarct\w*|heart attack",
    "pulmonary_embolism": r"pulmonary embol\w+",
    "hiv": r"hiv|(?-i:AIDS)",
    "parkinson_disease": r"(?<!wolff-)parkinson(?:['’]?s)?",
    "multiple_sclerosis": r"multiple sclerosis|(?-i:MS)",
}
_ANY = "|".join(f"(?P<{name}>{terms})" for name, terms in _TERMS.items())
_DENIED_BEFORE = (
    r"\b(?:no|not|never|nor|neither|without|denies|negative for|free (?:of|from)|risk of"
    r"|family history|mother|father|ruled? out|screen(?:ed|ing) for)\b"
)
_DENIED_AFTER = r"[ -]*(?:(?:was|is|has been) )?(?:free|negative|ruled out|excluded|screening)\b"
_PARALYSIS_OF_OTHER_CAUSE = r"cerebral palsy|\bCP\b|spastic|hereditary|spina bifida"


def conditions_named(diagnosis: str) -> Iterator[str]:
    """A denial covers its own clause, and a list of bare names that follows it."""
    text = diagnosis[:5000]
    other_cause = re.search(_PARALYSIS_OF_OTHER_CAUSE, text, re.IGNORECASE)
    for sentence in re.split(r"[.;:\n()]|\b(?:but|after|following|due to)\b", text):
        denied = False
        for clause in sentence.split(","):
            rest = re.sub(rf"\b(?:{_ANY}|n?or|and|disease)\b", "", clause, flags=re.IGNORECASE)
            denied = denied and (not rest.strip() or bool(re.search(r"\bn?or\b", clause)))
            denial = re.search(_DENIED_BEFORE, clause, re.IGNORECASE)
            for found in re.finditer(rf"\b(?:{_ANY})\b", clause, re.IGNORECASE):
                before = denied or (denial and denial.start() < found.start())
                after = re.match(_DENIED_AFTER, clause[found.end() :], re.IGNORECASE)
                if not (before or after or (other_cause and "plegi" in found[0].lower())):
                    yield str(found.lastgroup)
            denied = denied or bool(denial)
