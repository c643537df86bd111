"""The ways in which the questions leave their order."""


class Back(Exception):
    """The expert wants the question before."""


class Restart(Exception):
    """An earlier answer has been changed or reopened."""


class Unfinished(Exception):
    """The case is to be written as it stands. `example` has lines of a case, to be filled in."""

    def __init__(self, to_add: str, example: str = "") -> None:
        super().__init__(to_add)
        self.to_add = to_add
        self.example = example
