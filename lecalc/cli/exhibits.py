"""What the commands that make an exhibit share: the terminal, --json and -o."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from lecalc.cli import options
from lecalc.errors import Notice
from lecalc.output import formats
from lecalc.output.files import check_target
from lecalc.output.terminal.console import tell
from lecalc.plain_data import SCHEMA_VERSION, dumps, plain

if TYPE_CHECKING:
    from lecalc.output.page.rendering import Page

Output = Annotated[
    Path | None,
    options.text_option(
        "Also write an exhibit: .pdf, .html, .docx or .md.", "FILE", "--output", "-o"
    ),
]
Confidence = Annotated[str, options.text_option("The level of the limits. Default: 95%.", "LEVEL")]


def level(typed: str) -> float:
    from lecalc.fields import Reader, parse_level

    return options.parsed("--confidence", lambda text: parse_level(text, Reader()), typed)


@dataclass
class Exhibit:
    """Made before the work starts, so that a bad -o is refused first."""

    template: str
    output: Path | None
    inputs: list[Path]
    as_json: bool = False
    force: bool = False
    quiet: bool = False

    def __post_init__(self) -> None:
        self.targets = {}
        if self.output:
            name = formats.checked_format(self.output.suffix, formats.EXHIBIT_FORMATS, self.output)
            check_target(
                self.output, self.inputs, may_replace=self.force or name not in formats.EDITABLE
            )
            self.targets[name] = self.output

    def give(
        self, figures: dict[str, Any], context: dict[str, Any], notices: Sequence[Notice] = ()
    ) -> None:
        """Writes the exhibit, and prints it or its JSON even if it could not be written.

        `figures` is for the JSON and `context` for the template. `context["tables"]` describes the
        life tables used, if any.
        """
        tables = context.get("tables", [])
        warnings = list(notices)
        for table in tables:
            warnings += table.notices
        warnings = list(dict.fromkeys(warnings))
        options.heed(warnings, quiet=self.quiet)
        context = {**context, "tables": tables, "warnings": warnings}
        summary = {"schema_version": SCHEMA_VERSION, **figures, "warnings": plain(warnings)}
        if self.as_json and not self.targets:
            print(dumps(summary))
            return
        page = self._page(context)
        try:
            self._write(page)
        finally:
            if self.as_json:
                print(dumps(summary))
            else:
                from lecalc.output.terminal.exhibit import show_page

                show_page(page)

    def _page(self, context: dict[str, Any]) -> "Page":
        from lecalc.output.page.rendering import render_page

        american = any(table.country == "US" for table in context["tables"])
        return render_page(self.template, context, paper="letter" if american else "a4")

    def _write(self, page: "Page") -> None:
        from lecalc.output.page.rendering import font_notices

        if self.targets:
            options.heed(font_notices(page), quiet=self.quiet)
            render = partial(formats.page_bytes, page)
            formats.write_documents(self.targets, render, self.inputs, self.wrote)

    def wrote(self, path: Path) -> None:
        if not self.quiet:
            tell(f"Wrote {path}")
