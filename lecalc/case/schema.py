"""The JSON Schema of a case file, for editors. It is looser than lecalc's own checks."""

from typing import Any

from lecalc.case.inputs import CaseFile
from lecalc.evidence import FIRST_STAGE


def case_schema() -> dict[str, Any]:
    schema = CaseFile.model_json_schema()
    for model in (schema, *schema["$defs"].values()):
        for key, described in model.get("properties", {}).items():
            if described.get("type") == "array":  # one item may stand for its list
                many = {"type": described.pop("type"), "items": described.pop("items")}
                path = [{"type": "string"}] if key == FIRST_STAGE else []
                described["anyOf"] = [many, many["items"], *path]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **schema,
        "title": "lecalc case",
    }
