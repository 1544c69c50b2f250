"""The AGS row of a falling-head test."""

from ...ags import SpecimenTest
from ...laboratory.ags import specimen_test
from .result import FallingHeadResult


def ags_test(result: FallingHeadResult) -> SpecimenTest:
    return specimen_test(result, "FALLING HEAD")
