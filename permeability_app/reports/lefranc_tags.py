"""Appendix 3: its header, and the columns with which a calculator can check each method."""

import math
from dataclasses import replace
from typing import NamedTuple

from django import template
from django.utils.translation import gettext as _

from ..language.numbers import fixed, significant, trimmed
from ..sheets.kinds.lefranc.sheet import Reading
from ..sheets.parts import fields_of
from ..sheets.problems import Json
from ..sheets.timeline import Timeline
from ..sheets.transcript import Cell, Column, Filled, Table, measured
from ..sheets.typed.units import UNITS
from .field_tags import Method, parties
from .tags import typed_facts

register = template.Library()

Fact = tuple[str, Cell]
SETTING = (
    "water_table casing_height casing_diameter section_diameter plug_length shape_coefficient "
    "level_before_saturation seal drilling_mud flushed flushing_time"
)
TALLEST_STRIP, STRIPS_ABREAST = 22, 3


class Form(NamedTuple):
    """`shared` has the facts on which every test agrees, and each column has the rest."""

    shared: list[Fact]
    columns: list[tuple[Method, list[Fact]]]
    abreast: int


@register.simple_tag
def lefranc_form(methods: list[Method], testers: list[str]) -> Form:
    settings = [_setting(method, testers) for method in methods]
    given = [facts for facts in settings if facts]
    shared = [fact for fact in given[0] if all(fact in facts for facts in given)]
    columns = [
        (method, [fact for fact in facts if fact not in shared] + _own_facts(method))
        for method, facts in zip(methods, settings, strict=True)
    ]
    tables = [method.sheet.tables["readings"] for method in methods if method.sheet]
    is_crowded = len(tables) > 2 and any(table.is_dated for table in tables)
    return Form(shared, columns, 2 if is_crowded else 3)


def _setting(method: Method, testers: list[str]) -> list[Fact]:
    if not method.result or not method.sheet:
        return []
    depth = measured(method.result["resting_depth"], "m", "trimmed")
    geometry, water_table, *others = typed_facts(method.sheet, f"geometry {SETTING}")
    return [
        geometry,
        water_table,
        (_("Mid-depth or water table, if less"), depth),
        *others,
        *parties(method.sheet, testers),
    ]


def _own_facts(method: Method) -> list[Fact]:
    if not method.result or not method.sheet:
        return []
    direction = _("Pumping in") if is_pumping_in(method.result) else _("Pumping out")
    dated = "tested_on " if method.number else ""
    return [
        (_("Direction of flow"), Cell(direction, numeric=False)),
        *typed_facts(method.sheet, f"{dated}level added_pressure"),
    ]


def _head_at(level: float, result: Json) -> float:
    """Positive when water is driven into the ground."""
    return round(result["resting_level"] + result["added_head"] - level, 9)


@register.filter
def is_pumping_in(result: Json) -> bool:
    if result["method"] == "constant_head":
        return _head_at(result["level"] or 0, result) > 0
    return result["method"] == "falling_head"


@register.filter
def with_checks(method: Method) -> Table | None:
    """Its readings, with each one's difference from the last and then its flow or its head."""
    if not method.result or not method.sheet:
        return None
    table, typed = method.sheet.tables["readings"], method.sheet.typed["readings"]
    if table.thinned:  # the added columns leave room for only half as many lines
        last = table.lines[-1]
        kept = [
            line
            for i, line in enumerate(table.lines)
            if i % 2 == 0 or line.excluded or line is last
        ]
        table = replace(table, lines=kept)
    readings = [
        Reading.model_construct(
            exclude=line.excluded,
            **{
                name: fields_of(Reading)[name].read_if_sound(typed[line.number - 1].get(name))
                for name in ("time", "meter", "level")
            },
        )
        for line in table.lines
    ]
    timeline = Timeline.of(readings)
    added = _flows(timeline) if method.name == "constant_head" else _heads(timeline, method.result)
    if timeline.starts_on_the_clock and not timeline.is_dated:  # a dated table has this already
        minutes = _in_even_places([time / 60 for time in timeline.elapsed])
        added.insert(0, (Column(_("Elapsed time"), "Δt", "min"), minutes))
    cells = {
        place: [column[index] for _heading, column in added]
        for index, place in enumerate(timeline.places)
    }
    lines = [
        line._replace(cells=line.cells + cells.get(place, [Cell()] * len(added)))
        for place, line in enumerate(table.lines)
    ]
    return replace(
        table, columns=table.columns + [heading for heading, _cells in added], lines=lines
    )


@register.filter
def in_strips(table: Table) -> list[Table]:
    count = len(table.lines)
    height = (
        count if count <= TALLEST_STRIP else min(math.ceil(count / STRIPS_ABREAST), TALLEST_STRIP)
    )
    return replace(table, is_dated=False).strips(height)


def _flows(timeline: Timeline) -> list[Filled]:
    meters, times = [row.meter for row in timeline.rows], timeline.times
    steps = [
        (abs(meters[i] - meters[i - 1]), times[i] - times[i - 1]) for i in range(1, len(times))
    ]
    differences = _in_even_places([volume * 1000 for volume, _time in steps])
    flows = [Cell(significant(UNITS["L/min"].from_si(volume / time))) for volume, time in steps]
    return [
        (Column(_("Difference"), "", "L"), [Cell(), *differences]),
        (Column(_("Flow"), "Q", "L/min"), [Cell(), *flows]),
    ]


def _heads(timeline: Timeline, result: Json) -> list[Filled]:
    direction = 1 if is_pumping_in(result) else -1
    heads = [direction * _head_at(row.level, result) for row in timeline.rows]
    differences = [heads[i - 1] - heads[i] for i in range(1, len(heads))]
    return [
        (Column(_("Difference"), "", "m"), [Cell(), *_in_even_places(differences)]),
        (Column(_("Head"), "h", "m"), _in_even_places(heads)),
    ]


def _in_even_places(values: list[float]) -> list[Cell]:
    """As many decimals as the readings that they came from, up to a millimetre's."""
    places = max(
        (len(trimmed(round(value, 3), 9).partition(".")[2]) for value in values), default=0
    )
    return [Cell(fixed(value, places)) for value in values]


@register.filter
def fitted_ends(result: Json) -> dict[str, float]:
    """The heads of the fitted line at the first and last readings used, and the time between."""
    first, last = result["points"]["time"][0], result["points"]["time"][-1]
    start, end = (10 ** (result["intercept"] - result["decline"] * time) for time in (first, last))
    return {"start": start, "end": end, "time": last - first}


@register.filter
def flow_difference(flows: list[float]) -> float:
    """As a share of the larger, which is how the standard's 10 percent is judged."""
    return (max(flows) - min(flows)) / max(flows)
