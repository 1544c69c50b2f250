"""Sheets that many tests start from, and ways of looking at what comes back."""

import json
from functools import cache
from pathlib import Path

import pypdfium2
import pytest
from pydantic import TypeAdapter

from permeability_app.sheets import kinds
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import EVERY_KIND, TESTS

PASSWORD = "a long test password"
ROOT = Path(__file__).parents[1]
PUBLIC_FILES = ROOT.parent / "shared" / "public-files"  # other people's; tests skip without them


def example_of_test(kind):
    return json.loads((Path(kinds.__path__[0]) / kind / "example.json").read_text("utf-8"))


EXAMPLES = [
    case
    for file in sorted((ROOT / "tests" / "examples").glob("*.json"))
    for case in json.loads(file.read_text("utf-8"))
]
EXAMPLES += [{"name": f"{kind}-example", **example_of_test(kind)} for kind in TESTS]
# Publication 188, Table 3: 500 × 8.6 / (85.72 × 590 × 60) cm/s.
TABLE_3_K = 1.41704e-5


def example(name):
    return json.loads(json.dumps(next(case for case in EXAMPLES if case["name"] == name)["sheet"]))


@cache
def example_result(name):
    """Solved once for all the tests that only read it."""
    return json.loads(json.dumps(reduce_sheet(example(name)), allow_nan=False))


def trial(**changes):
    values = {"head": "590 cm", "volume": "500 cm3", "time": "60 s", "temperature": "20 degC"}
    return {name: value for name, value in (values | changes).items() if value is not None}


def constant_head(**changes):
    return example("table-3-constant") | changes


def falling_head(**changes):
    return example("table-3-falling") | changes


def codes(sheet):
    return {warning["code"] for warning in reduce_sheet(sheet)["warnings"]}


def problems(sheet):
    with pytest.raises(SheetRefused) as refused:
        reduce_sheet(sheet)
    return {problem.path: problem.message for problem in refused.value.problems}


def pdf_pages(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def attachments_of(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        files = map(document.get_attachment, range(document.count_attachments()))
        return {file.get_name(): bytes(file.get_data()) for file in files}


def bent_record(**changes):
    """A falling head that loses a tenth every 2 min for 8 min, and a fortieth after that."""
    minutes = range(0, 21, 2)
    heads = [150 * 0.9 ** min(each / 2, 4) * 0.975 ** max(each / 2 - 4, 0) for each in minutes]
    readings = [
        {"time": f"{minute} min", "head": f"{head:.1f} cm"}
        for minute, head in zip(minutes, heads, strict=True)
    ]
    sizes = {"length": "12 cm", "diameter": "10 cm", "standpipe_diameter": "10 mm"}
    series = [{"temperature": "20 degC", "readings": readings}]
    return {"kind": "falling_head", **sizes, "series": series} | changes


@cache
def _declared(kind):
    return TypeAdapter(EVERY_KIND[kind].gives)


def check_declared(result):
    """Every key of a result is in its kind's type, and every key of that type is in the result."""
    text = json.dumps(result, allow_nan=False)
    _declared(result["kind"]).validate_json(text, strict=True, extra="forbid")


def fresh(record):
    return type(record).objects.get(pk=record.pk)


def value_at(result, path):
    for step in path.split("."):
        result = result[int(step) if isinstance(result, list) else step]
    return result


def check_answer(case, result):
    for path, wanted in case.get("expect", {}).items():
        found = value_at(result, path)
        if isinstance(wanted, list):
            assert wanted[0] <= found <= wanted[1], path
        elif isinstance(wanted, int | float):
            assert found == pytest.approx(wanted, rel=case.get("tolerance", 0.001), abs=0), path
        else:
            assert found == wanted, path
    codes = {warning["code"] for warning in result["warnings"]}
    assert codes >= set(case.get("warns", []))
    assert not codes & set(case.get("silent", []))
