"""Safe file names for cases' ids, distinct even where a disk ignores case and accents' forms."""

import re
import unicodedata

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9]", re.IGNORECASE)
_LONGEST_BYTES = 120


def _safe_stem(case_id: str) -> str:
    stem = re.sub(r"[^\w]+", "-", unicodedata.normalize("NFKC", case_id)).strip("-")
    stem = stem.encode()[:_LONGEST_BYTES].decode(errors="ignore")
    if not stem:
        return "case"
    if _RESERVED_ON_WINDOWS.fullmatch(stem):
        return f"case-{stem}"
    return stem


class FileNames:
    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._last_numbers: dict[str, int] = {}

    def take(self, case_id: str) -> str:
        """A name without a suffix. A second `Smith` is `Smith-2`."""
        stem = _safe_stem(case_id)
        name = stem
        while name.casefold() in self._taken:
            number = self._last_numbers.get(stem.casefold(), 1) + 1
            self._last_numbers[stem.casefold()] = number
            name = f"{stem}-{number}"
        self._taken.add(name.casefold())
        return name
