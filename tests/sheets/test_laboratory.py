"""Beyond the worked examples. Expected values follow by hand from docs/methods/laboratory.md."""

import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from permeability_app.language.script import writing_in
from permeability_app.sheets.cautions import in_words
from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import TABLE_3_K, codes, constant_head, example, falling_head, problems, trial


def k_of(sheet):
    return reduce_sheet(sheet)["k"]


def record(*readings, **more):
    rows = [dict(zip(("time", "head"), each, strict=True)) for each in readings]
    return falling_head(trials=[], series=[{"temperature": "20 C", "readings": rows, **more}])


@pytest.mark.parametrize(
    "changes",
    [
        {"head": None, "manometer_upper": "590 cm", "manometer_lower": "0 cm"},
        {"head": None, "pressure": "57.879 kPa"},  # 5.9 m × 9810 N/m³
        {"volume": None, "mass": "499.10 g"},  # 500 cm³ at 998.2 kg/m³
    ],
)
def test_other_ways_to_give_a_trial(changes):
    assert k_of(constant_head(trials=[trial(**changes)])) == approx(TABLE_3_K, rel=2e-5)


def test_a_standpipe_calibrated_by_volume():
    sheet = falling_head(standpipe_area=None, standpipe_volume="527 cm3", standpipe_drop="50 cm")
    assert k_of(sheet) == approx(10.54 * 8.6 / 85.72 / 1800 * math.log(2) / 100)


@pytest.mark.parametrize(
    ("sheet", "path"),
    [
        (constant_head(trials=[trial(pressure="1 kPa")]), "trials.0.pressure"),
        (
            constant_head(trials=[trial(head=None, manometer_upper="5 cm")]),
            "trials.0.manometer_lower",
        ),
        (constant_head(trials=[trial(volume="")]), "trials.0.volume"),
        (constant_head(trials=[trial(exclude="yes")]), "trials.0.exclude"),
        (constant_head(trials=[trial(exclude=True)]), "trials"),
        (constant_head(trials=[trial(), trial(exclude=True, tmie="1 s")]), "trials.1.tmie"),
        (constant_head(diameter="15 cm"), "area"),
        (constant_head(area=None), "diameter"),
        (constant_head(specimen_height="5 cm"), "specimen_height"),
        (constant_head(dry_mass="5 kg", specific_gravity=2.65), "dry_mass"),
        (constant_head(dry_mass="1200 g", specific_gravity=2.65, void_ratio=0.9), "void_ratio"),
        (constant_head(moist_mass="1300 g"), "water_content"),
        (
            constant_head(min_dry_density="1.8 g/cm3", max_dry_density="1.4 g/cm3"),
            "max_dry_density",
        ),
        (constant_head(specific_gravity=True), "specific_gravity"),
        (constant_head(kind="triaxial"), "kind"),
        (
            constant_head(
                grading=[{"size": "2 mm", "passing": 40}, {"size": "1 mm", "passing": 60}]
            ),
            "grading.0.passing",
        ),
        (falling_head(standpipe_area=None), "standpipe_diameter"),
        (falling_head(standpipe_volume="5 cc"), "standpipe_volume"),
        (record(("0 s", "90 cm"), ("9 s", "90 cm"), ("20 s", "90 cm")), "series.0.readings"),
        (record(("0 s", "90 cm"), ("9 s", "50 cm"), ("20 s", "90 cm")), "series.0.readings.2.head"),
        (record(("09:00 min", "90 cm"), ("09:30 min", "50 cm")), "series.0.readings.0.time"),
        (record(("12:00 h", "90 cm"), ("1:00 h", "50 cm")), "series.0.readings.1.time"),
        (record(("9 s", "90 cm"), ("9 s", "50 cm")), "series.0.readings.1.time"),
        (record(("10:05:00", "90 cm"), ("10:01:00", "50 cm")), "series.0.readings.1.time"),
        (
            record(("0 s", "90 cm"), ("9 s", "50 cm"), initial_head="1 m"),
            "series.0.readings.0.head",
        ),
    ],
)
def test_faults_are_refused_where_they_stand(sheet, path):
    assert list(problems(sheet)) == [path]


def test_every_fault_is_reported_at_once_and_a_misspelling_gets_a_hint():
    found = problems(constant_head(length="x", trials=[trial(time="0 s"), trial(temprature="1 C")]))
    assert set(found) == {"length", "trials.0.time", "trials.1.temprature"}
    assert "Did you mean “temperature”" in found["trials.1.temprature"]


def test_excluded_rows_do_not_count_even_when_spoilt():
    spoilt = trial(time="forgot", exclude=True, reason="stopwatch")
    result = reduce_sheet(
        constant_head(trials=[spoilt, trial(volume="9 L", exclude=True), trial()])
    )
    assert result["k"] == approx(TABLE_3_K, rel=1e-5)
    assert [each["source"] for each in result["determinations"]] == ["trials.2"]
    assert [each["source"] for each in result["excluded"]] == ["trials.1"]
    assert result["warnings"][-1]["details"] == {"count": 1}


