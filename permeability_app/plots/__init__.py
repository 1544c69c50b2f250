"""Charts of a result. Each kind has a module of its own name with `figures(result)`."""

import base64
from dataclasses import dataclass
from importlib import import_module
from threading import Lock

from ..sheets.problems import Drawable, Json
from .collecting import collecting_afterwards

# matplotlib's text layout is not safe to share between threads.
_drawing = Lock()


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    svg: bytes
    window: Json | None = None  # where its time axis lies, if a fit's window can be set on it
    lookup: Json | None = None  # where its axes lie, and the heads that can be read from it
    is_wide: bool = False

    @property
    def uri(self) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(self.svg).decode()


def charts_of(kind: str, result: Drawable) -> list[Chart]:
    figures = import_module(f"{__name__}.{kind}").figures
    with _drawing, collecting_afterwards():
        return [
            Chart(plot.name, plot.title, plot.svg(), plot.window, plot.lookup, plot.is_wide)
            for plot in figures(result)
        ]
