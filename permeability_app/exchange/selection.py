"""The results of a project that a person asked for, and may see. Current revisions only."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from django.db.models import Model, Q, QuerySet
from django.db.models.functions import Coalesce

from ..language.letters import in_natural_order
from ..models import Borehole, Project, Report, ReportedResult, Sample, Standing, User
from ..models.infiltration import infiltration_by_run
from ..models.reported import DescribedResult
from ..reports.doubt_tags import doubts_in_words
from ..reports.heading import Conformity
from ..sheets.citations import ListedTest
from ..sheets.problems import Json
from ..sheets.registry import TESTS
from ..workflow.access import visible

Progress = Callable[[int, int], None]
Stored = TypeVar("Stored", bound=Model)
OTHERS = "others"  # as a kind: only the results reported by others


class ReportLine(ListedTest):
    pk: int
    run: int
    sha256: str
    lugeon: float | None
    lugeon_reported: str
    tested_on: date | None
    sample: str
    client_reference: str
    description: str
    signed_on: str
    code: str
    is_held: bool
    conformity: list[Conformity]


Line = TypeVar("Line", bound=Mapping[str, Any])

ORDERS: dict[str, Callable[[Mapping[str, Any]], Any]] = {
    "borehole": lambda line: in_natural_order(line["borehole"]),
    "depth": lambda line: line["top"],
    "test": lambda line: str(TESTS[line["kind"]].label) if "kind" in line else None,
    "k": lambda line: line.get("k_limit") or line["k"],
    "lugeon": lambda line: line["lugeon"],
    "number": lambda line: line.get("number"),
}


def in_order(lines: list[Line], sort: str) -> list[Line]:
    """`sort` is a key of ORDERS, after a minus for descending. Lines without a value come last."""
    value_of = ORDERS.get(sort.removeprefix("-"), ORDERS["borehole"])
    known = [line for line in lines if value_of(line) is not None]
    known.sort(key=value_of, reverse=sort.startswith("-"))
    return known + [line for line in lines if value_of(line) is None]


@dataclass(frozen=True)
class Selection:
    user: User | None  # None is the server's own command line
    project: Project
    filters: Json = field(default_factory=dict)  # any of borehole (its id), kind, top and bottom
    released_only: bool = False

    def _visible(self, model: type[Stored]) -> QuerySet[Stored]:
        return visible(self.user, model) if self.user else model._default_manager.all()

    def _within(
        self, found: QuerySet[Stored], hole: str, top: str, bottom: str
    ) -> QuerySet[Stored]:
        wanted = {
            hole: self.filters.get("borehole"),
            f"{bottom}__gte": self.filters.get("top"),
            f"{top}__lte": self.filters.get("bottom"),
        }
        return found.filter(
            Q(**{name: value for name, value in wanted.items() if value is not None})
        )

    def boreholes(self) -> QuerySet[Borehole]:
        holes = self._visible(Borehole).filter(project=self.project)
        return holes.filter(pk=self.filters["borehole"]) if self.filters.get("borehole") else holes

    def samples(self) -> QuerySet[Sample]:
        return self._visible(Sample).filter(borehole__in=self.boreholes())

    def reports(self, with_compilations: bool = False) -> QuerySet[Report]:
        reports = self._visible(Report).filter(
            run__project=self.project, run__standing=Standing.CURRENT
        )
        if self.released_only:
            reports = reports.filter(run__is_held=False)
        if kind := self.filters.get("kind"):
            reports = reports.filter(run__kind=kind)
        elif not with_compilations:
            reports = reports.filter(run__kind__in=TESTS)
        reports = reports.alias(
            upper=Coalesce("run__top", "run__sample__depth"),
            lower=Coalesce("run__bottom", "run__sample__base", "run__sample__depth"),
        )
        return self._within(reports, "run__borehole", "upper", "lower").order_by(
            "run__borehole__key", "upper", "pk"
        )

    def reported(self) -> QuerySet[ReportedResult]:
        found = self._visible(ReportedResult).filter(borehole__project=self.project)
        if self.filters.get("kind") not in (None, "", OTHERS):
            return found.none()
        return self._within(found, "borehole", "top", "bottom").order_by(
            "borehole__key", "top", "pk"
        )

    def ours(self, with_compilations: bool = False) -> list[ReportLine]:
        """One line for each report, from its frozen names and its run's headline columns."""
        rows = self.reports(with_compilations).values(
            "pk",
            "number",
            "sha256",
            "heading",
            "run",
            "run__kind",
            "run__k",
            "run__lugeon",
            "run__lugeon_reported",
            "run__top",
            "run__bottom",
            "run__tested_on",
            "run__doubt",
            "run__is_held",
        )
        lines: list[ReportLine] = []
        for row in rows:
            heading, top, bottom = row["heading"], row["run__top"], row["run__bottom"]
            if heading["sample"]:
                top = heading["depth"]
                bottom = top if heading["base"] is None else heading["base"]
            lines.append(
                {
                    "pk": row["pk"],
                    "number": row["number"],
                    "sha256": row["sha256"],
                    "run": row["run"],
                    "kind": row["run__kind"],
                    "k": row["run__k"],
                    "lugeon": row["run__lugeon"],
                    "lugeon_reported": row["run__lugeon_reported"],
                    "tested_on": row["run__tested_on"],
                    "doubt": row["run__doubt"],
                    "is_held": row["run__is_held"],
                    "top": top,
                    "bottom": bottom,
                    "borehole": heading["borehole"],
                    "sample": heading["sample"],
                    "client_reference": heading["client_reference"],
                    "description": heading["description"],
                    "signed_on": heading["signed_on"],
                    "code": heading["code"],
                    "conformity": heading.get("conformity", []),
                }
            )
        rates = infiltration_by_run((line["run"], line["kind"]) for line in lines)
        for line in lines:
            if line["run"] in rates:
                line["infiltration"] = rates[line["run"]]
        return lines

    def doubts(self) -> dict[str, str]:
        """The words of each doubted report's doubts, by its number."""
        doubted = self.reports().exclude(run__doubt="")
        return {
            number: doubts_in_words({"warnings": warnings}, accepted)
            for number, warnings, accepted in doubted.values_list(
                "number", "result__warnings", "heading__accepted"
            )
        }

    def others(self) -> list[DescribedResult]:
        found = (
            self.reported()
            .select_related("borehole", "sample")
            .defer("readings", "stages", "details")
        )
        return [result.as_result() for result in found]
