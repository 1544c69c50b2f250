"""Where a slug test leaves what its method assumes."""

import math
from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext_lazy as _

from ....compute import slug
from ....compute.fitting import straight_line
from ....language.numbers import fixed, significant
from ...cautions import Caution, Doubt
from ...parts import fields_of
from ...results import ResultWarning
from .recovery import Recovery, direction_of
from .sheet import SlugSheet

RECOVERED_BELOW, OVERSHOOT = 0.3, -0.05  # of H0
USUAL_POROSITY = 0.3
FROM_THE_START, LOWEST_LIMB = 0.6, 0.02  # of H0
CLEAR_OF_REST = 0.02  # m
SLOWER_LIMB = 4
_FOR_A_LINE = ("anisotropy", "pack_porosity", "head_range")

RANGE_WIDENED = Caution(
    "head_range_widened",
    _("Fewer than three readings lie in the range of the line, so the nearest ones were used."),
    advice=_("Read more often while the level passes through that range."),
)
RANGE_NOT_REACHED = Caution(
    "head_range_widened",
    _("The level never reached the range of the line, so every reading was used."),
    "not_reached",
)
OUTSIDE_CHART = Caution(
    "outside_chart",
    _("The section is %(ratio)s radii long, and Bouwer and Rice's chart covers only 4 to 1500."),
    is_deviation=True,
)
PACK_ALLOWED_FOR = Caution(
    "screen_across_water_table",
    _(
        "The water table lies inside the test section. Only the length below it was used, and the "
        "water in the filter pack was allowed for."
    ),
)
PACK_IGNORED = Doubt(
    "screen_across_water_table",
    _("The water table lies inside the test section, and the filter pack's porosity is not given."),
    "no_porosity",
    causes=_("The pack fills and drains with the casing, so k may be several times too low."),
    advice=_("Enter the porosity of the filter pack, or 0 if there is no pack."),
)
FALLING_INTO_DRY_GROUND = Doubt(
    "screen_across_water_table",
    _("The level was raised in a section that reaches above the water table."),
    "falling",
    causes=_("Water also escapes into the dry ground, so k comes out too high."),
    advice=_("Test this well with a rising head."),
)
PACK_DRAINING = Doubt(
    "screen_across_water_table",
    _("The line is on the first, fast part of the record, and a much slower part follows it."),
    "draining",
    causes=_("The fast part may be the filter pack draining, which would make k far too high."),
    advice=_("If the slower part is straight, set the range of the line within it."),
)
NOT_CONFINED = Doubt(
    "screen_across_water_table",
    _("The water table lies inside the test section."),
    "cooper",
    causes=_("Cooper's curves are for a confined aquifer."),
    advice=_("Use Bouwer and Rice's method."),
)
NOT_SPANNED = Doubt(
    "partial_penetration",
    _("The section spans only a small part of the saturated thickness."),
    causes=_("Cooper's curves allow for no flow from above or below it, so k comes out too high."),
    advice=_("Use a straight-line method, unless layers of clay confine the section."),
)
RECOVERY_INCOMPLETE = Doubt(
    "recovery_incomplete",
    _("The level recovered by only %(percent)s percent."),
    causes=_("Early readings are ruled by storage and by the filter pack more than by k."),
    advice=_("Read on until the level has recovered by at least 80 percent."),
)
OSCILLATING = Doubt(
    "oscillating",
    _("The level passes the static level by %(percent)s percent of the initial displacement."),
    causes=_(
        "The static level may be wrong. Or the water may be swinging, as it does in very "
        "permeable ground, which these methods do not cover."
    ),
    advice=_("Measure the static level again. If the water swings, run a pumping test."),
)
NOT_USED = Caution(
    "not_used_by_method",
    _("Cooper's method does not use these values: %(fields)s."),
    terms={name: fields_of(SlugSheet)[name].label for name in _FOR_A_LINE},
)


def method_warnings(sheet: SlugSheet, recovery: Recovery) -> Iterator[ResultWarning]:
    if sheet.crosses_water_table:
        yield _across_the_water_table(sheet, direction_of(sheet, recovery))
    slenderness = round(sheet.screen.length / sheet.screen.radius, 9)
    if sheet.method == "bouwer_rice" and not slug.CHART[0] <= slenderness <= slug.CHART[1]:
        yield OUTSIDE_CHART(ratio=significant(slenderness))
    given = [name for name in _FOR_A_LINE if getattr(sheet, name) is not None]
    if sheet.method == "cooper" and given:
        yield NOT_USED(fields=given)
    if sheet.method == "cooper" and (sheet.saturated_thickness or 0) > 2 * sheet.screen.length:
        yield NOT_SPANNED(marks=["saturated_thickness", "method"])
    ratios = recovery.ratios[recovery.in_window].round(9)
    lowest = float(ratios[(ratios > RECOVERED_BELOW).argmax() :].min())
    if lowest > RECOVERED_BELOW:
        yield RECOVERY_INCOMPLETE(percent=fixed(max(1 - lowest, 0) * 100, 0), marks=["readings"])
    elif lowest < OVERSHOOT:
        places = zip(sheet.timeline.places, recovery.ratios, recovery.in_window, strict=True)
        past = (f"readings.{at}" for at, ratio, counts in places if counts and ratio < OVERSHOOT)
        yield OSCILLATING(percent=fixed(-lowest * 100, 0), marks=past)


def pack_doubt(sheet: SlugSheet, recovery: Recovery, used: np.ndarray) -> ResultWarning | None:
    """A line that comes straight from H0 can be the filter pack's own (Bouwer 1989)."""
    times, ratios = recovery.times, recovery.ratios
    is_clear = (ratios > LOWEST_LIMB) & (recovery.heads > CLEAR_OF_REST) & recovery.in_window
    later = np.flatnonzero(is_clear & (times > times[used[-1]]))
    if not sheet.crosses_water_table or len(later) < 2 * slug.FEWEST_READINGS:
        return None
    tail = later[len(later) // 2 :]
    line, limb = (straight_line(times[rows], np.log(ratios[rows])) for rows in (used, tail))
    is_first = line.intercept > math.log(FROM_THE_START)
    if is_first and SLOWER_LIMB * limb.slope > line.slope:
        return PACK_DRAINING(marks=["head_range"])
    return None


def _across_the_water_table(sheet: SlugSheet, direction: str | None) -> ResultWarning:
    if sheet.method == "cooper":
        return NOT_CONFINED(marks=["water_table", "method"])
    casing = sheet.casing_diameter
    with_pack = slug.draining_radius(casing, sheet.section_diameter, USUAL_POROSITY)
    if sheet.pack_porosity is None and with_pack**2 > 1.25 * casing**2:
        return PACK_IGNORED(marks=["pack_porosity"])
    if direction == "falling_head":
        return FALLING_INTO_DRY_GROUND(marks=["water_table"])
    return PACK_ALLOWED_FOR()
