"""A table that holds the readings of several wells, stages or records."""

import re

from ...language.letters import fold
from ...sheets.problems import Json
from .cells import filled_down
from .headers import PARENT


def parent_numbers(rows: list[Json]) -> tuple[list[int], dict[int, str]]:
    """Takes each row's well or record off it. Names are numbered as they first appear.

    One need stand only in the first row of its group.
    """
    labels = filled_down([row.pop(PARENT, "") for row in rows])
    distinct = dict.fromkeys(labels)
    if all(re.fullmatch(r"[1-9]\d{0,3}|", fold(label)) for label in distinct):
        numbers = {label: int(fold(label) or 1) for label in distinct}
    else:
        numbers = {label: place for place, label in enumerate(distinct, 1)}
    return [numbers[label] for label in labels], {
        number: label for label, number in numbers.items()
    }


def by_parent(rows: list[Json]) -> dict[int, list[Json]]:
    groups: dict[int, list[Json]] = {}
    for number, row in zip(parent_numbers(rows)[0], rows, strict=True):
        if row:
            groups.setdefault(number, []).append(row)
    return groups
