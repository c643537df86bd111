"""Which question comes next. No answer is lost by going back, or by a fault in another."""

from collections.abc import Iterator

from lecalc.assessment.result import assess
from lecalc.cli.ask import prompts
from lecalc.cli.ask.case_text import Given, case_so_far, case_text, read
from lecalc.cli.ask.questions import EVIDENCE, Key, Question, questions
from lecalc.errors import InputError
from lecalc.output.terminal.cases import show_summary
from lecalc.output.terminal.console import say, warn
from lecalc.reading.text import quoted

BACK = "back"


def _advised(question: Question, given: Given) -> bool:
    try:
        assess(case_so_far(given))
    except InputError as error:
        return f"`{question.key[-1]}:" in str(error)
    return False


def _at_fault(error: InputError, given: Given) -> list[Question]:
    """The questions under the key that is refused, or else the choice of evidence."""
    key = tuple((error.problems[0].key or "").split("."))
    under = [q for q, _ in given if q.key[: len(key)] == key and q.key[-1] != "source"]
    return under or [question for question, _ in given if question.key == EVIDENCE]


def _readings(question: Question, given: Given) -> Iterator[str]:
    for reading in case_so_far(given).origin.readings:
        if reading.path == question.key:
            yield reading.meaning


class Interview:
    def __init__(self, name: str) -> None:
        self.name = name
        self.questions = questions()
        self.answers: dict[Key, str] = {}
        self.settled: set[Key] = set()

    def _next(self) -> tuple[Given, Question | None]:
        """The answers that stand, up to the first question that needs asking."""
        given: list[tuple[Question, str]] = []
        for question in self.questions:
            if not question.when({one.key: answer for one, answer in given}):
                continue
            if question.remedy and not _advised(question, given):
                continue
            if question.key not in self.settled:
                return given, question
            answered = question, self.answers[question.key]
            try:
                case_so_far([*given, answered])
            except InputError as error:  # an earlier answer has changed
                prompts.complain(error, question.label)
                return given, question
            given.append(answered)
        return given, None

    def _ask(self, question: Question, given: Given) -> None:
        kept = self.answers.get(question.key, question.default)

        def accept(typed: str) -> str | None:
            if typed.lower() == BACK:
                return None
            answer = "" if typed == prompts.CLEAR else typed or kept
            if not answer and not question.optional:
                raise ValueError("this question needs an answer.")
            if question.menu:
                answer = prompts.picked(question, answer)
            for meaning in _readings(question, [*given, (question, answer)]):
                say(f"  Read as {meaning}.")
            return answer

        prompts.show(question)
        enter = "skip" if question.optional else ""
        if kept:
            enter = str([*question.menu].index(kept) + 1) if question.menu else quoted(kept)
            enter += f"; {prompts.CLEAR} for none" * question.optional
        answer = prompts.until_accepted(question.label, enter, accept)
        if answer is None:
            self.settled -= {question.key, *(one.key for one, _ in given[-1:])}
        elif question.remedy and answer == "false":
            self.settled -= {question.key, EVIDENCE}
        else:
            self._settle(question, answer)

    def _settle(self, question: Question, answer: str) -> None:
        if question.key == EVIDENCE and self.answers.get(EVIDENCE) != answer:
            # What was said of one source is offered again, and not assumed of another.
            later = self.questions[self.questions.index(question) :]
            self.settled -= {one.key for one in later}
        elif question.key == ("condition",) and self.answers.get(question.key) != answer:
            self.settled.discard(("justification",))
        self.answers[question.key] = answer
        self.settled.add(question.key)

    def _to_change(self, given: Given) -> Question | None:
        numbered = {str(number): question for number, (question, _) in enumerate(given, 1)}

        def accept(typed: str) -> Question | None:
            if typed and typed.lower() != BACK and typed not in numbered:
                raise ValueError(f"type 1 to {len(given)} to change an answer, or press Enter.")
            return numbered.get(typed, given[-1][0]) if typed else None

        prompts.paragraph("To change an answer, type its number.")
        return prompts.until_accepted("The answers", "they are right", accept)

    def run(self) -> str:
        """The case's text, once it has been worked out and the user has agreed to it."""
        say(f"To return to the question before, type {BACK}.")
        while True:
            given, question = self._next()
            if question:
                self._ask(question, given)
                continue
            text = case_text(given)
            say()
            try:
                result = assess(read(text, self.name))
            except InputError as error:
                faulty = _at_fault(error, given)
                prompts.complain(error, faulty[0].label)
                prompts.paragraph(f"If the fault is in an earlier answer, type {BACK}.", "  ")
                self.settled -= {one.key for one in faulty}
                continue
            show_summary(result)
            warn(result.warnings)
            say("\nYour answers")
            for number, (one, answer) in enumerate(given, 1):
                shown = one.menu.get(answer, answer) or "(none)"
                prompts.paragraph(f"{one.label}: {shown}", f"{number:>4}  ")
            if not (change := self._to_change(given)):
                return text
            self.settled.discard(change.key)
