"""A part of the questions: where its answers are remembered, and where they go in the case."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from lecalc.assessment.result import Assessment
from lecalc.case.inputs import BUT_FOR
from lecalc.cli.ask.conversation import AnswerKey, Conversation, Facts
from lecalc.cli.ask.draft import Draft
from lecalc.cli.ask.prompts import Check
from lecalc.cli.ask.question import Question
from lecalc.output.terminal.console import say
from lecalc.reading.document import KeyPath


@dataclass(frozen=True)
class Section:
    talk: Conversation
    draft: Draft
    choices: AnswerKey = ()  # that led here
    facts: Facts = ()  # that its answers are given for
    under: KeyPath = ()
    headings: tuple[str, ...] = ()  # for its labels, in the list of answers
    preface: str = ""  # for each of its questions

    def after(self, choice: str) -> "Section":
        """For questions whose answers hold only while this choice does."""
        return replace(self, choices=(*self.choices, choice))

    def given_that(self, *facts: object) -> "Section":
        """For questions that are put again, with their answers kept, if one of these changes."""
        return replace(self, facts=(*self.facts, *map(str, facts)))

    def within(self, *path: str | int) -> "Section":
        return replace(self, under=(*self.under, *path))

    def headed(self, heading: str) -> "Section":
        return replace(self.after(heading), headings=(*self.headings, heading))

    def numbered(self, noun: str, opening: Question) -> Iterator["Section"]:
        """For the items of a list, until the question that opens an item is skipped.

        Clearing one item does not lose those that follow it.
        """
        last_answered = 0
        for number in count(1):
            key = (*self.headed(f"{noun} {number}").choices, opening.label)
            if key not in self.talk.answers:
                break
            if self.talk.answers[key]:
                last_answered = number
        for number in count(1):
            item = self.headed(f"{noun} {number}")
            yield item
            if number > last_answered and not item.earlier_answer(opening):
                return

    def get(self, *path: str | int) -> Any:
        return self.draft.get((*self.under, *path))

    def put(self, key: str | int, value: str) -> None:
        self.draft.put((*self.under, key), value)

    def comment(self, key: str, text: str) -> None:
        self.draft.comments[*self.under, key] = text

    def next_item(self, key: str) -> "Section":
        """The place after the last item of a list."""
        items = self.get(key)
        return self.within(key, len(items) if isinstance(items, list) else 0)

    def result(self) -> Assessment:
        """Of the life that this section is about. Raises InputError if the case so far has none."""
        result = self.draft.result()
        return result.but_for if result.but_for and BUT_FOR in self.under else result

    def earlier_answer(self, question: Question) -> str:
        return self.talk.answers.get((*self.choices, question.label), "")

    def ask(self, question: Question, check: Check | None = None) -> str:
        label = " / ".join([*self.headings, question.label])
        in_place = replace(question, label=label, words=f"{self.preface}{question.words}")
        return self.talk.ask((*self.choices, question.label), in_place, check, self.facts)

    def readings(self, key: str, value: str) -> list[str]:
        """How this value would be interpreted. Raises InputError if it would be refused."""
        trial = self.draft.copy()
        trial.put((*self.under, key), value)
        return trial.readings((*self.under, key))

    def fill(self, key: str, question: Question) -> str:
        """Ask for the value of one key, and put it in the case unless it is skipped."""

        def check(answer: str) -> None:
            meanings = self.readings(key, answer)
            if (*self.choices, question.label) not in self.talk.settled:  # it has just been typed
                for meaning in meanings:
                    say(f"  Read as {meaning}.")

        answer = self.ask(question, check)
        if answer:
            self.put(key, answer)
        return answer
