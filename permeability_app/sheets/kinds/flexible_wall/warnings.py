"""The conditions of a flexible-wall test that more readings would not change."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....compute import flexible_wall
from ....compute.flexible_wall import UNCONFIRMED
from ....language.numbers import fixed, scientific, trimmed
from ...cautions import Caution, Doubt
from ...parts import counted
from ...results import ResultWarning, headline_k
from ...timeline import CROSSES_MIDNIGHT
from .result import StageResult
from .sheet import FlexibleWallSheet
from .stages import used_in
from .steadiness import STAGE_NOUN, percent, where_of

# Beyond these, k itself may be out by a quarter, so the note becomes a doubt.
FAR_TOO_LOW_B = 0.9
FAR_TOO_HIGH_LOSS = 0.5

SATURATION_UNCHECKED = Caution(
    "saturation_unchecked", _("No B-value was given, so saturation has not been shown.")
)
_LOW_B = _("The B-value is %(value)s, which is below %(limit)s.")
B_LOW = Caution(
    "b_value_low",
    _LOW_B,
    causes=_("The specimen may hold a little air, or it may be very stiff."),
    is_deviation=True,
)
B_FAR_TOO_LOW = Doubt(
    "b_value_low",
    _LOW_B,
    "far",
    causes=_("Unless the specimen is very stiff, air in its pores has probably lowered k."),
    advice=_("Raise the back pressure in steps until B stops rising, and then measure k again."),
    is_deviation=True,
)
BALANCE_UNCHECKED = Caution(
    "flow_balance_unchecked",
    _("The flow was read at one end only, so a leak or a change of volume would not show."),
    terms=STAGE_NOUN,
)
HEAD_FELL_TOO_FAR = Caution(
    "head_fell_too_far",
    _("The head fell to %(kept)s of its start in one determination. The limit is %(limit)s."),
    terms=STAGE_NOUN,
    advice=_("Read or refill the burette more often."),
    is_deviation=True,
)
GRADIENT_TOO_HIGH = Caution(
    "gradient_too_high",
    _("The gradient reached %(value)s. For this k, at most %(limit)s is advised."),
    terms=STAGE_NOUN,
)
_HIGH_LOSS = _("The apparatus loses %(share)s of the head.")
LOSS_HIGH = Caution(
    "system_loss_high",
    _HIGH_LOSS,
    terms=STAGE_NOUN,
    causes=_("That loss has been taken off."),
    is_deviation=True,
)
LOSS_FAR_TOO_HIGH = Doubt(
    "system_loss_high",
    _HIGH_LOSS,
    "far",
    terms=STAGE_NOUN,
    causes=_("k then depends more on that calibration than on the specimen."),
    advice=_("Use more open porous stones and wider lines, or a rigid-wall permeameter."),
    is_deviation=True,
)
TEMPERATURE_UNSTEADY = Caution(
    "temperature_unsteady",
    _("The temperature varied by %(range)s, and the limit is %(limit)s."),
    terms=STAGE_NOUN,
    is_deviation=True,
)
_TOO_OPEN = _("k is over %(limit)s, which is more than this method suits.")
TOO_OPEN = Caution(
    "method_unsuitable", _TOO_OPEN, "flexible_wall", terms=STAGE_NOUN, is_deviation=True
)
TOO_OPEN_UNCALIBRATED = Doubt(
    "method_unsuitable",
    _TOO_OPEN,
    "uncalibrated",
    terms=STAGE_NOUN,
    causes=_("The porous stones and the lines may limit the flow, which would make k too low."),
    advice=_("Measure the system loss with no specimen in the cell, and enter it."),
    is_deviation=True,
)


def saturation_warnings(sheet: FlexibleWallSheet) -> Iterator[ResultWarning]:
    if (b_value := sheet.final_b_value) is None:
        yield SATURATION_UNCHECKED()
    elif (shown := float(fixed(b_value, 2))) < UNCONFIRMED.b_value:
        steps = counted(sheet.saturation)
        yield (B_FAR_TOO_LOW if shown < FAR_TOO_LOW_B else B_LOW)(
            value=fixed(b_value, 2),
            limit=UNCONFIRMED.b_value,
            marks=[f"saturation.{steps[-1][0]}" if steps else "b_value"],
        )


def stage_warnings(sheet: FlexibleWallSheet, stage: StageResult) -> Iterator[ResultWarning]:
    used, where, k = used_in(stage), where_of(sheet, stage), headline_k(stage)
    if not sheet.has_mercury and any(None in (row["inflow"], row["outflow"]) for row in used):
        yield BALANCE_UNCHECKED(where=where)
    if sheet.is_astm:
        yield from _astm_warnings(stage, where)
    lost = max(row["head_lost"] / row["head"] for row in used)
    if lost > UNCONFIRMED.system_loss:
        warning = LOSS_FAR_TOO_HIGH if lost > FAR_TOO_HIGH_LOSS else LOSS_HIGH
        yield warning(where=where, share=percent(lost))
    if (change := _temperature_range(sheet, stage)) > UNCONFIRMED.temperature_range:
        limit = f"{trimmed(UNCONFIRMED.temperature_range)} °C"
        yield TEMPERATURE_UNSTEADY(where=where, range=f"{fixed(change, 1)} °C", limit=limit)
    if k > (highest := flexible_wall.highest_k(sheet.has_mercury, sheet.has_system_loss)):
        is_uncalibrated = k > flexible_wall.HIGHEST_K and not sheet.has_system_loss
        power = str(scientific(highest)[1]).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        warning = TOO_OPEN_UNCALIBRATED if is_uncalibrated else TOO_OPEN
        yield warning(where=where, limit=f"10{power} m/s")
    if sheet.stages[stage["number"] - 1].timeline.crosses_midnight:
        yield CROSSES_MIDNIGHT()


def _astm_warnings(stage: StageResult, where: str | None) -> Iterator[ResultWarning]:
    shares = {row["source"]: row["head_end"] / row["head_start"] for row in used_in(stage)}
    if far := [row for row, kept in shares.items() if round(kept, 9) < UNCONFIRMED.head_kept]:
        kept, limit = percent(min(shares.values())), percent(UNCONFIRMED.head_kept)
        yield HEAD_FELL_TOO_FAR(where=where, kept=kept, limit=limit, marks=far)
    highest = flexible_wall.highest_gradient(headline_k(stage))
    if round(stage["peak_gradient"]) > highest:
        yield GRADIENT_TOO_HIGH(where=where, value=round(stage["peak_gradient"]), limit=highest)


def _temperature_range(sheet: FlexibleWallSheet, stage: StageResult) -> float:
    """Over every reading of the determinations that are averaged."""
    typed, used = sheet.stages[stage["number"] - 1], used_in(stage)
    degrees = [row["temperature"] for row in used]
    if not typed.has_trials:
        first, last = (
            int(row.rpartition(".")[2]) for row in (used[0]["since"], used[-1]["source"])
        )
        degrees += [row.temperature for row in typed.readings[first : last + 1] if not row.exclude]
    known = [each for each in degrees if each]
    return round(max(known) - min(known), 9) if known else 0.0
