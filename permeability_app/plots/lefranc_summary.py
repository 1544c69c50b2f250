"""Each cited test's record."""

from collections.abc import Iterator

from ..sheets.kinds.lefranc.sheet import METHODS
from ..sheets.problems import Json
from .canvas import Plot
from .lefranc import record


def figures(result: Json) -> Iterator[Plot]:
    for index, cited in enumerate(result["cited"]):
        for plot in record(cited["result"], f"record-{index}"):
            plot.title = str(METHODS[cited["result"]["method"]])
            yield plot
