"""A head or a volume that a flexible-wall sheet gives in two ways, which disagree."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext_lazy as _

from ....compute.water import pressure_head
from ....language.numbers import significant
from ...cautions import Doubt
from ...parts import counted
from ...results import ResultWarning
from .intervals import Readings, applied_head
from .stage import Stage
from .steadiness import STAGE_NOUN

AGREE_WITHIN = 1.25  # as a factor

HEAD_AND_PRESSURES = Doubt(
    "head_disagrees",
    _("The head entered for a trial is not the %(head)s that the stage's pressures give."),
    terms=STAGE_NOUN,
    causes=_("The head entered was used, and the pressures were not added to it."),
    advice=_("Enter the whole head, or leave it empty to use the pressures."),
)
DIFFERENCE_AND_PRESSURES = Doubt(
    "head_disagrees",
    _("The pressure difference that was read is not the one that the stage's pressures give."),
    "difference",
    terms=STAGE_NOUN,
    causes=_("The readings were used."),
    advice=_("Check both, and their units. If the inlet pressure was not set, leave it empty."),
)
VOLUMES_AND_LEVELS = Doubt(
    "volumes_disagree",
    _("The volumes are not the burette's area times its change of level."),
    terms=STAGE_NOUN,
    causes=_("The area, or the unit of one of the two columns, may be wrong."),
    advice=_("Check the burette's area and the units."),
)


def _agree(one: float, other: float) -> bool:
    return other / AGREE_WITHIN <= one <= other * AGREE_WITHIN


def contradictions(readings: Readings, where: str | None) -> Iterator[ResultWarning]:
    sheet, stage = readings.sheet, readings.stage
    if stage.reads("pressure_difference") and stage.inlet_pressure is not None:
        read = pressure_head(readings.column("pressure_difference")[-1])
        if not _agree(read, applied_head(stage)):
            yield DIFFERENCE_AND_PRESSURES(where=where, marks=[f"{readings.path}.inlet_pressure"])
    for side, level, name in (
        (readings.inflow, -readings.column("inlet_level"), "inlet_area"),
        (readings.outflow, readings.column("outlet_level"), "outlet_area"),
    ):
        by_level = (getattr(sheet, name) or 0) * np.diff(level) @ readings.flowed
        if side and by_level > 0 and not _agree(np.diff(side.volumes) @ readings.flowed, by_level):
            yield VOLUMES_AND_LEVELS(where=where, marks=[name])
            return


def trial_contradictions(typed: Stage, path: str, where: str | None) -> Iterator[ResultWarning]:
    if (applied := applied_head(typed)) <= 0 or typed.outlet_pressure is None:
        return
    marks = [
        f"{path}.trials.{index}.head"
        for index, trial in counted(typed.trials)
        if trial.head and not _agree(trial.head, applied)
    ]
    if marks:
        yield HEAD_AND_PRESSURES(where=where, head=f"{significant(applied * 100)} cm", marks=marks)
