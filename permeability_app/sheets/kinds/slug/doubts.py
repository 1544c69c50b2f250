"""What can go wrong in any slug test: its sizes, its start, and its level of rest."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute.straightness import READING_ERROR, Trace
from ....language.numbers import fixed, significant, trimmed
from ....language.script import figure, local_digits
from ...cautions import Doubt
from ...doubts.cells import measure_at, typed_like
from ...doubts.mends import excluding, setting
from ...doubts.records import Record
from ...doubts.sizes import Usual
from ...in_the_field.doubts import depth_doubts
from ...in_the_field.sheet import COARSEST_TAPE
from ...results import Mend, ResultWarning
from ...typed.units import LENGTH
from .recovery import Recovery, direction_of
from .sheet import SlugSheet

SIZES = (
    Usual(SlugSheet, "casing_diameter", 0.012, 0.45),
    Usual(SlugSheet, "section_diameter", 0.025, 0.6),
    Usual(SlugSheet, "casing_height", 0, 8),
)
LONGEST_SECTION = 150  # m; a well in rock may be open through a whole aquifer
LARGEST_DISPLACEMENT = 50  # m
USUAL_STICK_UP = 1.5  # m
BY_HAND = 0.5  # s; the error in the time of a reading with a tape
FASTEST_BY_HAND = 4  # s between readings
STARTS_WITHIN = 0.75  # of H0, or H0 of the largest reading

STARTS_EARLY = Doubt(
    "start_unclear",
    _("The displacement is largest at reading %(number)s, and not at the start."),
    causes=_(
        "The record may begin before the slug had its full effect, or a reading may be wrong."
    ),
    advice=_("Start the record at the largest displacement."),
)
INITIAL_DIFFERS = Doubt(
    "start_unclear",
    _("The early readings are %(ratio)s times the initial displacement."),
    "initial",
    causes=_(
        "The initial displacement or its unit may be wrong, the filter pack may have taken part "
        "of the slug, or the first readings may have been missed."
    ),
    advice=_("Check the initial displacement. Leave it empty to take the first reading."),
)
TOO_LARGE = Doubt(
    "unusual_size",
    _("The initial displacement is %(value)s, which is more than a slug can give."),
    "displacement",
    causes=_("The static level or a unit may be wrong."),
    advice=_("Check the static level and the units."),
)
RESTS_ELSEWHERE = Doubt(
    "level_rests_elsewhere",
    _("The level is coming to rest %(gap)s from the static level."),
    "slug",
    causes=_(
        "The static level may be wrong or may have moved, the logger may have slipped, or the "
        "screen may be clogging."
    ),
    advice=_("Measure the level at rest before you choose a correction."),
)
LEVEL_IN_SECTION = Doubt(
    "section_partly_dry",
    _("The water level in the hole is inside the test section."),
    "slug",
    causes=_("The formula takes the whole section to be full of water."),
    advice=_("Repeat the test with a smaller slug."),
)
WATER_TABLE_DIFFERS = Doubt(
    "water_table_differs",
    _("The static level puts the water %(depth)s below the ground, which is inside the section."),
    causes=_("The calculation takes the water table to be above the section."),
    advice=_("Check the water table, the static level and the casing's height."),
)


def record_of(sheet: SlugSheet, recovery: Recovery) -> Record:
    timeline = sheet.timeline
    places = np.array(timeline.places)
    return Record(sheet, "readings", timeline, places, recovery.times, (sheet.column,), LENGTH)


def trace_of(record: Record, recovery: Recovery) -> Trace:
    """H/H0 with each reading's error: the scale's, and for a tape what moved as it was timed."""
    times, heads = recovery.times, recovery.heads
    errors = np.full(len(heads), READING_ERROR * record.division(heads, COARSEST_TAPE))
    if np.diff(times).min() >= FASTEST_BY_HAND:
        # The slower side of each reading, so that a slip does not excuse itself.
        speeds = np.abs(np.diff(heads) / np.diff(times))
        speeds = np.minimum(np.append(speeds, speeds[-1]), np.insert(speeds, 0, speeds[0]))
        errors = np.hypot(errors, BY_HAND * speeds)
    return Trace(times, recovery.ratios, errors / recovery.initial).as_noisy_as_seen()


def well_doubts(sheet: SlugSheet, recovery: Recovery, used: np.ndarray) -> Iterator[ResultWarning]:
    for usual in SIZES:
        yield from usual.doubts(sheet)
    yield from depth_doubts(sheet.top, sheet.bottom, None, LONGEST_SECTION)
    if recovery.initial > LARGEST_DISPLACEMENT:
        yield TOO_LARGE(value=f"{trimmed(recovery.initial)} m", marks=["initial_displacement"])
    rest, margin = sheet.water_table, 0.1 * (sheet.bottom - sheet.top)
    if sheet.static_level is not None and sheet.column == "level":
        height = sheet.casing_height
        rest = sheet.static_level - (USUAL_STICK_UP if height is None else height)
    if rest is None or sheet.crosses_water_table:
        return
    if rest > sheet.top + margin:
        depth = f"{fixed((sheet.static_level or 0) - (sheet.casing_height or 0), 2)} m"
        yield WATER_TABLE_DIFFERS(depth=depth, marks=["water_table", "static_level"])
    elif direction_of(sheet, recovery) == "rising_head":
        inside = used[rest + recovery.heads[used] > sheet.top + margin]
        if len(inside):
            yield LEVEL_IN_SECTION(marks=record_of(sheet, recovery).paths(inside))


def start_doubt(sheet: SlugSheet, recovery: Recovery, record: Record) -> ResultWarning | None:
    """The second largest reading is judged, since one alone may be a splash."""
    ratios = recovery.ratios
    peak, large = int(ratios.argmax()), float(np.sort(ratios)[-2])
    if not sheet.initial_displacement:
        if large * STARTS_WITHIN < 1:
            return None
        number = int(record.places[peak]) + 1
        mends = [starting_at(record, peak)] if peak < len(ratios) - 3 else []
        return STARTS_EARLY(number=number, marks=record.paths(slice(peak)), mends=mends)
    if large * STARTS_WITHIN < 1 and ratios[peak] > STARTS_WITHIN / 2:
        return None
    return initial_doubt(float(ratios[peak]))


def initial_doubt(ratio: float) -> ResultWarning:
    mend = setting(gettext("Take the first reading"), {"initial_displacement": None})
    return INITIAL_DIFFERS(
        ratio=significant(ratio, 2), marks=["initial_displacement"], mends=[mend]
    )


def starting_at(record: Record, index: int) -> Mend:
    label = gettext("Start at reading %(number)s") % {"number": figure(record.places[index] + 1)}
    return excluding(label, record.paths(slice(index)), gettext("Before the start of the test"))


def rest_doubt(sheet: SlugSheet, recovery: Recovery, record: Record, ratio: float) -> ResultWarning:
    """`ratio` is the H/H0 at which the level is coming to rest."""
    gap, mend = ratio * recovery.initial, None
    shift = recovery.sign * gap
    if sheet.column == "level":
        is_fine = record.division(recovery.heads, COARSEST_TAPE) < COARSEST_TAPE / 2
        level = f"{fixed((sheet.static_level or 0) + shift, 3 if is_fine else 2)} m"
        label = gettext("The level rests at %(level)s") % {"level": figure(level)}
        mend = setting(label, {"static_level": local_digits(level)})
    elif model := measure_at(sheet, f"readings.{record.places[0]}.displacement", LENGTH):
        places = len(model.number.partition(".")[2]) + 1
        values = {
            f"readings.{place}.displacement": typed_like(model, row.displacement - shift, places)
            for place, row in zip(sheet.timeline.places, sheet.timeline.rows, strict=True)
        }
        mend = setting(gettext("Measure from the level at rest"), values)
    marks = [*record.paths(slice(-3, None)), *["static_level"] * (sheet.column == "level")]
    return RESTS_ELSEWHERE(gap=f"{fixed(abs(gap), 3)} m", marks=marks, mends=[mend])
