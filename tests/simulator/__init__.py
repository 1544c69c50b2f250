"""Simulated tests with a known true value, which measure how well the doubts work.

SOUND tests carry only honest reading errors. FLAWED tests each suffer one mishap. TRACELESS tests
suffer one that no check can find, because a sound test of another soil would give the same sheet.
The physics here is written apart from the product's, and no strength is tuned to a check.
"""

from importlib import import_module
from pkgutil import iter_modules

from .scenarios import FLAWED, SOUND, TRACELESS, Case

__all__ = ["FLAWED", "SOUND", "TRACELESS", "Case"]

# Importing a module registers its scenarios. These three only judge them, and need Django.
for module in iter_modules(__path__):
    if module.name not in ("__main__", "mending", "tally"):
        import_module(f"{__name__}.{module.name}")
