"""A seepage result's warnings."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....language.numbers import significant
from ...cautions import Caution, Doubt
from ...results import ResultWarning
from ..safety import SafetyFactors, shortfalls
from .geometry import Geometry
from .types import SeepageResult

COARSE_FROM = 0.02
SLIGHT_GRADIENT = 0.05  # below it, no error in it could matter

SINGULAR_EXIT = Caution(
    "singular_exit",
    _(
        "With no cutoff, embedment or drain right at the toe, the exit gradient there is infinite "
        "and no factor against boiling exists. Over the first %(length)s its mean is %(mean)s."
    ),
)
SEEPAGE_FACE = Caution(
    "seepage_face", _("Water seeps out of the downstream face, up to a height of %(height)s.")
)
SUCTION = Caution(
    "negative_pressure",
    _(
        "The pore pressure is negative in places. The soil is taken to stay saturated there; if "
        "it drains, less water flows."
    ),
    variant="seepage",
)
COARSE = Caution(
    "mesh_too_coarse", _("The mesh's error may be over 2 percent. Choose a finer one.")
)
COVERED = Doubt(
    "source_unknown",
    _("A tight layer covers a more open one, and is taken to go on upstream without end."),
    causes=_("If water can get in nearer, the flow and the pressures are higher."),
    advice=_("Enter the distance to where water reaches the open layer."),
)
NO_EXIT = Caution(
    "no_safety_check",
    _("There is no ground downstream for the water to rise through, so boiling is not checked."),
)
NO_WEIGHT = Caution(
    "unit_weight_missing", _("Give the saturated unit weight to get the factors of safety.")
)


def seepage_factors(result: SeepageResult) -> SafetyFactors:
    return {
        "fs_boiling": result["fs_boiling"],
        "fs_boiling_mean": result["fs_boiling_mean"],
        "fs_heave": result["fs_heave"],
        "fs_cover": result["fs_cover"],
    }


def warnings_of(
    result: SeepageResult, geometry: Geometry, has_suction: bool, is_settled: bool
) -> Iterator[ResultWarning]:
    yield from shortfalls(seepage_factors(result), result["required_safety"])
    length, mean = result["exit_length"], result["mean_exit_gradient"]
    if length and mean is not None:
        yield SINGULAR_EXIT(length=f"{significant(length)} m", mean=significant(mean))
    if result["required_safety"] and result["exit_profile"] and not result["critical_gradient"]:
        yield NO_WEIGHT()
    if result["required_safety"] and not geometry.section.exit:
        yield NO_EXIT()
    if geometry.is_covered and not geometry.source_distance:
        yield COVERED(marks=["source_distance"])
    noticeable = geometry.downstream_level + 0.01 * geometry.upstream_level
    height, seeps = result["exit_height"], False
    if height is not None and height > noticeable:
        seeps = True
        yield SEEPAGE_FACE(height=f"{significant(height, 2)} m")
    if has_suction:
        yield SUCTION()
    errors = [result["discretisation_error"]]
    if result["exit_gradient_error"] and (result["exit_gradient"] or 0) > SLIGHT_GRADIENT:
        errors.append(result["exit_gradient_error"])
    if max(errors) > COARSE_FROM or not is_settled or (seeps and geometry.mesh == "coarse"):
        yield COARSE()
