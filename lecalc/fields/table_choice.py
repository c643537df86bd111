"""The keys that name a life table, and say how to read a user's file."""

from pathlib import Path
from typing import Annotated

from lecalc.fields import CalendarYear, Shorthand, Text, choice
from lecalc.reference.opening import open_table
from lecalc.reference.picks import MEASURES, Picks
from lecalc.reference.table import MortalityTable


class TableChoice(Shorthand):
    """A bundled table's id, or the path of a file."""

    file: Text
    period: Text | None = None
    source: Text | None = None
    sheet: Text | None = None
    age_column: Text | None = None
    column: Text | None = None
    measure: Annotated[str, choice(MEASURES)] | None = None
    base_year: CalendarYear | None = None

    def opened(self, sex: str, folder: Path | None, *, condition: bool) -> MortalityTable:
        return open_table(
            self.file,
            sex,
            folder,
            period=self.period,
            source=self.source,
            condition=condition,
            picks=Picks(self.sheet, self.age_column, self.column, self.measure),
            base_year=self.base_year,
        )
