"""The specimen of a laboratory test: its size, its state and its grading."""

import math
from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import soil
from ...compute.permeameter import FINES_SIEVE, circle_area, circle_diameter
from ...language.numbers import significant
from ...language.script import figure
from ..fields import Number, Quantity, Text, YesNo
from ..kind import Section
from ..parts import Rows, Sheet, needed, readable
from ..problems import Problem
from ..typed.units import AREA, DENSITY, LENGTH, MASS
from .grading import Sieve, by_size, check_grading
from .preparation import (
    INDEX_SECTION,
    PLACING_SECTION,
    SATURATION_SECTION,
    IndexProperties,
    Placing,
    Saturation,
)
from .result import Specimen

# Paper sheets carry both a diameter and a rounded area. More than this apart is a slip.
AREA_AGREEMENT = 0.01
VOID_RATIO_AGREEMENT = 0.02
MASS_AGREEMENT = HEIGHT_AGREEMENT = 0.01


LENGTH_FIELD = Quantity(_("Specimen length"), LENGTH, "cm", symbol="L", low=1e-3, high=5)
Diameter = Annotated[
    float | None, Quantity(_("Specimen diameter"), LENGTH, "cm", symbol="D", low=5e-3, high=3)
]
Area = Annotated[
    float | None, Quantity(_("Specimen area"), AREA, "cm2", symbol="A", low=1e-5, high=8)
]


class SpecimenSheet(IndexProperties, Saturation, Placing, Sheet):
    length: Annotated[float, LENGTH_FIELD]
    diameter: Diameter = None
    area: Area = None
    specimen_height: Annotated[
        float | None,
        Quantity(_("Whole height"), LENGTH, "cm", hint=_("If more than L."), low=1e-3, high=5),
    ] = None
    dry_mass: Annotated[float | None, Quantity(_("Dry mass"), MASS, "g", low=1e-4, high=1e4)] = None
    moist_mass: Annotated[
        float | None, Quantity(_("Moist mass"), MASS, "g", low=1e-4, high=1e4)
    ] = None
    water_content: Annotated[
        float | None, Number(_("Water content"), symbol="w", high=2000, percent=True)
    ] = None
    specific_gravity: Annotated[
        float | None, Number(_("Specific gravity"), symbol="G_s", low=1, high=6)
    ] = None
    void_ratio: Annotated[float | None, Number(_("Void ratio"), symbol="e", low=0.01, high=30)] = (
        None
    )
    min_dry_density: Annotated[
        float | None, Quantity(_("Minimum dry density"), DENSITY, "g/cm3", low=50, high=5000)
    ] = None
    max_dry_density: Annotated[
        float | None, Quantity(_("Maximum dry density"), DENSITY, "g/cm3", low=50, high=5000)
    ] = None
    max_particle_size: Annotated[
        float | None, Quantity(_("Largest particle"), LENGTH, "mm", low=1e-7, high=1)
    ] = None
    fines_percent: Annotated[
        float | None, Number(_("Fines, passing 75 µm"), high=100, percent=True)
    ] = None
    coarse_percent: Annotated[
        float | None,
        Number(
            _("Coarse fraction"),
            hint=_("Retained on 2 mm, or on 9.5 mm if there are larger particles."),
            high=100,
            percent=True,
        ),
    ] = None
    oversize_percent: Annotated[
        float | None, Number(_("Oversize left out"), high=100, percent=True)
    ] = None
    classification: Annotated[str | None, Text(_("Soil classification"))] = None
    water_used: Annotated[str | None, Text(_("Water used"))] = None
    compaction_method: Annotated[str | None, Text(_("Compaction method"))] = None
    segregation: Annotated[bool | None, YesNo(_("Segregation seen after draining"))] = None
    grading: Annotated[list[Sieve], Rows(_("Grading"), _("Sieve"))] = []

    @property
    def cross_section(self) -> float:
        return self.area or circle_area(self.diameter or 0)

    @property
    def sieves(self) -> list[tuple[int, Sieve]]:
        return by_size(self.grading)

    def passing(self, size: float) -> float | None:
        sieves = [sieve for _index, sieve in self.sieves]
        return soil.percent_passing([s.size for s in sieves], [s.passing for s in sieves], size)

    @property
    def height(self) -> float:
        return self.placed_height or self.specimen_height or self.length

    @property
    def mass_of_solids(self) -> float | None:
        return self.dry_mass or self._dried_mass() or self._placed_dry_mass()

    def weighed_density(self) -> float | None:
        mass = self.mass_of_solids
        return mass and mass / (self.cross_section * self.height)

    def _placed_dry_mass(self) -> float | None:
        return self.placed_mass and soil.dry_mass(self.placed_mass, self.water_content or 0)

    def _dried_mass(self) -> float | None:
        if self.moist_mass is None or self.water_content is None:
            return None
        return soil.dry_mass(self.moist_mass, self.water_content)

    def check(self) -> Iterator[Problem]:
        if not self.area and not self.diameter:
            yield needed("diameter")
            return
        yield from check_area("area", self.area, self.diameter)
        faults = [*self._check_height(), *self.check_placing()]
        yield from faults or [*self._check_masses(), *self._check_state()]
        yield from self.check_plasticity()
        yield from check_grading(self.grading)

    def _check_height(self) -> Iterator[Problem]:
        if self.specimen_height and self.specimen_height < self.length * (1 - 1e-9):
            yield Problem("specimen_height", gettext("This cannot be less than the length L."))
        if not (placed := self.placed_height):
            return
        words = {"value": figure(f"{significant(placed * 100, 4)} cm")}
        if placed < self.length * (1 - HEIGHT_AGREEMENT):
            message = gettext("These depths give a height of %(value)s, less than the length L.")
            yield Problem("plate_depths", message % words)
        elif self.specimen_height and abs(placed / self.specimen_height - 1) > HEIGHT_AGREEMENT:
            message = gettext("The depths to the plate give %(value)s. Keep only one.")
            yield Problem("specimen_height", message % words)

    def _check_masses(self) -> Iterator[Problem]:
        dried, placed = self._dried_mass(), self._placed_dry_mass()
        if self.moist_mass and not self.dry_mass and not dried:
            yield needed("water_content")
        if dried and self.dry_mass and abs(dried / self.dry_mass - 1) > MASS_AGREEMENT:
            message = gettext("The moist mass and water content give %(value)s.")
            yield Problem(
                "dry_mass", message % {"value": figure(f"{significant(dried * 1e3, 4)} g")}
            )
        elif placed and abs(placed / (self.mass_of_solids or placed) - 1) > MASS_AGREEMENT:
            message = gettext(
                "The soil weighed before and after filling gives a dry mass of %(value)s. Keep "
                "only one."
            )
            value = figure(f"{significant(placed * 1e3, 4)} g")
            yield Problem(self.mass_field, message % {"value": value})

    @property
    def mass_field(self) -> str:
        """The field that the dry mass comes from."""
        return next(
            (name for name in ("dry_mass", "moist_mass") if getattr(self, name)), "soil_left"
        )

    def _check_state(self) -> Iterator[Problem]:
        if (self.min_dry_density or 0) >= (self.max_dry_density or math.inf):
            yield Problem("max_dry_density", gettext("This must be more than the minimum."))
        density = self.weighed_density()
        if not density:
            return
        voids = soil.void_ratio(density, self.specific_gravity or 6)
        if voids <= 0 or density < 20:
            message = gettext("This gives an impossible dry density, %(value)s. Check the sizes.")
            value = figure(f"{significant(density / 1000)} g/cm³")
            yield Problem(self.mass_field, message % {"value": value})
        elif (
            self.specific_gravity
            and self.void_ratio
            and abs(voids - self.void_ratio) > VOID_RATIO_AGREEMENT
        ):
            message = gettext("The mass and specific gravity give %(value)s. Keep only one.")
            yield Problem("void_ratio", message % {"value": figure(significant(voids))})


