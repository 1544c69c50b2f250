"""The conditions that the standard sets for a constant-head test and its report."""

from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import permeameter
from ....language.numbers import trimmed
from ...cautions import Caution, Doubt
from ...doubts.mends import excluding
from ...laboratory.reduction import ROW_NOUNS, LaboratorySheet, compared_k
from ...results import Mend, ResultWarning, headline_k
from .result import ConstantHeadDetermination, ConstantHeadResult

REPORT_ITEMS = {
    "grading": _("grading"),
    "classification": _("classification"),
    "max_particle_size": _("largest particle"),
    "oversize_percent": _("oversize"),
    "dry_density": _("dry density"),
    "min_dry_density": _("minimum dry density"),
    "max_dry_density": _("maximum dry density"),
    "void_ratio": _("void ratio"),
    "water_used": _("water used"),
}

NON_DARCY_FLOW = Doubt(
    "non_darcy_flow",
    _("k falls by over 15 percent at high gradient, so flow is no longer laminar in: %(rows)s."),
    terms=ROW_NOUNS,
    advice=_("Exclude those trials, or repeat the test at lower gradients."),
    is_deviation=True,
)
GRADIENT_NOT_ADVISED = Caution(
    "gradient_outside_advised",
    _("The hydraulic gradient is outside the advised range of %(range)s in: %(rows)s."),
    terms=ROW_NOUNS,
)
CYLINDER_TOO_NARROW = Caution(
    "cylinder_too_narrow",
    _("For this soil the standard asks for a cylinder of %(diameter)s or more."),
    is_deviation=True,
)
OVERSIZE_PARTICLES = Caution(
    "oversize_particles",
    _("The standard has particles over 19 mm removed before the test."),
    is_deviation=True,
)
TOO_MANY_FINES = Caution(
    "too_many_fines",
    _("Over 10 percent passes 75 µm, which is more than this method allows."),
    is_deviation=True,
)
METHOD_UNSUITABLE = Caution(
    "method_unsuitable",
    _("This soil is too tight for a constant-head test. A falling-head test suits it better."),
    variant="constant_head",
    is_deviation=True,
)
REPORT_INCOMPLETE = Caution(
    "report_incomplete",
    _("Asked for by the standard but not given: %(missing)s."),
    terms=REPORT_ITEMS,
    is_deviation=True,
)


def constant_head_warnings(
    sheet: LaboratorySheet, result: ConstantHeadResult
) -> Iterator[ResultWarning]:
    kept = result["determinations"]
    if beyond := permeameter.beyond_laminar([row["gradient"] for row in kept], compared_k(kept)):
        rows = [kept[index]["source"] for index in beyond]
        mend = laminar_mend(kept, rows)
        yield {**NON_DARCY_FLOW(rows=rows, mends=[mend]), "offer_to_exclude": rows}
    largest = result["max_particle_size"] or 0
    if sieve := permeameter.governing_sieve(largest):
        least = permeameter.least_cylinder_diameter(sieve, _retained(sheet, sieve))
        # The margin forgives a diameter worked back from a rounded area.
        if result["diameter"] < least * 0.999:
            yield CYLINDER_TOO_NARROW(diameter=f"{trimmed(least * 1000)} mm")
    if round(largest, 9) > permeameter.LARGEST_PARTICLE:
        yield OVERSIZE_PARTICLES()
    if (result["fines_percent"] or 0) > permeameter.MOST_FINES_PERCENT:
        yield TOO_MANY_FINES()
    if headline_k(result) < permeameter.CONSTANT_HEAD_LOWEST_K:
        yield METHOD_UNSUITABLE()
    known = {**vars(sheet), **result}
    if missing := [name for name in REPORT_ITEMS if known[name] in (None, [])]:
        yield REPORT_INCOMPLETE(missing=missing)
    low, high = permeameter.advised_gradients(result["relative_density"])
    if outside := [row["source"] for row in kept if not low <= round(row["gradient"], 2) <= high]:
        yield GRADIENT_NOT_ADVISED(range=f"{low}–{high}", rows=outside)


def laminar_mend(kept: list[ConstantHeadDetermination], beyond: list[str]) -> Mend | None:
    """Excluding the rows `beyond` mends nothing if even the lowest gradient was too high."""
    ks = compared_k(kept)
    lowest = min(range(len(kept)), key=lambda index: kept[index]["gradient"])
    if any(row["velocity"] < kept[lowest]["velocity"] for row in kept if row["source"] in beyond):
        return None  # turbulence only slows the rise of the flow, so this is some other fault
    laminar = [k for k, row in zip(ks, kept, strict=True) if row["source"] not in beyond]
    has_plateau = len(laminar) > 2 and max(laminar) < 1.1 * min(laminar)
    at_rest = permeameter.forchheimer_k([row["velocity"] for row in kept], ks)
    if not has_plateau and ks[lowest] < (1 - permeameter.NON_DARCY_DROP) * at_rest:
        return None
    return excluding(gettext("Exclude these"), beyond, gettext("Beyond the laminar range"))


def _retained(sheet: LaboratorySheet, sieve: float) -> float:
    if sheet.coarse_percent is not None:
        return sheet.coarse_percent
    passing = sheet.passing(sieve)
    return 0.0 if passing is None else 100 - passing
