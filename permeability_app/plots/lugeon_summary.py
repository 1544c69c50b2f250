"""A small P–Q loop for each section of Appendix 4."""

from collections.abc import Iterator
from typing import cast

from ..language.numbers import trimmed
from ..language.script import figure
from ..sheets.citations import CompilationResult
from ..sheets.kinds.lugeon.result import LugeonResult
from .canvas import Plot
from .lugeon import loop, name_pressure


def figures(result: CompilationResult) -> Iterator[Plot]:
    for index, cited in enumerate(result["cited"]):
        section = cast(LugeonResult, cited["result"])
        title = figure(f"{trimmed(section['top'])}–{trimmed(section['bottom'])} m")
        plot = loop(
            section["stages"] + section.get("backflow", []), (42, 32), f"loop-{index}", title
        )
        name_pressure(plot, section)
        yield plot
