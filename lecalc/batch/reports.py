"""A report for each case, in one folder, skipping those that would come out the same."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from lecalc.batch.scoring import NAMED_FILES, Row, Settings, cause_of, fail, score
from lecalc.batch.sources import Job
from lecalc.batch.workers import Mapper
from lecalc.errors import InputError, OutputError
from lecalc.output import formats
from lecalc.output.data.record import record_inputs
from lecalc.output.files import check_link, check_target, write_whole
from lecalc.output.page.rendering import font_notices, template_files
from lecalc.output.page.report import report_page
from lecalc.output.page.template_folder import reserved_for_templates
from lecalc.version import __version__

MANIFEST = ".lecalc-reports.json"
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9]", re.IGNORECASE)


class Scored(NamedTuple):
    job: Job
    row: Row
    digest: str = ""  # of everything in the case that shapes its report


class Rendered(NamedTuple):
    contents: dict[str, bytes]
    warnings: Sequence[str] = ()
    error: str | None = None


def _sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def score_for_reports(jobs: Sequence[Job], settings: Settings) -> list[Scored]:
    scored = []
    for job in jobs:
        row, result = score(job, settings)
        if result is None:
            scored.append(Scored(job, row))
            continue
        case = result.case
        shown = sorted(case.inputs.model_fields_set), case.origin.readings, result.warnings
        digest = _sha256(repr((record_inputs(result), shown)).encode())
        if case.draft_notices:
            _add_warnings(row, ["draft"], settings)
        scored.append(Scored(job, row, digest))
    return scored


def _add_warnings(row: Row, codes: Sequence[str], settings: Settings) -> None:
    if codes:
        row["warnings"] = " ".join(filter(None, [row["warnings"], *codes]))
        if settings.strict:
            fail(row, f"{row['file']}: the warning {codes[0]} fails under --strict.")


def _render(
    work: tuple[Job, list[str]], settings: Settings, template: Path | None, pdf: formats.PdfOptions
) -> Rendered:
    job, names = work
    row, result = score(job, settings)
    if result is None:
        return Rendered({}, error=row["error"])
    try:
        page = report_page(result, template)
        contents = {name: formats.report_bytes(result, page, name, pdf) for name in names}
    except Exception as error:
        return Rendered({}, error=cause_of(error))
    return Rendered(contents, [notice.code for notice in (*page.notices, *font_notices(page))])


class Names:
    """Safe file names for ids, distinct even where a disk ignores case and accents' forms."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._counts: dict[str, int] = {}

    def take(self, case_id: str) -> str:
        stem = re.sub(r"[^\w]+", "-", unicodedata.normalize("NFKC", case_id)).strip("-")
        stem = stem.encode()[:120].decode(errors="ignore") or "case"
        stem = name = f"case-{stem}" if _RESERVED_ON_WINDOWS.fullmatch(stem) else stem
        while name.casefold() in self._taken:
            count = self._counts[stem.casefold()] = self._counts.get(stem.casefold(), 1) + 1
            name = f"{stem}-{count}"
        self._taken.add(name.casefold())
        return name


class ReportFolder:
    """The manifest keeps, for each file, a digest of its inputs and one of its bytes."""

    def __init__(
        self,
        folder: Path,
        names: list[str],
        template: Path | None,
        *,
        force: bool,
        pdf: formats.PdfOptions = formats.USUAL_PDF,
    ) -> None:
        self.folder, self.formats, self.template, self.force = folder, names, template, force
        self.pdf = pdf
        self.written = self.unchanged = 0
        self.failure: str | None = None  # that is no one case's
        templates = [(path.name, _sha256(path.read_bytes())) for path in template_files(template)]
        self._edition = repr((__version__, templates))
        try:
            self._manifest = dict(json.loads((folder / MANIFEST).read_bytes()))
        except (OSError, ValueError, TypeError, RecursionError):
            self._manifest = {}

    def _digest(self, one: Scored, path: Path) -> str:
        printing = repr(self.pdf) if path.suffix == ".pdf" else ""
        return _sha256((self._edition + printing + one.digest).encode())

    def _needs_writing(self, path: Path, one: Scored, protected: list[Path]) -> bool:
        entry = self._manifest.get(path.name)
        inputs, content = entry if isinstance(entry, list) and len(entry) == 2 else (None, None)
        untouched = path.is_file() and content == _sha256(path.read_bytes())
        editable = path.suffix[1:] in formats.EDITABLE and not self.force
        if inputs == self._digest(one, path) and (untouched or (editable and path.is_file())):
            return False
        check_target(
            path, [*protected, *one.row.get(NAMED_FILES, ())], may_replace=untouched or not editable
        )
        return True

    def plan(
        self, scored: Sequence[Scored], protected: list[Path]
    ) -> list[tuple[Scored, dict[str, Path]]]:
        """Names every report, and gives those that need writing."""
        names, work = Names(), []
        protected = [*protected, *reserved_for_templates(self.template)]
        inputs = [*protected, *(Path(one.row["file"]) for one in scored)]
        check_link(self.folder / MANIFEST, inputs)
        for path in protected:
            if path.parent.resolve() == self.folder.resolve() and path.suffix[1:] in self.formats:
                names.take(path.stem)
        for one in scored:
            one.row["report"] = None
            if one.row["status"] == "skipped":
                continue
            stem = names.take(one.row["id"])  # a failed case keeps its name for the next run
            if one.row["status"] != "ok":
                continue
            paths = {name: self.folder / f"{stem}.{name}" for name in self.formats}
            try:
                for path in paths.values():
                    check_link(path, inputs)
                stale = {n: p for n, p in paths.items() if self._needs_writing(p, one, protected)}
            except InputError as error:
                fail(one.row, cause_of(error))
                continue
            except OSError as error:
                cause = f"{error.filename} could not be read ({error.strerror})."
                fail(one.row, f"{cause} Is it open in another program?")
                continue
            one.row["report"] = str(paths[self.formats[0]])
            self.unchanged += len(paths) - len(stale)
            if stale:
                work.append((one, stale))
        return work

    def _save(self, one: Scored, paths: dict[str, Path], contents: dict[str, bytes]) -> None:
        causes = []
        for name, path in paths.items():
            try:
                write_whole(path, contents[name])
            except OutputError as error:
                causes.append(str(error))
            else:
                self._manifest[path.name] = [self._digest(one, path), _sha256(contents[name])]
                self.written += 1
        if causes:
            fail(one.row, " | ".join(causes))

    def _save_manifest(self) -> None:
        try:
            write_whole(self.folder / MANIFEST, json.dumps(self._manifest, indent=1).encode())
        except OutputError as error:
            self.failure = f"{error} The next run will not know that these reports are up to date."

    def write(
        self,
        work: list[tuple[Scored, dict[str, Path]]],
        settings: Settings,
        mapper: Mapper,
        advance: Callable[[], None],
    ) -> None:
        render = partial(_render, settings=settings, template=self.template, pdf=self.pdf)
        results = mapper(render, ((one.job, list(paths)) for one, paths in work))
        try:
            for (one, paths), rendered in zip(work, results, strict=True):
                _add_warnings(one.row, rendered.warnings, settings)
                if rendered.error:
                    fail(one.row, rendered.error)
                if one.row["status"] == "ok":
                    self._save(one, paths, rendered.contents)
                if one.row["status"] != "ok":
                    one.row["report"] = None
                advance()
        finally:
            if self.written:
                self._save_manifest()
