"""A study's sexes, as words or as codes that the user has named."""

from collections.abc import Sequence

from lecalc.errors import refusal
from lecalc.reading.names import SEXES
from lecalc.reading.sheets import cell_text
from lecalc.reading.text import quoted
from lecalc.study.columns import Columns


def _code(cell: object) -> str:
    return cell_text(cell).casefold().removesuffix(".0").removesuffix(",0")


def read_sexes(columns: Columns, name: str, male: str | None, female: str | None) -> Sequence[str]:
    """No code is assumed, as studies differ over whether 1 is a man."""
    codes = {_code(code): sex for sex, code in (("male", male), ("female", female)) if code}
    if male and female and len(codes) == 1:
        raise refusal("this is the value of --male too.", key="--female")

    def meaning(cell: object) -> str:
        named, plain = codes.get(_code(cell)), SEXES.get(cell)
        if named and plain and named != plain:
            raise ValueError(f"{quoted(cell)} says {plain}, but is the value of --{named}.")
        if sex := named or plain:
            return sex
        raise ValueError(
            f"{quoted(cell)} is not one of: male, female. If it is a code, say which sex it "
            "stands for with --male or --female."
        )

    return columns.converted(name, meaning)
