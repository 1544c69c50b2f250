"""A small P–Q loop for each section of Appendix 4."""

from collections.abc import Iterator

from ..language.numbers import trimmed
from ..language.script import figure
from ..sheets.problems import Json
from .canvas import Plot
from .lugeon import loop


def figures(result: Json) -> Iterator[Plot]:
    for index, cited in enumerate(result["cited"]):
        title = figure(f"{trimmed(cited['top'])}–{trimmed(cited['bottom'])} m")
        yield loop(cited["result"]["stages"], (48, 35), f"loop-{index}", title)
