"""Doubts about analyses. The sheets from tests/examples/doubts.json name their own sources."""

from pytest import approx

from tests.samples import codes, example
from tests.sheets.doubting import doubt_of, doubted, pressed, trusted

VOID_RATIOS = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0)


def fit(factors=(1,) * 6, exponent=5, predict_at=0.75):
    """Points on k = 1e-8·eⁿ m/s, each times its factor."""
    points = [
        {"void_ratio": e, "k": f"{1e-8 * e**exponent * factor:.3e} m/s"}
        for e, factor in zip(VOID_RATIOS, factors, strict=True)
    ]
    return {"kind": "void_ratio_fit", "points": points, "predict_at": predict_at}


def test_points_with_no_slope_are_doubted():
    assert doubt_of(example("no-correlation-no-warning"), "no_trend")["marks"] == ["points"]


def test_two_soils_in_one_fit_are_doubted():
    assert doubted(fit((1, 3, 1, 3, 1, 3))) == ["no_trend"]
    assert doubted(fit((1, 1.4, 1, 1.4, 1, 1.4))) == []


def test_an_exponent_that_no_soil_has_is_doubted():
    assert doubted(fit(exponent=20)) == ["exponent_implausible"]


def test_a_slipped_power_of_ten_can_be_excluded():
    mended = pressed(fit((1, 1, 10, 1, 1, 1)), "outlier", "Exclude these")
    assert trusted(mended, "prediction") == approx(1e-8 * 0.75**5, rel=0.01)


def test_a_point_within_one_percent_of_the_line_is_no_outlier():
    assert "outlier" not in codes(example("point-near-an-exact-line"))


def test_only_a_far_extrapolation_is_a_doubt():
    assert (doubted(fit(predict_at=1.1)), codes(fit(predict_at=1.1))) == ([], {"extrapolation"})
    assert doubted(fit(predict_at=1.4)) == ["extrapolation"]


def test_a_high_exit_gradient_is_doubted_with_or_without_a_unit_weight():
    sheet = example("seepage-exit-gradient-1.9") | {"mesh": "coarse"}
    assert doubt_of(sheet, "exit_gradient_high")["marks"] == ["saturated_unit_weight"]
    assert set(doubted(sheet | {"saturated_unit_weight": "20 kN/m3"})) == {"safety_too_low"}
    assert doubted(sheet | {"upstream_level": "2 m"}) == []
