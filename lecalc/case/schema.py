"""The JSON Schema of a case file, for editors. It is looser than lecalc's own checks."""

from typing import Any

from lecalc.case.inputs import CaseFile
from lecalc.evidence import FIRST_STAGE

_IN_FILES = (FIRST_STAGE, "costs")


def case_schema() -> dict[str, Any]:
    schema = CaseFile.model_json_schema()
    for model in (schema, *schema["$defs"].values()):
        for key, described in model.get("properties", {}).items():
            forms = described.get("anyOf", [described])
            if many := next(
                (form for form in forms if form.get("type") == "array" and "items" in form), None
            ):
                if many is described:
                    many = {"type": described.pop("type"), "items": described.pop("items")}
                    described["anyOf"] = [many]
                # One item may stand for its list, and a file's path for some lists.
                described["anyOf"] += [many["items"], *[{"type": "string"}] * (key in _IN_FILES)]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **schema,
        "title": "lecalc case",
    }
