"""Remembering answers, so that none is lost by going back, or by a fault in another.

The questions are put by plain functions, called the script. To go back, the script is run again
from its start, and each question that is still settled gives its earlier answer unasked.
"""

from collections.abc import Callable
from typing import NamedTuple, NoReturn, TypeVar

from lecalc.cli.ask import prompts
from lecalc.cli.ask.prompts import Check
from lecalc.cli.ask.question import Question
from lecalc.cli.ask.stops import Back, Restart
from lecalc.errors import InputError
from lecalc.output.terminal.console import say

T = TypeVar("T")
# The choices that led to a question, and then its label. So what was said of one study is not
# assumed of another.
AnswerKey = tuple[str, ...]
Facts = tuple[str, ...]  # such as the age. If one changes, the answer must be confirmed


class Given(NamedTuple):
    key: AnswerKey
    question: Question
    answer: str


class Conversation:
    def __init__(self, *, is_inside_another: bool = False) -> None:
        self.is_inside_another = is_inside_another
        self.answers: dict[AnswerKey, str] = {}
        # Those that need not be asked again, each with the facts that it was given for.
        self.settled: dict[AnswerKey, Facts] = {}
        self.given: list[Given] = []  # in this run of the script

    def run(self, script: Callable[[], T]) -> T:
        while True:
            self.given = []
            try:
                return script()
            except Restart:
                continue
            except Back:
                if self.given:
                    self.unsettle(self.given[-1:])
                elif self.is_inside_another:
                    raise

    def _still_stands(self, given: Given, check: Check | None, facts: Facts) -> bool:
        """A change to an earlier answer may have upset this one."""
        if given.key not in self.settled or not given.question.allows(given.answer):
            return False
        if given.answer and self.settled[given.key] != facts:
            say("\nAn earlier answer has changed. Check that this one still holds.")
            return False
        try:
            if check and given.answer:
                check(given.answer)
        except (ValueError, InputError) as error:
            prompts.complain(error, given.question.label)
            return False
        return True

    def ask(
        self, key: AnswerKey, question: Question, check: Check | None = None, facts: Facts = ()
    ) -> str:
        given = Given(key, question, self.answers.get(key, ""))
        if not self._still_stands(given, check, facts):
            self.unsettle([given])
            given = given._replace(answer=prompts.ask(question, check, given.answer))
            self.answers[key], self.settled[key] = given.answer, facts
        self.given.append(given)
        return given.answer

    def unsettle(self, answers: list[Given]) -> None:
        """These will be asked again, and Enter will keep each."""
        for given in answers:
            self.settled.pop(given.key, None)

    def reopen(self, answers: list[Given]) -> NoReturn:
        self.unsettle(answers)
        raise Restart

    def forget_last(self) -> None:
        """For a choice that Enter should not make again."""
        self.unsettle(self.given[-1:])
        del self.answers[self.given[-1].key]

    def amend_last(self, answer: str, facts: Facts) -> NoReturn:
        key = self.given[-1].key
        self.answers[key], self.settled[key] = answer, facts
        raise Restart
