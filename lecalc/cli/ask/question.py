"""One question, and what a typed answer to it means."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import Any

from lecalc.reading.names import Choices, normal_name
from lecalc.reading.text import quoted
from lecalc.study_tables.table import group_key

YES, NO = "yes", "no"
_SKIPS = ("no", "n", "none", "never", "skip", "unknown", "not_known", "n_a")
_BETWEEN_TWO_PICKS = "\n"  # which no answer can hold
_TWO_MARKS = re.compile(r"(\w+)(?: and | or | ?[&+,] ?)(\w+)")


@dataclass(frozen=True)
class Question:
    label: str  # in the list of answers
    words: str
    note: str = ""  # shown under the question
    lead: tuple[str, ...] = ()  # paragraphs that are shown before it
    menu: Mapping[str, str] = field(default_factory=dict)  # each value, with its words
    spellings: Choices[Any] | None = None  # other ways to pick from the menu
    takes_two: bool = False  # for a person who lies between two of the menu's groups
    is_lettered: bool = False  # where a number could be taken for a group's name, such as grade 3
    by_any_word: bool = False  # of an item. Not for groups, where `walk` is in `Does not walk`
    synonyms: Mapping[str, str] = field(default_factory=dict)  # such as `today`, with its date
    is_text: bool = False  # the expert's own words, which may be pasted as several lines
    keeps_none: bool = False  # where `None` is an answer, and not a way to skip
    if_skipped: str = ""  # what an empty answer means. Without this, an answer is needed
    default: str = ""

    @property
    def marks(self) -> dict[str, str]:
        """Each value of the menu, by the number or letter that picks it."""
        if self.is_lettered and len(self.menu) <= len(ascii_lowercase):
            return dict(zip(ascii_lowercase, self.menu, strict=False))
        prefix = "g" if self.is_lettered else ""
        return {f"{prefix}{number}": value for number, value in enumerate(self.menu, 1)}

    def meant_by(self, typed: str) -> str:
        """The answer, which is empty for a skip. Raises ValueError."""
        word = normal_name(typed)
        is_in_the_menu = word in map(normal_name, [*self.menu, *self.menu.values()])
        if self.if_skipped and word in _SKIPS and not self.keeps_none and not is_in_the_menu:
            return ""
        return self._picked(typed) if self.menu else self.synonyms.get(word, typed)

    def _with_the_words(self, typed: str) -> list[str]:
        wanted = set(normal_name(typed).split("_"))
        return [
            value
            for value, meaning in self.menu.items()
            if wanted <= set(normal_name(meaning).split("_"))
        ]

    def _picked(self, typed: str) -> str:
        """The menu's value, from its mark, its words or a case file's word for it."""
        marks, mark = self.marks, typed.lower().rstrip(".")
        if mark in marks:
            return marks[mark]
        two = _TWO_MARKS.fullmatch(mark)
        if self.takes_two and two and two[1] != two[2] and two[1] in marks and two[2] in marks:
            return _BETWEEN_TWO_PICKS.join([marks[two[1]], marks[two[2]]])
        named = [
            value
            for value, meaning in self.menu.items()
            if group_key(typed) in (group_key(value), group_key(meaning))
        ]
        if not named and self.by_any_word and not mark.isdecimal():
            named = self._with_the_words(typed)
        if len(named) == 1:
            return named[0]
        if self.spellings and (spelt := self.spellings.get(typed)) in self.menu:
            return str(spelt)
        first, last = next(iter(marks)), next(reversed(marks))
        raise ValueError(f"{quoted(typed)} is not on the list. Type {first} to {last}.")

    def allows(self, answer: str) -> bool:
        """Whether an earlier answer is still one that could be given."""
        if not answer:
            return bool(self.if_skipped)
        if not self.menu:
            return True
        values = picks(answer)
        return all(value in self.menu for value in values) and (self.takes_two or len(values) == 1)

    def as_typed(self, answer: str) -> str:
        if not self.menu:
            return quoted(answer)
        mark_of = {value: mark for mark, value in self.marks.items()}
        return " and ".join(mark_of[value] for value in picks(answer))

    def in_words(self, answer: str) -> str:
        if not answer:
            return f"({self.if_skipped})"
        if not self.menu:
            return answer
        return "; and ".join(self.menu[value] for value in picks(answer))


def picks(answer: str) -> list[str]:
    """The one or two values in an answer from a menu."""
    return answer.split(_BETWEEN_TWO_PICKS)


def yes_or_no(label: str, words: str, note: str = "", default: str = "") -> Question:
    menu = {YES: "Yes", NO: "No"}
    return Question(
        label, words, note, menu=menu, spellings=Choices({YES: "y", NO: "n"}), default=default
    )
