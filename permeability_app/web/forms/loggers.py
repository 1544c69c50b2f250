"""The answers about a logger's record, as the page that previews it sends them."""

from typing import NamedTuple

from django.http import HttpRequest

from ...exchange.tables.loggers.answers import AT_THE_START, Answers, Companion, Dip
from ...exchange.tables.typing_in import is_bare
from ...sheets.documents import MOST_BYTES
from ...sheets.problems import Json

MOST_TYPED_DIPS = 12


class Box(NamedTuple):
    """A depth as it was typed, beside its menu of units."""

    name: str
    typed: str
    unit: str

    @classmethod
    def sent(cls, request: HttpRequest, name: str) -> "Box":
        return cls(name, _sent(request, name), _sent(request, f"{name}_unit") or "m")

    @property
    def text(self) -> str:
        return f"{self.typed} {self.unit}" if is_bare(self.typed) else self.typed


class LoggerForm:
    """It checks nothing: the reader does, in the same way for the page, the API and the command."""

    def __init__(self, request: HttpRequest, sheet: Json) -> None:
        self.request = request
        self.casing_height = Box.sent(request, "casing_height")
        if "casing_height" not in request.POST and sheet.get("casing_height"):
            self.casing_height = self.casing_height._replace(typed=str(sheet["casing_height"]))
        self.sensor_depth = Box.sent(request, "sensor_depth")
        self.static_level = Box.sent(request, "static_level")
        self.is_static_at_start = bool(_sent(request, "static_at_start"))
        rows = [
            (f"dip_time_{row}", _sent(request, f"dip_time_{row}"), Box.sent(request, f"dip_{row}"))
            for row in range(MOST_TYPED_DIPS)
        ]
        filled = max(
            (row for row, (_name, time, box) in enumerate(rows, 1) if time or box.typed), default=0
        )
        self.dips = rows[: filled + 1]  # with an empty one for the next

    def answers(self, start_on_sheet: str) -> Answers:
        request = self.request
        return Answers(
            getattr(request.FILES.get("file"), "name", ""),
            _sent(request, "level_is"),
            self.sensor_depth.text,
            tuple(Dip(time, box.text) for _name, time, box in self.dips if box.typed),
            self._companion("dips_file"),
            self._companion("barometer"),
            AT_THE_START if self.is_static_at_start else self.static_level.text,
            _sent(request, "end"),
            _sent(request, "clock_changed"),
            start_on_sheet,
            self.casing_height.text,
            is_interview=True,
        )

    def _companion(self, name: str) -> Companion | None:
        if not (file := self.request.FILES.get(name)):
            return None
        column, unit = (_sent(self.request, f"{name}_{part}") for part in ("column", "unit"))
        return Companion(file.name or "", file.read(MOST_BYTES + 1), column, unit)


def _sent(request: HttpRequest, name: str) -> str:
    return request.POST.get(name, "").strip()[:60]
