"""The budget against a Monte Carlo propagation (JCGM 101) that shares no code with it."""

import numpy as np
import pytest

from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import constant_head, example, trial

DRAWS = 200_000
# Expanded, in cm, cm³, s and °C.
KNOWN = {"length": 0.1, "diameter": 0.06, "head": 0.2, "time": 1.0, "temperature": 1.0}
UNITS = {"volume": "cm3", "time": "s", "temperature": "degC"}


def typed(known):
    return {
        f"{name}_uncertainty": f"{value} {UNITS.get(name, 'cm')}" for name, value in known.items()
    }


def errors(known):
    random = np.random.default_rng(188)
    return {name: random.normal(0, value / 2, (DRAWS, 1)) for name, value in known.items()}


def to_20(celsius):
    """The Vogel equation for water, which is not the one that the product uses."""
    return np.exp(578.919 / (celsius + 135.604) - 578.919 / 155.604)


def expanded(k20):
    """Instrument errors from the draws, and the scatter of the trials as a normal term."""
    scatter = k20.mean(axis=0).std(ddof=1) / np.sqrt(k20.shape[1]) if k20.shape[1] > 1 else 0
    means = k20.mean(axis=1) + np.random.default_rng(1).normal(0, scatter, DRAWS)
    return 2 * means.std() / 100


@pytest.mark.parametrize("volumes", [(90, 134, 186), (70, 135, 230)], ids=["tight", "scattered"])
def test_constant_head(volumes):
    known, heads, degrees = KNOWN | {"volume": 3}, (4, 6, 8), (12, 13, 15)
    trials = [
        trial(head=f"{h} cm", volume=f"{v} cm3", temperature=f"{c} degC")
        for h, v, c in zip(heads, volumes, degrees, strict=True)
    ]
    sheet = constant_head(area=None, diameter="7.6 cm", trials=trials, **typed(known))
    e = errors(known)
    area = np.pi * (7.6 + e["diameter"]) ** 2 / 4
    k = (
        (volumes + e["volume"])
        * (8.6 + e["length"])
        / (area * (heads + e["head"]) * (60 + e["time"]))
    )
    found = reduce_sheet(sheet)["uncertainty"]
    assert found["expanded"] == pytest.approx(
        expanded(k * to_20(degrees + e["temperature"])), rel=0.05
    )
    assert found["largest"] == ("head" if volumes[0] == 90 else "scatter")
    assert sum(line["share"] for line in found["budget"]) == pytest.approx(1)


@pytest.mark.parametrize("as_record", [False, True])
def test_falling_head(as_record):
    known = KNOWN | {"standpipe_diameter": 0.005, "head": 1}
    sheet = example("silt") | typed(known)
    sheet["trials"][0]["temperature"] = "24 degC"
    if as_record:
        readings = [{"time": "0 s", "head": "135 cm"}, {"time": "180 s", "head": "55 cm"}]
        sheet |= {"trials": [], "series": [{"temperature": "24 degC", "readings": readings}]}
    e = errors(known | {"head_end": 1})
    ratio = ((0.5 + e["standpipe_diameter"]) / (10 + e["diameter"])) ** 2
    k = (
        ratio
        * (14 + e["length"])
        / (180 + e["time"])
        * np.log((135 + e["head"]) / (55 + e["head_end"]))
    )
    found = reduce_sheet(sheet)["uncertainty"]
    assert found["expanded"] == pytest.approx(expanded(k * to_20(24 + e["temperature"])), rel=0.05)
    assert not found["includes_scatter"]


def test_nothing_is_invented_for_a_missing_input():
    found = reduce_sheet(constant_head(**typed(KNOWN)))["uncertainty"]
    assert (found["expanded"], found["missing"]) == (None, ["volume"])
    weighed = constant_head(
        trials=[trial(volume=None, mass="499 g")], **typed(KNOWN | {"volume": 0})
    )
    assert reduce_sheet(weighed)["uncertainty"]["missing"] == ["mass"]


def test_a_fahrenheit_uncertainty_is_a_difference():
    budget = reduce_sheet(constant_head(temperature_uncertainty="1.8 °F"))["uncertainty"]["budget"]
    assert budget[0]["given"] == pytest.approx(1)
