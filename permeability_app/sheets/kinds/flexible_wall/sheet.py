"""The fields of a flexible-wall test, and what each method needs of them."""

from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute.flexible_wall import equivalent_area, void_ratio_after
from ....language.numbers import significant
from ....language.script import figure
from ...fields import Choice, Count, Number, Quantity, Text
from ...laboratory.reduction import LaboratorySheet
from ...laboratory.specimen import describe_specimen
from ...parts import Derived, Row, Rows, counted, needed, unused
from ...problems import Problem, join_path
from ...typed.units import LENGTH, PRESSURE
from . import methods
from .panel import Panel
from .stage import STAGE_COLUMNS, Stage

HIGHEST_B = 1.1  # two transducers can disagree by this much
LARGEST_STRAIN = 0.7  # peat loses half its volume
LENGTH_KEPT = (0.3, 1.5)

PREPARATIONS = {
    "undisturbed": _("Undisturbed"),
    "compacted": _("Compacted in the laboratory"),
    "remoulded": _("Remoulded"),
}
DIRECTIONS = {"upward": _("Upward"), "downward": _("Downward")}
RECORDS = {"readings": _("Running readings"), "trials": _("Separate trials")}
_READ = ("inflow", "outflow", "inlet_level", "outlet_level")


class SaturationStep(Row):
    cell_increment: Annotated[
        float, Quantity(_("Rise in cell pressure"), PRESSURE, "kPa", symbol="Δσ_3", low=1, high=1e8)
    ]
    pore_increment: Annotated[
        float, Quantity(_("Rise in pore pressure"), PRESSURE, "kPa", symbol="Δu", high=1e8)
    ]

    @property
    def b_value(self) -> float:
        return self.pore_increment / self.cell_increment

    def check(self) -> Iterator[Problem]:
        if self.b_value > HIGHEST_B:
            message = gettext(
                "The pore pressure cannot rise by more than the cell pressure. Enter the rise in "
                "this step, and not the pressure itself."
            )
            yield Problem("pore_increment", message)


