"""Each cited test's chart against time, as Appendix 1 has it."""

from collections.abc import Iterator
from importlib import import_module

from ..sheets.citations import CompilationResult
from .canvas import Plot


def figures(result: CompilationResult) -> Iterator[Plot]:
    for cited in result["cited"]:
        plot: Plot = next(import_module(f"{__package__}.{cited['kind']}").figures(cited["result"]))
        plot.name = cited["number"]
        yield plot
