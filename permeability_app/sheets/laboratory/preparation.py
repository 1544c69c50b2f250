"""How a specimen was placed and saturated (Publication 188, 1-2-6 and 1-2-7), and its soil."""

from collections.abc import Iterator, Mapping
from statistics import fmean
from typing import Annotated, Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...language.letters import fold
from ..fields import Choice, Number, Quantity, YesNo
from ..kind import Section
from ..paper import Grid
from ..parts import Derived, Part, Row, Rows, counted, needed
from ..problems import Problem
from ..typed import Unreadable
from ..typed.units import DENSITY, LENGTH, MASS, TIME, VACUUM

SATURATION_METHODS = {
    "vacuum": _("Under vacuum"),
    "upward_flow": _("By upward flow"),
    "soaking": _("By soaking"),
}
PROCTOR_TESTS = {"standard": _("Standard Proctor"), "modified": _("Modified Proctor")}


class PlateDepth(Row):
    empty: Annotated[float, Quantity(_("Empty cylinder"), LENGTH, "cm", symbol="H_1", high=5)]
    filled: Annotated[float, Quantity(_("With the specimen"), LENGTH, "cm", symbol="H_2", high=5)]

    @property
    def height(self) -> float:
        return round(self.empty - self.filled, 9)

    def check(self) -> Iterator[Problem]:
        if self.height < 1e-3:
            message = gettext("This depth must be less than the depth in the empty cylinder.")
            yield Problem("filled", message)


class Placing(Part):
    soil_before: Annotated[
        float | None,
        Quantity(_("Soil before filling"), MASS, "g", symbol="W_1", low=1e-4, high=1e4),
    ] = None
    soil_left: Annotated[
        float | None, Quantity(_("Soil left over"), MASS, "g", symbol="W_2", high=1e4)
    ] = None
    plate_depths: Annotated[
        list[PlateDepth],
        Rows(
            _("Depths to the plate"),
            _("Point"),
            derived=(Derived("height", _("Specimen height"), "H_1\u00a0−\u00a0H_2", "cm"),),
        ),
    ] = []

    @property
    def placed_mass(self) -> float | None:
        if self.soil_before is None or self.soil_left is None:
            return None
        return round(self.soil_before - self.soil_left, 9)

    @property
    def placed_height(self) -> float | None:
        heights = [point.height for _index, point in counted(self.plate_depths)]
        return fmean(heights) if heights else None

    def check_placing(self) -> Iterator[Problem]:
        if (self.soil_before is None) != (self.soil_left is None):
            yield needed("soil_before" if self.soil_before is None else "soil_left")
        elif self.placed_mass is not None and self.placed_mass <= 0:
            message = gettext("The soil left over must weigh less than the soil before filling.")
            yield Problem("soil_left", message)


class Saturation(Part):
    saturation_method: Annotated[
        str | None, Choice(_("Method of saturation"), SATURATION_METHODS)
    ] = None
    vacuum: Annotated[
        float | None,
        Quantity(_("Vacuum"), VACUUM, "cmHg", hint=_("As a positive number."), high=1.02e5),
    ] = None
    vacuum_time: Annotated[
        float | None, Quantity(_("Time under vacuum"), TIME, "min", low=1, high=3e6)
    ] = None
    saturation_time: Annotated[
        float | None, Quantity(_("Time to saturate"), TIME, "h", low=1, high=3e7)
    ] = None
    final_water_content: Annotated[
        float | None, Number(_("Final water content"), symbol="w_f", high=2000, percent=True)
    ] = None


class AtterbergLimit(Number):
    def read(self, value: Any, context: Mapping[str, Any]) -> float:
        if isinstance(value, str) and fold(value).replace(".", "") in ("np", "n/p", "غیرخمیری"):
            message = gettext(
                "For a non-plastic soil, leave this empty and answer Yes to “Non-plastic”."
            )
            raise Unreadable(message)
        return super().read(value, context)


class IndexProperties(Part):
    liquid_limit: Annotated[
        float | None, AtterbergLimit(_("Liquid limit"), symbol="LL", low=1, high=1000, percent=True)
    ] = None
    plastic_limit: Annotated[
        float | None,
        AtterbergLimit(_("Plastic limit"), symbol="PL", low=1, high=1000, percent=True),
    ] = None
    non_plastic: Annotated[bool | None, YesNo(_("Non-plastic (NP)"))] = None
    proctor_test: Annotated[str | None, Choice(_("Compaction test"), PROCTOR_TESTS)] = None
    proctor_density: Annotated[
        float | None,
        Quantity(_("Proctor maximum dry density"), DENSITY, "g/cm3", low=500, high=5000),
    ] = None
    optimum_water_content: Annotated[
        float | None, Number(_("Optimum water content"), low=1, high=200, percent=True)
    ] = None

    @property
    def plasticity_index(self) -> float | None:
        if self.liquid_limit is None or self.plastic_limit is None:
            return None
        return round(self.liquid_limit - self.plastic_limit, 9)

    def check_plasticity(self) -> Iterator[Problem]:
        if self.non_plastic and self.plastic_limit is not None:
            message = gettext("A non-plastic soil has no plastic limit. Correct one of the two.")
            yield Problem("plastic_limit", message)
        elif (self.plasticity_index or 0) < 0:
            message = gettext("The plastic limit cannot be above the liquid limit.")
            yield Problem("plastic_limit", message)


PLACING_SECTION = Section(
    _("Height and mass by difference"),
    tuple(Placing.model_fields),
    hint=_(
        "Measure down from the top of the cylinder at four points, before and after filling it. "
        "The soil is taken to be dry, unless you enter its water content."
    ),
    folded=True,
)
SATURATION_SECTION = Section(
    _("Saturation"),
    tuple(Saturation.model_fields),
    hint=_("The final water content gives the degree of saturation after the test."),
    folded=True,
)
INDEX_SECTION = Section(
    _("Atterberg limits and compaction"), tuple(IndexProperties.model_fields), folded=True
)
# On the paper forms of both tests.
PLATE_GRID = Grid("plate_depths", "empty filled", 4)
PLACING_BOXES = (
    "soil_before soil_left moist_mass water_content specific_gravity final_water_content "
    "vacuum vacuum_time saturation_time compaction_method water_used"
)
