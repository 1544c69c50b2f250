"""The well functions, against adaptive quadrature, their limits, and a model of thin layers."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.special import exp1, k0

from permeability_app.compute.drawdown_derivative import bourdet
from permeability_app.compute.well_functions import hantush_jacob, neuman
from tests.simulator.pumping import Aquifer
from tests.simulator.pumping_laws import water_table_law

U = np.geomspace(1e-7, 3, 12)


@pytest.mark.parametrize("rho", [0.001, 0.1, 3])
def test_the_leaky_function_is_its_integral(rho):
    def integrand(log):
        return math.exp(-math.exp(log) - rho**2 / 4 / math.exp(log))

    assert hantush_jacob(U, rho) == approx([quad(integrand, math.log(u), 5)[0] for u in U], 1e-5)
    assert hantush_jacob(np.array([1e-14]), rho) == approx(2 * k0(rho), 1e-5)  # De Glee's


def test_neumans_function_runs_from_one_curve_of_theis_to_another():
    early, late = np.array([0.1, 0.5]), np.array([1e-8, 1e-9])
    assert neuman(early, 1e-5, 1e-3) == approx(exp1(early), 0.005)
    assert neuman(late, 1.0, 1e-3) == approx(exp1(late * 1001), 1e-3)


@pytest.mark.parametrize("distance", [2, 10, 40])
def test_neumans_function_agrees_with_a_stack_of_layers(distance):
    times = np.geomspace(20, 1e6, 15)
    aquifer = Aquifer(False, 1e-4, 20, 0.2, None, times, None, rate=4 * math.pi * 2e-3)
    layered = water_table_law(aquifer, 1e-3, 0.1, layers=40)(distance, times)
    u = distance**2 * 1e-3 / (4 * 2e-3 * times)
    assert neuman(u, 0.1 * (distance / 20) ** 2, 1e-3 / 0.2) == approx(layered, abs=0.01)


def test_the_derivative_is_exact_for_a_parabola_and_skips_near_readings():
    logs = np.array([0, 0.3, 0.35, 1, 1.1, 2])
    at, slopes = bourdet(logs, logs**2)
    assert (at.tolist(), slopes) == ([1, 2, 3, 4], approx(2 * logs[1:5]))
    spoilt = logs**2 + np.array([0, 0, 9, 0, 0, 0])
    assert bourdet(logs, spoilt)[1][0] == approx(0.6)
