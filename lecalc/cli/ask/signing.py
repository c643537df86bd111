"""The expert, and the items that the court's rules ask for. lecalc supplies none of the words."""

from pathlib import Path

from lecalc import words
from lecalc.case.documents import other_kind_of_file, read_case_document
from lecalc.cli.ask.named_files import keep_as, typed_file
from lecalc.cli.ask.question import NO, YES, Question, yes_or_no
from lecalc.cli.ask.section import Section
from lecalc.reading.text import quoted

_EXPERT = Question(
    "Expert",
    "Who is the expert?",
    "Give a name, or an expert file such as expert.yaml. `lecalc new --expert` starts one.",
    is_text=True,
    if_skipped="skip",
)
# What each of a court's items holds.
ITEMS = {
    "court_name": "The name of the court",
    "instructions": "The substance of your instructions",
    "material_relied_on": "The records, literature and other material that you relied on",
    "facts": "The facts that are material to your opinion",
    "own_knowledge": "Which of the facts are within your own knowledge",
    "examination": "Who carried out any examination, and under whose supervision",
    "range_of_opinion": "The range of opinion, and the reasons for your own",
    "conclusions": "Your conclusions",
    "qualification_of_opinion": "Any qualification of your opinion, or that there is none",
    "exhibits": "The exhibits that you will use",
    "expert.name": "Your name",
    "expert.qualifications": "Your qualifications",
    "expert.declaration": "Your declaration, in the words of the current rule",
    "expert.statement_of_truth": "Your statement of truth, in the words of the current rule",
    "expert.publications": "Your publications of the last ten years",
    "expert.testimony": "Your testimony of the last four years",
    "expert.compensation": "Your compensation",
}
_NEED_THE_RESULT = ("range_of_opinion", "conclusions")


def _expert_file(section: Section, typed: str) -> Path | None:
    """None for a name. Raises ValueError or InputError for a file that cannot be used."""
    if not typed.strip("\"'").lower().endswith((".yaml", ".yml", ".json")):
        return None
    file = typed_file(section, typed)
    if file is None:
        raise ValueError(f"there is no file {quoted(typed)}.")
    if other_kind_of_file(read_case_document(file, named_in_a_file=True)) != "an expert file":
        raise ValueError(f"{quoted(typed)} is not an expert file.")
    section.readings("expert", section.draft.name_for(file))
    return file


def _ask_items(section: Section, items: list[str]) -> None:
    """One that is not written is left as an empty key, to be filled in."""
    asked = (
        f"The court's rules ask for {len(items)} more items in your own words. Until they are "
        "written, the report is marked DRAFT. Will you type them now?"
    )
    note = "If not, the case file has a line for each, to fill in with any text editor."
    now = section.ask(yes_or_no("The court's items now", asked, note, default=NO)) == YES
    years = words.fixed(section.draft.result().life_expectancy)
    lead = (f"The life expectancy comes to {years} more years.",)
    for item in items:
        holder = section.within("expert") if item.startswith("expert.") else section
        key = item.removeprefix("expert.")
        holder.put(key, "")
        holder.comment(key, f"{ITEMS[item]}.")
        if now:
            question = Question(
                ITEMS[item],
                f"{ITEMS[item]}:",
                lead=lead if item in _NEED_THE_RESULT else (),
                is_text=True,
                keeps_none=True,
                if_skipped="leave a gap, as a draft",
            )
            holder.given_that(*question.lead).fill(key, question)


def ask_expert(section: Section) -> None:
    typed = section.ask(_EXPERT, lambda answer: _expert_file(section, answer))
    file = _expert_file(section, typed)
    if file:
        section.put("expert", keep_as(section, section.draft.name_for(file)))
    elif typed:
        section.within("expert").put("name", typed)
    missing = section.draft.case().missing_items
    items = [item for item in missing if not (file and item.startswith("expert."))]
    if items:
        _ask_items(section, items)
