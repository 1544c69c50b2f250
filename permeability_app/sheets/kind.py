"""What a kind of sheet declares about itself."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from .parts import Sheet
from .problems import Json


@dataclass(frozen=True)
class Section:
    """One box of the form. A folded one opens by itself when it holds something."""

    title: StrOrPromise
    fields: tuple[str, ...]
    hint: StrOrPromise = ""
    folded: bool = False
    chart: str = ""  # the one that belongs beside these fields rather than the result


@dataclass(frozen=True)
class Kind:
    """`name` also finds the kind's templates (kinds/NAME/) and its charts (plots/NAME.py)."""

    name: str
    label: StrOrPromise
    summary: StrOrPromise
    method: StrOrPromise
    subject: str  # the record that a run belongs to: "sample", "borehole" or "project"
    model: type[Sheet]
    reduce: Callable[[Any], Json]
    sections: tuple[Section, ...]
    apparatus: tuple[str, ...]  # the fields that a repeat keeps
    gives: Json  # the shape of its result, written as in kinds/shapes.py
    blocking: tuple[str, ...] = ()  # the warnings with which a run cannot be submitted
    starts_with: Json = field(default_factory=dict)
    from_borehole: tuple[str, ...] = ()  # the fields that the borehole's record fills
    instruments: tuple[str, ...] = ()  # the types that can be chosen from the register
    outline: Callable[[Json], Json] | None = None  # what can be drawn from some of the fields
    compiles: tuple[str, ...] = ()  # for a compilation: the kinds whose reports it cites


NOTES_SECTION = Section(
    _("Notes"), ("tested_at", "client_supplied", "deviation", "remarks"), folded=True
)
