"""One stage of a flexible-wall test: its pressures, and its readings or trials."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...conversions import LoggerConversion
from ...fields import Count, Flag, Quantity
from ...laboratory.reduction import Duration, Temperature
from ...parts import Derived, Row, Rows, counted, needed
from ...problems import Problem
from ...timeline import YEAR, Elapsed, Timeline
from ...typed.units import LENGTH, PRESSURE, TIME, VOLUME
from .methods import BY_LEVEL, BY_VOLUME, FALLING, WITH_MERCURY, WITH_WATER

USUALLY_AVERAGED = 4
HIGHEST_PRESSURE = 1e8

_INFLOW = (
    "in|inflow volume|volume in|inlet volume|influent|cumulative inflow|vin"
    "|ورودی|حجم ورودی|آب ورودی"
)
_OUTFLOW = (
    "out|outflow volume|volume out|outlet volume|effluent|cumulative outflow|vout"
    "|خروجی|حجم خروجی|آب خروجی"
)
_K20 = Derived("k20", _("k at 20 °C"), "k_20", "cm/s", "scientific")
_GRADIENT = Derived("gradient", _("Hydraulic gradient"), "i")
_DETERMINED = (Derived("flow_ratio", _("Outflow over inflow"), "V_out/V_in"), _GRADIENT, _K20)
STAGE_COLUMNS = (
    Derived("effective_stress", _("Mean effective stress"), "σ′", "kPa"),
    _GRADIENT,
    _K20,
)


def _total(label: StrOrPromise, symbol: str, methods: tuple[str, ...], names: str) -> Quantity:
    when = ("method", methods)
    return Quantity(
        label, VOLUME, "cm3", symbol=symbol, low=-1, high=1, when=when, also_called=names
    )


def _level(label: StrOrPromise, symbol: str, names: str) -> Quantity:
    when = ("method", BY_LEVEL)
    return Quantity(
        label, LENGTH, "cm", symbol=symbol, low=-50, high=50, when=when, also_called=names
    )


def _pressure(label: StrOrPromise, symbol: str, hint: StrOrPromise = "") -> Quantity:
    return Quantity(label, PRESSURE, "kPa", symbol=symbol, hint=hint, high=HIGHEST_PRESSURE)


class Reading(Row):
    time: Elapsed
    inflow: Annotated[
        float | None, _total(_("Inflow so far"), "V_in", BY_VOLUME, f"inflow|{_INFLOW}")
    ] = None
    outflow: Annotated[
        float | None,
        _total(_("Outflow so far"), "V_out", ("constant_head", "constant_flow"), _OUTFLOW),
    ] = None
    inlet_level: Annotated[
        float | None, _level(_("Inlet level"), "z_in", "headwater|headwater level|inflow level")
    ] = None
    outlet_level: Annotated[
        float | None, _level(_("Outlet level"), "z_out", "tailwater|tailwater level|outflow level")
    ] = None
    pressure_difference: Annotated[
        float | None,
        Quantity(
            _("Pressure difference"),
            PRESSURE,
            "kPa",
            symbol="Δp",
            low=-HIGHEST_PRESSURE,
            high=HIGHEST_PRESSURE,
            when=("method", ("constant_flow",)),
            also_called="dp|differential pressure|delta p|فشار تفاضلی",
        ),
    ] = None
    mercury_difference: Annotated[
        float | None,
        Quantity(
            _("Difference of the mercury levels"),
            LENGTH,
            "cm",
            symbol="Δz",
            low=1e-4,
            high=5,
            when=("method", WITH_MERCURY),
            also_called="mercury|hg|جیوه",
        ),
    ] = None
    temperature: Temperature = None
    refilled: Annotated[bool, Flag(_("Refilled"), when=("method", FALLING))] = False


class Trial(Row):
    time: Duration
    inflow: Annotated[
        float | None,
        Quantity(_("Inflow"), VOLUME, "cm3", symbol="V_in", high=1, also_called=_INFLOW),
    ] = None
    outflow: Annotated[
        float | None,
        Quantity(_("Outflow"), VOLUME, "cm3", symbol="V_out", high=1, also_called=_OUTFLOW),
    ] = None
    head: Annotated[
        float | None, Quantity(_("Head of water"), LENGTH, "cm", symbol="h", low=1e-4, high=1e4)
    ] = None
    temperature: Temperature = None

    def check(self) -> Iterator[Problem]:
        if self.inflow is None and self.outflow is None:
            yield needed("inflow")


class Stage(Row):
    cell_pressure: Annotated[float | None, _pressure(_("Cell pressure"), "σ_3")] = None
    inlet_pressure: Annotated[
        float | None, replace(_pressure(_("Inlet pressure"), "p_in"), when=("method", WITH_WATER))
    ] = None
    outlet_pressure: Annotated[
        float | None, _pressure(_("Outlet pressure"), "p_out", _("This is the back pressure."))
    ] = None
    volume_change: Annotated[
        float | None,
        Quantity(
            _("Volume expelled"),
            VOLUME,
            "cm3",
            symbol="ΔV",
            hint=_("Since the start. Swelling is negative."),
            low=-1,
            high=1,
        ),
    ] = None
    length: Annotated[
        float | None,
        Quantity(_("Length now"), LENGTH, "cm", hint=_("If it was measured."), low=1e-3, high=5),
    ] = None
    temperature: Temperature = None
    use_last: Annotated[
        int | None,
        Count(_("Determinations to average"), hint=_("The last four, if empty."), low=1, high=100),
    ] = None
    interval: Annotated[
        float | None,
        Quantity(
            _("Shortest determination"),
            TIME,
            "h",
            hint=_("Groups a logger's readings."),
            low=1,
            high=YEAR,
        ),
    ] = None
    readings: Annotated[
        list[Reading],
        Rows(
            _("Readings"),
            _("Reading"),
            derived=_DETERMINED,
            stopwatch=("time", "elapsed"),
            optional=(
                "refilled inflow outflow inlet_level outlet_level pressure_difference",
                _("Refills and other columns"),
            ),
            when=("recorded_as", ("", "readings")),
        ),
    ] = []
    trials: Annotated[
        list[Trial],
        Rows(
            _("Trials"),
            _("Trial"),
            derived=_DETERMINED,
            stopwatch=("time", "interval"),
            when=("recorded_as", ("trials",)),
        ),
    ] = []
    conversion: LoggerConversion = None

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.readings)

    @property
    def has_trials(self) -> bool:
        return bool(counted(self.trials))

    def reads(self, column: str) -> bool:
        return any(getattr(row, column) is not None for row in self.timeline.rows)

    def check(self) -> Iterator[Problem]:
        if not self.has_trials:
            yield from self._check_times()
        elif self.timeline.rows:
            message = gettext("A stage has either readings or trials. Keep only one of the two.")
            yield Problem("trials", message)

    def _check_times(self) -> Iterator[Problem]:
        """A burette is often read, refilled and read again within the same minute."""
        places, rows, times = self.timeline
        at_once = {
            f"readings.{places[index]}.time"
            for index in range(1, len(rows))
            if rows[index].refilled and times[index] == times[index - 1]
        }
        return (problem for problem in self.timeline.check() if problem.path not in at_once)
