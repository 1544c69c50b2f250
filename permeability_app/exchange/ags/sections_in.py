"""AGS in: tests in a section of a borehole, from FGHG and from the older IPRG and IPRM."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from ...models import ReportedResult
from ...sheets.problems import Json
from .findings import (
    ChildRow,
    Finding,
    Identity,
    children,
    described,
    given_only,
    permeability,
    skip_orphans,
)
from .parsing import Row
from .sites_in import Sites
from .speeds import Speed, read_speed
from .values import DISCHARGE, LEVEL

_PACKER = re.compile(r"pack|lugeon|pressure|\bw?pt\b|\bk?pk?r?\b", re.I)
# In these tests, what AGS calls a stage is a repeat with a k of its own.
_UNDER_A_HEAD = re.compile(r"head|fall|ris|slug|const|var|soak|\bk?[frcv]ht?\b", re.I)


class Section(NamedTuple):
    """The key by which a field test's stages and readings refer to it."""

    hole: str
    top: float | None
    bottom: float | None
    reference: str


class Sections:
    def __init__(self, sites: Sites) -> None:
        self.sites, self.values = sites, sites.values

    def findings(self) -> Iterator[Finding]:
        yield from self._geohydraulic()
        yield from self._in_situ()

    def _section(self, row: Row, prefix: str) -> Section:
        top, base = (self.values.measure(row, f"{prefix}_{end}") for end in ("TOP", "BASE"))
        mended = ""
        if top is None and base is None:
            mended = _("The test has no depth. It is listed, but cannot be plotted.")
        elif top is None:
            top, mended = base, _("The test has no top, so it is placed at its base.")
        elif base is None:
            base = top
        elif base == 0 < top:
            base, mended = top, _("A base of zero was taken as not given.")
        elif base < top:
            top, base, mended = base, top, _("The base is above the top, so the two were swapped.")
        if mended and row.group.name == prefix:
            self.values.note(row, mended)
        return Section(row["LOCA_ID"].strip(), top, base, row[f"{prefix}_TESN"])

    def _found(self, rows: list[Row], section: Section, values: Json) -> Iterator[Finding]:
        if hole := self.sites.hole_of(first := rows[0]):
            _hole, top, bottom, reference = section
            identity = Identity(ReportedResult.Family.FIELD, reference, top, bottom)
            said = described(self.sites, rows, f"{first.group.name}_TYPE")
            yield Finding(first, hole, None, identity, said | values)

    def _stage_k(self, row: Row, heading: str) -> float | str | None:
        """A limit is kept as text, as a stage's Lugeon value is."""
        speed = self.values.speed(row, heading)
        return speed and (f"{speed.bound}{speed.value:.9G}" if speed.bound else speed.value)

    def _k_of_stages(self, row: Row, stages: list[ChildRow]) -> Json:
        """Return the middle one of the stages' values, or the higher of the middle two."""
        speeds = sorted(read_speed(str(stage["k"]), "m/s") for stage in stages if "k" in stage)
        if len(set(speeds)) <= 1:
            return permeability(speeds[0] if speeds else None)
        sentence = _(
            "The file gives k for each stage, but not for the whole test. "
            "The median of the stages was taken."
        )
        self.values.note(row, sentence)
        return permeability(speeds[len(speeds) // 2]) | {"k_is_median": True}

    def _geohydraulic(self) -> Iterator[Finding]:
        read = self.values

        def stage(row: Row) -> ChildRow:
            is_limit = read.bound(row, "FGHS_ILUG")
            return {
                "stage": read.number(row, "FGHS_STG"),
                "head": read.measure(row, "FGHS_HEAD", LEVEL),
                "flow": read.measure(row, "FGHS_FLOW", DISCHARGE),
                "k": self._stage_k(row, "FGHS_IPRM"),
                "lugeon": row["FGHS_ILUG"].strip() if is_limit else read.number(row, "FGHS_ILUG"),
            }

        def reading(row: Row) -> ChildRow:
            return {
                "instrument": row["FGHI_INST"],
                "type": row["FGHT_TYPE"],
                "unit": row["FGHT_UNIT"],
                "at": read.moment(row, "FGHT_TIME"),
                "elapsed": read.seconds(row, "FGHT_DURN"),
                "stage": read.number(row, "FGHS_STG"),
                "value": read.number(row, "FGHT_RDNG"),
            }

        def key(row: Row) -> Section:
            return self._section(row, "FGHG")

        stages = children(self.sites.rows("FGHS"), key, stage)
        readings = children(self.sites.rows("FGHT"), key, reading)
        for row in self.sites.rows("FGHG"):
            section = key(row)
            values: Json = {
                "stages": stages.pop(section, []),
                "readings": readings.pop(section, []),
            }
            if row["FGHG_IPRM"].strip() or self.sites.is_our_export:
                values |= permeability(read.speed(row, "FGHG_IPRM"))
                values["k_is_median"] = row["FGHG_KMED"] == "Y"
            else:
                values |= self._k_of_stages(row, values["stages"])
            if (lugeon := read.number(row, "FGHG_ILUG")) is not None:
                values |= {"lugeon": lugeon, "lugeon_bound": read.bound(row, "FGHG_ILUG")}
            yield from self._found([row], section, values)
        skip_orphans(self.sites, "FGHS", stages)
        skip_orphans(self.sites, "FGHT", readings)

    def _in_situ(self) -> Iterator[Finding]:
        def reading(row: Row) -> ChildRow:
            return {
                "type": "WDEP",
                "unit": "m",
                "elapsed": self.values.seconds(row, "IPRT_TIME"),
                "value": self.values.measure(row, "IPRT_DPTH", LEVEL),
            }

        def key(row: Row) -> tuple[Section, str]:
            return self._section(row, "IPRG"), _stage_of(row) or "1"

        readings = children(self.sites.rows("IPRT"), key, reading)
        by_section: dict[Section, list[Row]] = defaultdict(list)
        for row in self.sites.rows("IPRG"):
            by_section[self._section(row, "IPRG")].append(row)
        for section, rows in by_section.items():
            for test in self._tests_among(rows):
                if len(test) > 1:
                    yield from self._found(test, section, self._staged(test, section, readings))
                    continue
                stage = _stage_of(test[0]) or "1"
                values = permeability(self.values.speed(test[0], "IPRG_IPRM"))
                values["readings"] = readings.pop((section, stage), [])
                reference = section.reference + ("" if stage == "1" else f"/{stage}")
                yield from self._found(test, section._replace(reference=reference), values)
        skip_orphans(self.sites, "IPRT", readings)

    def _tests_among(self, rows: list[Row]) -> list[list[Row]]:
        """Return the rows of each test. A packer test ends where a stage's number comes again."""
        tests: list[list[Row]] = []
        packer: list[Row] = []
        numbers: set[str] = set()
        for row in rows:
            meanings = self.sites.meanings(row, "IPRG_TYPE").values()
            kind, stage = " ".join([row["IPRG_TYPE"], *meanings]), _stage_of(row)
            if not (_PACKER.search(kind) or (stage and not _UNDER_A_HEAD.search(kind))):
                tests.append([row])
                continue
            is_another_type = packer and row["IPRG_TYPE"] not in ("", packer[0]["IPRG_TYPE"])
            if is_another_type and not _PACKER.search(kind):
                packer = []
            if not packer or stage in numbers or (not stage and _is_apart(row, packer[0])):
                packer, numbers = [], set()
                tests.append(packer)
            packer.append(row)
            numbers |= {stage} - {""}
        return [test for rows in tests for test in _unless_repeats(rows)]

    def _staged(
        self, rows: list[Row], section: Section, readings: dict[tuple[Section, str], list[ChildRow]]
    ) -> Json:
        read = self.values
        read.note(rows[0], _("The stages that begin here were read as one packer test."))
        # Beside numbered stages, one row without a number is about the test as a whole.
        unnumbered = [row for row in rows if not _stage_of(row)]
        whole = unnumbered[0] if len(unnumbered) == 1 else None
        parts = [row for row in rows if row is not whole]
        are_numbered = all(re.fullmatch("[0-9]{1,6}", _stage_of(row)) for row in parts)
        stages, own_readings = [], []
        for place, row in enumerate(parts, 1):
            number = float(_stage_of(row) if are_numbered else place)
            stage: ChildRow = {
                "stage": number,
                "head": read.measure(row, "IPRG_HEAD", LEVEL),
                "flow": read.measure(row, "IPRG_FLOW", DISCHARGE),
                "k": self._stage_k(row, "IPRG_IPRM"),
            }
            stages.append(given_only(stage))
            for reading in readings.pop((section, _stage_of(row) or "1"), []):
                own_readings.append({**reading, "stage": number})
        speed: Speed | None = read.speed(whole, "IPRG_IPRM") if whole else None
        k = permeability(speed) if speed else self._k_of_stages(rows[0], stages)
        return {**k, "stages": stages, "readings": own_readings}


def _is_apart(row: Row, first: Row) -> bool:
    return row.group is not first.group or row["IPRG_DATE"] not in ("", first["IPRG_DATE"])


def _unless_repeats(rows: list[Row]) -> list[list[Row]]:
    """A packer test has at least three stages, so two rows without stage numbers are two tests."""
    return [[row] for row in rows] if len(rows) < 3 and not any(map(_stage_of, rows)) else [rows]


def _stage_of(row: Row) -> str:
    return row["IPRG_STG"].strip()
