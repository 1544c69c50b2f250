"""The flexible-wall test. Its worked examples are in tests/examples/flexible_wall.json."""

import copy
import math

import numpy as np
import pytest

from permeability_app.compute.water import viscosity_ratio
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import example_of_test
from tests.sheets.doubting import doubt_of, doubted, pressed, trusted
from tests.simulator.bench import rows
from tests.simulator.flexible_wall import METHODS, WATER, draw_cell

STEADY = example_of_test("flexible_wall")
UNIT_OF = {"inflow": "m3", "outflow": "m3", "pressure_difference": "Pa"}


def steady(stage=None, **changes):
    sheet = copy.deepcopy(STEADY["sheet"]) | changes
    sheet["stages"][0] |= stage or {}
    return sheet


def flows(inflow, outflow=None):
    """Readings every two hours, from their totals in cm³."""
    columns = {"inflow": inflow, "outflow": inflow if outflow is None else outflow}
    typed = {name: [f"{each:.2f} cm3" for each in totals] for name, totals in columns.items()}
    return {"readings": rows(time=[f"{2 * i} h" for i in range(len(inflow))], **typed)}


def codes(sheet):
    return [warning["code"] for warning in reduce_sheet(sheet)["warnings"]]


def refused_at(sheet):
    with pytest.raises(SheetRefused) as refused:
        reduce_sheet(sheet)
    return [problem.path for problem in refused.value.problems]


def exact_sheet(cell):
    """The readings that this cell would give with no error at all."""
    volumes, heads = cell.flow()
    read = {
        name: [f"{value!r} {UNIT_OF.get(name, 'm')}" for value in values.tolist()]
        for name, values in cell.columns(volumes, volumes, heads).items()
    }
    readings = rows(time=[f"{time} s" for time in cell.times], **read)
    return cell.sheet(cell.stage(readings=readings, temperature="20 degC"))


@pytest.mark.parametrize("loss", [0, 0.3], ids=["no loss", "system loss"])
@pytest.mark.parametrize("method", METHODS)
def test_each_method_recovers_the_k_that_it_was_simulated_from(method, loss):
    rng = np.random.default_rng(5084)
    for _ in range(5):
        cell = draw_cell(rng, method)
        cell.celsius = 20
        cell.resistance = loss / cell.conductance
        sheet, flow = exact_sheet(cell), 2 * cell.head * cell.conductance
        if loss:
            lost = f"{flow * cell.resistance * WATER!r} Pa"
            sheet["system_loss"] = [{"flow": f"{flow!r} m3/s", "pressure": lost}]
        assert reduce_sheet(sheet)["k20"] == pytest.approx(cell.k20, rel=2e-4, abs=0)


@pytest.mark.parametrize("method", METHODS)
def test_the_budget_matches_the_effect_of_nudging_each_input(method):
    """JCGM 100:2008, 5.1.3 note 2: each term can be found by changing its input a little."""
    cell = draw_cell(np.random.default_rng(188), method)
    cell.celsius = 20
    sheet, step = exact_sheet(cell), 1e-6
    stage, k = sheet["stages"][0], reduce_sheet(sheet)["k20"]

    def slope(*cells):
        typed = [(row, name, row[name]) for row, name in cells]
        for row, name, text in typed:
            number, unit = text.split()
            row[name] = f"{float(number) + step * (1e-6 if unit == 'm3' else 1)!r} {unit}"
        nudged = reduce_sheet(sheet)["k20"]
        for row, name, text in typed:
            row[name] = text
        return (nudged / k - 1) / step

    def each_reading(*names):
        return [slope((row, name)) for row in stage["readings"] for name in names if name in row]

    def whole_column(name):
        return [slope(*((row, name) for row in stage["readings"] if name in row))]

    is_overflow = method == "falling_head"
    gauges = [
        slope((stage, name)) for name in ("inlet_pressure", "outlet_pressure") if name in stage
    ]
    slopes = {  # each for an expanded uncertainty of 2 in the unit that was nudged
        "volume": each_reading("inflow", "outflow"),
        "head": each_reading("inlet_level", "mercury_difference")
        + (whole_column("outlet_level") if is_overflow else each_reading("outlet_level")),
        "pressure": gauges + [1000 * each for each in whole_column("pressure_difference")],
        "time": each_reading("time"),
    }
    given = {"volume": "2 cm3", "head": "0.002 m", "pressure": "2 kPa", "time": "2 s"}
    sheet |= {f"{name}_uncertainty": text for name, text in given.items()}
    budget = {
        line["name"]: line["relative"] for line in reduce_sheet(sheet)["uncertainty"]["budget"]
    }
    for name, terms in slopes.items():
        expected = math.hypot(*terms) * (0.001 if name == "head" else 1)
        assert budget.get(name, 0) == pytest.approx(expected, rel=0.02, abs=1e-7), name


