"""This module presses the mends that the product offers, and judges what comes of them."""

import copy
from collections import Counter, defaultdict

from permeability_app.sheets.cautions import doubts_in
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import reduce_sheet

from .tally import cases, outcome

MOST_PRESSES = 4  # one for each record or well

_EARLY, _UNIT = "Use the first", "Did you mean"
_SLIP = (_UNIT, "Exclude this reading")
_ODD_TRIAL = ("Exclude the odd one",)
_TAKE = ("Take ",)
# How the labels start that someone who knows what happened would press, the best first.
TRUE_MENDS = {
    "clogging": (_EARLY,),
    "leak_opens": (_EARLY,),
    "leak_opens_round_the_casing": (_EARLY,),
    "refill": (_EARLY,),
    "cylinder_emptied": (_EARLY,),
    "clock_change": (_EARLY,),
    "forgotten_day": (_EARLY,),
    "open_hole_recovered": (_EARLY,),
    "recovery_left_in": (_EARLY,),
    "volumes_per_interval": ("These are volumes",),
    "drops_per_interval": ("These are drops",),
    "running_totals_for_volumes": ("These are running totals",),
    "slipped_decimal": _SLIP,
    "transposed_digits": _SLIP,
    "slip_in_one_trial": _ODD_TRIAL,
    "transposed_digits_in_a_trial": _ODD_TRIAL,
    "minutes_under_seconds_in_one_trial": _ODD_TRIAL,
    "non_darcy_flow": ("Exclude these",),
    "slipped_exponent": ("Exclude these",),
    "wrong_unit_on_the_specimen": (_UNIT,),
    "wrong_unit_on_the_standpipe": (_UNIT,),
    "wrong_unit_on_the_casing": (_UNIT,),
    "wrong_unit_on_the_pressures": (_UNIT,),
    "litres_for_millilitres_in_a_named_sand": (_UNIT,),
    "rising_tailwater_taken_as_constant": ("The tailwater rises",),
    "logger_not_grouped": ("Make a determination",),
    "wrong_unit_on_the_burettes": (_UNIT,),
    "wrong_datum": ("The outlet is at",),
    "mornings_by_the_clock_alone": ("They were read on successive days",),
    "water_table_slightly_wrong_at_rest": ("The level rests at",),
    "wrong_water_table": ("The level rests at",),
    "wrongly_dry": ("The level rests at",),
    "wrong_static_level": ("The level rests at", "Measure from the level"),
    "second_slug": (_EARLY,),
    "logger_started_early": ("Start at reading",),
    "wrong_initial_displacement": ("Take the first reading",),
    "slug_too_small_for_a_tape": ("Widen the range",),
    "odd_stage": _TAKE,
    "slipped_decimal_in_a_pressure": _TAKE,
    "meter_misread": _TAKE,
    "fracture_that_closes": _TAKE,
    "fracture_that_stays_open": _TAKE,
    "packer_slips": _TAKE,
    "friction_ignored": ("Allow for friction",),
    "swapped_wells": ("Swap the two",),
    "thiem_swapped_wells": ("Swap the two",),
    "static_level_not_subtracted": ("The static level is", "Subtract each well"),
    "leakage": ("Use Hantush",),
    "recovery_line_in_a_leaky_aquifer": ("Use Hantush",),
    "delayed_yield_of_layers": ("Use Neuman",),
    "recovery_line_through_early_time": ("Use Theis",),
    "straight_line_through_early_time": ("Use Theis",),
}


def node_at(sheet, path):
    for step in filter(None, path.split(".")):
        sheet = sheet[int(step) if isinstance(sheet, list) else step]
    return sheet


def mended(sheet, mend):
    """Return a copy of the sheet as it is after the mend has been pressed."""
    sheet = copy.deepcopy(sheet)
    for path, value in mend.get("set", {}).items():
        parent, _dot, name = path.rpartition(".")
        if value is None:
            node_at(sheet, parent).pop(name, None)
        else:
            node_at(sheet, parent)[name] = value
    for span in mend.get("exclude", []):
        for row in node_at(sheet, span["rows"])[span["first"] : span["last"] + 1]:
            row.update(exclude=True, reason=mend["reason"])
    return sheet


def offered(sheet, labels):
    """Return the mend of a doubt whose label starts with one of these, if there is one."""
    try:
        doubts = doubts_in(reduce_sheet(sheet))
    except SheetRefused:
        return None
    mends = [mend for doubt in doubts for mend in doubt.get("mends", [])]
    return next(
        (each for label in labels for each in mends if each["label"].startswith(label)), None
    )


def after_mending(name, case):
    """Return the case once its true mend has been pressed, or None if that was not offered."""
    sheet, labels = case.sheet, TRUE_MENDS.get(name.partition(".")[2])
    for _ in range(MOST_PRESSES if labels else 0):
        if not (mend := offered(sheet, labels)):
            break
        sheet = mended(sheet, mend)
    return None if sheet is case.sheet else case._replace(sheet=sheet)


def tally_mends(scenarios, count, seed):
    """Return a Counter of outcomes for each scenario whose true mend was ever offered."""
    counts = defaultdict(Counter)
    for name, case in cases(scenarios, count, seed):
        if pressed := after_mending(name, case):
            counts[name][outcome(pressed)] += 1
    return dict(counts)
