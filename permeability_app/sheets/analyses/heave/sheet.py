"""What is typed for a stress-based check beside a sheet pile."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ....compute.heave.limits import DEEPEST_IN_WIDTHS
from ....language.numbers import trimmed
from ....language.script import figure
from ...fields import Choice, Number, Quantity
from ...parts import Sheet, needed, unused_fields
from ...problems import Problem
from ...typed.units import ANGLE, LENGTH
from ..common import HEAD_LOSS, REQUIRED_SAFETY, SATURATED_WEIGHT, AddedLater, Mesh, metres

DEEPEST = 0.95  # of the layer
LEAST_FRICTION, MOST_FRICTION = 10, 55
USUAL_STEPS = 5
SWEPT = {
    "friction_angle": _("Friction angle"),
    "dilation_angle": _("Dilation angle"),
    "wall_friction_angle": _("Wall friction angle"),
    "saturated_unit_weight": SATURATED_WEIGHT.label,
}
_ANGLES, _WEIGHT = ("sweep", tuple(SWEPT)[:3]), ("sweep", tuple(SWEPT)[3:])


def _angle(
    label: StrOrPromise,
    symbol: str = "",
    low: float = 0.0,
    when: tuple[str, tuple[str, ...]] | None = None,
) -> Quantity:
    return Quantity(label, ANGLE, "deg", symbol=symbol, low=low, high=MOST_FRICTION, when=when)


class HeaveSheet(Sheet):
    pile_depth: Annotated[
        float, Quantity(_("Pile depth"), LENGTH, "m", symbol="D", low=1e-3, high=500)
    ]
    head_loss: Annotated[float, replace(HEAD_LOSS, low=1e-4)]
    layer_thickness: Annotated[
        float | None,
        Quantity(
            _("Thickness of the sand"),
            LENGTH,
            "m",
            symbol="T",
            hint=_("Very deep if left empty."),
            low=1e-3,
            high=10_000,
        ),
    ] = None
    pit_width: Annotated[
        float | None,
        metres(_("Width of the pit"), symbol="B", hint=_("Between the two rows of piles.")),
        AddedLater,
    ] = None
    saturated_unit_weight: Annotated[float, SATURATED_WEIGHT]
    friction_angle: Annotated[
        float, _angle(SWEPT["friction_angle"], symbol="φ", low=LEAST_FRICTION)
    ]
    dilation_angle: Annotated[float, _angle(SWEPT["dilation_angle"], symbol="ψ")]
    wall_friction_angle: Annotated[float, _angle(SWEPT["wall_friction_angle"], symbol="δ")]
    required_safety: Annotated[float | None, REQUIRED_SAFETY] = None
    mesh: Mesh = None

    sweep: Annotated[
        str | None, Choice(_("Vary"), {"none": _("Nothing"), **SWEPT}, default="none")
    ] = None
    sweep_from: Annotated[float | None, _angle(_("Least angle"), when=_ANGLES)] = None
    sweep_to: Annotated[float | None, _angle(_("Greatest angle"), when=_ANGLES)] = None
    sweep_lightest: Annotated[
        float | None,
        replace(SATURATED_WEIGHT, label=_("Least unit weight"), symbol="", when=_WEIGHT),
    ] = None
    sweep_heaviest: Annotated[
        float | None,
        replace(SATURATED_WEIGHT, label=_("Greatest unit weight"), symbol="", when=_WEIGHT),
    ] = None
    sweep_steps: Annotated[
        float | None,
        Number(
            _("Number of values"),
            hint=_("5 if left empty."),
            low=2,
            high=15,
            when=("sweep", tuple(SWEPT)),
        ),
    ] = None

    @property
    def _ends(self) -> tuple[str, str]:
        is_weight = self.sweep == "saturated_unit_weight"
        return ("sweep_lightest", "sweep_heaviest") if is_weight else ("sweep_from", "sweep_to")

    @property
    def swept_values(self) -> list[float]:
        if self.sweep not in SWEPT:
            return []
        first, last = (getattr(self, name) for name in self._ends)
        count = int(self.sweep_steps or USUAL_STEPS)
        return [first + (last - first) * step / (count - 1) for step in range(count)]

    def check(self) -> Iterator[Problem]:
        yield from unused_fields(self, self)
        capped = ["dilation_angle", "wall_friction_angle"]
        if self.sweep in capped:
            capped.append("sweep_to")
        for name in capped:
            if (getattr(self, name) or 0) > self.friction_angle:
                yield Problem(name, gettext("This cannot be more than the friction angle."))
        if self.layer_thickness and self.pile_depth > DEEPEST * self.layer_thickness * (1 + 1e-9):
            yield Problem(
                "pile_depth", gettext("The pile can go through at most 95 percent of the sand.")
            )
        narrowest = self.pile_depth / DEEPEST_IN_WIDTHS
        if self.pit_width and self.pit_width < narrowest * (1 - 1e-9):
            message = gettext("With piles of this depth, the pit must be at least %(limit)s wide.")
            yield Problem("pit_width", message % {"limit": figure(f"{trimmed(narrowest)} m")})
        if self.sweep in SWEPT:
            yield from self._check_sweep()

    def _check_sweep(self) -> Iterator[Problem]:
        first, last = (getattr(self, name) for name in self._ends)
        if first is None or last is None:
            yield from (needed(name) for name in self._ends if getattr(self, name) is None)
        elif last <= first:
            yield Problem(self._ends[1], gettext("This must be more than the least."))
        elif self.sweep == "friction_angle" and first < LEAST_FRICTION:
            limit = {"limit": figure(f"{LEAST_FRICTION}°")}
            yield Problem("sweep_from", gettext("This must be at least %(limit)s.") % limit)
        if self.sweep_steps and self.sweep_steps % 1:
            yield Problem("sweep_steps", gettext("Give a whole number."))