@pytest.mark.parametrize(
    ("stage", "waits_for"),
    [
        (flows([0, 1, 2, 3, 4]), []),
        (flows([0, 1, 2, 3]), ["too_few_determinations"]),
        (flows([0, 1, 2, 3, 4], [0, 0.75, 1.5, 2.25, 3]), []),
        (flows([0, 1, 2, 3, 4], [0, 0.74, 1.48, 2.22, 2.96]), ["flow_imbalance"]),
        (flows([0, 1, 2, 3, 4], [0, 1.26, 2.52, 3.78, 5.04]), ["flow_imbalance"]),
        (flows([0, 1, 2.4, 3.4, 4.4]), ["k_not_steady"]),
        (flows([0, 1.1, 2.15, 3.13, 4.05]), ["k_trending"]),
        (flows([0, 1.1, 2.15, 3.13, 4.09]), []),
        (flows([0, 0.04, 0.08, 0.12, 0.16]), ["change_too_small"]),
        (flows([0, 3, 5, 6, 7, 8, 9], [0, 0, 1, 2, 3, 4, 5]), []),
    ],
)
def test_a_stage_can_stop_once_its_last_determinations_agree(stage, waits_for):
    (found,) = reduce_sheet(steady(stage))["stages"]
    assert (found["can_stop"], found["waits_for"]) == (not waits_for, waits_for)


def test_three_determinations_are_enough_except_under_astm():
    assert codes(steady(flows([0, 1, 2, 3]), standard="bs_1377_6")) == []


@pytest.mark.parametrize(
    ("b_value", "severities"), [(0.945, []), (0.944, ["note"]), (0.89, ["doubt"])]
)
def test_b_is_judged_at_two_decimals(b_value, severities):
    warnings = reduce_sheet(steady(b_value=b_value))["warnings"]
    assert [each["severity"] for each in warnings if each["code"] == "b_value_low"] == severities


def test_a_refill_makes_no_determination_and_may_share_its_minute():
    stage = flows([0, 1.1, 2.2, 0, 1.1, 2.2])
    for reading, hour in zip(stage["readings"], (0, 2, 4, 4, 6, 8), strict=True):
        reading["time"] = f"2026-03-01 {8 + hour:02}:00"
    assert refused_at(steady(stage)) == ["stages.0.readings.3.time"]
    stage["readings"][3]["refilled"] = True
    result = reduce_sheet(steady(stage))
    assert result["k20"] == pytest.approx(STEADY["k"], rel=1e-3, abs=0)
    assert result["stages"][0]["volumes"]["inflow"][-1] == pytest.approx(4.4e-6)
    assert result["ended_at"] == "2026-03-01T16:00:00"


@pytest.mark.parametrize("inflow", ["0.00 cm3", "smudged"])
def test_a_refill_still_parts_the_readings_when_its_own_is_excluded(inflow):
    stage = flows([0, 1.1, 2.2, 3.3, 3, 4.1, 5.2])
    stage["readings"][4] |= {"refilled": True, "exclude": True, "inflow": inflow}
    assert trusted(steady(stage)) == pytest.approx(STEADY["k"], rel=1e-3, abs=0)


