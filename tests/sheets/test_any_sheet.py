"""What must hold for every kind, whatever is thrown at it."""

import copy
import json
from random import Random

import pytest

from permeability_app.sheets.documents import load_json
from permeability_app.sheets.parts import Rows, fields_of, row_model
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import path_in_words, reduce_sheet
from permeability_app.sheets.registry import KINDS
from permeability_app.sheets.transcript import Transcript
from tests.samples import EXAMPLES, check_declared, constant_head, problems

READABLE = [case["sheet"] for case in EXAMPLES if "refused" not in case]
TRIES = {"seepage": 80, "heave": 20}  # each that reduces takes a solve
JUNK = [None, "", " ", "x", True, False, 0, -1, 1e99, [], {}, [[]], [None], [{}], {"exclude": True}]
SIZES = ["0", "-1", "1e-30", "1e-7", "1e-3", "1", "1e3", "1e30"]


def places(node, model):
    """Every field that could be set, whether or not it is."""
    for name, field in fields_of(model).items():
        yield node, name, field
        if isinstance(field, Rows) and isinstance(node.get(name), list):
            for row in node[name]:
                if isinstance(row, dict):
                    yield from places(row, row_model(model, name))


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_damaged_sheet_gives_a_finite_result_or_named_problems(kind):
    random = Random(0)
    sheets = [each for each in READABLE if each["kind"] == kind.name]
    for _ in range(TRIES.get(kind.name, 170)):
        check_damaged(copy.deepcopy(random.choice(sheets)), kind, random)


def check_damaged(sheet, kind, random):
    for _ in range(random.randint(1, 3)):
        node, name, field = random.choice(list(places(sheet, kind.model)))
        likely = [f"{size} {getattr(field, 'unit', '')}" for size in SIZES]
        likely += [*getattr(field, "options", ())] * 4 + [True] * 8 * (field.widget == "flag")
        node[name] = copy.deepcopy(random.choice(random.choice([JUNK, likely, likely])))
    try:
        result = reduce_sheet(sheet)
    except SheetRefused as refused:
        assert refused.problems
        assert all(
            each.message and (path_in_words(kind.model, each.path) or not each.path)
            for each in refused.problems
        )
    else:
        check_declared(result)
        assert (result.get("k") or 0) >= 0
        Transcript.of(kind.model, sheet, result)


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_the_form_has_every_field_once(kind):
    on_form = [name for section in kind.sections for name in section.fields]
    assert sorted(on_form) == sorted(fields_of(kind.model))
    assert set(kind.apparatus) <= set(on_form)


def test_limits_are_named():
    rows = [{"time": "1 s", "volume": "1 L"}] * 50_001
    assert "100000" in problems(constant_head(series=[{"readings": rows}] * 2))[""]
    nested = json.loads("[" * 20 + "]" * 20)
    assert "limit of 20" in next(iter(problems(constant_head(remarks=nested)).values()))
    assert list(problems(constant_head(remarks="a\x00"))) == ["remarks"]
    assert list(problems(constant_head(void_ratio=float("nan")))) == ["void_ratio"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'{"length": "1 m", "length": "2 m"}', "twice"),
        (b"[" * 100_000, "nested deeper"),
        (b'{\n"a": }', "line 2"),
        ('{"a": "رس"}'.encode("cp1256"), "UTF-8"),
        (b"9" * 5000, "range"),
    ],
    ids=range(5),
)
def test_broken_json_names_the_cause(data, cause):
    with pytest.raises(SheetRefused, match=cause):
        load_json(data)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_json_in_any_unicode_encoding(encoding):
    assert load_json('{"length": "۸٫۶ cm"}'.encode(encoding)) == {"length": "۸٫۶ cm"}
