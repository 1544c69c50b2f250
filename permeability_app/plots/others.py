"""How results that others reported are marked on a plot. A limit is never drawn as a value."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext as _

from ..sheets.citations import Placed
from ..sheets.problems import Json
from .canvas import INK

_REJECTED = "#a81c32"
# An arrow that starts at the limit, from a short bar. Its shaft has no width.
_ARROW = [(0, 0.3), (0, -0.3), (0, 0), (0.6, 0), (0.6, 0.2), (1, 0), (0.6, -0.2), (0.6, 0), (0, 0)]
ARROWS = {"<": [(-x, y) for x, y in _ARROW], ">": _ARROW}


def marked(result: Mapping[str, object], bound: object) -> tuple[str, Json]:
    """Return the legend's words and the marker. A limit is an arrow towards the value."""
    colour = _REJECTED if result.get("is_rejected") else INK
    arrow = ARROWS.get(str(bound))
    look: Json = {"color": colour, "marker": arrow or "x", "markersize": 16 if arrow else 4}
    if arrow:
        look["markeredgewidth"] = 0.7
    if result.get("is_rejected"):
        return _("Rejected by its laboratory"), look | {"marker": arrow or "+"}
    words = {"<": _("Less than this (others)"), ">": _("More than this (others)")}
    return words.get(str(bound), _("Reported by others")), look


def with_k(others: Sequence[Placed]) -> Iterator[tuple[Placed, str, Json]]:
    """Yield the place, the legend's words and the marker of each that belongs on an axis of k."""
    for other in others:
        limit = other.get("k_limit")
        k = limit if isinstance(limit, float) else other["k"]
        # Only a pumping test has no depth because it draws on them all.
        if k and (other["top"] is not None or other.get("family", "pumping") == "pumping"):
            place: Placed = {"k": k, "top": other["top"], "bottom": other["bottom"]}
            yield place, *marked(other, other.get("k_bound"))
