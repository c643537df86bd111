import pytest
from asking import Terminal


@pytest.fixture
def terminal():
    started = []

    def start(*arguments):
        started.append(Terminal(*arguments))
        return started[-1]

    yield start
    for user in started:
        user.close()


@pytest.fixture
def piped(lecalc):
    def run(*answers, file="asked.yaml"):
        outcome = lecalc("new", "--ask", file, stdin="".join(f"{answer}\n" for answer in answers))
        outcome.out = " ".join(outcome.out.split())
        return outcome

    return run


@pytest.fixture
def same_figures(lecalc, calc):
    """Asserts that the case from the questions gives the figures of one that is written out."""

    def compare(file="asked.yaml", **keys):
        asked, by_hand = lecalc("calc", file, "--json").json, calc(**keys)
        for figure in ("life_expectancy", "interval", "method", "table", "warnings"):
            assert asked[figure] == by_hand[figure]
        if "but_for" in keys:
            assert asked["but_for"]["life_expectancy"] == by_hand["but_for"]["life_expectancy"]
        return asked

    return compare
