"""Where a specimen's measurement or saturation departs from the standard, or went wrong."""

from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import permeameter, soil
from ...language.numbers import fixed
from ..cautions import Caution, Doubt
from ..doubts.mends import excluding
from ..parts import counted
from ..results import ResultWarning, headline_k
from .result import LaboratoryResult
from .specimen import SpecimenSheet

UNEVEN_SURFACE = 0.1  # of the specimen's height
SATURATED, FAR_FROM_SATURATED, OVERFULL = 0.95, 0.85, 1.05
USUAL_COMPACTION = (0.6, 1.1)
DRAINS_FROM = 1e-6  # m/s; a more open soil loses water as soon as the cylinder is opened

FEWER_THAN_FOUR_POINTS = Caution(
    "fewer_than_four_points",
    _("The specimen's height was measured at fewer than the standard's four points."),
    is_deviation=True,
)
HEIGHTS_DISAGREE = Doubt(
    "unusual_state",
    _("The specimen's height differs by over 10 percent from one point to another."),
    "points",
    causes=_("A depth may have been miscopied, which makes the density and the void ratio wrong."),
    advice=_("Check the depths to the plate against the paper sheet."),
)
WEAK_VACUUM = Caution(
    "vacuum_insufficient",
    _("The vacuum was weaker than the standard's 50 cm of mercury."),
    is_deviation=True,
)
SHORT_VACUUM = Caution(
    "vacuum_insufficient",
    _("The vacuum was held for less than the standard's 15 minutes."),
    "time",
    is_deviation=True,
)
_FINAL_SATURATION = _("The degree of saturation after the test was %(value)s.")
PARTLY_SATURATED = Caution(
    "saturation_low",
    _FINAL_SATURATION,
    causes=_("Some water may have drained as the specimen was taken out, or it held some air."),
)
NOT_SATURATED = Doubt(
    "saturation_low",
    _FINAL_SATURATION,
    "fine_soil",
    causes=_("A soil this fine does not drain, so air in its pores has probably lowered k."),
    advice=_("Check the final water content. If it is right, saturate for longer and test again."),
)
OVERSATURATED = Caution(
    "saturation_over_full",
    _FINAL_SATURATION,
    causes=_(
        "The specimen may have swelled, or its water content, dry mass or specific gravity may be "
        "wrong."
    ),
)
ODD_COMPACTION = Caution(
    "proctor_implausible",
    _("The relative compaction is %(value)s, so one of the two densities may be wrong."),
)
BEYOND_NO_AIR_VOIDS = Caution(
    "proctor_implausible",
    _("The Proctor density and optimum water content need more water than the voids can hold."),
    "air_voids",
)


def preparation_warnings(sheet: SpecimenSheet, result: LaboratoryResult) -> Iterator[ResultWarning]:
    yield from _height_warnings(sheet)
    yield from _proctor_notes(sheet, result.get("relative_compaction"))
    if sheet.vacuum is not None and sheet.vacuum < permeameter.LEAST_VACUUM:
        yield WEAK_VACUUM()
    if sheet.vacuum_time and sheet.vacuum_time < permeameter.LEAST_VACUUM_TIME:
        yield SHORT_VACUUM()
    if (saturation := result.get("final_saturation")) is None:
        return
    value = f"{fixed(saturation * 100, 0)} %"
    if round(saturation, 2) < FAR_FROM_SATURATED and headline_k(result) < DRAINS_FROM:
        yield NOT_SATURATED(value=value, marks=["final_water_content"])
    elif round(saturation, 2) < SATURATED:
        yield PARTLY_SATURATED(value=value)
    elif round(saturation, 2) > OVERFULL:
        yield OVERSATURATED(value=value)


def _proctor_notes(sheet: SpecimenSheet, compaction: float | None) -> Iterator[ResultWarning]:
    if compaction and not USUAL_COMPACTION[0] <= compaction <= USUAL_COMPACTION[1]:
        yield ODD_COMPACTION(value=f"{fixed(compaction * 100, 0)} %")
    if sheet.proctor_density and sheet.optimum_water_content and sheet.specific_gravity:
        voids = soil.void_ratio(sheet.proctor_density, sheet.specific_gravity)
        if sheet.optimum_water_content / 100 * sheet.specific_gravity > OVERFULL * voids:
            yield BEYOND_NO_AIR_VOIDS()


def _height_warnings(sheet: SpecimenSheet) -> Iterator[ResultWarning]:
    heights = {f"plate_depths.{index}": row.height for index, row in counted(sheet.plate_depths)}
    if 0 < len(heights) < 4:
        yield FEWER_THAN_FOUR_POINTS()
    yield from disagreement(HEIGHTS_DISAGREE, heights, UNEVEN_SURFACE)


def disagreement(doubt: Doubt, values: dict[str, float], share: float) -> Iterator[ResultWarning]:
    """Doubt repeated measurements of one size, by their rows, that differ by more than `share`."""
    rows, sizes = list(values), list(values.values())
    if not sizes or max(sizes) <= (1 + share) * min(sizes):
        return
    if (odd := permeameter.odd_one_out(sizes, share)) is None:
        yield doubt(marks=rows)
    else:
        label, reason = (
            gettext("Exclude the odd measurement"),
            gettext("Far from the other measurements"),
        )
        yield doubt(marks=[rows[odd]], mends=[excluding(label, [rows[odd]], reason)])
