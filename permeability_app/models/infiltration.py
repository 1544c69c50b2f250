"""Infiltration rates for lists. Few runs have one, so it is read from the result, not a column."""

from collections.abc import Iterable

from ..sheets.registry import EVERY_KIND
from ..sheets.results import Infiltration
from .runs import TestRun

AT_A_TIME = 500  # SQLite limits the values in one query


def infiltration_by_run(runs: Iterable[tuple[int, str]]) -> dict[int, Infiltration]:
    """`runs` has each one's key and kind. Those of other kinds cost no query."""
    wanted = [pk for pk, kind in runs if EVERY_KIND[kind].has_infiltration_rate]
    found: dict[int, Infiltration] = {}
    for start in range(0, len(wanted), AT_A_TIME):
        reduced = TestRun.objects.filter(
            pk__in=wanted[start : start + AT_A_TIME], result__isnull=False
        )
        rows = reduced.values_list("pk", "result__infiltration_rate", "result__indicative_rate")
        for pk, rate, indicative in rows:
            found[pk] = {"infiltration_rate": rate, "indicative_rate": indicative}
    return found
