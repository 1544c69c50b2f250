"""AGS in: other laboratories' permeability results, with their readings."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from ...language.script import figure
from ...models import Borehole, Report, ReportedResult, Sample
from ...sheets.problems import Json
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


class Results:
    def __init__(self, sites: Sites) -> None:
        self.sites, self.values, project = sites, sites.values, sites.project
        self.ours: set[str] = set()
        self.stored: dict[tuple[Any, ...], ReportedResult] = {}
        self.seen: set[tuple[Any, ...]] = set()
        if project.pk:
            self.ours = set(
                Report.objects.filter(run__project=project).values_list("number", flat=True)
            )
            for each in ReportedResult.objects.filter(borehole__project=project).select_related(
                "borehole", "sample"
            ):
                self.stored[
                    each.family,
                    each.borehole_id,
                    each.sample_id,
                    each.top,
                    each.bottom,
                    each.reference,
                    each.specimen,
                ] = each
        self.producer = next((row["TRAN_PROD"] for row in sites.rows("TRAN")), "")
        self._laboratory()
        self._geohydraulic()
        self._in_situ()
        self._pumping()

    def _children(
        self, group: str, key: Callable[[Row], Any], read: Callable[[Row], Json]
    ) -> dict[Any, list[Json]]:
        found = defaultdict(list)
        for row in self.sites.rows(group):
            found[key(row)].append(
                {name: value for name, value in read(row).items() if value not in (None, "")}
            )
        return found

    def _put(
        self, row: Row, hole: Borehole, sample: Sample | None, identity: Json, **values: Any
    ) -> None:
        """`identity` is what tells results apart: family, top, bottom, reference and specimen."""
        if identity["reference"] in self.ours:
            self.values.skip(row, _("This is our own report."))
            return
        identity = {"top": None, "bottom": None, "specimen": "", **identity}
        rest = tuple(identity[name] for name in ("top", "bottom", "reference", "specimen"))
        if (in_file := (identity["family"], id(hole), id(sample), *rest)) in self.seen:
            self.values.skip(row, _("Its key is empty or is given twice."))
            return
        self.seen.add(in_file)
        is_known = hole.pk and (not sample or sample.pk)
        stored = (
            self.stored.get((identity["family"], hole.pk, sample and sample.pk, *rest))
            if is_known
            else None
        )
        prefix = row.group.name
        values["laboratory"] = row[f"{prefix}_LAB"] or row[f"{prefix}_CONT"] or self.producer
        values["tested_on"] = self.values.day(row, f"{prefix}_DATE")
        values["details"] = {
            name: f"{text} {row.group.units.get(name, '')}".strip()
            for name, text in row.values.items()
            if text.strip() and name.startswith(prefix) and not name.endswith(_IN_COLUMNS)
        }
        result = stored or ReportedResult(borehole=hole, sample=sample, **identity)
        bound = values.pop("lugeon_bound", "")
        if values.get("lugeon") is not None and result.lugeon_bound != bound:
            result.lugeon, result.lugeon_bound = None, bound  # so that it counts as a change
        self.sites.plan.put(result, f"{hole} {sample or ''} {identity['reference']}", values)

    def _laboratory(self) -> None:
        for row in self.sites.rows("PTST"):
            if sample := self.sites.sample_of(row):
                depth = self.values.measure(row, "SPEC_DPTH")
                depth = sample.depth if depth is None else depth
                identity = {"family": Family.LABORATORY, "top": depth, "bottom": depth}
                identity |= {"reference": row["PTST_TESN"], "specimen": row["SPEC_REF"]}
                k = self.values.permeability(row, "PTST_K")
                self._put(row, sample.borehole, sample, identity, k=k, method=row["PTST_TYPE"])

    def _section(self, row: Row, prefix: str) -> tuple[str, float | None, float | None, str]:
        top, base = (self.values.measure(row, f"{prefix}_{end}") for end in ("TOP", "BASE"))
        reference, stage = row[f"{prefix}_TESN"], row[f"{prefix}_STG"].strip()
        # Each stage of the older groups has a k of its own, and so is a result of its own.
        reference += f"/{stage}" if stage not in ("", "1") else ""
        return row["LOCA_ID"].strip(), top, top if base is None else base, reference

    def _field_test(
        self, row: Row, stages: dict[Any, list[Json]], readings: dict[Any, list[Json]]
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
            {"family": Family.FIELD, "top": top, "bottom": bottom, "reference": reference},
            k=self.values.permeability(row, f"{prefix}_IPRM"),
            lugeon=self.values.number(row, "FGHG_ILUG"),
            lugeon_bound=self.values.bound(row, "FGHG_ILUG"),
            method=row[f"{prefix}_TYPE"],
            stages=stages.pop(key, []),
            readings=readings.pop(key, []),
        )

    def _geohydraulic(self) -> None:
        read = self.values

        def stage(row: Row) -> Json:
            return {
                "stage": read.number(row, "FGHS_STG"),
                "head": read.measure(row, "FGHS_HEAD", LEVEL),
                "flow": read.measure(row, "FGHS_FLOW", DISCHARGE),
                "k": read.permeability(row, "FGHS_IPRM"),
                "lugeon": row["FGHS_ILUG"].strip()
                if read.bound(row, "FGHS_ILUG")
                else read.number(row, "FGHS_ILUG"),
            }

        def reading(row: Row) -> Json:
            return {
                "instrument": row["FGHI_INST"],
                "type": row["FGHT_TYPE"],
                "unit": row["FGHT_UNIT"],
                "at": read.moment(row, "FGHT_TIME"),
                "elapsed": read.seconds(row, "FGHT_DURN"),
                "stage": read.number(row, "FGHS_STG"),
                "value": read.number(row, "FGHT_RDNG"),
            }

        def key(row: Row) -> Any:
            return self._section(row, "FGHG")

        stages, readings = self._children("FGHS", key, stage), self._children("FGHT", key, reading)
        for row in self.sites.rows("FGHG"):
            self._field_test(row, stages, readings)
        self._orphans("FGHS", stages)
        self._orphans("FGHT", readings)

    def _in_situ(self) -> None:
        def reading(row: Row) -> Json:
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

        def reading(row: Row) -> Json:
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
                identity = {"family": Family.PUMPING, "reference": row["PUMG_TEST"]}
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

    def _orphans(self, group: str, left: dict[Any, list[Json]]) -> None:
        if count := sum(map(len, left.values())):
            message = _("%(group)s: rows that belong to no test in the file: %(count)s.")
            self.sites.plan.skipped.append(message % {"group": group, "count": figure(count)})
