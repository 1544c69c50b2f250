"""Serializer fields that read as the pages do."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from ..language.script import isolated
from ..models import Lab
from ..sheets.fields import Quantity
from ..sheets.typed import Unreadable
from ..sheets.typed.dates import read_date
from ..workflow.access import visible

LARGEST_ID = 10**18


class StrictSerializer(serializers.Serializer[Any]):
    """Refuses a field that it does not know, so that a misspelling cannot drop data."""

    def to_internal_value(self, data: object) -> dict[str, Any]:
        if isinstance(data, Mapping) and (
            unknown := [name for name in data if name not in self.fields]
        ):
            message = _("There is no field “%(name)s”.")
            raise serializers.ValidationError(
                {name: [message % {"name": isolated(name[:60])}] for name in unknown[:20]}
            )
        return super().to_internal_value(data)


class Measure(serializers.FloatField):
    def __init__(self, quantity: Quantity, **options: Any) -> None:
        self.quantity = quantity
        options["help_text"] = f"In {quantity.unit}. Text with another unit is read too."
        super().__init__(**options)

    def to_internal_value(self, data: object) -> float:
        try:
            return self.quantity.read_beside_unit(str(data))
        except Unreadable as error:
            raise serializers.ValidationError(str(error)) from None


class TypedDate(serializers.DateField):
    def to_internal_value(self, value: object) -> date:
        try:
            return read_date(str(value), Lab.current().date_order)
        except Unreadable as error:
            raise serializers.ValidationError(str(error)) from None


@extend_schema_field({"type": "integer"})
class RecordId(serializers.PrimaryKeyRelatedField[Any]):
    def to_internal_value(self, data: object) -> Model:
        if type(data) is not int or not 0 < data < LARGEST_ID:
            self.fail("does_not_exist", pk_value=str(data)[:30])
        return super().to_internal_value(data)


@extend_schema_field({"type": "integer"})
class Visible(RecordId):
    """A record that the caller may see, by its id."""

    def get_queryset(self) -> QuerySet[Model]:
        assert self.queryset is not None
        return visible(self.context["request"].user, self.queryset.model)


class VersionedSerializer(StrictSerializer):
    version = serializers.IntegerField(
        min_value=0, max_value=LARGEST_ID, help_text="The version that you last saw."
    )
