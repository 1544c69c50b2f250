"""AGS in: other laboratories' permeability results, with their readings."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from django.utils.translation import gettext as _

from ...language.script import figure
from ...models import Borehole, Report, ReportedResult, Sample
from .parsing import Row
from .sites_in import Sites
from .values import DISCHARGE, LEVEL

Family = ReportedResult.Family
_IN_COLUMNS = (
    "_ID",
    "_TOP",
    "_BASE",
    "_TESN",
    "_TEST",
    "_K",
    "_IPRM",
    "_TYPE",
    "_LAB",
    "_CONT",
    "_DATE",
    "_STG",
)


class Identity(NamedTuple):
    """The values that tell apart the results of one borehole or sample."""

    family: str
    reference: str
    top: float | None = None
    bottom: float | None = None
    specimen: str = ""


class Section(NamedTuple):
    """The key by which a field test's stages and readings refer to it."""

    hole: str
    top: float | None
    bottom: float | None
    reference: str


Key = TypeVar("Key")
ChildRow = dict[str, str | float | None]  # a stage or a reading, in SI units


class Results:
    def __init__(self, sites: Sites) -> None:
        self.sites, self.values, project = sites, sites.values, sites.project
        self.ours: set[str] = set()
        self.stored: dict[tuple[int, int | None, Identity], ReportedResult] = {}
        self.seen: set[tuple[int, int, Identity]] = set()
        if project.pk:
            self.ours = set(
                Report.objects.filter(run__project=project).values_list("number", flat=True)
            )
            results = ReportedResult.objects.filter(borehole__project=project)
            for result in results.select_related("borehole", "sample"):
                identity = Identity(
                    result.family, result.reference, result.top, result.bottom, result.specimen
                )
                self.stored[result.borehole_id, result.sample_id, identity] = result
        self.producer = next((row["TRAN_PROD"] for row in sites.rows("TRAN")), "")
        self._laboratory()
        self._geohydraulic()
        self._in_situ()
        self._pumping()

    def _children(
        self, group: str, key: Callable[[Row], Key], read: Callable[[Row], ChildRow]
    ) -> dict[Key, list[ChildRow]]:
        found: dict[Key, list[ChildRow]] = defaultdict(list)
        for row in self.sites.rows(group):
            found[key(row)].append(
                {name: value for name, value in read(row).items() if value not in (None, "")}
            )
        return found

    def _put(
        self,
        row: Row,
        hole: Borehole,
        sample: Sample | None,
        identity: Identity,
        lugeon_bound: str = "",
        **values: object,
    ) -> None:
        """Plan to add this result, or to change the stored one that has its identity."""
        if identity.reference in self.ours:
            self.values.skip(row, _("This is our own report."))
            return
        if (in_file := (id(hole), id(sample), identity)) in self.seen:
            self.values.skip(row, _("Its key is empty or is given twice."))
            return
        self.seen.add(in_file)
        stored = None
        if hole.pk and (not sample or sample.pk):
            stored = self.stored.get((hole.pk, sample.pk if sample else None, identity))
        prefix = row.group.name
        values["laboratory"] = row[f"{prefix}_LAB"] or row[f"{prefix}_CONT"] or self.producer
        values["tested_on"] = self.values.day(row, f"{prefix}_DATE")
        values["details"] = {
            name: f"{text} {row.group.units.get(name, '')}".strip()
            for name, text in row.values.items()
            if text.strip() and name.startswith(prefix) and not name.endswith(_IN_COLUMNS)
        }
        result = stored or ReportedResult(borehole=hole, sample=sample, **identity._asdict())
        if values.get("lugeon") is not None and result.lugeon_bound != lugeon_bound:
            # Emptying the value makes the new bound count as a change.
            result.lugeon, result.lugeon_bound = None, lugeon_bound
        self.sites.plan.put(result, f"{hole} {sample or ''} {identity.reference}", values)

    def _laboratory(self) -> None:
        for row in self.sites.rows("PTST"):
            if sample := self.sites.sample_of(row):
                depth = self.values.measure(row, "SPEC_DPTH")
                depth = sample.depth if depth is None else depth
                identity = Identity(
                    Family.LABORATORY, row["PTST_TESN"], depth, depth, row["SPEC_REF"]
                )
                k = self.values.permeability(row, "PTST_K")
                self._put(row, sample.borehole, sample, identity, k=k, method=row["PTST_TYPE"])

    def _section(self, row: Row, prefix: str) -> Section:
        top, base = (self.values.measure(row, f"{prefix}_{end}") for end in ("TOP", "BASE"))
        reference, stage = row[f"{prefix}_TESN"], row[f"{prefix}_STG"].strip()
        # Each stage of the older groups has a k of its own, and so is a result of its own.
        reference += f"/{stage}" if stage not in ("", "1") else ""
        return Section(row["LOCA_ID"].strip(), top, top if base is None else base, reference)

    def _field_test(
        self,
        row: Row,
        stages: dict[Section, list[ChildRow]],
        readings: dict[Section, list[ChildRow]],
    ) -> None:
        prefix = row.group.name
        key = _hole, top, bottom, reference = self._section(row, prefix)
        if not (hole := self.sites.hole_of(row)):
            return
        if top is None or bottom is None or bottom < top:
            self.values.skip(row, _("Its depths are missing, upside down or given twice."))
            return
        self._put(
            row,
            hole,
            None,
            Identity(Family.FIELD, reference, top, bottom),
            k=self.values.permeability(row, f"{prefix}_IPRM"),
            lugeon=self.values.number(row, "FGHG_ILUG"),
            lugeon_bound=self.values.bound(row, "FGHG_ILUG"),
            method=row[f"{prefix}_TYPE"],
            stages=stages.pop(key, []),
            readings=readings.pop(key, []),
        )

    def _geohydraulic(self) -> None:
        read = self.values

        def stage(row: Row) -> ChildRow:
            return {
                "stage": read.number(row, "FGHS_STG"),
                "head": read.measure(row, "FGHS_HEAD", LEVEL),
                "flow": read.measure(row, "FGHS_FLOW", DISCHARGE),
                "k": read.permeability(row, "FGHS_IPRM"),
                "lugeon": row["FGHS_ILUG"].strip()
                if read.bound(row, "FGHS_ILUG")
                else read.number(row, "FGHS_ILUG"),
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

        stages, readings = self._children("FGHS", key, stage), self._children("FGHT", key, reading)
        for row in self.sites.rows("FGHG"):
            self._field_test(row, stages, readings)
        self._orphans("FGHS", stages)
        self._orphans("FGHT", readings)

    def _in_situ(self) -> None:
        def reading(row: Row) -> ChildRow:
            depth = self.values.measure(row, "IPRT_DPTH", LEVEL)
            return {
                "type": "WDEP",
                "unit": "m",
                "elapsed": self.values.seconds(row, "IPRT_TIME"),
                "value": depth,
            }

        readings = self._children("IPRT", lambda row: self._section(row, "IPRG"), reading)
        for row in self.sites.rows("IPRG"):
            self._field_test(row, {}, readings)
        self._orphans("IPRT", readings)

    def _pumping(self) -> None:
        read = self.values

        def reading(row: Row) -> ChildRow:
            return {
                "at": read.moment(row, "PUMT_DTIM"),
                "well": row["PUMT_WELL"],
                "distance": read.measure(row, "PUMT_DIST", LEVEL),
                "depth": read.measure(row, "PUMT_DPTH", LEVEL),
                "drawdown": read.measure(row, "PUMT_DRAW", LEVEL),
                "rate": read.measure(row, "PUMT_QUAT", DISCHARGE),
            }

        def key(row: Row) -> tuple[str, str]:
            return row["LOCA_ID"].strip(), row["PUMG_TEST"]

        readings = self._children("PUMT", key, reading)
        for row in self.sites.rows("PUMG"):
            if hole := self.sites.hole_of(row):
                identity = Identity(Family.PUMPING, row["PUMG_TEST"])
                k = read.permeability(row, "PUMG_IPRM")
                self._put(
                    row,
                    hole,
                    None,
                    identity,
                    k=k,
                    method=row["PUMG_METH"],
                    readings=readings.pop(key(row), []),
                )
        self._orphans("PUMT", readings)

    def _orphans(self, group: str, left: Mapping[Key, list[ChildRow]]) -> None:
        if count := sum(map(len, left.values())):
            message = _("%(group)s: rows that belong to no test in the file: %(count)s.")
            self.sites.plan.skipped.append(message % {"group": group, "count": figure(count)})
