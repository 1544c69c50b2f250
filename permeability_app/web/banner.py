"""What needs an administrator, remembered for a little while so that their pages stay quick."""

import time
from typing import NamedTuple

from django.conf import settings
from django.db import DatabaseError
from django_stubs_ext import StrOrPromise

from ..models import Lab
from ..workflow import status


class Remembered(NamedTuple):
    lab: object = None
    until: float = 0
    titles: tuple[StrOrPromise, ...] = ()


_latest = Remembered()


def keep(lab: Lab, lines: list[status.Line]) -> None:
    global _latest
    titles = tuple(line.title for line in lines if line.level == status.Level.FAULT)
    until = time.monotonic() + settings.BANNER_KEPT_FOR
    _latest = Remembered((lab.installation, lab.version), until, titles)


def needing_attention(lab: Lab) -> list[str]:
    if _latest.lab != (lab.installation, lab.version) or time.monotonic() >= _latest.until:
        try:
            keep(lab, status.lines(lab))
        except DatabaseError:
            return []  # this may be the very page that says so
    return [str(title) for title in _latest.titles]
