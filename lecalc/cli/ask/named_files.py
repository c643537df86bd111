"""Files that an answer names. Each is remembered by its path from the case's folder.

So an unfinished case that is copied or moved with its folder goes on with the files beside it.
"""

from pathlib import Path

from lecalc.cli.ask.question import Question
from lecalc.cli.ask.section import Section
from lecalc.reading.text import file_in
from lecalc.reference.catalogue import bundled_id, no_such_table


def typed_file(section: Section, typed: str) -> Path | None:
    """Beside the case, or else from where the command was run. A dragged file has quotes."""
    for folder in (section.draft.file.parent, Path()):
        if found := file_in(folder, typed) or file_in(folder, typed.strip("\"'")):
            return found
    return None


def keep_as(section: Section, name: str) -> str:
    """Makes this the last answer, in place of what was typed."""
    if section.talk.given[-1].answer != name:
        section.talk.amend_last(name, section.facts)
    return name


def ask_for_table(section: Section, question: Question) -> str:
    """A life table's id or path, as the case must write it."""

    def named(typed: str) -> str:
        if table_id := bundled_id(typed):
            return table_id
        if file := typed_file(section, typed):
            return section.draft.name_for(file)
        raise ValueError(no_such_table(typed))

    return keep_as(section, named(section.ask(question, named)))
