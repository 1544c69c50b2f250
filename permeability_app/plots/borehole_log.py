"""The borehole log: strata, k and Lugeon values against depth, a page's height at a time."""

import math
import textwrap
from collections.abc import Iterator
from typing import cast

from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..language.letters import is_right_to_left
from ..language.numbers import scientific, trimmed
from ..language.script import figure, local_digits, with_latin_in_order
from ..sheets.cautions import DOUBT_STATES
from ..sheets.citations import BoreholeLog, CitedTest, Ground, Placed
from ..sheets.kinds.lugeon.result import LugeonResult
from ..sheets.problems import Json
from ..sheets.registry import TESTS
from ..sheets.results import any_rate
from .canvas import COLOURS, FAINT, Drawing, axis_label, tick_text
from .depth import draw_permeability, middle_of
from .lettering import power_of_ten
from .lugeon import draw_loop
from .others import marked

WIDTH, HEIGHT = 182, 186  # mm
TOP_MARGIN, BOTTOM_MARGIN, LOOP_HEIGHT = 11, 8, 21
COLUMN_HEIGHT = HEIGHT - TOP_MARGIN - BOTTOM_MARGIN
MOST_LOOPS = COLUMN_HEIGHT // LOOP_HEIGHT
SPANS = (5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 200, 500, 1000, 10_000)
MOST_PAGES = 12
MOST_KEYS_IN_A_LINE = 5  # beside those of others, whose words are long
LUGEON_TICKS = (1, 3, 10, 30, 100)


def figures(result: BoreholeLog) -> Iterator[Drawing]:
    ground = result["ground"]
    assert ground  # a log is of a borehole
    tests: list[Placed] = [*result["cited"], *result.get("others", [])]
    depths = [test["bottom"] or 0 for test in tests] + [layer["base"] for layer in ground["strata"]]
    deepest = max([ground["depth"] or 0, ground["water_table"] or 0, 1, *depths])
    span = _span(deepest, [middle_of(section) for section in _lugeon_sections(result)])
    for page in range(math.ceil(deepest / span)):
        yield _page(result, ground, page * span, (page + 1) * span)


def _lugeon_sections(result: BoreholeLog) -> list[CitedTest]:
    return [test for test in result["cited"] if TESTS[test["kind"]].has_lugeon_value]


