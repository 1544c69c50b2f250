"""AGS in: other laboratories' results, with their readings."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from ...models import ReportedResult
from .dictionary import ALSO_READ
from .findings import ChildRow, Finding, Identity, children, described, permeability, skip_orphans
from .matching import plan_findings
from .parsing import Row
from .sections_in import Sections
from .sites_in import Sites
from .values import DISCHARGE, DISTANCE, LEVEL

Family = ReportedResult.Family


class Results:
    def __init__(self, sites: Sites) -> None:
        self.sites, self.values = sites, sites.values
        sections = Sections(sites).findings()
        plan_findings(sites, [*self._laboratory(), *sections, *self._pumping(), *self._soakaways()])

    def _laboratory(self) -> Iterator[Finding]:
        for row in self.sites.rows("PTST"):
            if sample := self.sites.sample_of(row):
                depth = self.values.measure(row, "SPEC_DPTH")
                depth = sample.depth if depth is None else depth
                identity = Identity(
                    Family.LABORATORY, row["PTST_TESN"], depth, depth, row["SPEC_REF"]
                )
                values = described(self.sites, [row], "PTST_TYPE")
                values |= permeability(self.values.speed(row, "PTST_K"))
                yield Finding(row, sample.borehole, sample, identity, values)

    def _pumping(self) -> Iterator[Finding]:
        read = self.values

        def reading(row: Row) -> ChildRow:
            """Observation wells are in PUMO. Release 0.1.0 wrote the same headings in PUMT."""
            prefix = row.group.name
            return {
                "at": read.moment(row, f"{prefix}_DTIM"),
                "well": row[f"{prefix}_WELL"],
                "distance": read.measure(row, f"{prefix}_DIST", DISTANCE),
                "depth": read.measure(row, f"{prefix}_DPTH", LEVEL),
                "drawdown": read.measure(row, f"{prefix}_DRAW", LEVEL),
                "rate": read.measure(row, f"{prefix}_QUAT", DISCHARGE),
            }

        def key(row: Row) -> tuple[str, str]:
            return row["LOCA_ID"].strip(), row["PUMG_TEST"]

        pumped, observed = (
            children(self.sites.rows(name), key, reading) for name in ("PUMT", "PUMO")
        )
        for row in self.sites.rows("PUMG"):
            if hole := self.sites.hole_of(row):
                values = described(self.sites, [row], "PUMG_METH")
                values |= permeability(read.speed(row, "PUMG_IPRM"))
                values["readings"] = pumped.pop(key(row), []) + observed.pop(key(row), [])
                yield Finding(row, hole, None, Identity(Family.PUMPING, row["PUMG_TEST"]), values)
        skip_orphans(self.sites, "PUMT", pumped)
        skip_orphans(self.sites, "PUMO", observed)

    def _soakaways(self) -> Iterator[Finding]:
        read = self.values

        def reading(row: Row) -> ChildRow:
            depth = read.measure(row, "ISAT_DPTH", LEVEL)
            return {"elapsed": read.seconds(row, "ISAT_TIME"), "depth": depth}

        def key(row: Row) -> tuple[str, str]:
            return row["LOCA_ID"].strip(), row["ISAG_TESN"]

        readings = children(_one_depth_in_each(self.sites.rows("ISAT")), key, reading)
        for row in self.sites.rows("ISAG"):
            if hole := self.sites.hole_of(row):
                values = described(self.sites, [row], "ISAG_METH")
                floor = read.measure(row, "ISAG_DPTS") or read.measure(row, "ISAG_DPTE")
                values |= {"top": floor, "bottom": floor, "readings": readings.pop(key(row), [])}
                if rate := read.speed(row, "ISAG_SI"):
                    values |= {"infiltration_rate": rate.value, "infiltration_bound": rate.bound}
                    read.note(
                        row, _("A soakaway's result is kept as an infiltration rate, not as k.")
                    )
                yield Finding(row, hole, None, Identity(Family.SOAKAWAY, row["ISAG_TESN"]), values)
        skip_orphans(self.sites, "ISAT", readings)


def _one_depth_in_each(rows: list[Row]) -> list[Row]:
    """Our exports give further readings of the same second in a remark."""
    single = []
    for row in rows:
        further = row["ISAT_REM"].partition(ALSO_READ)[2].split()
        single += [
            row,
            *(replace(row, values=row.values | {"ISAT_DPTH": text}) for text in further),
        ]
    return single
