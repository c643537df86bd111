"""What the commands that make an exhibit share: the terminal, --json and -o."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from lecalc.cli import options
from lecalc.errors import Notice
from lecalc.output import formats
from lecalc.output.files import check_target
from lecalc.output.terminal.console import tell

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
        """`context["tables"]` describes the life tables used, if any."""
        from lecalc.plain_data import SCHEMA_VERSION, dumps, plain

        tables = context.setdefault("tables", [])
        notices = list(dict.fromkeys([*notices, *(n for info in tables for n in info.notices)]))
        options.heed(notices, quiet=self.quiet)
        if self.targets or not self.as_json:
            from lecalc.output.page.rendering import render_page

            paper = "letter" if any(info.country == "US" for info in tables) else "a4"
            page = render_page(self.template, context | {"warnings": notices}, paper=paper)
        try:
            if self.targets:
                from lecalc.output.page.rendering import font_notices

                options.heed(font_notices(page), quiet=self.quiet)
                formats.write_documents(
                    self.targets, lambda n: formats.page_bytes(page, n), self.inputs, self.wrote
                )
        finally:
            if self.as_json:
                warnings = plain(notices)
                print(dumps({"schema_version": SCHEMA_VERSION, **figures, "warnings": warnings}))
            else:
                from lecalc.output.terminal.exhibit import show_page

                show_page(page)

    def wrote(self, path: Path) -> None:
        if not self.quiet:
            tell(f"Wrote {path}")
