"""How our boreholes, samples and sieves are named and placed in AGS."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ...language.numbers import trimmed
from ...models import Borehole, Sample
from ...sheets.problems import Json
from ...sheets.typed.numbers import read_number
from ...sheets.typed.quantities import read_quantity
from ...sheets.typed.units import LENGTH

Type = Sample.Type
OUR_TYPES = {
    Type.DISTURBED: "D",
    Type.BULK: "B",
    Type.UNDISTURBED: "U",
    Type.BLOCK: "BLK",
    Type.CORE: "C",
    Type.REMOULDED: "REM",
}
THEIR_TYPES = {code: name for name, code in OUR_TYPES.items()}
THEIR_TYPES |= dict.fromkeys(("UT", "TW", "P", "M"), Type.UNDISTURBED)
THEIR_TYPES |= {"LB": Type.BULK, "SPTLS": Type.DISTURBED}


class Frame(NamedTuple):
    """Values that a file may give nationally or locally, and the flag that says which."""

    flag: str
    national: dict[str, str]  # headings by attribute
    local: dict[str, str]


FRAMES = (
    Frame(
        "has_local_grid",
        {"easting": "LOCA_NATE", "northing": "LOCA_NATN"},
        {"easting": "LOCA_LOCX", "northing": "LOCA_LOCY"},
    ),
    Frame("has_local_datum", {"ground_level": "LOCA_GL"}, {"ground_level": "LOCA_LOCZ"}),
)


class SampleKey(NamedTuple):
    SAMP_TOP: str
    SAMP_REF: str
    SAMP_TYPE: str
    SAMP_ID: str


def hole_ids(boreholes: Iterable[Borehole]) -> dict[int, str]:
    """An imported hole keeps its LOCA_ID, even if another has since been given that name."""
    ids = {hole.pk: hole.ags_id for hole in boreholes if hole.ags_id}
    taken = set(ids.values())
    for hole in boreholes:
        ids.setdefault(hole.pk, f"{hole.name}~{hole.pk}" if hole.name in taken else hole.name)
    return ids


def sample_keys(samples: list[Sample]) -> dict[int, SampleKey]:
    """SAMP_ID must be unique in the project, so a repeated client's reference stays out of it."""
    references = Counter(each.ags_keys.get("SAMP_ID") or each.client_reference for each in samples)
    keys = {}
    for each in samples:
        whole, _point, places = trimmed(each.depth, 12).partition(".")
        reference = each.client_reference if references[each.client_reference] == 1 else ""
        own = (f"{whole}.{places:0<2}", each.name, OUR_TYPES.get(each.type, ""), reference)  # type: ignore[call-overload]
        keys[each.pk] = SampleKey(**each.ags_keys) if each.ags_keys else SampleKey(*own)
    return keys


def sieve_in_ags(sieve: Json) -> tuple[float, float]:
    """Return a sieve's size in mm, and the percentage that passes it."""
    return read_quantity(sieve["size"], LENGTH) * 1000, read_number(sieve["passing"])