class FlexibleWallSheet(Panel, LaboratorySheet):
    standard: Annotated[str, Choice(_("Standard"), methods.STANDARDS)]
    method: Annotated[str, Choice(_("Method"), methods.METHODS)]
    recorded_as: Annotated[
        str | None,
        Choice(_("Flow recorded as"), RECORDS, "readings", when=("method", methods.BY_VOLUME)),
    ] = None
    preparation: Annotated[str | None, Choice(_("Preparation"), PREPARATIONS)] = None
    water_used: Annotated[str | None, Text(_("Permeant"))] = None
    flow_direction: Annotated[str | None, Choice(_("Direction of flow"), DIRECTIONS)] = None
    final_length: Annotated[
        float | None, Quantity(_("Final length"), LENGTH, "cm", low=1e-3, high=5)
    ] = None
    final_diameter: Annotated[
        float | None, Quantity(_("Final diameter"), LENGTH, "cm", low=5e-3, high=3)
    ] = None
    saturation: Annotated[
        list[SaturationStep],
        Rows(_("Saturation steps"), _("Step"), derived=(Derived("b_value", _("B-value"), "B"),)),
    ] = []
    b_value: Annotated[
        float | None,
        Number(_("B-value"), hint=_("If the steps are not entered."), high=HIGHEST_B),
    ] = None
    stages: Annotated[
        list[Stage],
        Rows(_("Stages"), _("Stage"), derived=STAGE_COLUMNS, picked_by="reported_stage"),
    ] = []
    reported_stage: Annotated[
        int | None, Count(_("Stage to report"), hint=_("The last, if empty."), low=1, high=1000)
    ] = None

    @property
    def has_mercury(self) -> bool:
        return self.method in methods.WITH_MERCURY

    @property
    def is_falling(self) -> bool:
        return self.method in methods.FALLING

    @property
    def is_astm(self) -> bool:
        return self.standard == methods.ASTM

    @property
    def standpipe(self) -> float | None:
        """The area over which the head falls, in the methods in which it does."""
        if self.inlet_area and self.outlet_area and self.method in methods.WITH_TWO_TUBES:
            return equivalent_area(self.inlet_area, self.outlet_area)
        return self.inlet_area if self.is_falling else None

    @property
    def final_b_value(self) -> float | None:
        steps = counted(self.saturation)
        return steps[-1][1].b_value if steps else self.b_value

    @property
    def initial_volume(self) -> float:
        return self.cross_section * self.height

    def strain_at(self, stage: Stage) -> float:
        return (stage.volume_change or 0) / self.initial_volume

    def check(self) -> Iterator[Problem]:
        yield from Panel.check(self)
        if faults := list(LaboratorySheet.check(self)):
            yield from faults
            return
        yield from self._check_choices()
        yield from self._check_burettes()
        yield from self._check_final_size()
        has_changed = False
        for index, stage in counted(self.stages):
            faults = [*self._check_size(stage, has_changed), *self._check_flow(stage)]
            yield from (
                fault._replace(path=join_path("stages", index, fault.path)) for fault in faults
            )
            has_changed = has_changed or bool(stage.volume_change)

    def _check_choices(self) -> Iterator[Problem]:
        numbers = [index + 1 for index, _stage in counted(self.stages)]
        if not numbers:
            yield Problem("stages", gettext("Add a stage that counts."), missing=True)
        elif self.reported_stage and self.reported_stage not in numbers:
            yield Problem("reported_stage", gettext("There is no such stage, or it is excluded."))
        if self.b_value is not None and counted(self.saturation):
            yield Problem("b_value", gettext("This is also given another way. Keep only one."))
        if self.is_falling and self.recorded_as == "trials":
            yield unused("recorded_as")

    def _check_burettes(self) -> Iterator[Problem]:
        by_level = any(
            stage.reads("inlet_level") and not (stage.reads("inflow") or stage.reads("outflow"))
            for _index, stage in counted(self.stages)
        )
        if not self.inlet_area and (self.is_falling or (by_level and not self.outlet_area)):
            yield needed("inlet_area")
        if not self.outlet_area and self.method in methods.WITH_TWO_TUBES:
            yield needed("outlet_area")

    def _check_final_size(self) -> Iterator[Problem]:
        specimen = describe_specimen(self)
        for name, initial in (
            ("final_length", self.height),
            ("final_diameter", specimen["diameter"]),
        ):
            yield from _check_against(name, getattr(self, name), initial)
        if (self.final_length is None) != (self.final_diameter is None):
            yield needed("final_diameter" if self.final_length else "final_length")

    def _check_size(self, stage: Stage, has_changed: bool) -> Iterator[Problem]:
        yield from _check_against("length", stage.length, self.length)
        if stage.volume_change is None:
            if has_changed:
                yield needed("volume_change")
            return
        strain, voids = self.strain_at(stage), describe_specimen(self)["void_ratio"]
        if abs(strain) > LARGEST_STRAIN or (voids and void_ratio_after(voids, strain) <= 0):
            message = gettext(
                "A specimen of %(volume)s cannot change by so much. Check this and the sizes."
            )
            volume = figure(f"{significant(self.initial_volume * 1e6)} cm³")
            yield Problem("volume_change", message % {"volume": volume})

    def _check_flow(self, stage: Stage) -> Iterator[Problem]:
        if stage.has_trials and self.is_falling:
            message = gettext("A falling head is entered as running readings, and not as trials.")
            yield Problem("trials", message)
        elif stage.has_trials:
            without_head = [index for index, trial in counted(stage.trials) if trial.head is None]
            if self.has_mercury or stage.inlet_pressure is None:
                yield from (needed(f"trials.{index}.head") for index in without_head)
        else:
            yield from self._check_columns(stage)
            has_own_head = self.has_mercury or stage.reads("pressure_difference")
            needs_pressure = stage.outlet_pressure or not stage.reads("inlet_level")
            if stage.inlet_pressure is None and needs_pressure and not has_own_head:
                yield needed("inlet_pressure")

    def _check_columns(self, stage: Stage) -> Iterator[Problem]:
        """A column that is read at all is needed in every reading."""
        foreign = "pressure_difference" if self.has_mercury else "mercury_difference"
        wanted = {name for name in (*_READ, "pressure_difference") if stage.reads(name)}
        if self.method in methods.BY_VOLUME and wanted.isdisjoint(_READ):
            wanted.add("inflow")
        if self.has_mercury:
            wanted = {*wanted, "mercury_difference"} - {foreign}
        elif self.method == "rising_tail":
            wanted |= {"inlet_level", "outlet_level"}
        elif self.method == "falling_head":
            wanted = {*wanted, "inlet_level"} - {"outlet_level"}  # which stays as it was last read
        for place, row in zip(stage.timeline.places, stage.timeline.rows, strict=True):
            if getattr(row, foreign) is not None:
                yield unused(f"readings.{place}.{foreign}")
            for name in sorted(wanted):
                if getattr(row, name) is None:
                    yield needed(f"readings.{place}.{name}")


def _check_against(name: str, size: float | None, initial: float) -> Iterator[Problem]:
    if size and not LENGTH_KEPT[0] <= size / initial <= LENGTH_KEPT[1]:
        message = gettext("This is too far from the initial %(size)s. Check both, and their units.")
        yield Problem(name, message % {"size": figure(f"{significant(initial * 100)} cm")})
