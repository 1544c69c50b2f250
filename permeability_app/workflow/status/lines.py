"""What a check is given, and what it answers."""

from datetime import timedelta
from enum import StrEnum
from typing import NamedTuple

from django.utils import timezone
from django_stubs_ext import StrOrPromise

from ...language.script import figure
from ...models import Lab, Vital


class Level(StrEnum):
    OK = "ok"
    NOTE = "note"
    FAULT = "fault"


class Line(NamedTuple):
    name: str
    title: StrOrPromise  # lazy, since the banner keeps it for readers of either language
    level: Level
    text: str


class Scene(NamedTuple):
    lab: Lab
    vitals: dict[str, Vital]
    is_served: bool

    def is_recent(self, name: str, span: timedelta) -> bool:
        """Word from far in the future was left before the clock was set back, and is old."""
        vital = self.vitals.get(name)
        return vital is not None and abs(timezone.now() - vital.at) <= span


def size_in_words(size: int) -> str:
    if size >= 2**30:
        return figure(f"{size / 2**30:.1f} GB")
    return figure(f"{size / 2**20:.1f} MB")