def _span(deepest: float, loops: list[float]) -> float:
    """The most depth on one page that leaves room for its loops."""
    whole = next(span for span in SPANS if span >= deepest)
    spans = [span for span in SPANS if deepest / MOST_PAGES <= span <= whole]
    for span in reversed(spans):
        pages = [depth // span for depth in loops]
        if all(pages.count(page) <= MOST_LOOPS for page in pages):
            return span
    return spans[0]


def _page(result: BoreholeLog, ground: Ground, top: float, bottom: float) -> Drawing:
    title = figure(f"{trimmed(top)}–{trimmed(bottom)} m")
    drawing = Drawing(f"log-{top}", title, (WIDTH, HEIGHT))
    sections = _lugeon_sections(result)
    others = result.get("others", [])
    their_sections = [
        test for test in others if test["lugeon"] is not None and test["top"] is not None
    ]
    has_lugeon = bool(sections or their_sections)

    def column(left: float, width: float, heading: str) -> Axes:
        frame = (left / WIDTH, BOTTOM_MARGIN / HEIGHT, width / WIDTH, COLUMN_HEIGHT / HEIGHT)
        axes = drawing.figure.add_axes(frame, ylim=(bottom, top))
        axes.yaxis.set_major_locator(MaxNLocator(12, steps=[1, 2, 5, 10]))
        axes.tick_params(labelleft=False, labeltop=True, labelbottom=False)
        drawing.figure.text(
            (left + width / 2) / WIDTH, 1 - 5 / HEIGHT, heading, ha="center", fontsize=7
        )
        return axes

    strata = column(11, 48 if has_lugeon else 80, _("Strata"))
    strata.tick_params(labelleft=True)
    strata.yaxis.set_major_formatter(FuncFormatter(tick_text))
    strata.set_ylabel(axis_label(_("Depth"), "m"))
    _strata(strata, ground, top, bottom, letters=36 if has_lugeon else 64)
    # Beside Lugeon values there is no room for a pit's rate, which the table under the log has.
    pits = [test for test in result["cited"] if "infiltration" in test and not has_lugeon]
    columns = [strata, column(*((63, 50) if has_lugeon else (95, 49 if pits else 83)), "k (cm/s)")]
    if pits:
        columns.append(column(148, 30, axis_label(_("Infiltration rate"), "m/s")))
        _infiltration(columns[-1], pits, top, bottom)
    keys = draw_permeability(columns[1], result["cited"], others)
    for test in their_sections:
        words, look = marked(test, test["lugeon_bound"])
        keys.setdefault(words, Line2D([], [], linestyle="none", **look))
    if keys:
        drawing.figure.legend(
            keys.values(),
            keys,
            loc="lower center",
            ncols=min(len(keys), MOST_KEYS_IN_A_LINE) if others else len(keys),
            fontsize=6.5,
            columnspacing=1,
            handletextpad=0.9 if others else 0.3,
        )
    if has_lugeon:
        columns.append(column(117, 28, _("Lugeon value")))
        _lugeon_bars(columns[2], sections, top, bottom)
        for test in their_sections:
            place = math.log10(min(max(test["lugeon"] or 0, 1), 112))
            columns[2].plot(place, middle_of(test), **marked(test, test["lugeon_bound"])[1])
        here = [section for section in sections if top <= middle_of(section) < bottom]
        if here:
            _loops(drawing, here, top, bottom)
    if (table := ground["water_table"]) is not None and top <= max(table, 0) <= bottom:
        for axes in columns:
            axes.axhline(
                max(table, 0),
                xmax=0.14 if axes is strata else 1,
                color=COLOURS[0],
                linestyle="--",
                linewidth=0.7,
            )
        strata.plot(
            0.07,
            max(table, 0) - (bottom - top) / 170,
            "v",
            color=COLOURS[0],
            markersize=5,
            clip_on=False,
        )
    return drawing


def _strata(axes: Axes, ground: Ground, top: float, bottom: float, letters: int) -> None:
    axes.set(xlim=(0, 1), xticks=[])
    axes.grid(False)
    for index, stratum in enumerate(ground["strata"]):
        start, end = max(stratum["top"], top), min(stratum["base"], bottom)
        if start >= end:
            continue
        axes.axhspan(start, end, 0, 0.14, color=("#e6d8bd", "#cdb993")[index % 2], linewidth=0)
        axes.hlines([stratum["top"], stratum["base"]], 0, 1, FAINT, linewidth=0.4)
        room = int((end - start) / (bottom - top) * COLUMN_HEIGHT / 2.9)
        if room:  # the table under the log has every description in full
            lines = textwrap.wrap(
                stratum["description"], letters, max_lines=min(room, 6), placeholder="…"
            )
            if is_right_to_left(stratum["description"]):
                lines = [
                    "\u200f" + with_latin_in_order(line, "\u202a", "\u202c\u200f") for line in lines
                ]
            axes.text(
                0.17,
                (start + end) / 2,
                "\n".join(lines),
                va="center",
                fontsize=6,
                clip_on=True,
            )


def _infiltration(axes: Axes, pits: list[CitedTest], top: float, bottom: float) -> None:
    """In figures beside a bar, since a scale would invite comparison with k."""
    axes.set(xlim=(0, 1), xticks=[])
    axes.grid(False)
    line_height, free = (bottom - top) * 3.2 / COLUMN_HEIGHT, top
    for test in sorted(pits, key=middle_of):
        start, end = max(test["top"] or 0, top), min(test["bottom"] or 0, bottom)
        if start >= end:
            continue
        fill = "#9cc3da" if test["number"] else "white"
        axes.axhspan(start, end, 0, 0.1, facecolor=fill, edgecolor=COLOURS[0], linewidth=0.5)
        lines = [_("Did not drain")]
        if rate := any_rate(test["infiltration"]):
            mantissa, power = scientific(rate)
            lines = [f"{local_digits(mantissa)}×{power_of_ten(power)}"]
        if test["infiltration"]["indicative_rate"]:
            lines.append(_("Indicative rate"))
        if state := test.get("doubt"):
            lines.append(str(DOUBT_STATES[state]))
        free = max(free, (start + end - len(lines) * line_height) / 2)
        for line in lines:
            axes.text(0.16, free + line_height / 2, line, va="center", clip_on=True)
            free += line_height
        free += line_height


def _lugeon_bars(axes: Axes, sections: list[CitedTest], top: float, bottom: float) -> None:
    axes.set_xlim(-0.3, 2.75)
    axes.set_xticks(
        [math.log10(tick) for tick in LUGEON_TICKS], [local_digits(tick) for tick in LUGEON_TICKS]
    )
    for section in sections:
        result = cast(LugeonResult, section["result"])
        reported = result["lugeon_reported"]
        end = math.log10(int(reported)) if reported.isdecimal() else 2.05
        mark = "*" if result["override_reason"] else ""
        look: Json = {
            "hatch": "////" if section.get("doubt") == "open" else None,
            "facecolor": "#9cc3da" if section["number"] else "white",
            "edgecolor": COLOURS[0],
            "linewidth": 0.5,
        }
        axes.barh(middle_of(section), end + 0.3, result["length"], -0.3, **look)
        if top <= middle_of(section) < bottom:
            if reported == "indeterminate":
                axes.text(0.9, middle_of(section), _("Very high"), va="center", ha="center")
            else:
                axes.text(
                    end + 0.07,
                    middle_of(section),
                    f"\u202a{local_digits(reported)}{mark}\u202c",
                    va="center",
                )


def _loops(drawing: Drawing, sections: list[CitedTest], top: float, bottom: float) -> None:
    """Each at its section's depth, or as near as its neighbours allow, with a line to it."""
    drawing.figure.text(168 / WIDTH, 1 - 5 / HEIGHT, "P (bar) – Q (L/min)", ha="center", fontsize=7)
    height = min(LOOP_HEIGHT, COLUMN_HEIGHT / max(len(sections), 1))
    wanted = [(middle_of(section) - top) / (bottom - top) * COLUMN_HEIGHT for section in sections]
    free = 0.0
    for index, (section, middle) in enumerate(zip(sections, wanted, strict=True)):
        start = min(
            max(middle - height / 2, free), COLUMN_HEIGHT - height * (len(sections) - index)
        )
        free = start + height
        above = 1 - (TOP_MARGIN + start) / HEIGHT
        axes = drawing.figure.add_axes(
            (156 / WIDTH, above - height * 0.78 / HEIGHT, 24 / WIDTH, height * 0.74 / HEIGHT)
        )
        draw_loop(axes, cast(LugeonResult, section["result"])["stages"], arrow=7)
        for line in axes.lines:
            line.set(markersize=1.5, linewidth=0.6)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(2, steps=[1, 2, 5, 10], min_n_ticks=2))
            axis.set_major_formatter(FuncFormatter(tick_text))
        axes.tick_params(labelsize=5.5, pad=1)
        heights = [1 - (TOP_MARGIN + middle) / HEIGHT, above - height * 0.41 / HEIGHT]
        drawing.figure.add_artist(
            Line2D([145 / WIDTH, 151 / WIDTH], heights, color=FAINT, linewidth=0.5)
        )
