"""Every kind of sheet, in the order that people are offered them."""

from . import compilations
from .analyses import darcy, estimates, flow_net, heave, layers, planning, seepage, void_ratio_fit
from .discovery import TESTS
from .kind import Kind

__all__ = ["ANALYSES", "COMPILATIONS", "EVERY_KIND", "KINDS", "TESTS"]


def _by_name(*kinds: Kind) -> dict[str, Kind]:
    return {kind.name: kind for kind in kinds}


ANALYSES = _by_name(
    void_ratio_fit.KIND,
    layers.KIND,
    estimates.GRAIN_SIZE,
    estimates.OEDOMETER,
    planning.KIND,
    darcy.KIND,
    flow_net.KIND,
    seepage.KIND,
    heave.KIND,
)
KINDS = TESTS | ANALYSES

# These are put together from signed reports, never typed.
COMPILATIONS = _by_name(*compilations.KINDS)
EVERY_KIND = KINDS | COMPILATIONS
