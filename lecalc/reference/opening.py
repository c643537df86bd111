"""From a table's name or path to the table."""

from functools import lru_cache
from pathlib import Path

from lecalc.errors import refusal
from lecalc.reading.text import file_in
from lecalc.reference.bundled import bundled_table
from lecalc.reference.catalogue import bundled_id, bundled_tables, no_such_table
from lecalc.reference.picks import UNAIDED, Picks
from lecalc.reference.table import Table


def open_table(
    name: str,
    sex: str,
    folder: Path | None = Path(),
    *,
    period: str | None = None,
    source: str | None = None,
    condition: bool = False,
    picks: Picks = UNAIDED,
) -> Table:
    """A bundled table, or a user's file; with no `folder`, no file is opened.

    `condition` says that the table is a condition's, not a general population's.
    """
    if table_id := bundled_id(name):
        if period:
            raise refusal(f"{table_id} has one period only. Leave the period out.")
        if given := [key for key, value in picks._asdict().items() if value]:
            raise refusal(f"{table_id} is a bundled table, and `{given[0]}` is only for a file.")
        if not condition and bundled_tables()[table_id].kind == "condition":
            raise refusal(f"{table_id} is a condition's table, not a general population's.")
        return bundled_table(table_id, sex)
    path = file_in(folder, name) if folder else None
    if path is None:
        raise refusal(no_such_table(name))
    status = path.stat()
    version = status.st_dev, status.st_ino, status.st_mtime_ns, status.st_size
    return _imported(path, version, sex, period, source, condition, picks)


@lru_cache(maxsize=32)
def _imported(
    path: Path,
    _version: tuple[int, ...],
    sex: str,
    period: str | None,
    source: str | None,
    condition: bool,
    picks: Picks,
) -> Table:
    from lecalc.reference.importing.table_file import TableFile

    file = TableFile.read(path, picks, condition=condition)
    return file.table(sex, period, source, condition=condition)
