"""The analysis `test_plan`."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from permeability_app.models import TestRun
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.workflow import proposals
from tests.samples import TABLE_3_K, codes, example, problems

FALL, FLOW = example("plan-a-fall"), example("plan-a-flow")
ANY_STANDPIPE = FALL | {"standpipe_area": None}


def powers(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


@settings(max_examples=40)
@given(powers(-9, -5), st.floats(4, 30), st.floats(2, 20), st.floats(5, 95))
def test_a_planned_fall_reduces_to_its_k(k, length, bore, end):
    sizes = {"length": f"{length!r} cm", "diameter": "10 cm", "standpipe_diameter": f"{bore!r} mm"}
    heads = {"head_start": "100 cm", "head_end": f"{end!r} cm"}
    plan = {"kind": "test_plan", "k": f"{k!r} m/s", **sizes, **heads}
    time = {"time": f"{reduce_sheet(plan)['time_to_fall']!r} s"}
    test = reduce_sheet({"kind": "falling_head", **sizes, "trials": [heads | time]})
    assert test["k"] == approx(k, rel=1e-9, abs=0)
    assert reduce_sheet(plan | time)["head_after"] == approx(end / 100)


@settings(max_examples=40)
@given(powers(-6, -4), st.floats(4, 30), st.floats(2, 100))
def test_a_planned_flow_reduces_to_its_k(k, length, millilitres):
    sizes = {"length": f"{length!r} cm", "area": "80 cm2"}
    plan = reduce_sheet(FLOW | sizes | {"k": f"{k!r} m/s", "flow": f"{millilitres!r} mL/min"})
    trial = {
        "head": f"{plan['head_for_flow']!r} m",
        "volume": f"{millilitres!r} mL",
        "time": "60 s",
    }
    test = reduce_sheet({"kind": "constant_head", **sizes, "trials": [trial]})
    assert test["k"] == approx(k, rel=1e-9, abs=0)


# By hand, this fall takes 6.805·d²/k seconds, with the bore d in m and k in m/s.
@pytest.mark.parametrize(
    ("k", "bore", "notes"),
    [
        (1e-3, None, {"method_unsuitable"}),
        (1e-4, 0.04, set()),  # 109 s
        (1e-6, 0.01, set()),  # 681 s
        (1e-7, 0.003, set()),  # 612 s
        (1e-9, 0.002, {"fall_is_long"}),  # 7.6 h
        (1e-11, None, {"soil_too_tight"}),  # 32 days
    ],
)
def test_the_standpipe_that_is_recommended(k, bore, notes):
    sheet = ANY_STANDPIPE | {"k": f"{k} m/s"}
    result = reduce_sheet(sheet)
    assert (result["recommended_diameter"], codes(sheet)) == (bore, notes)
    assert result["time_to_fall"] == approx(6.805 * result["standpipe_diameter"] ** 2 / k, rel=1e-3)


@pytest.mark.parametrize(
    ("sheet", "warnings"),
    [
        (FALL, set()),
        (FLOW, set()),
        (FALL | {"k": "1e-5 m/s"}, {"fall_too_quick"}),
        (ANY_STANDPIPE | {"k": "1e-4 m/s", "head_end": "90 cm"}, {"fall_too_quick"}),
        (FLOW | {"k": "1e-8 m/s"}, {"method_unsuitable", "head_impractical"}),
        (FLOW | {"k": "1e-3 m/s", "flow": "1 L/min"}, {"gradient_high"}),
        (FLOW | {"length": "10 mm"}, {"unusual_size"}),
    ],
)
def test_what_a_plan_warns_of(sheet, warnings):
    assert codes(sheet) == warnings


@pytest.mark.parametrize(
    ("sheet", "path"),
    [
        (FLOW | {"flow": None}, "head_start"),
        (FLOW | {"time": "5 min"}, "head_start"),
        (FLOW | {"area": None}, "diameter"),
        (FALL | {"standpipe_diameter": "5 mm"}, "standpipe_area"),
        (FALL | {"head_end": "1 m"}, "head_end"),
        (ANY_STANDPIPE | {"head_end": None}, "head_end"),
    ],
)
def test_is_refused_at_the_field(sheet, path):
    assert list(problems(sheet)) == [path]


def test_k_is_taken_from_a_signed_test(quick_pdf, make_run, site, people):
    report = make_run("signed").report
    plan = TestRun(kind="test_plan", project=site.project)
    (offer,) = proposals.offers(people.technician, plan, None, None)
    run = make_run("submitted", FALL | offer.values)
    assert run.result["k_given"] == approx(TABLE_3_K, rel=1e-3)
    assert run.cites.get() == report
