"""The conditions that the standard sets for a falling-head test, and questions about its times."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....compute import permeameter
from ...cautions import Caution, Doubt
from ...results import ResultWarning, headline_k
from ...timeline import CROSSES_MIDNIGHT
from .result import FallingHeadResult
from .sheet import FallingHeadSheet

FEWER_THAN_THREE_TRIALS = Caution(
    "fewer_than_three_trials",
    _("The test was run fewer than the three times that the standard asks for."),
    is_deviation=True,
)
METHOD_UNSUITABLE = Caution(
    "method_unsuitable",
    _("This soil is too open for a falling-head test. A constant-head test suits it better."),
    variant="falling_head",
    is_deviation=True,
)
D2434_IS_CONSTANT_HEAD = Caution(
    "standard_unsuitable",
    _("ASTM D2434 describes a constant-head test, and this is a falling-head test."),
    is_deviation=True,
)
START_TIME_UNCLEAR = Doubt(
    "start_time_unclear",
    _("The times look like times of day, but were taken as the time since the initial head."),
    advice=_("If they are times of day, add a first reading with the start time and no drop."),
)


def falling_head_warnings(
    sheet: FallingHeadSheet, result: FallingHeadResult
) -> Iterator[ResultWarning]:
    if len(result["determinations"]) < 3:
        yield FEWER_THAN_THREE_TRIALS()
    if headline_k(result) > permeameter.FALLING_HEAD_HIGHEST_K:
        yield METHOD_UNSUITABLE()
    if sheet.standard == "astm_d2434":
        yield D2434_IS_CONSTANT_HEAD()
    records = [series for series in sheet.series if not series.exclude]
    if any(series.timeline.crosses_midnight for series in records):
        yield CROSSES_MIDNIGHT()
    if any(series.adds_initial_point and series.timeline.starts_on_the_clock for series in records):
        yield START_TIME_UNCLEAR()
