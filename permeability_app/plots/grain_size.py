from collections.abc import Iterator

from ..sheets.problems import Json
from .canvas import Plot
from .estimates import comparison
from .grading import grading_curve


def figures(result: Json) -> Iterator[Plot]:
    yield from comparison(result)
    yield from grading_curve(result["grading"])
