"""Slips in the description of a well, which leave its record looking sound."""

from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....language.numbers import fixed, trimmed
from ....language.script import local_digits
from ...cautions import Doubt
from ...doubts.cells import typed_at
from ...doubts.mends import setting
from ...results import ResultWarning
from .sheet import SlugSheet

WIDEST_CASING = 1.5  # sections; an open hole in rock is a size smaller than its casing
HIGHEST_ANISOTROPY = 3
LEVELS_AGREE = 2.0  # m, which allows for a casing whose height was not given

DIAMETERS_SWAPPED = Doubt(
    "diameters_swapped",
    _("The casing is much wider than the section."),
    causes=_("The two diameters may have been swapped, which makes k several times too high."),
    advice=_("Check both against the record of the well."),
)
ANISOTROPY_INVERTED = Doubt(
    "directions_swapped",
    _("The anisotropy says that the ground is %(ratio)s times as permeable vertically."),
    "slug",
    causes=_("Layered ground is more permeable horizontally, so the ratio may be upside down."),
    advice=_("Enter the vertical k divided by the horizontal k."),
)
TWO_WATER_LEVELS = Doubt(
    "water_table_differs",
    _("The static level and the water table differ by %(gap)s."),
    "apart",
    causes=_("The water table sets the length or the shape factor in this calculation."),
    advice=_("Check the water table, the static level and the casing's height."),
)


def slip_doubts(sheet: SlugSheet) -> Iterator[ResultWarning]:
    if sheet.casing_diameter > WIDEST_CASING * sheet.section_diameter:
        names = ["casing_diameter", "section_diameter"]
        swapped = {name: typed_at(sheet, other) for name, other in (names, names[::-1])}
        mend = setting(gettext("Swap the two diameters"), swapped)
        yield DIAMETERS_SWAPPED(marks=names, mends=[mend])
    if sheet.method != "cooper" and (ratio := sheet.anisotropy or 1) > HIGHEST_ANISOTROPY:
        inverse = {"anisotropy": local_digits(trimmed(1 / ratio, 3))}
        mend = setting(gettext("Turn the ratio over"), inverse)
        yield ANISOTROPY_INVERTED(ratio=trimmed(ratio), marks=["anisotropy"], mends=[mend])
    is_used = sheet.crosses_water_table or sheet.method == "bouwer_rice"
    if is_used and sheet.static_level is not None and sheet.water_table is not None:
        gap = abs(sheet.static_level - (sheet.casing_height or 0) - sheet.water_table)
        if gap > LEVELS_AGREE:
            yield TWO_WATER_LEVELS(gap=f"{fixed(gap, 2)} m", marks=["water_table", "static_level"])
