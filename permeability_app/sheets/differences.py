"""How two JSON documents differ, and how two people's edits of one can be combined."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from .problems import Json, join_path


def differences(before: Any, after: Any, path: str = "") -> Iterator[Json]:
    """{"path", "before", "after"} for each value that changed. An added or lost row is one."""
    if before == after and type(before) is type(after):
        return
    if isinstance(before, list) and after is None:
        after = []
    elif isinstance(after, list) and before is None:
        before = []
    if isinstance(before, dict) and isinstance(after, dict):
        for key in {**before, **after}:
            yield from differences(before.get(key), after.get(key), join_path(path, key))
    elif isinstance(before, list) and isinstance(after, list):
        # With the common end set aside, a row put in above a logger's record is one change.
        shared = 0 if len(before) == len(after) else _shared_end(before, after)
        pairs = zip_longest(before[: len(before) - shared], after[: len(after) - shared])
        for index, (old, new) in enumerate(pairs):
            if old != new:
                yield from differences(old, new, join_path(path, index))
    else:
        yield {"path": path, "before": before, "after": after}


def _shared_end(one: list[Any], other: list[Any]) -> int:
    pairs = zip(reversed(one), reversed(other), strict=False)
    return next((count for count, (a, b) in enumerate(pairs) if a != b), min(len(one), len(other)))


def combine(base: Any, mine: Any, theirs: Any) -> tuple[Any, list[str]]:
    """Both sets of edits to `base`, and the paths where they clash. There, mine is kept."""
    clashes: list[str] = []

    def merge(base: Any, mine: Any, theirs: Any, path: str) -> Any:
        if mine == base:
            return theirs
        if theirs in (base, mine):
            return mine
        if all(isinstance(each, dict) for each in (base, mine, theirs)):
            merged = {
                key: merge(base.get(key), mine.get(key), theirs.get(key), join_path(path, key))
                for key in {**theirs, **mine}
            }
            return {key: value for key, value in merged.items() if value is not None}
        rows = base or []
        if _rows_stayed_put(rows, mine) and _rows_stayed_put(rows, theirs):
            # New rows pair up too; kept apart, a disputed reading would count twice.
            triples: Any = enumerate(zip_longest(rows, mine, theirs, fillvalue={}))
            return [merge(old, my, their, join_path(path, i)) for i, (old, my, their) in triples]
        clashes.append(path)
        return mine

    return merge(base, mine, theirs, ""), clashes


def _rows_stayed_put(base: Any, edited: Any) -> bool:
    """Rows can be paired by position only if none was inserted, removed or moved."""
    if not isinstance(base, list) or not isinstance(edited, list) or len(edited) < len(base):
        return False
    changed = [row for row, now in zip(base, edited, strict=False) if row != now]
    arrived = [now for row, now in zip_longest(base, edited) if row != now]
    return len(changed) <= 100 and not any(row in arrived for row in changed)
