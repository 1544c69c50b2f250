import io
import json

import pytest
from django.core.management import call_command
from jsonschema import Draft202012Validator
from pydantic import TypeAdapter

from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.registry import KINDS
from tests.samples import EXAMPLES, example_result


@pytest.mark.xdist_group("examples")
def test_the_schema_is_valid_and_describes_every_example_in_full():
    call_command(
        "spectacular",
        validate=True,
        fail_on_warn=True,
        format="openapi-json",
        stdout=(out := io.StringIO()),
    )
    components = json.loads(out.getvalue())["components"]
    sheets, results = (
        Draft202012Validator({"$ref": f"#/components/schemas/{name}", "components": components})
        for name in ("Sheet", "Result")
    )
    seen = set()
    for case in EXAMPLES:
        try:
            result = example_result(case["name"])
        except SheetRefused:
            continue
        sheets.validate(case["sheet"])
        results.validate(result)
        if not isinstance(gives := KINDS[result["kind"]].gives, dict):
            TypeAdapter(gives).validate_json(json.dumps(result), strict=True, extra="forbid")
        seen.add(result["kind"])
    assert seen == set(KINDS)
