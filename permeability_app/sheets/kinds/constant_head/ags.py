"""The AGS row of a constant-head test."""

from ...ags import SpecimenTest
from ...laboratory.ags import specimen_test
from .result import ConstantHeadResult


def ags_test(result: ConstantHeadResult) -> SpecimenTest:
    gradients = [row["gradient"] for row in result["determinations"]]
    return specimen_test(result, "CONSTANT HEAD", gradients)
