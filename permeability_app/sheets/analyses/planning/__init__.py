"""The analysis `test_plan`. The package is named otherwise, so that it is not taken for tests."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ...kind import Kind, Section
from ...kinds.falling_head.doubts import STANDPIPES
from ...laboratory.doubts import AREA, DIAMETER, LENGTH
from ...parts import Derived
from ...results import ResultWarning
from ..common import NOTES, propose_any_k
from .reduction import reduce
from .sheet import PlanSheet
from .types import PlanResult


def doubts(sheet: PlanSheet, _result: PlanResult) -> Iterator[ResultWarning]:
    for usual in (LENGTH, DIAMETER, AREA, *STANDPIPES):
        yield from usual.doubts(sheet)


KIND = Kind(
    name="test_plan",
    label=_("Laboratory test plan"),
    summary=_("Which standpipe to use, how long a fall will take, and the head for a flow."),
    method=_("The permeameter formulas of Publication 188"),
    subject="project",
    model=PlanSheet,
    reduce=reduce,
    doubts=doubts,
    sections=(
        Section(
            _("Specimen"),
            ("k", "reports", "length", "diameter", "area"),
            hint=_("Enter the specimen's diameter or its area."),
        ),
        Section(
            _("Falling head"),
            ("head_start", "head_end", "standpipe_diameter", "standpipe_area", "time"),
            hint=_("Leave the standpipe empty to have one chosen from the usual sizes."),
        ),
        Section(_("Constant head"), ("flow",)),
        NOTES,
    ),
    apparatus=("length", "diameter", "area"),
    has_verdict=True,
    figures=(
        Derived("time_to_fall", _("Time for the fall"), "t_1", "min"),
        Derived("head_after", _("Head after the time given"), "h_t", "cm"),
        Derived("head_for_flow", _("Head for the wanted flow"), "h", "cm"),
        Derived("gradient", _("Hydraulic gradient"), "i"),
        Derived("standpipe_diameter", _("Standpipe diameter"), "d", "mm"),
    ),
    propose=propose_any_k,
    gives=PlanResult,
)
