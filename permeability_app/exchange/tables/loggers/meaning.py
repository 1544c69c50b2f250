"""What a column of levels holds: from a person's answers, from the file, or by assumption."""

import numpy as np
from django.utils.translation import gettext as _

from ....sheets.problems import Problem
from ..headers import Vocabulary
from ..layout import Column
from ..table import Table
from . import headings
from .answers import LEVELS, RESTS, Answers
from .headings import ABSOLUTE, DEPTH, DRAWDOWN, GROUND, HEIGHT, NEGATIVE
from .outline import Outline

NOISE = 0.01  # m; a mean drawdown further below zero has the other sign
_PRESSURES = {unit.name for unit in headings.PRESSURES}
_CHOICES = {
    "level": (DEPTH, GROUND, HEIGHT, ABSOLUTE),
    "drawdown": (DRAWDOWN, NEGATIVE, DEPTH, HEIGHT, ABSOLUTE),
    "head": (HEIGHT, ABSOLUTE),
}


def is_pressure(table: Table, column: Column) -> bool:
    typed = next((row[column.field] for row in table.rows if column.field in row), "")
    return column.unit in _PRESSURES or typed.rpartition(" ")[2] in _PRESSURES


def needs_converting(table: Table, column: Column, answers: Answers) -> bool:
    """Whether it is plainly not what the sheet's own field holds."""
    said = headings.level_said_by(column.heading)
    others = {"level": (GROUND, HEIGHT, ABSOLUTE), "head": (ABSOLUTE,)}.get(column.field)
    if others is None:
        return _stated(table, column, answers) != DRAWDOWN
    return said in others or is_pressure(table, column) or _has_datum(answers)


def decide(table: Table, column: Column, outline: Outline, answers: Answers) -> None:
    """Sets the outline's `choices` and `level_is`. The latter stays empty if it must be asked."""
    outline.choices = _CHOICES[column.field]
    if is_pressure(table, column):
        outline.choices = (HEIGHT, ABSOLUTE)
    outline.asked.add("level_is")
    if answers.level_is in outline.choices:
        outline.level_is = answers.level_is
    elif answers.level_is and not answers.is_interview:
        message = _("%(column)s cannot hold this: %(level)s.")
        words = {"column": column.in_words, "level": LEVELS.get(answers.level_is, answers.level_is)}
        table.problems.append(Problem("level_is", message % words))
    elif (stated := _stated(table, column, answers)) in outline.choices:
        is_negative = stated == DRAWDOWN and np.mean(outline.values) < -NOISE
        outline.level_is = NEGATIVE if is_negative else stated
        if is_negative:
            table.notes.append(
                _("The drawdowns are negative in the file, so their sign was changed.")
            )
    elif not answers.is_interview and (assumed := _assumed(table, column, outline, answers)):
        outline.level_is = assumed
        message = _("%(column)s does not say what it is measured from. It was taken as: %(level)s.")
        table.notes.append(message % {"column": column.in_words, "level": LEVELS[assumed]})
    else:
        message = _("%(column)s does not say what it is measured from. Say what it holds.")
        table.problems.append(Problem("level_is", message % {"column": column.in_words}, True))


def _stated(table: Table, column: Column, answers: Answers) -> str:
    said = headings.level_said_by(f"{column.heading} {column.below}".strip())
    if said == GROUND and column.field == "drawdown":
        return DEPTH  # a drawdown is the same from any datum
    if said == headings.SOME_PRESSURE and headings.is_divers(table.layout.rows_above):
        return ABSOLUTE
    if column.field != "drawdown" or said not in ("", headings.LEVEL, headings.AIR):
        return said
    is_bare = answers.is_interview or (said == headings.LEVEL and not column.is_said)
    return "" if is_bare or _has_datum(answers) or answers.static_level else DRAWDOWN


def _has_datum(answers: Answers) -> bool:
    return bool(answers.sensor_depth or answers.dips or answers.dips_file or answers.barometer)


def _assumed(table: Table, column: Column, outline: Outline, answers: Answers) -> str:
    """Where nobody can be asked, the other answers show what is meant."""
    if answers.barometer:
        return ABSOLUTE
    if _has_datum(answers) or answers.static_level in RESTS:
        return HEIGHT
    if DEPTH not in outline.choices or headings.is_loggers_own(
        table.layout.grid, table.layout.rows_above
    ):
        return ""
    is_usual = column.is_said or Vocabulary(table.fields).is_usual_name(
        column.heading, column.below
    )
    return DEPTH if (column.field == "level" and is_usual) or answers.static_level else ""


def refuse_unused(table: Table, outline: Outline, answers: Answers) -> None:
    """An answer that changes nothing shows that the column was not taken as it was meant."""
    labels = {
        "level_is": _("What the levels are"),
        "sensor_depth": _("Sensor's depth"),
        "dips": _("Tape reading"),
        "dips_file": _("File of tape readings"),
        "barometer": _("Barometer's record"),
        "static_level": _("Static level"),
    }
    message = _(
        "This does not apply to what the table holds. Leave it out, or say what the levels are."
    )
    table.problems += [
        Problem(name, f"{label}: {message}")
        for name, label in labels.items()
        if getattr(answers, name) and name not in outline.asked
    ]
