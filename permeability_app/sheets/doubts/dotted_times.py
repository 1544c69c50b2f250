"""Times of day typed with a dot, as on a keypad that has no colon, and so read as decimal hours."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...language.script import local_digits
from ..cautions import Doubt
from ..elapsed import lists_in
from ..fields import RecordTime
from ..parts import Sheet, fields_of
from ..results import ResultWarning
from ..timeline import EARLIEST_TIME_OF_DAY
from ..typed.units import TIME
from .cells import measure_at
from .mends import MOST_REWRITTEN, setting

_DOTTED = re.compile(r"([01]?\d|2[0-3])\.([0-5]\d)")

DOTTED_TIMES = Doubt(
    "times_dotted",
    _("The times look like times of day written with a dot, but were read as decimal hours."),
    causes=_("For example, 10.30 was taken as 18 minutes past ten."),
    advice=_("Write times of day with a colon. If these are decimal hours, add a third decimal."),
)


def dotted_time_doubts(sheet: Sheet) -> Iterator[ResultWarning]:
    """Elapsed hours start near zero, so only a record that starts in the daytime is doubted."""
    for path, model, rows in lists_in(type(sheet), sheet.as_typed or {}, ""):
        if not isinstance(fields_of(model).get("time"), RecordTime) or len(rows) > MOST_REWRITTEN:
            continue
        cells = [f"{path}.{index}.time" for index, row in enumerate(rows) if not row.get("exclude")]
        if clock := _as_times_of_day(sheet, cells):
            mend = setting(gettext("These are times of day"), clock)
            yield DOTTED_TIMES(marks=cells, mends=[mend])


def _as_times_of_day(sheet: Sheet, cells: list[str]) -> dict[str, str]:
    clock: dict[str, str] = {}
    minutes = set()
    for cell in cells:
        time = measure_at(sheet, cell, TIME)
        parts = _DOTTED.fullmatch(time.number) if time and time.unit.name == "h" else None
        if not parts or (not clock and int(parts[1]) < EARLIEST_TIME_OF_DAY):
            return {}
        clock[cell] = local_digits(f"{parts[1]}:{parts[2]} h")
        minutes.add(parts[2])
    return clock if len(minutes) > 1 else {}  # whole hours apart, they read the same either way
