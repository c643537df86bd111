"""The YAML and JSON files that hold a case, or a part of one."""

from pathlib import Path
from typing import Any

from lecalc.case.court import Expert
from lecalc.case.keys import VOCABULARY
from lecalc.case.model import Origin
from lecalc.errors import InputError, Problem, refusal
from lecalc.evidence import FIRST_STAGE
from lecalc.reading import limits
from lecalc.reading.document import Document, read_document
from lecalc.reading.text import file_in, quoted, read_bytes

# The keys whose value may be the path of a file that holds it.
INCLUDED_KEYS = ("expert", FIRST_STAGE)


def read_case_document(path: Path, *, named_in_a_file: bool = False) -> Document:
    data = read_bytes(path, limits.CASE_BYTES, named_in_a_file=named_in_a_file)
    return parse_case_document(data, str(path))


def parse_case_document(data: bytes, name: str) -> Document:
    document = read_document(data, name, VOCABULARY)
    if document.tree is None:
        raise refusal("the file is empty, apart from comments.", name)
    if not isinstance(document.tree, dict):
        message = "this is not a case. Write one `key: value` a line, such as `age: 30`."
        raise refusal(message, name, 1)
    document.tree.pop("schema", None)  # "$schema", which editors add
    return document


def other_kind_of_file(document: Document) -> str | None:
    """What a YAML or JSON file is, if it is one of those that lie beside cases."""
    keys = set(document.tree)
    if keys & {"schema_version", "defs"}:
        return "lecalc's own output"
    if keys & {"sex", "age", "date_of_birth"}:
        return None
    if {"measure", "figures"} <= keys:
        return "a study table"
    only_an_experts = set(Expert.model_fields) - {"name"}
    if keys & only_an_experts or keys in ({"name"}, {"expert"}):
        return "an expert file"
    if keys == {"study", FIRST_STAGE}:
        return "a study's schedule"
    return None


def include(tree: dict[str, Any], key: str, origin: Origin) -> list[Problem]:
    """Replace the path under `key` with what that file holds, or drop the key if that fails."""
    name = tree.pop(key)
    if origin.folder is None:
        return [origin.problem((key,), f"{quoted(name)}: no file may be named.")]
    path = file_in(origin.folder, name)
    if path is None:
        return [origin.problem((key,), f"{quoted(name)}: there is no such file beside the case.")]
    try:
        document = read_case_document(path, named_in_a_file=True)
    except InputError as error:
        return list(error.problems)
    if key == "expert" and set(document.tree) != {"expert"}:
        document.tree = {key: document.tree}
        document.lines = {(key, *inner): line for inner, line in document.lines.items()}
    if not document.tree.get(key) or set(document.tree) - {key, "study"}:
        return [origin.problem((key,), f"{quoted(name)} does not hold a {key} alone.")]
    if isinstance(document.tree[key], str):
        return [origin.problem((key,), f"{quoted(name)} names another file. Name that one here.")]
    tree.update(document.tree)
    origin.lines.update(document.lines)
    origin.included.update(dict.fromkeys(document.tree, path))
    origin.notices.extend(document.notices)
    return document.problems
