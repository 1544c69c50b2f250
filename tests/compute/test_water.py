import pytest

from permeability_app.compute import water


# IAPWS 2008 at 0.1 MPa, in µPa·s.
@pytest.mark.parametrize(
    ("celsius", "known"), [(10, 1305.9), (20, 1001.6), (25, 890.02), (50, 546.5)]
)
def test_viscosity(celsius, known):
    assert water.viscosity(celsius) * 1e6 == pytest.approx(known, rel=1e-4)


# Tanaka and others, Metrologia 38 (2001).
@pytest.mark.parametrize(("celsius", "known"), [(4, 999.975), (20, 998.207), (40, 992.215)])
def test_density(celsius, known):
    assert water.density(celsius) == pytest.approx(known, abs=0.01)
