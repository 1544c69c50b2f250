import io
import json

import pytest
from django.core.management import call_command
from jsonschema import Draft202012Validator

from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import KINDS
from tests.samples import EXAMPLES, check_declared, example, example_result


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
        check_declared(result)
        seen.add(result["kind"])
    assert seen == set(KINDS)


def test_a_mend_may_hold_a_number_that_was_sent_as_one():
    result = reduce_sheet(example("counted-net") | {"flow_channels": 20, "potential_drops": 10})
    (mend,) = (mend for warning in result["warnings"] for mend in warning.get("mends", []))
    assert mend["set"] == {"flow_channels": 10, "potential_drops": 20}
    check_declared(result)
