"""What the forms of both borehole tests ask: how the section was flushed, and who took part."""

from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext_lazy as _

from ..cautions import Caution
from ..fields import Quantity, Text, YesNo
from ..kind import NOTES_SECTION, Section
from ..parts import Part
from ..results import ResultWarning
from ..typed.units import TIME

NOT_FLUSHED = Caution(
    "not_flushed",
    _("The section was not flushed until the water ran clear."),
    causes=_("Cuttings left in it can lower the result."),
    is_deviation=True,
)


class Flushing(Part):
    flushed: Annotated[bool | None, YesNo(_("Flushed until the water ran clear"))] = None
    flushing_time: Annotated[
        float | None, Quantity(_("Time of flushing"), TIME, "min", low=1, high=86400)
    ] = None


class Parties(Part):
    supervised_by: Annotated[str | None, Text(_("Supervised by"), longest=80)] = None
    calculated_by: Annotated[
        str | None,
        Text(_("Calculated by"), hint=_("If not the person who enters this sheet."), longest=80),
    ] = None


def flushing_notes(sheet: Flushing) -> Iterator[ResultWarning]:
    if sheet.flushed is False:
        yield NOT_FLUSHED()


FIELD_NOTES = Section(
    NOTES_SECTION.title, (*Parties.model_fields, *NOTES_SECTION.fields), folded=True
)