def test_an_interval_with_no_flow_is_unsteady_and_does_not_lose_the_correction():
    found = codes(steady(flows([0, 1.1, 1.1, 2.2, 3.3])))
    assert "k_not_steady" in found and "temperature_missing" not in found


def test_a_scale_that_counts_down_is_refused_until_the_sheet_says_so():
    sheet = steady(flows([20, 18.9, 17.8, 16.7, 15.6], [1, 2.1, 3.2, 4.3, 5.4]))
    assert refused_at(sheet)[0] == "stages.0.readings.1.inflow"
    assert trusted(sheet | {"counts_down": "inflow"}) == pytest.approx(STEADY["k"], rel=1e-3, abs=0)


def test_a_missing_volume_is_the_burettes_area_times_its_change_of_level():
    readings = [
        {"time": f"{2 * i} h", "inlet_level": f"{30 - 0.11 * i:.3f} cm", "outlet_level": "30 cm"}
        for i in range(5)
    ]
    sheet = steady({"readings": readings})
    assert refused_at(sheet) == ["inlet_area"]
    result = reduce_sheet(sheet | {"inlet_area": "10 cm2", "outlet_area": "10 cm2"})
    assert result["k"] == pytest.approx(STEADY["k"] * 203.87 / (203.87 - 0.22), rel=2e-4, abs=0)
    assert "flow_balance_unchecked" in [each["code"] for each in result["warnings"]]


def test_a_loggers_readings_are_grouped_with_one_press():
    readings = [
        {
            "time": f"{i} min",
            "inflow": f"{i * 1.1 / 120:.4f} cm3",
            "outflow": f"{i * 1.1 / 120:.4f} cm3",
        }
        for i in range(1500)
    ]
    sheet = steady({"readings": readings})
    assert len(reduce_sheet(sheet)["determinations"]) < 310
    sheet = pressed(sheet, "determinations_too_brief", "Make a determination every 3 h")
    assert trusted(sheet) == pytest.approx(STEADY["k"], rel=1e-3, abs=0)
    assert reduce_sheet(sheet)["determinations"][-1]["source"] == "stages.0.readings.1499"


def test_one_wrong_reading_is_offered_for_exclusion():
    sheet = steady(flows([0, 1.1, 2.2, 3.7, 4.4, 5.5]))
    assert doubt_of(sheet, "k_not_steady")["marks"] == [
        "stages.0.readings.3",
        "stages.0.readings.4",
    ]
    mended = pressed(sheet, "k_not_steady", "Exclude this reading")
    assert trusted(mended) == pytest.approx(STEADY["k"], rel=1e-3, abs=0)


def test_the_stage_that_is_asked_for_is_reported_and_each_names_its_own_doubts():
    first = steady()["stages"][0]
    second = first | flows([0, 0.5, 1, 1.5, 2], [0, 1, 2, 3, 4]) | {"cell_pressure": "500 kPa"}
    sheet = steady(stages=[first, second], reported_stage=1)
    result = reduce_sheet(sheet)
    assert result["k"] == pytest.approx(STEADY["k"], rel=1e-3, abs=0)
    assert result["effective_stress"] == pytest.approx(90e3)
    assert doubt_of(sheet, "flow_imbalance")["message"].startswith("Stage 2: Outflow is 2.00")
    second |= {"exclude": True, "reason": "Leak"}
    assert doubted(sheet) == []
    assert refused_at(sheet | {"reported_stage": 2}) == ["reported_stage"]


def test_a_stage_with_no_temperature_blocks_the_test_even_if_it_is_not_reported():
    first = steady()["stages"][0]
    assert "temperature_missing" in codes(steady(stages=[first | {"temperature": None}, first]))


def test_the_final_state_follows_the_volume_expelled_unless_it_was_measured():
    """By hand: 785.40 cm³ at e = 0.7 has 462.00 cm³ of solids."""
    sheet = steady(
        {"volume_change": "30 cm3"}, void_ratio=0.7, specific_gravity=2.7, final_water_content=23
    )
    final = reduce_sheet(sheet)["final_state"]
    assert final["void_ratio"] == pytest.approx(755.40 / 462.00 - 1, abs=1e-4)
    assert final["saturation"] == pytest.approx(0.23 * 2.7 / 0.63506, abs=1e-3)
    measured = reduce_sheet(sheet | {"final_length": "98 mm", "final_diameter": "100 mm"})
    assert measured["final_state"]["void_ratio"] == pytest.approx(1.7 * 0.98 - 1)


