"""Which files in a user's folder are templates. It may hold their cases and reports too."""

import os
import re
from pathlib import Path

from lecalc.errors import refusal
from lecalc.resources import TEMPLATES

# Cases, and what lecalc writes. Such a file shapes a page only if a template names it.
_WORKING_SUFFIXES = {
    *(".yaml", ".yml", ".json", ".jsonl", ".ndjson", ".csv", ".tsv", ".xls", ".xlsx"),
    *(".pdf", ".docx", ".md", ".log"),
}
_PAGE_SUFFIXES = {".html", ".htm"}
_WRITTEN_BY_LECALC = re.compile(rb'<meta name="(generator" content="lecalc \d|lecalc-record")')
_QUOTED_FILE_NAME = re.compile(r"""(?<=["'])[^"'\n\0]{0,200}\.\w+(?=["'])""")


def _template_names() -> list[str]:
    names = sorted(path.name for path in TEMPLATES.glob("*.*"))
    return names + sorted(f"evidence/{path.name}" for path in TEMPLATES.glob("evidence/*"))


def _places(folder: Path) -> list[Path]:
    """Where a file would replace one of the report's templates."""
    return [folder / name for name in _template_names() if not name.startswith("exhibit")]


def _files_under(folder: Path) -> list[Path]:
    """Those that can be read, hidden ones aside."""
    files = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        files += [Path(parent, name) for name in names if not name.startswith(".")]
    return sorted(file for file in files if _can_be_read(file))


def _can_be_read(path: Path) -> bool:
    return os.access(path, os.R_OK) and path.is_file()


def _is_written_page(file: Path) -> bool:
    if file.suffix.lower() not in _PAGE_SUFFIXES:
        return False
    with file.open("rb") as lines:
        return any(_WRITTEN_BY_LECALC.search(line) for line in lines)


def _named_in(file: Path, folder: Path) -> list[Path]:
    """The files whose names a template quotes, as it does to include or embed one."""
    if file.suffix.lower() not in {*_PAGE_SUFFIXES, ".css"}:
        return []
    names = _QUOTED_FILE_NAME.findall(file.read_text("utf-8", errors="replace"))
    return [folder / name for name in names if _can_be_read(folder / name)]


def _users_files(folder: Path) -> list[Path]:
    """A template may work out a file's name, so any file counts that is not plainly other work."""
    files = [
        file
        for file in _files_under(folder)
        if file.suffix.lower() not in _WORKING_SUFFIXES and not _is_written_page(file)
    ]
    files += [place for place in _places(folder) if _can_be_read(place)]  # in a linked folder too
    named = [other for file in set(files) for other in _named_in(file, folder)]
    return sorted({*files, *named})


def template_files(folder: Path | None) -> list[Path]:
    """Every file that can shape a page."""
    bundled = _files_under(TEMPLATES)
    if folder is None:
        return bundled
    return bundled + _users_files(folder)


def reserved_for_templates(folder: Path | None) -> list[Path]:
    """What no output may be: a file that can shape a page, or that would if it were written."""
    if folder is None:
        return template_files(None)
    return list(dict.fromkeys(template_files(folder) + _places(folder)))


def check_template_folder(folder: Path) -> None:
    names = _template_names()
    if not any((folder / name).is_file() for name in names):
        cause = (
            "no file here has a template's name" if folder.is_dir() else "there is no such folder"
        )
        raise refusal(f"{cause}. The templates are: {', '.join(names)}.", str(folder))
    for place in _places(folder):
        if _can_be_read(place) and _is_written_page(place):
            message = (
                "this is a finished report or exhibit, but it has a template's name, so its words "
                "would go into the new report. Move it, or give it another name."
            )
            raise refusal(message, str(place))
