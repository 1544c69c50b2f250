"""Each cited test's record."""

from collections.abc import Iterator
from typing import cast

from ..sheets.citations import CompilationResult
from ..sheets.kinds.lefranc.result import LefrancResult
from ..sheets.kinds.lefranc.sheet import METHODS
from .canvas import Plot
from .lefranc import record


def figures(result: CompilationResult) -> Iterator[Plot]:
    for index, cited in enumerate(result["cited"]):
        for plot in record(cast(LefrancResult, cited["result"]), f"record-{index}"):
            plot.title = str(METHODS[cited["result"]["method"]])
            yield plot