def test_din_also_reports_at_ten_degrees():
    result = reduce_sheet(steady(standard="din_18130"))
    assert result["k_reference"] == pytest.approx(
        result["k20"] * viscosity_ratio(20, 10), rel=1e-9, abs=0
    )


@pytest.mark.parametrize(
    ("sheet", "path"),
    [
        (steady({"inlet_pressure": None}), "stages.0.inlet_pressure"),
        (steady({"inlet_pressure": "280 kPa"}), "stages.0.inlet_pressure"),
        (steady({"cell_pressure": "320 kPa"}), "stages.0.cell_pressure"),
        (steady({"volume_change": "700 cm3"}), "stages.0.volume_change"),
        (steady({"length": "98 cm"}), "stages.0.length"),
        (steady({"use_last": 2.5}), "stages.0.use_last"),
        (steady({"trials": [{"time": "1 h", "inflow": "1 cm3"}]}), "stages.0.trials"),
        (steady(flows([0, 0, 0])), "stages.0.readings"),
        (steady(stages=[{"exclude": True}]), "stages"),
        (steady(method="rising_tail", inlet_area="1 cm2"), "outlet_area"),
        (steady(method="mercury_constant_head"), "stages.0.readings.0.mercury_difference"),
        (steady(saturation=[{"cell_increment": "50 kPa", "pore_increment": "48 kPa"}]), "b_value"),
        (steady(final_length="99 mm"), "final_diameter"),
        (steady(system_loss=[{"flow": "0.001 cm3/min", "pressure": "5 kPa"}]), "system_loss"),
    ],
)
def test_a_refusal_names_its_field(sheet, path):
    assert refused_at(sheet)[0] == path


def with_columns(sheet, **columns):
    for name, values in columns.items():
        for reading, value in zip(sheet["stages"][0]["readings"], values, strict=True):
            reading[name] = value
    return sheet


FALLING_LEVELS = [f"{120 - 1.1 * step:.1f} cm" for step in range(5)]


@pytest.mark.parametrize(
    ("sheet", "code"),
    [
        (steady({"inlet_pressure": "80 kPa", "outlet_pressure": None}), "unusual_gradient"),
        (steady({"outlet_pressure": "200 kPa"}), "unusual_gradient"),
        (steady({"length": "80 mm"}), "unusual_state"),
        (with_columns(steady(), pressure_difference=["5 kPa"] * 5), "head_disagrees"),
        (
            with_columns(
                steady(inlet_area="5 cm2"), inlet_level=FALLING_LEVELS, outlet_level=["0 cm"] * 5
            ),
            "volumes_disagree",
        ),
        (
            with_columns(
                steady(method="mercury_falling_head", inlet_area="0.9 cm2", outlet_area="0.9 cm2"),
                mercury_difference=[f"{20 - 0.2 * step:.2f} cm" for step in range(5)],
            ),
            "unusual_size",
        ),
    ],
)
def test_a_slip_that_leaves_the_readings_steady_is_doubted(sheet, code):
    assert doubted(sheet) == [code]


def test_a_constant_tailwater_is_asked_for_once():
    sheet = with_columns(
        steady(method="falling_head", inlet_area="1 cm2"), inlet_level=FALLING_LEVELS
    )
    mended = pressed(sheet, "outlet_level_missing", "The levels are measured from the outlet")
    assert trusted(mended) == reduce_sheet(sheet)["k"]


def test_a_logger_that_counts_down_is_refused_at_its_column():
    sheet = steady(flows([0.01 * i for i in range(300)], [-0.01 * i for i in range(300)]))
    assert refused_at(sheet) == ["stages.0.readings.299.outflow"]