def check_area(name: str, area: float | None, diameter: float | None) -> Iterator[Problem]:
    if area and diameter and abs(area / circle_area(diameter) - 1) > AREA_AGREEMENT:
        value = figure(f"{significant(circle_area(diameter) * 1e4, 4)} cm²")
        message = gettext("The diameter gives %(value)s. Correct one, or leave one empty.")
        yield Problem(name, message % {"value": value})


def describe_specimen(sheet: SpecimenSheet) -> Specimen:
    density, voids = sheet.weighed_density(), sheet.void_ratio
    if density and sheet.specific_gravity:
        voids = soil.void_ratio(density, sheet.specific_gravity)
    elif voids and sheet.specific_gravity:
        density = soil.dry_density(voids, sheet.specific_gravity)
    loosest, densest = sheet.min_dry_density, sheet.max_dry_density
    sieves = [sieve for _index, sieve in sheet.sieves]
    all_passes = next((sieve.size for sieve in sieves if sieve.passing >= 100), None)
    fines = sheet.passing(FINES_SIEVE) if sheet.fines_percent is None else sheet.fines_percent

    def saturation(water_content: float | None) -> float | None:
        if water_content is None or not voids or not sheet.specific_gravity:
            return None
        return soil.saturation(water_content, sheet.specific_gravity, voids)

    return {
        "length": sheet.length,
        "area": sheet.cross_section,
        "diameter": sheet.diameter or circle_diameter(sheet.cross_section),
        "dry_density": density,
        "void_ratio": voids,
        "porosity": voids and soil.porosity(voids),
        "relative_density": soil.relative_density(density, loosest, densest)
        if density and loosest and densest
        else None,
        "max_particle_size": sheet.max_particle_size or all_passes,
        "fines_percent": fines,
        "grading": [{"size": sieve.size, "passing": sieve.passing} for sieve in sieves],
        "specimen_height": sheet.height,
        "plate_depths": [
            {"source": f"plate_depths.{index}", "excluded": point.exclude, "height": point.height}
            for index, point in readable(sheet.plate_depths)
        ],
        "dry_mass": sheet.mass_of_solids,
        "final_water_content": sheet.final_water_content,
        "plasticity_index": sheet.plasticity_index,
        "initial_saturation": saturation(sheet.water_content),
        "final_saturation": saturation(sheet.final_water_content),
        "relative_compaction": density
        and sheet.proctor_density
        and density / sheet.proctor_density,
    }


STATE_SECTION = Section(
    _("State of the specimen"),
    (
        "specimen_height",
        "dry_mass",
        "moist_mass",
        "water_content",
        "specific_gravity",
        "void_ratio",
        "min_dry_density",
        "max_dry_density",
        "compaction_method",
        "water_used",
        "segregation",
    ),
    hint=_("Give the dry mass, or the moist mass with its water content, or the void ratio."),
    folded=True,
)
SOIL_SECTION = Section(
    _("Soil and grading"),
    (
        "classification",
        "max_particle_size",
        "fines_percent",
        "coarse_percent",
        "oversize_percent",
        "grading",
    ),
    folded=True,
)
SPECIMEN_SECTIONS = (
    STATE_SECTION,
    PLACING_SECTION,
    SATURATION_SECTION,
    SOIL_SECTION,
    INDEX_SECTION,
)
