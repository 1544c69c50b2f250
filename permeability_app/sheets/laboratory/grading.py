"""The sieves of a specimen's grading."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..fields import Number, Quantity
from ..parts import Row, counted
from ..problems import Problem
from ..typed.units import LENGTH


class Sieve(Row):
    size: Annotated[float, Quantity(_("Sieve size"), LENGTH, "mm", low=1e-7, high=1)]
    passing: Annotated[float, Number(_("Passing"), high=100, percent=True)]


def by_size(grading: list[Sieve]) -> list[tuple[int, Sieve]]:
    return sorted(counted(grading), key=lambda sieve: sieve[1].size)


def check_grading(grading: list[Sieve]) -> Iterator[Problem]:
    for (_finer_index, finer), (index, coarser) in pairwise(by_size(grading)):
        if math.isclose(finer.size, coarser.size):
            yield Problem(f"grading.{index}.size", gettext("This sieve is given twice."))
        elif coarser.passing < finer.passing:
            message = gettext("Less cannot pass this sieve than passes a finer one.")
            yield Problem(f"grading.{index}.passing", message)
