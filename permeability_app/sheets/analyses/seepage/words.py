"""A seepage result's warnings."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....language.numbers import significant
from ...cautions import Caution, Doubt
from ...problems import Json
from ..safety import shortfalls
from .geometry import Geometry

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


def warnings_of(
    result: Json, geometry: Geometry, has_suction: bool, is_settled: bool
) -> Iterator[Json]:
    yield from shortfalls(result, result["required_safety"])
    if result["exit_length"]:
        length, mean = (significant(result[name]) for name in ("exit_length", "mean_exit_gradient"))
        yield SINGULAR_EXIT(length=f"{length} m", mean=mean)
    if result["required_safety"] and result["exit_profile"] and not result["critical_gradient"]:
        yield NO_WEIGHT()
    if result["required_safety"] and not geometry.section.exit:
        yield NO_EXIT()
    if geometry.is_covered and not geometry.source_distance:
        yield COVERED(marks=["source_distance"])
    noticeable = geometry.downstream_level + 0.01 * geometry.upstream_level
    seeps = result["exit_height"] is not None and result["exit_height"] > noticeable
    if seeps:
        yield SEEPAGE_FACE(height=f"{significant(result['exit_height'], 2)} m")
    if has_suction:
        yield SUCTION()
    errors = [result["discretisation_error"]]
    errors += [result["exit_gradient_error"]] * ((result["exit_gradient"] or 0) > SLIGHT_GRADIENT)
    if max(errors) > COARSE_FROM or not is_settled or (seeps and geometry.mesh == "coarse"):
        yield COARSE()
