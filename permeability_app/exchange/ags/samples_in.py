"""AGS in: samples and their gradings."""

from collections import Counter, defaultdict
from typing import NamedTuple

from django.utils.translation import gettext as _

from ...models import Borehole, Sample
from ...sheets.fields import Quantity
from ...sheets.problems import Json
from ...sheets.typed.units import LENGTH
from .holes_in import Holes
from .keys import THEIR_TYPES, SampleKey, sample_keys, sieve_in_ags
from .parsing import Row
from .source import Source, clipped, free_name, is_same
from .writer import MOST_PLACES

_SIEVE = Quantity("", LENGTH, "mm", low=1e-9, high=5)
_GROUPS_OF_SAMPLES = ("SAMP", "GRAT", "PTST", "LBST")


class Place(NamedTuple):
    """A sample's keys apart from SAMP_ID, which many groups leave out."""

    hole: int  # its id()
    depth: float
    reference: str
    type: str


class Samples:
    """Plans the samples of a file, and then finds the one that a row is about."""

    def __init__(self, source: Source, holes: Holes) -> None:
        self.source, self.values, self.holes = source, source.values, holes
        self._found: dict[Place, dict[str, Sample]] = defaultdict(dict)  # by SAMP_ID
        self._names: dict[int, set[str]] = defaultdict(set)
        self._by_id: dict[tuple[int, str], dict[Place, SampleKey]] = defaultdict(dict)
        self._ids: dict[Place, set[str]] = defaultdict(set)  # all that are known there
        self._listed: Counter[Place] = Counter()  # the rows of SAMP
        self._stored()
        self._survey()
        self._declared()
        self._gradings()

    def _stored(self) -> None:
        by_pk = {hole.pk: hole for hole in self.holes.stored}
        samples = list(Sample.objects.filter(borehole__in=by_pk).order_by("pk")) if by_pk else []
        for sample, key in zip(samples, sample_keys(samples).values(), strict=True):
            sample.borehole = hole = by_pk[sample.borehole_id]
            place = _place(hole, key, _depth_of(key.SAMP_TOP, sample.depth))
            self._found[place].setdefault(key.SAMP_ID, sample)
            self._names[id(hole)].add(sample.key)
            self._remember(place, key)

    def _survey(self) -> None:
        """Learn every SAMP_ID first, so that the order of the groups does not matter."""
        for row in (row for group in _GROUPS_OF_SAMPLES for row in self.source.rows(group)):
            hole = self.holes.by_id.get(row["LOCA_ID"].strip())
            if hole and (keyed := self._keyed(row, hole)):
                self._remember(*keyed)
                self._listed[keyed[0]] += row.group.name == "SAMP"

    def _remember(self, place: Place, key: SampleKey) -> None:
        if key.SAMP_ID.strip():
            self._ids[place].add(key.SAMP_ID)
            self._by_id[place.hole, key.SAMP_ID].setdefault(place, key)

    def _keyed(self, row: Row, hole: Borehole) -> tuple[Place, SampleKey] | None:
        key = SampleKey(*(row[name] for name in SampleKey._fields))
        depth = self.values.measure(row, "SAMP_TOP")
        if row.group.name != "SAMP":  # it may name a sample by its SAMP_ID and little else
            same_id = self._by_id.get((id(hole), key.SAMP_ID), {})
            if len(same_id) == 1:
                ((place, whole),) = same_id.items()
                agrees = (key.SAMP_REF.strip() in ("", place.reference)) and (
                    key.SAMP_TYPE.strip() in ("", place.type)
                )
                if agrees and (depth is None or is_same(depth, place.depth)):
                    return place, whole
        if depth is None and (depth := self.values.measure(row, "SPEC_DPTH")) is not None:
            self.values.note(row, _("The sample has no depth, so that of its specimen was taken."))
            key = key._replace(SAMP_TOP=repr(depth))
        if depth is None:
            return None
        if _depth_of(key.SAMP_TOP, -1) != depth:  # in feet, say; our exports are in metres
            key = key._replace(SAMP_TOP=repr(depth))
        return _place(hole, key, depth), key

    def of(self, row: Row) -> Sample | None:
        """A row of a sample that SAMP does not list still says enough to make it."""
        if not (hole := self.holes.of(row)):
            return None
        if not (keyed := self._keyed(row, hole)):
            self.values.skip(row, _("The sample has no depth."))
            return None
        place, key = keyed
        here, ids = self._found[place], self._ids[place]
        # Our export lists a sample with a SAMP_ID and one without only if they are two.
        is_exact = self.source.is_our_export and self._listed[place] > 1
        if not key.SAMP_ID.strip() and key.SAMP_ID not in here and not is_exact:
            key = key._replace(SAMP_ID=next(iter(ids)) if len(ids) == 1 else "")
            if len(ids) > 1:
                sentence = _(
                    "Several samples fit this row, which gives no SAMP_ID. "
                    "It is kept under a sample of its own."
                )
                self.values.note(row, sentence)
        if key.SAMP_ID in here:
            return here[key.SAMP_ID]
        if "" in here and here[""].pk and len(ids) == 1 and not is_exact:
            sample = here[key.SAMP_ID] = here.pop("")  # stored before its SAMP_ID was known
            reference = clipped(Sample, client_reference=sample.client_reference or key.SAMP_ID)
            values = {"ags_keys": key._asdict(), **reference}
            self.source.plan.put(sample, f"{hole} {sample}", values)
            return sample
        if row.group.name != "SAMP":
            self.values.note(row, _("The file does not list this sample, so it is added."))
        here[key.SAMP_ID] = self._new(row, hole, place, key)
        return here[key.SAMP_ID]

    def _new(self, row: Row, hole: Borehole, place: Place, key: SampleKey) -> Sample:
        with_type = f"{key.SAMP_TYPE}{key.SAMP_REF}"
        choices = key.SAMP_REF or key.SAMP_ID, with_type, f"{with_type} {key.SAMP_TOP}"
        sample = Sample(
            borehole=hole,
            name=free_name(self._names[id(hole)], 120, *choices),
            depth=place.depth,
            type=THEIR_TYPES.get(place.type.upper(), Sample.Type.OTHER if place.type else ""),
            ags_keys=key._asdict(),
            ags_meanings=self.source.meanings(row, "SAMP_TYPE"),
        )
        reference = clipped(Sample, client_reference=key.SAMP_ID)
        self.source.plan.put(sample, f"{hole} {sample}", reference)
        return sample

    def _declared(self) -> None:
        described: dict[int, tuple[Sample, Json]] = {}
        for row in self.source.rows("SAMP"):
            if not (sample := self.of(row)):
                continue
            base = self.values.measure(row, "SAMP_BASE")
            if base == 0 < sample.depth:
                self.values.note(row, _("A base of zero was taken as not given."), "SAMP_BASE")
                base = None
            elif base is not None and base < sample.depth and not is_same(base, sample.depth):
                self.values.skip(row, _("This must be deeper than the top."), "SAMP_BASE")
                base = None
            texts = clipped(Sample, description=row["SAMP_DESC"], sampled_by=row["SAMP_WHO"])
            values = {**texts, "base": base, "sampled_on": self.values.day(row, "SAMP_DTIM")}
            self.source.add_to(described.setdefault(id(sample), (sample, {}))[1], row, values)
        for sample, known in described.values():
            self.source.put(sample, f"{sample.borehole} {sample}", known)

    def _gradings(self) -> None:
        curves: dict[tuple[int, str, float | None], tuple[Sample, list[Row]]] = {}
        for row in self.source.rows("GRAT"):
            if sample := self.of(row):
                specimen = row["SPEC_REF"].strip(), self.values.measure(row, "SPEC_DPTH")
                curves.setdefault((id(sample), *specimen), (sample, []))[1].append(row)
        graded = set()
        for sample, rows in curves.values():
            if id(sample) in graded:
                reason = _("A sample keeps one grading, and this is a further one.")
                self.values.skip(rows[0], reason)
                continue
            graded.add(id(sample))
            points = {self._sieve(row): self.values.number(row, "GRAT_PERP") for row in rows}
            sieves = sorted(
                (size, passing) for size, passing in points.items() if size and passing is not None
            )
            grading = [
                {"size": f"{size * 1000:.9g} mm", "passing": f"{passing:g}"}
                for size, passing in sieves
            ]
            if not _is_same_grading(sample.grading, grading):
                self.source.plan.put(sample, f"{sample.borehole} {sample}", {"grading": grading})

    def _sieve(self, row: Row) -> float | None:
        """Return its size in metres, as exact as an export's millimetres can give it."""
        size = self.values.measure(row, "GRAT_SIZE", _SIEVE)
        return size and round(size, MOST_PLACES + 3)


def _is_same_grading(stored: list[Json], given: list[Json]) -> bool:
    return len(stored) == len(given) and all(
        all(map(is_same, sieve_in_ags(ours), sieve_in_ags(theirs)))
        for ours, theirs in zip(stored, given, strict=True)
    )


def _place(hole: Borehole, key: SampleKey, depth: float) -> Place:
    return Place(id(hole), round(depth, MOST_PLACES), key.SAMP_REF.strip(), key.SAMP_TYPE.strip())


def _depth_of(text: str, otherwise: float) -> float:
    """ "1.2" and "1.20" are one key."""
    try:
        return float(f"{float(text):.13g}")
    except ValueError:
        return otherwise
