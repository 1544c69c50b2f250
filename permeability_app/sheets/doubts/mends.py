"""Mends: the edits that a person can make with one press. Nothing applies one unasked.

A mend has a `label`, the values to `set` by path, and spans of rows to `exclude` for a `reason`.
"""

from collections.abc import Iterable, Mapping, Sequence

from django_stubs_ext import StrOrPromise

from ..results import Mend, RowSpan, Typed

MOST_REWRITTEN = 2000  # cells; a longer record came from a file, and is mended there


def setting(label: StrOrPromise, values: Mapping[str, Typed]) -> Mend | None:
    """A value of None empties its cell."""
    return {"label": str(label), "set": dict(values)} if len(values) <= MOST_REWRITTEN else None


def excluding(label: StrOrPromise, rows: Iterable[str], reason: StrOrPromise) -> Mend:
    """`rows` are paths like `trials.3`."""
    spans: list[RowSpan] = []
    for path in rows:
        name, _dot, index = path.rpartition(".")
        if spans and (spans[-1]["rows"], spans[-1]["last"]) == (name, int(index) - 1):
            spans[-1]["last"] += 1
        else:
            spans.append({"rows": name, "first": int(index), "last": int(index)})
    return {"label": str(label), "exclude": spans, "reason": str(reason)}


def united(mends: Sequence[Mend]) -> list[Mend]:
    """Mends that bear one label as one, so that a single press mends every record."""
    by_label: dict[str, Mend] = {}
    for mend in mends:
        earlier = by_label.get(mend["label"], Mend(label=mend["label"]))
        by_label[mend["label"]] = {
            **earlier,
            **mend,
            "set": {**earlier.get("set", {}), **mend.get("set", {})},
            "exclude": [*earlier.get("exclude", []), *mend.get("exclude", [])],
        }
    return list(by_label.values())
