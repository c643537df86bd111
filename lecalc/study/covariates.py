"""Covariates as the columns of a model, and a profile's values for them."""

from dataclasses import dataclass

import numpy as np

from lecalc.errors import refusal
from lecalc.mortality.life_table import Floats
from lecalc.reading.names import SEXES, is_sex_heading
from lecalc.reading.numbers import parse_number
from lecalc.reading.sheets import cell_text
from lecalc.reading.text import quoted
from lecalc.study.columns import Columns

_MOST_LEVELS = 30


def _spelled(name: str, cell: object) -> str:
    """M and Male are one category."""
    sex = SEXES.get(cell) if is_sex_heading(name) else None
    return sex or cell_text(cell)


def _level(name: str, cell: object) -> str:
    return " ".join(_spelled(name, cell).replace("_", " ").casefold().split())


@dataclass(frozen=True, eq=False)
class Covariate:
    """A number for each subject. For a category it indexes `levels`, the first being the base."""

    name: str
    values: Floats
    levels: tuple[str, ...] = ()

    @classmethod
    def read(cls, columns: Columns, name: str, categorical: bool) -> "Covariate":
        """Mostly numbers means numeric, so a mistyped number is an error and not a category."""
        sample = columns.cells[name][:200]
        if not categorical and sum(map(columns.is_number, sample)) > len(sample) / 2:
            return cls(name, columns.numbers(name))
        spellings: dict[str, str] = {}
        for cell in dict.fromkeys(columns.cells[name]):
            spellings.setdefault(_level(name, cell), _spelled(name, cell))
        if len(spellings) > _MOST_LEVELS:
            message = (
                f"there are {len(spellings):,} categories. Group them into {_MOST_LEVELS} or fewer."
            )
            raise refusal(message, columns.file, key=name)
        order = sorted(spellings)
        codes = columns.converted(name, lambda cell: order.index(_level(name, cell)))
        return cls(name, np.array(codes, dtype=float), tuple(spellings[level] for level in order))

    def design(self, values: Floats) -> Floats:
        """One column for a number, or one for each category but the first."""
        if not self.levels:
            return values[:, None]
        return np.asarray(values[:, None] == np.arange(1, len(self.levels)), dtype=np.float64)

    def profile_value(self, typed: str) -> float:
        """Raises ValueError for a value that the data lacks."""
        return self._profile_level(typed) if self.levels else self._profile_number(typed)

    def _profile_level(self, typed: str) -> float:
        known = [_level(self.name, level) for level in self.levels]
        wanted = _level(self.name, typed)
        if wanted not in known:
            raise ValueError(
                f"no subject has {quoted(typed)}. There are: {', '.join(self.levels)}."
            )
        return float(known.index(wanted))

    def _profile_number(self, typed: str) -> float:
        value = parse_number(typed)
        distinct = np.unique(self.values)
        lowest, highest = distinct[0], distinct[-1]
        if len(distinct) == 2 and value not in distinct:
            raise ValueError(f"no subject has {value:g}. There are: {lowest:g}, {highest:g}.")
        # A whole age of 15 stands for subjects aged 15.2, and so on.
        if not np.floor(lowest) <= value <= np.ceil(highest):
            raise ValueError(f"{value:g} is outside the data's {lowest:g} to {highest:g}.")
        return value
