"""The limit analysis itself, on coarse meshes."""

from itertools import pairwise
from random import Random

import pytest

from benchmarks import classical
from permeability_app.compute.heave.lower import lower_bound
from permeability_app.compute.heave.pile import Pile, Sand
from permeability_app.compute.heave.upper import upper_bound
from permeability_app.compute.progress import watched_by

DEEP = Pile()


def as_solved(sand, pile=DEEP):
    """Before either is capped at the boiling head."""
    body = pile.body(sand, pile.first_mesh(16))
    return lower_bound(body).multiplier, upper_bound(body).multiplier


@pytest.mark.parametrize(
    ("bounds", "known"), [(classical.bearing_factor, 30.14), (classical.passive_coefficient, 3.0)]
)
def test_brackets_prandtl_and_rankine_within_3_percent(bounds, known):
    lower, upper = bounds(0.03)
    assert 0.97 * known < lower <= known * (1 + 1e-4) and known <= upper < 1.03 * known


def test_the_lower_bound_passes_neither_the_upper_nor_the_boiling_head():
    random = Random(0)
    cases = [(Sand(55, 55, 55), DEEP)]
    for _ in range(8):
        friction = random.uniform(10, 55)
        sand = Sand(friction, friction * random.random(), friction * random.random())
        cases.append((sand, Pile(1.05 + 10 ** random.uniform(-2, 1))))
    for sand, pile in cases:
        lower, upper = as_solved(sand, pile)
        assert 0.85 * min(upper, pile.boiling_head) < lower <= min(upper, pile.boiling_head), sand


@pytest.mark.parametrize(
    "sands",
    [
        [Sand(each, each, 0) for each in (15, 25, 35, 45)],
        [Sand(30, 0, 0), Sand(30, 30, 0), Sand(30, 30, 20)],
    ],
)
def test_the_critical_head_grows_with_friction_dilation_and_roughness(sands):
    for weaker, stronger in pairwise(map(as_solved, sands)):
        assert weaker[0] < stronger[0] and weaker[1] < stronger[1]


def test_davis():
    # With no dilation, tan φ* = sin φ.
    assert Sand(30, 0, 30).equivalent_wall_friction == pytest.approx(26.565, abs=1e-3)
    assert Sand(30, 30, 10).equivalent_friction == pytest.approx(30)


def test_a_watcher_stops_the_cone_solver_midway():
    shares = []

    def impatient(share):
        shares.append(share)
        if share > 0.1:
            raise TimeoutError

    with pytest.raises(TimeoutError), watched_by(impatient):
        as_solved(Sand(30, 30, 0))
    assert len(shares) == 5
