"""A scenario is a function that takes a numpy Generator and returns a Case."""

from typing import NamedTuple

SOUND, FLAWED, TRACELESS = {}, {}, {}


class Case(NamedTuple):
    """A case holds a sheet, the true value in SI, and the key of that value in the result."""

    sheet: dict
    truth: float
    key: str


def _registering_in(registry):
    def register(scenario):
        kind = scenario.__module__.rpartition(".")[2].removesuffix("_mishaps")
        registry[f"{kind}.{scenario.__name__}"] = scenario
        return scenario

    return register


sound = _registering_in(SOUND)
flawed = _registering_in(FLAWED)
traceless = _registering_in(TRACELESS)