def test_an_excluded_reading_leaves_the_fit():
    sheet = example("falling-series")
    wild = {"time": "45 min", "head": "10 cm", "exclude": True, "reason": "misread"}
    sheet["series"][0]["readings"].insert(3, wild)
    assert k_of(sheet) == k_of(example("falling-series"))


def test_one_missing_temperature_voids_k20():
    assert reduce_sheet(constant_head(trials=[trial(), trial(temperature=None)]))["k20"] is None


def test_clock_times_cross_midnight():
    night = record(("23:45:00", "100 cm"), ("0:15 h", "50 cm"))
    assert k_of(night) == approx(k_of(falling_head()))
    assert "crosses_midnight" in codes(night)


def test_times_of_day_are_not_taken_as_time_since_the_initial_head():
    started = record(("9:00:00", "100 cm"), ("9:30:00", "50 cm"), initial_head="100 cm")
    assert k_of(started) == approx(k_of(falling_head()))
    unclear = record(("9:10:00", "80 cm"), ("9:30:00", "50 cm"), initial_head="100 cm")
    assert "start_time_unclear" in codes(unclear)


def test_state_from_a_moist_mass_and_the_grading():
    sieves = [{"size": f"{mm} mm", "passing": p} for mm, p in ((4, 100), (0.075, "۱۲ %"), (2, 60))]
    sheet = constant_head(
        moist_mass="1320 g", water_content=10, specific_gravity="2,65", grading=sieves
    )
    result = reduce_sheet(sheet)
    assert result["dry_density"] == approx(1200 / (85.72 * 8.6) * 1000)
    assert result["porosity"] == approx(1 - result["dry_density"] / 2650)
    assert (result["max_particle_size"], result["fines_percent"]) == approx((0.004, 12))
    assert {"too_many_fines", "cylinder_too_narrow"} <= codes(sheet)  # 40 % on 2 mm needs 114 mm


@pytest.mark.parametrize(
    ("particle", "coarse", "least"),
    [(2, 35, 76), (9.5, 36, 114), (9.6, 35, 152), (19, 36, 229)],  # Publication 188, Table 1
)
def test_least_cylinder(particle, coarse, least):
    sheet = constant_head(area=None, max_particle_size=f"{particle} mm", coarse_percent=coarse)
    assert not {"cylinder_too_narrow", "oversize_particles"} & codes(
        sheet | {"diameter": f"{least} mm"}
    )
    assert "cylinder_too_narrow" in codes(sheet | {"diameter": f"{least - 1} mm"})


@pytest.mark.parametrize(
    ("sheet", "code"),
    [
        (constant_head(trials=[trial(), trial(volume="900 cc")]), "determinations_scatter"),
        (constant_head(trials=[trial(volume="30 cc")]), "method_unsuitable"),
        (constant_head(max_particle_size="20 mm"), "oversize_particles"),
        (constant_head(classification="CH, fat clay"), "k_implausible"),
        (constant_head(segregation=True), "segregation_seen"),
        (falling_head(standpipe_area="300 cm2"), "method_unsuitable"),
    ],
)
def test_warnings(sheet, code):
    assert code in codes(sheet)
    assert code not in codes(example(f"table-3-{sheet['kind'].removesuffix('_head')}"))


def test_non_darcy_flow_offers_the_trials_to_exclude():
    warnings = reduce_sheet(example("turbulence-sets-in"))["warnings"]
    (warning,) = (each for each in warnings if each["code"] == "non_darcy_flow")
    assert warning["offer_to_exclude"] == ["trials.4", "trials.5"]


def test_repeats_at_one_gradient_are_not_four_gradients():
    trials = [trial(), trial(), trial(), trial(head="900 cm")]
    assert "non_darcy_flow" not in codes(constant_head(trials=trials))


def test_a_stored_warning_is_worded_again_for_each_reader():
    warning = json.loads(json.dumps(reduce_sheet(example("narrow-cylinder"))["warnings"][0]))
    assert "152 mm" in warning["message"]
    with writing_in("fa"):
        assert "استوانه" in in_words(warning)
        assert "۱۵۲" in in_words(warning)


@given(st.floats(1e-9, 1e-4), st.floats(1, 50), st.integers(2, 12))
def test_a_falling_record_gives_back_the_k_that_made_it(k, temperature, count):
    decay = k * 85.72 / (10.54 * 0.086)
    times = [step / count / decay for step in range(count)]
    sheet = record(*((f"{t!r} s", f"{math.exp(-decay * t)!r} m") for t in times))
    sheet["series"][0]["temperature"] = f"{temperature!r} degC"
    if times[-1] < 3e7:
        result = reduce_sheet(sheet)
        assert result["k"] == approx(k, rel=1e-9)
        assert (result["k20"] / k - 1) * (20 - temperature) >= -1e-9


@given(st.permutations(example("turbulence-sets-in")["trials"]))
def test_the_order_of_trials_does_not_matter(trials):
    sheet = example("turbulence-sets-in")
    assert k_of(sheet | {"trials": trials}) == approx(k_of(sheet), rel=1e-12)
    assert codes(sheet | {"trials": trials}) == codes(sheet)
