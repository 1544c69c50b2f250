"""A toy test: water stands in a section of a hole, and k is the speed at which it falls."""

from typing import Annotated

from django.utils.translation import gettext_lazy as _

from ...ags import SectionTest
from ...fields import Quantity
from ...in_the_field.sheet import Bottom, Top
from ...kind import NOTES_SECTION, Kind, Section
from ...parts import Sheet
from ...plausibility import check_plausible
from ...results import Metres, MetresPerSecond, Result, Seconds
from ...typed.units import LENGTH, TIME


class ToySheet(Sheet):
    top: Top
    bottom: Bottom
    drop: Annotated[float, Quantity(_("Drop"), LENGTH, "cm", low=1e-4, high=10)]
    time: Annotated[float, Quantity(_("Time"), TIME, "min", low=1, high=1e6)]


class ToyResult(Result):
    k: MetresPerSecond
    top: Metres
    bottom: Metres
    drop: Metres
    time: Seconds


def reduce(sheet: ToySheet) -> ToyResult:
    k = sheet.drop / sheet.time
    return {
        "k": k,
        "top": sheet.top,
        "bottom": sheet.bottom,
        "drop": sheet.drop,
        "time": float(sheet.time),
        "warnings": check_plausible(k),
    }


def ags_test(result: ToyResult) -> SectionTest:
    return SectionTest({"FGHG_TYPE": "FALLING HEAD", "FGHG_HEAD": result["drop"]})


KIND = Kind(
    name="toy",
    label="Toy",
    summary="The speed at which water falls in a hole.",
    method="No standard",
    subject="borehole",
    model=ToySheet,
    gives=ToyResult,
    reduce=reduce,
    ags=ags_test,
    sections=(
        Section(_("Section"), ("tested_on", "top", "bottom", "drop", "time")),
        NOTES_SECTION,
    ),
    apparatus=(),
)
