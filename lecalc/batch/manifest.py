"""What a folder of reports remembers of each file, so that a rerun need not write it again."""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from lecalc.output.files import write_whole

_NAME = ".lecalc-reports.json"


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class ManifestEntry(NamedTuple):
    inputs: str  # a digest of everything that shaped the file
    content: str  # a digest of its bytes
    warnings: list[str] | None  # the codes that rendering it gave, or None if they are not known


def _entry(stored: object) -> ManifestEntry | None:
    match stored:
        case [str(inputs), str(content)]:  # as release 1.1 wrote it
            return ManifestEntry(inputs, content, None)
        case [str(inputs), str(content), list(warnings)]:
            return ManifestEntry(inputs, content, [str(code) for code in warnings])
    return None


class Manifest:
    """One that is missing or damaged remembers nothing."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / _NAME
        self._changed = False
        try:
            self._stored = dict(json.loads(self.path.read_bytes()))
        except (OSError, ValueError, TypeError, RecursionError):
            self._stored = {}

    def entry(self, report: Path) -> ManifestEntry | None:
        return _entry(self._stored.get(report.name))

    def record(self, report: Path, entry: ManifestEntry) -> None:
        self._stored[report.name] = list(entry)
        self._changed = True

    def record_warnings(self, report: Path, warnings: list[str]) -> None:
        """For a file that was not written again."""
        entry = self.entry(report)
        if entry is not None and entry.warnings != warnings:
            self.record(report, entry._replace(warnings=warnings))

    def save(self) -> None:
        if self._changed:
            write_whole(self.path, json.dumps(self._stored, indent=1).encode())
