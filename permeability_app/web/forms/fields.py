"""Form fields that read through the one reader. Django's own take ۱۲,۵ for 125."""

import io
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.core.files import File
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from ...language.dates import date_as_typed
from ...language.numbers import trimmed
from ...language.script import figure, local_digits
from ...models import Lab, Record, Specification, Stratum
from ...sheets.fields import Quantity, is_blank
from ...sheets.typed import Unreadable
from ...sheets.typed.dates import read_date

LARGEST_LOGO = 5 * 1024 * 1024
LOGO_PIXELS = (900, 330)


class MeasureField(forms.Field):
    """A value in the unit printed beside the box, unless another is typed."""

    def __init__(self, quantity: Quantity, **kwargs: Any) -> None:
        self.quantity, self.unit = quantity, quantity.dimension.by_name[quantity.unit]
        keypad = {"inputmode": "decimal"} if quantity.low >= 0 else {}
        super().__init__(
            widget=forms.TextInput({"dir": "ltr", "autocomplete": "off", **keypad}), **kwargs
        )

    def prepare_value(self, value: object) -> object:
        if isinstance(value, int | float):
            return local_digits(trimmed(self.unit.from_si(value), 12)).replace("−", "-")
        return value

    def to_python(self, value: object) -> float | None:
        if is_blank(value):
            return None
        try:
            return self.quantity.read_beside_unit(str(value))
        except Unreadable as error:
            raise forms.ValidationError(str(error)) from None


def measure_fields(
    model: type[Record | Stratum | Specification],
) -> dict[str, Callable[..., forms.Field]]:
    """Return the `field_classes` with which a ModelForm reads the model's measures."""
    return {name: partial(MeasureField, quantity) for name, quantity in model.measures.items()}


class TypedDateField(forms.Field):
    """Jalali or Gregorian. Django's own takes 1403-05-12 for the year 1403 AD."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(widget=forms.TextInput({"dir": "ltr", "autocomplete": "off"}), **kwargs)

    def prepare_value(self, value: object) -> object:
        return date_as_typed(value) if isinstance(value, date) else value

    def to_python(self, value: object) -> date | None:
        try:
            return None if is_blank(value) else read_date(str(value), Lab.current().date_order)
        except Unreadable as error:
            raise forms.ValidationError(str(error)) from None


class LogoField(forms.FileField):
    """Gives the picture redrawn as a small PNG, so that nothing else in the file is kept."""

    def to_python(self, data: File | None) -> Any:
        if not (upload := super().to_python(data)):
            return None
        if upload.size > LARGEST_LOGO:
            limit = {"size": figure("5 MB")}
            raise forms.ValidationError(_("This is over the limit of %(size)s.") % limit)
        try:
            with Image.open(upload, formats=("PNG", "JPEG", "WEBP", "GIF", "BMP")) as opened:
                if opened.width * opened.height > 40e6:
                    raise ValueError("too many pixels")
                picture = ImageOps.exif_transpose(opened).convert("RGBA")
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
            raise forms.ValidationError(_("Use a PNG or JPEG picture.")) from None
        picture.thumbnail(LOGO_PIXELS)
        buffer = io.BytesIO()
        picture.save(buffer, "PNG")
        return buffer.getvalue()
