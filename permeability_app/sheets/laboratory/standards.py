"""The standards that a laboratory can name on a report. Naming one is no claim to conform to it."""

from collections.abc import Iterable, Mapping

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ..cautions import Caution
from ..results import ResultWarning

PUBLICATION_188, DIN = "publication_188", "din_18130"
STANDARD_NAMES: dict[str, StrOrPromise] = {
    PUBLICATION_188: _("Publication 188"),
    "astm_d2434": "ASTM D2434",
    "astm_d5856": "ASTM D5856",
    "astm_d5084": "ASTM D5084",
    "iso_17892_11": "ISO 17892-11",
    "bs_1377_6": "BS 1377-6",
    DIN: "DIN 18130-1",
}
RIGID_WALL = {
    name: STANDARD_NAMES[name]
    for name in (PUBLICATION_188, "astm_d2434", "astm_d5856", "iso_17892_11", DIN)
}
DIN_TEMPERATURE = 10.0  # °C
D5856_HIGHEST_K = 1e-5  # m/s

# The conditions that Publication 188 sets, which say nothing about a test to another standard.
_PUBLICATION_188_ONLY = {
    "cylinder_too_narrow",
    "fewer_than_four_points",
    "fewer_than_three_trials",
    "gradient_outside_advised",
    "method_unsuitable",
    "oversize_particles",
    "report_incomplete",
    "too_many_fines",
    "vacuum_insufficient",
}

TOO_OPEN_FOR_D5856 = Caution(
    "method_unsuitable",
    _("ASTM D5856 is for soils with a k of at most %(limit)s, and this soil is more open."),
    "astm_d5856",
    is_deviation=True,
)
NOT_CHECKED = Caution(
    "standard_unchecked",
    _("The software did not check this test against the conditions of %(standard)s."),
    terms=STANDARD_NAMES,
)


def without_188(warnings: Iterable[ResultWarning]) -> list[ResultWarning]:
    return [warning for warning in warnings if warning["code"] not in _PUBLICATION_188_ONLY]


def rigid_wall_warnings(
    standard: str | None, warnings: list[ResultWarning], k: float
) -> list[ResultWarning]:
    """Publication 188's warnings, as they stand under the standard that was chosen."""
    if not standard or standard == PUBLICATION_188:
        return warnings
    kept = [*without_188(warnings), NOT_CHECKED(standard=standard)]
    if standard == "astm_d5856" and k > D5856_HIGHEST_K:
        kept.append(TOO_OPEN_FOR_D5856(limit="10⁻⁵ m/s"))
    return kept


def other_standard(result: Mapping[str, object]) -> str:
    """The name of the standard that a result follows, unless that is Publication 188."""
    standard = str(result.get("standard") or PUBLICATION_188)
    return "" if standard == PUBLICATION_188 else str(STANDARD_NAMES[standard])
