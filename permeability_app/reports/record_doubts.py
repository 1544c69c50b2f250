"""The doubts that a sheet cannot raise by itself, because they come from the lab's records."""

from collections.abc import Iterator
from typing import NamedTuple, cast

from django.utils.translation import gettext_lazy as _

from ..compute import soil
from ..compute.soil_names import main_soil, possible_k
from ..language.letters import fold
from ..language.numbers import trimmed
from ..language.script import writing_in
from ..models import Borehole, Project, Sample
from ..sheets.cautions import Caution, Doubt, day_detail
from ..sheets.plausibility import SOIL_NAMES, UNLIKE_THE_SOIL
from ..sheets.problems import Json
from ..sheets.registry import EVERY_KIND, TESTS
from ..sheets.results import (
    Result,
    ResultWarning,
    Source,
    headline_k,
    headline_of,
)
from .sources import named_reports

DEPTHS_AGREE = 0.3  # m

TESTED_TOO_EARLY = Doubt(
    "date_before_sampling",
    _("The test began on %(began)s, but the sample was not in the laboratory until %(arrived)s."),
    causes=_("One of the dates may be wrong, or the readings may be those of another sample."),
    advice=_("Check the dates, and that the right sample is chosen."),
)
BELOW_THE_HOLE = Doubt(
    "below_the_hole",
    _("The section ends at %(bottom)s, but the borehole is only %(depth)s deep."),
    causes=_("A depth may have been entered wrongly, or the hole may have been deepened since."),
    advice=_("Check the section's depths. If they are right, correct the borehole's final depth."),
)
UNLIKE_THE_DESCRIPTION = Doubt(
    "k_implausible",
    _("This k is typical of %(typical)s, but the sample is described as %(named)s."),
    "description",
    terms=SOIL_NAMES,
    causes=UNLIKE_THE_SOIL.causes,
    advice=UNLIKE_THE_SOIL.advice,
)
MIXED_SOILS = Doubt(
    "mixed_soils",
    _("The points are from tests on different soils: %(soils)s."),
    terms=SOIL_NAMES,
    causes=_("A relation between k and the void ratio holds for one soil only."),
    advice=_("Fit each soil on its own sheet."),
)
DOUBTED_SOURCE = Doubt(
    "source_in_doubt",
    _("This uses results that are in doubt: %(numbers)s."),
    advice=_("Read the doubts on those tests, and leave out any that you cannot rely on."),
)
ACCEPTED_SOURCE = Caution(
    "source_in_doubt",
    _("This uses results with a doubt that their signer accepted: %(numbers)s."),
    "accepted",
)


class SampleFacts(NamedTuple):
    description: str = ""
    arrived: str = ""  # an ISO date

    @classmethod
    def of(cls, sample: Sample | None) -> "SampleFacts":
        if not sample:
            return cls()
        return cls(sample.description, str(sample.received_on or sample.sampled_on or ""))

    @classmethod
    def as_signed(cls, heading: Json) -> "SampleFacts":
        if not heading["sample"]:
            return cls()
        return cls(heading["description"], heading["received_on"] or heading["sampled_on"])


def with_record_doubts(
    result: Result, project: Project, borehole: Borehole | None, sample: SampleFacts
) -> Result:
    """The result with these doubts as the records stand now, in place of any that it had."""
    own = [warning for warning in result["warnings"] if not warning.get("from_records")]
    with writing_in("en"):  # as every stored message is
        if result["kind"] in TESTS:
            found = [*_sample_doubts(result, sample, {warning["code"] for warning in own})]
            found += _depth_doubts(result, borehole)
        else:
            found = [*_source_doubts(result, project)]
    for doubt in found:
        doubt["from_records"] = True
    return {**result, "warnings": own + found}


def _sample_doubts(
    result: Result, sample: SampleFacts, raised: set[str]
) -> Iterator[ResultWarning]:
    days = [moment[:10] for moment in (result.get("tested_on"), result.get("started_at")) if moment]
    if days and min(days) < sample.arrived:
        marks = ["tested_on"] if min(days) == result["tested_on"] else []
        began, arrived = day_detail(min(days)), day_detail(sample.arrived)
        yield TESTED_TOO_EARLY(began=began, arrived=arrived, marks=marks)
    description, k = fold(sample.description), headline_k(result)
    limits = possible_k(description)
    if k and limits and not limits[0] <= k <= limits[1] and "k_implausible" not in raised:
        yield UNLIKE_THE_DESCRIPTION(typical=soil.typical_soil(k), named=main_soil(description))


def _depth_doubts(result: Result, borehole: Borehole | None) -> Iterator[ResultWarning]:
    depth, bottom = borehole.depth if borehole else None, headline_of(result).bottom
    if depth and bottom and bottom > depth + DEPTHS_AGREE:
        yield BELOW_THE_HOLE(
            bottom=f"{trimmed(bottom)} m", depth=f"{trimmed(depth)} m", marks=["bottom"]
        )


def _source_doubts(result: Result, project: Project) -> Iterator[ResultWarning]:
    sources = cast(list[Source], result.get("sources", []))
    if not sources:
        return
    columns = ("number", "run__doubt", "run__doubts_to_review", "heading__description")
    cited = named_reports(project, result).values_list(*columns)
    states, soils = {}, {}
    for number, state, to_review, description in cited:
        states[number] = "open" if to_review else state
        soils[number] = main_soil(fold(str(description)))
    if doubted := sorted(number for number, state in states.items() if state == "open"):
        rows = [source["row"] for source in sources if set(source["numbers"]) & set(doubted)]
        yield DOUBTED_SOURCE(numbers=doubted, marks=[row or "reports" for row in rows])
    if accepted := sorted(number for number, state in states.items() if state == "accepted"):
        yield ACCEPTED_SOURCE(numbers=accepted)
    named = [name for name in SOIL_NAMES if name in soils.values()]
    if len(named) > 1 and (one_soil_in := EVERY_KIND[result["kind"]].one_soil_in):
        yield MIXED_SOILS(soils=named, marks=[one_soil_in])
