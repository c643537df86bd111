"""Jinja's environment. Templates are read afresh for each page, but seldom compiled again."""

import sys
from collections.abc import MutableMapping
from functools import cache, lru_cache
from pathlib import Path
from types import CodeType
from typing import Any

import jinja2

from lecalc import words
from lecalc.output.page import code_cache
from lecalc.resources import TEMPLATES
from lecalc.version import __version__

_FILTERS = {
    "chance": words.chance,
    "fixed": words.fixed,
    "money": words.money,
    "percent": words.percent,
    "plain": words.plain,
    "sentence": words.sentence,
    "signed": words.signed,
    "significant": words.significant,
}


def new_environment(folder: Path | None = None) -> jinja2.Environment:
    """Use it for one page only: it never notices that a template has changed."""
    folders = [folder, TEMPLATES] if folder else [TEMPLATES]
    environment = jinja2.Environment(
        loader=_Loader(folders, "utf-8-sig"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(_FILTERS)
    return environment


class _Loader(jinja2.FileSystemLoader):
    def load(
        self,
        environment: jinja2.Environment,
        name: str,
        globals: MutableMapping[str, Any] | None = None,
    ) -> jinja2.Template:
        source, file, _ = self.get_source(environment, name)
        code = _compiled(source, name, file)
        return environment.template_class.from_code(environment, code, globals or {})


@cache
def _compiler() -> bytes:
    """All that shapes compiled code, but for the template itself.

    This file has the options. words.py has the filters, which Jinja applies to a constant while
    it compiles.
    """
    versions = repr((__version__, jinja2.__version__, sys.version)).encode()
    return versions + Path(__file__).read_bytes() + Path(words.__file__).read_bytes()


@lru_cache(maxsize=512)
def _compiled(source: str, name: str, file: str) -> CodeType:
    """Only bundled templates are kept on disk. A user's words, or folder, may name a patient."""
    if Path(file) != TEMPLATES / name:
        return new_environment().compile(source, name, file)
    made_from = _compiler() + repr((name, file)).encode() + source.encode()
    code = code_cache.load(file, made_from)
    if code is None:
        code = new_environment().compile(source, name, file)
        code_cache.store(file, made_from, code)
    return code
