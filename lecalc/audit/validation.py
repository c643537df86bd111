"""Everything that `lecalc validate` checks."""

import hashlib
from collections.abc import Callable, Iterator
from typing import NamedTuple

from lecalc.audit import by_hand, published
from lecalc.audit.published import Check
from lecalc.errors import InputError
from lecalc.resources import REFERENCE_TABLES

SOURCES: dict[str, Callable[[], Iterator[Check]]] = {
    "Official life tables": published.official_tables,
    "Term-certain multipliers": published.term_certain,
    "Damages": published.damages,
    "The Ogden Tables’ mortality (uk-ogden8)": published.ogden_mortality,
    "Strauss and Shavelle 1998": published.paper_1998,
    "Strauss, Vachon and Shavelle 2005": published.paper_2005,
    "Strauss, Brooks, Rosenbloom and Shavelle 2008": published.paper_2008,
    "Jones 1979": published.jones_1979,
    "A table worked by hand": by_hand.small_table,
    "Formulas worked by hand": by_hand.formulas,
}


class Validation(NamedTuple):
    checks: dict[str, list[Check]]
    altered_files: list[str]

    @property
    def total(self) -> int:
        return sum(len(checks) for checks in self.checks.values())

    @property
    def failures(self) -> list[Check]:
        return [check for checks in self.checks.values() for check in checks if not check.passes]

    @property
    def passes(self) -> bool:
        return not self.failures and not self.altered_files


def _altered_files() -> Iterator[str]:
    """A change too small to move any published figure still changes a file's checksum."""
    for line in (REFERENCE_TABLES / "SHA256SUMS").read_text().splitlines():
        checksum, name = line.split()
        path = REFERENCE_TABLES / name
        data = path.read_bytes().replace(b"\r\n", b"\n") if path.is_file() else b""
        if hashlib.sha256(data).hexdigest() != checksum:
            yield name


def validate_all() -> Validation:
    altered = list(_altered_files())
    checks = {}
    for source, compute in SOURCES.items():
        try:
            checks[source] = list(compute())
        except (InputError, OSError, ValueError, LookupError, ArithmeticError):
            if not altered:  # a damaged file explains it, and is reported
                raise
    return Validation(checks, altered)
