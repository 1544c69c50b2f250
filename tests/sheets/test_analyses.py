import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import codes, constant_head, example, problems

# As docs/methods/analyses.md writes them.
LAWS = {
    "taylor": lambda e, n, c: 10 ** (n * e + math.log10(c)),
    "kozeny_carman": lambda e, n, c: c * e**3 / (1 + e),
    "samarasinghe": lambda e, n, c: c * e**n / (1 + e),
    "juarez_badillo": lambda e, n, c: c * (1 + e) ** n,
    "power": lambda e, n, c: c * e**n,
}
KS = st.floats(-12, -1).map(lambda power: 10**power)
LAYERS = st.lists(st.tuples(st.floats(0.01, 100), KS), min_size=1, max_size=8)


def fit(points, **more):
    rows = [{"void_ratio": e, "k": f"{k!r} m/s"} for e, k in points]
    return {"kind": "void_ratio_fit", "points": rows, **more}


def layered(layers):
    rows = [{"thickness": f"{h!r} m", "k": f"{k!r} m/s"} for h, k in layers]
    return reduce_sheet({"kind": "layers", "layers": rows, "head_loss": "3 m"})


@given(
    st.sampled_from(sorted(LAWS)),
    st.floats(1, 4),
    st.floats(1e-11, 1e-8),
    st.sets(st.integers(30, 150), min_size=3, max_size=9),
)
def test_each_fit_recovers_its_own_law(name, n, c, hundredths):
    points = [(e / 100, LAWS[name](e / 100, n, c)) for e in hundredths]
    result = reduce_sheet(fit(points, predict_at=0.8))
    model = result["models"][name]
    wanted = (
        3 if name == "kozeny_carman" else n,
        math.log10(c) if name == "taylor" else c,
        LAWS[name](0.8, n, c),
    )
    assert (model["n"], model["c"], model["prediction"]) == pytest.approx(wanted, rel=1e-6, abs=0)
    assert result["rmse"] < 1e-9 * max(k for _e, k in points)


@given(LAYERS, st.randoms(use_true_random=False))
def test_kv_is_never_above_kh_and_order_does_not_matter(layers, random):
    first, shuffled = layered(layers), layered(random.sample(layers, len(layers)))
    assert first["kv"] <= first["kh"] * (1 + 1e-12)
    assert (shuffled["kh"], shuffled["kv"]) == pytest.approx(
        (first["kh"], first["kv"]), rel=1e-12, abs=0
    )
    assert sum(each["head_loss"] for each in first["layers"]) == pytest.approx(3)


def test_the_prediction_interval_is_that_of_scipys_regression():
    result = reduce_sheet(example("silty-clay-all"))
    e, log_k = np.array(
        [(each["void_ratio"], math.log10(each["k"])) for each in result["points"]]
    ).T
    line, spread = stats.linregress(e, log_k), ((e - e.mean()) ** 2).sum()
    half = (
        stats.t.ppf(0.975, 10) * line.stderr * math.sqrt(spread * 13 / 12 + (0.75 - e.mean()) ** 2)
    )
    wanted = [10 ** (line.intercept + line.slope * 0.75 + each) for each in (-half, half)]
    assert result["models"]["taylor"]["limits"] == pytest.approx(wanted, rel=1e-9, abs=0)
    assert [each["void_ratio"] for each in result["points"] if each["outlier"]] == [0.93]


def test_a_prediction_from_dry_density_may_be_an_extrapolation():
    sheet = fit([(0.7, 1e-9), (0.8, 2e-9)], dry_density="1.8 g/cm3", specific_gravity=2.7)
    assert reduce_sheet(sheet)["predict_at"] == pytest.approx(2.7 / 1.8 - 1)
    assert "extrapolation" in codes(sheet)
    assert list(problems(sheet | {"predict_at": 0.7})) == ["dry_density"]
    assert list(problems(fit([(0.7, 1e-9), (0.7, 2e-9)]))) == ["points"]


def test_d10_is_read_on_a_log_scale_and_never_beyond_the_sieves():
    grading = [{"size": "0.4 mm", "passing": 15}, {"size": "0.1 mm", "passing": 5}]
    sheet = {"kind": "grain_size", "grading": grading}
    assert reduce_sheet(sheet)["d10"] == pytest.approx(math.sqrt(0.1 * 0.4) / 1000)
    assert list(problems(sheet | {"grading": grading[:1]})) == ["grading"]
    assert reduce_sheet({"kind": "grain_size", "d10": "0.02 mm"})["hazen"] is None
    # Hazen gives 4e-4 m/s, and Table 3's test 1.4e-5.
    assert "estimate_differs" in codes(constant_head(grading=grading))
    assert "estimate_differs" in codes(sheet | {"measured_k": "3.9e-5 m/s"})
    assert "estimate_differs" not in codes(sheet | {"measured_k": "4.1e-5 m/s"})


def test_uplift_is_the_area_of_a_triangle_acting_at_its_third():
    points = [{"drops": 14, "depth": "0 m", "x": "12 m"}, {"drops": 0, "depth": "0 m", "x": "0 m"}]
    result = reduce_sheet(example("counted-net") | {"points": points})
    assert (result["uplift_force"], result["uplift_at"]) == pytest.approx((9810 * 8.5 * 12 / 2, 4))
    anisotropic = example("counted-net") | {"k": None, "kh": "4e-3 cm/s", "kv": "2.5e-4 cm/s"}
    assert reduce_sheet(anisotropic)["discharge"] == pytest.approx(result["discharge"])


def test_darcy_along_a_slope():
    result = reduce_sheet({"kind": "darcy", "k": "1e-4 m/s", "slope": "30 deg", "void_ratio": 1})
    assert (result["velocity"], result["seepage_velocity"]) == pytest.approx((5e-5, 1e-4))
    # Water's viscosity at 20 °C is 1.0016 mPa·s (IAPWS).
    assert result["intrinsic_permeability"] == pytest.approx(
        1e-4 * 1.0016e-3 / 9810, rel=1e-3, abs=0
    )


def test_suction_does_not_lessen_the_uplift():
    points = [{"drops": 1, "depth": "1 m", "x": "0 m"}, {"drops": 8, "depth": "0 m", "x": "10 m"}]
    net = {"head_loss": "8 m", "potential_drops": 8, "downstream_level": "-3 m", "points": points}
    result = reduce_sheet(example("counted-net") | net)
    # From 5 m of water to −3 m, so a triangle 6.25 m long.
    assert (result["uplift_force"], result["uplift_at"]) == pytest.approx(
        (9810 * 5 * 6.25 / 2, 6.25 / 3)
    )


def test_a_k_that_no_soil_has_is_not_predicted():
    sheet = fit([(0.6, 1e-9), (0.601, 4e-9), (0.602, 2e-9)], predict_at=0.9)
    assert reduce_sheet(sheet)["prediction"] is None and "no_prediction" in codes(sheet)
