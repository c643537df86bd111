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

T = TypeVar("T")
# The choices that led to a question, and then its label. So what was said of one study is not
# assumed of another.
AnswerKey = tuple[str, ...]


class Given(NamedTuple):
    key: AnswerKey
    question: Question
    answer: str


class Conversation:
    def __init__(self, *, is_inside_another: bool = False) -> None:
        self.is_inside_another = is_inside_another
        self.answers: dict[AnswerKey, str] = {}
        self.settled: set[AnswerKey] = set()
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
                    self.settled.discard(self.given[-1].key)
                elif self.is_inside_another:
                    raise

    def _still_stands(self, key: AnswerKey, question: Question, check: Check | None) -> bool:
        """A change to an earlier answer may have upset this one."""
        if key not in self.settled or not question.allows(self.answers[key]):
            return False
        try:
            if check and self.answers[key]:
                check(self.answers[key])
        except (ValueError, InputError) as error:
            prompts.complain(error, question.label)
            return False
        return True

    def ask(self, key: AnswerKey, question: Question, check: Check | None = None) -> str:
        if not self._still_stands(key, question, check):
            self.settled.discard(key)
            self.answers[key] = prompts.ask(question, check, self.answers.get(key, ""))
            self.settled.add(key)
        self.given.append(Given(key, question, self.answers[key]))
        return self.answers[key]

    def reopen(self, answers: list[Given]) -> NoReturn:
        """These are asked again, and Enter keeps each."""
        self.settled -= {given.key for given in answers}
        raise Restart

    def amend_last(self, answer: str) -> NoReturn:
        self.answers[self.given[-1].key] = answer
        raise Restart
