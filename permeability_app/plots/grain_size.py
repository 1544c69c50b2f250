from collections.abc import Iterator

from ..sheets.analyses.estimates import GrainSizeResult
from .canvas import Plot
from .estimates import comparison
from .grading import grading_curve


def figures(result: GrainSizeResult) -> Iterator[Plot]:
    yield from comparison(result)
    yield from grading_curve(result["grading"])
