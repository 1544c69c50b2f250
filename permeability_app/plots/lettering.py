"""Powers of ten in Persian digits, which Unicode has no raised forms of.

A label spells its power in raised Latin digits, and the renderer draws Persian ones in their place.
"""

import re
from collections.abc import Iterator
from typing import Any

from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.font_manager import FontProperties

from ..language.letters import PERSIAN_DIGITS
from ..language.script import local_digits

_RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_RAISED = str.maketrans("0123456789-", _RAISED_DIGITS)
_LOWERED = str.maketrans(_RAISED_DIGITS, PERSIAN_DIGITS + "−")
_PERSIAN_POWER = re.compile(f"(?<=۱۰)([{_RAISED_DIGITS}]+)")
SIZE, RISE = 0.85, 0.45  # of the font's size; a Persian digit needs more than a Latin one


def power_of_ten(power: int) -> str:
    """For a label with no Persian words, since its pieces are set from left to right."""
    return local_digits(10) + str(power).translate(_RAISED)


def _pieces(text: str, font: FontProperties) -> Iterator[tuple[str, FontProperties, float]]:
    """Yield each piece of a label with its font, and its height above the line in points."""
    small = font.copy()
    small.set_size(font.get_size_in_points() * SIZE)
    for index, piece in enumerate(_PERSIAN_POWER.split(text)):
        if index % 2:
            yield piece.translate(_LOWERED), small, font.get_size_in_points() * RISE
        elif piece:
            yield piece, font, 0.0


class Renderer(RendererSVG):
    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        measure = super().get_text_width_height_descent
        width, height, descent = measure(s, prop, ismath)
        if _PERSIAN_POWER.search(s):
            width = sum(measure(piece, font, False)[0] for piece, font, _rise in _pieces(s, prop))
        return width, height, descent

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if angle or not _PERSIAN_POWER.search(s):
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        for piece, font, rise in _pieces(s, prop):
            super().draw_text(gc, x, y - rise, piece, font, 0, False, mtext)
            x += self.get_text_width_height_descent(piece, font, False)[0]
