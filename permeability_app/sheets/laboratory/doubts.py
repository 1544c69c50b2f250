"""Doubts that both laboratory tests can raise about their specimen and their trials."""

import re
from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from ...compute.straightness import is_too_small
from ...language.numbers import significant
from ..cautions import Doubt
from ..doubts.cells import division_of
from ..doubts.records import CHANGE_TOO_SMALL
from ..doubts.sizes import Usual
from ..parts import counted
from ..results import ResultWarning
from ..typed.units import TIME
from .reduction import ROW_NOUNS, LaboratorySheet
from .result import LaboratoryResult

LENGTH = Usual(LaboratorySheet, "length", 0.015, 0.6)
DIAMETER = Usual(LaboratorySheet, "diameter", 0.025, 0.35)
AREA = Usual(LaboratorySheet, "area", 4.9e-4, 0.097)
SLENDERNESS = (0.14, 8)  # from a thin oedometer ring to a long column
PARTICLES_ACROSS = 15  # coarse fill needs a cylinder some times wider than its largest particle
DENSEST_SAND = 0.25  # the void ratio of a well-graded sand and gravel, fully compacted
HAND_TIMING = 0.4  # s
DRY_DENSITY, VOID_RATIO, SPECIFIC_GRAVITY = (650, 2450), (0.17, 3.5), (2.0, 4.5)

ODD_SHAPE = Doubt(
    "unusual_size",
    _("The specimen's length is %(ratio)s times its diameter, which is no ordinary shape."),
    "shape",
    causes=_("One of the two may have been entered under the wrong unit."),
    advice=_("Check both against the apparatus and the paper sheet."),
)
_STATE_CAUSES = _(
    "The mass or a size may be wrong, or the distance between the manometer outlets may have "
    "been taken for the specimen's whole height."
)
_STATE_ADVICE = _("Check the mass and the sizes, and enter the whole height if it is more than L.")
ODD_VOID_RATIO = Doubt(
    "unusual_state",
    _("The void ratio is %(value)s, which hardly any soil has."),
    causes=_STATE_CAUSES,
    advice=_STATE_ADVICE,
)
ODD_DENSITY = Doubt(
    "unusual_state",
    _("The dry density is %(value)s, which hardly any soil has."),
    "density",
    causes=_STATE_CAUSES,
    advice=_STATE_ADVICE,
)
HEIGHT_LEFT_OUT = Doubt(
    "unusual_state",
    _("The void ratio is %(value)s, which only the densest soils have."),
    "height",
    causes=_(
        "The distance between the manometer outlets was taken as the specimen's whole height."
    ),
    advice=_("Enter the specimen's whole height, even if it is the same as L."),
)
ODD_GRAVITY = Doubt(
    "unusual_state",
    _("The specific gravity is %(value)s, which hardly any mineral soil has."),
    "gravity",
    causes=_("A density may have been entered in its place, which makes the void ratio wrong."),
    advice=_("Check it against the specific gravity test."),
)
TRIALS_TOO_SMALL = Doubt(
    "change_too_small",
    _("What was measured is within five divisions of the scale in: %(rows)s."),
    "trials",
    terms=ROW_NOUNS,
    causes=CHANGE_TOO_SMALL.causes,
    advice=CHANGE_TOO_SMALL.advice,
)
TRIALS_TOO_SHORT = Doubt(
    "change_too_small",
    _("The time is too short to be measured by hand in: %(rows)s."),
    "time",
    terms=ROW_NOUNS,
    causes=_("Minutes or hours may have been entered under seconds."),
    advice=_("Check the unit of time, or run longer trials."),
)


def trial_doubts(sheet: LaboratorySheet, too_small: list[str]) -> Iterator[ResultWarning]:
    """`too_small` has the trials whose fall or outflow is lost in the divisions of its scale."""
    if too_small:
        yield TRIALS_TOO_SMALL(rows=too_small)
    trials = [(f"trials.{index}", trial) for index, trial in counted(getattr(sheet, "trials", []))]
    division = division_of(sheet, (f"{row}.time" for row, _trial in trials[:20]), TIME)
    division = min(max(division, HAND_TIMING), 1.0)
    if short := [row for row, trial in trials if is_too_small(trial.time, division)]:
        yield TRIALS_TOO_SHORT(rows=short)


def specimen_doubts(
    sheet: LaboratorySheet,
    result: LaboratoryResult,
    thinnest: float = SLENDERNESS[0],
    slenderest: float = SLENDERNESS[1],
) -> Iterator[ResultWarning]:
    """`thinnest` and `slenderest` are the least and the greatest ordinary lengths, in diameters."""
    scale = max(1, PARTICLES_ACROSS * (result["max_particle_size"] or 0) / DIAMETER.high)
    width, power = (DIAMETER, 1) if sheet.diameter else (AREA, 2)
    widths = list(replace(width, high=width.high * scale**power).doubts(sheet))
    shortest = LENGTH.low if widths else max(LENGTH.low, thinnest * result["diameter"])
    sizes = [*replace(LENGTH, low=shortest, high=LENGTH.high * scale).doubts(sheet), *widths]
    yield from sizes
    slenderness = sheet.length / result["diameter"]
    if not sizes and slenderness > slenderest:
        yield ODD_SHAPE(ratio=significant(slenderness, 2), marks=["length", width.name])
    yield from _state_doubts(sheet, result)


def height_doubts(sheet: LaboratorySheet, result: LaboratoryResult) -> Iterator[ResultWarning]:
    """For a test whose L lies between two outlets, and so is less than the specimen's height."""
    voids = result["void_ratio"] or 0
    is_from_length = sheet.weighed_density() and not (
        sheet.specimen_height or sheet.placed_height or sheet.void_ratio
    )
    if is_from_length and VOID_RATIO[0] <= voids < DENSEST_SAND:
        yield HEIGHT_LEFT_OUT(value=significant(voids, 2), marks=["specimen_height"])


def _state_doubts(sheet: LaboratorySheet, result: LaboratoryResult) -> Iterator[ResultWarning]:
    is_organic = re.search(r"\b(pt|ol|oh|peat)\b|تورب", (sheet.classification or "").lower())

    def is_odd(value: float | None, usual: tuple[float, float], light_end: int) -> bool:
        """Organic soils are lighter than any other, so that end of the range is open for them."""
        if value is None:
            return False
        beyond = [value < usual[0], value > usual[1]]
        beyond[light_end] &= not is_organic
        return any(beyond)

    names = ("dry_mass", "moist_mass", "soil_before", "soil_left", "void_ratio")
    marks = [name for name in names if getattr(sheet, name)]
    voids, density = result["void_ratio"], result["dry_density"]
    if is_odd(sheet.specific_gravity, SPECIFIC_GRAVITY, 0):
        yield ODD_GRAVITY(value=f"{sheet.specific_gravity:g}", marks=["specific_gravity"])
    elif voids is not None and is_odd(voids, VOID_RATIO, 1):
        yield ODD_VOID_RATIO(value=significant(voids, 2), marks=marks)
    elif not sheet.specific_gravity and density and is_odd(density, DRY_DENSITY, 0):
        yield ODD_DENSITY(value=f"{significant(density / 1000)} g/cm³", marks=marks)
