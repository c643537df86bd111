"""The keys that name a life table, and say how to read a user's file."""

from pathlib import Path

from lecalc.case.evidence import Shorthand
from lecalc.case.fields import Text
from lecalc.reference.opening import open_table
from lecalc.reference.table import Table


class TableChoice(Shorthand):
    """A bundled table's id, or the path of a file."""

    file: Text
    period: Text | None = None
    source: Text | None = None

    def opened(self, sex: str, folder: Path | None, *, condition: bool) -> Table:
        return open_table(
            self.file, sex, folder, period=self.period, source=self.source, condition=condition
        )
