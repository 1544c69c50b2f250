"""The field for the part of the recovery to which the line is fitted."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from ....language.numbers import trimmed
from ....language.script import local_digits
from ...fields import Field, Number
from ...typed import Unreadable

_BETWEEN = re.compile(r"\s*(?:to|تا|[–—;؛،]|(?<![eE])-|,\s)\s*|\s+")
_SHARE = Number("", low=1e-6, high=1)


@dataclass(frozen=True, eq=False)
class HeadRange(Field):
    """Two values of H/H0 in either order: a list from a program, or text like "0.2 to 0.3"."""

    widget = "text"
    longest = 40
    lines = 1

    def read(self, value: Any, context: Mapping[str, Any]) -> tuple[float, float]:
        ends = value
        if isinstance(value, str):
            text = value[:80].strip(" []")
            ends = _BETWEEN.split(text) if _BETWEEN.search(text) else text.split(",")
        if isinstance(ends, list) and len(ends) == 2:
            low, high = sorted(_SHARE.read_if_sound(end) or 0 for end in ends)
            if 0 < low < high:
                return low, high
        raise Unreadable(_("Give two numbers above 0 and up to 1, such as 0.2 to 0.3."))


def typed_range(low: float, high: float) -> str:
    return local_digits(f"{trimmed(low, 2)}–{trimmed(high, 2)}")
