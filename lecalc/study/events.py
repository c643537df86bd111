"""Who died, from a study's event column."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lecalc.errors import refusal
from lecalc.reading.sheets import cell_text
from lecalc.reading.text import quoted
from lecalc.study.columns import Columns

_WORDS = {
    **dict.fromkeys(("died", "dead", "death", "deceased"), True),
    **dict.fromkeys(("alive", "living", "censored", "lost", "withdrawn"), False),
}
_ANSWERS = {
    **dict.fromkeys(("1", "1.0", "1,0", "true", "yes", "y"), True),
    **dict.fromkeys(("0", "0.0", "0,0", "false", "no", "n"), False),
}
# Under such a heading, "yes" may well mean that the subject did not die.
_ASKS_THE_OPPOSITE = re.compile("alive|living|cens|surviv", re.IGNORECASE)


def read_deaths(columns: Columns, name: str, died: Sequence[str]) -> NDArray[np.bool_]:
    """`died` lists the values that mean died, if the user has named them."""
    named = {value.casefold() for value in died}
    present = {cell_text(cell).casefold() for cell in set(columns.cells[name])}
    if absent := sorted(named - present):
        found = ", ".join(map(quoted, sorted(present)[:12]))
        raise refusal(
            f"no row has {quoted(absent[0])}. There are: {found}.", columns.file, key=name
        )
    plain = _WORDS if _ASKS_THE_OPPOSITE.search(name) else _WORDS | _ANSWERS

    def meaning(cell: object) -> bool:
        text = cell_text(cell).casefold()
        if named:
            if text not in named and _WORDS.get(text):
                raise ValueError(
                    f"{quoted(cell)} would count as censored. Name it with --died too."
                )
            return text in named
        if text not in plain:
            raise ValueError(
                f"{quoted(cell)} under this heading does not plainly say died or not. Use died "
                "and alive, or name each value that means died with --died."
            )
        return plain[text]

    return np.array(columns.converted(name, meaning), dtype=bool)
