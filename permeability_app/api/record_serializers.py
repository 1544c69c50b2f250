"""Records as JSON. Their rules are the models' own, as on the pages."""

from collections.abc import Callable, Mapping
from typing import Any, cast
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from rest_framework import serializers

from ..models import (
    Borehole,
    Calibration,
    Client,
    Instrument,
    Lab,
    Project,
    ReportedResult,
    Sample,
    Specification,
    Stratum,
    User,
)
from ..models.sites import first_overlap
from ..sheets.instruments import INSTRUMENT_TYPES
from ..sheets.problems import SheetRefused, join_path
from ..sheets.reduction import read_part
from ..workflow.addresses import read_public_url
from .base import Stored
from .fields import LARGEST_ID, Measure, StrictSerializer, TypedDate, Visible


class StrictModelSerializer(StrictSerializer, serializers.ModelSerializer[Stored]):
    serializer_related_field = Visible
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.DateField: TypedDate,
    }

    def build_standard_field(
        self, field_name: str, model_field: models.Field
    ) -> tuple[type[serializers.Field], dict[str, object]]:
        field, options = super().build_standard_field(field_name, model_field)
        quantity = getattr(model_field.model, "measures", {}).get(field_name)
        return (Measure, {**options, "quantity": quantity}) if quantity else (field, options)

    def get_validators(self) -> list[Callable[..., None]]:
        return []  # uniqueness is left to the database

    def checked(self, record: Stored, values: Mapping[str, object]) -> Stored:
        for name, value in values.items():
            setattr(record, name, value)
        try:
            record.clean()
        except ValidationError as error:
            raise serializers.ValidationError(error.message_dict) from None
        return record


class RowSerializer(StrictModelSerializer[Stored]):
    def to_internal_value(self, data: object) -> Any:
        values = super().to_internal_value(data)
        # A PATCH may leave out a record's fields, but each row is given whole.
        if missing := [
            name for name, field in self.fields.items() if field.required and name not in values
        ]:
            raise serializers.ValidationError({name: [_("This is needed.")] for name in missing})
        return self.checked(cast(Any, self.Meta).model(), values)


class RecordSerializer(StrictModelSerializer[Stored]):
    version = serializers.IntegerField(
        min_value=0,
        max_value=LARGEST_ID,
        default=0,
        help_text="To change a record, send the version that you last saw.",
    )


class ClientSerializer(RecordSerializer[Client]):
    class Meta:
        model = Client
        fields = ["id", "version", "name", "contact", "email", "phone", "address"]


class SpecificationSerializer(RowSerializer[Specification]):
    class Meta:
        model = Specification
        exclude = ["id", "project"]


class ProjectSerializer(RecordSerializer[Project]):
    specifications: Any = serializers.ListSerializer(
        child=SpecificationSerializer(), required=False, max_length=100
    )

    class Meta:
        model = Project
        fields = [
            "id",
            "version",
            "client",
            "code",
            "name",
            "location",
            "contractor",
            "engineer",
            "specifications",
            "language",
            "holds_reports",
        ]


class StratumSerializer(RowSerializer[Stratum]):
    class Meta:
        model = Stratum
        fields = ["top", "base", "description"]


class BoreholeSerializer(RecordSerializer[Borehole]):
    strata: Any = serializers.ListSerializer(
        child=StratumSerializer(), required=False, max_length=1000
    )

    class Meta:
        model = Borehole
        fields = [
            "id",
            "version",
            "project",
            "name",
            *Borehole.measures,
            "is_dry",
            "has_local_grid",
            "has_local_datum",
            "remarks",
            "strata",
        ]

    def validate_strata(self, strata: list[Stratum]) -> list[Stratum]:
        if (place := first_overlap(strata)) is not None:
            raise serializers.ValidationError(
                {str(place): {"top": [_("This overlaps the stratum above.")]}}
            )
        return strata


class SampleSerializer(RecordSerializer[Sample]):
    class Meta:
        model = Sample
        fields = [
            "id",
            "version",
            "borehole",
            "name",
            "depth",
            "base",
            "type",
            "client_reference",
            "description",
            "sampled_on",
            "sampled_by",
            "received_on",
            "client_supplied",
            "unsuitable_reason",
            "grading",
            "ags_keys",
        ]


class CalibrationSerializer(RowSerializer[Calibration]):
    class Meta:
        model = Calibration
        fields = ["done_on", "due_on", "certificate"]


class InstrumentSerializer(RecordSerializer[Instrument]):
    values = serializers.DictField(required=False, help_text="Its fields, as on a sheet.")
    calibrations: Any = serializers.ListSerializer(
        child=CalibrationSerializer(), required=False, max_length=1000
    )

    class Meta:
        model = Instrument
        fields = [
            "id",
            "version",
            "type",
            "name",
            "description",
            "is_retired",
            "values",
            "calibrations",
        ]

    def checked(self, record: Instrument, values: Mapping[str, object]) -> Instrument:
        if record.pk and values.get("type", record.type) != record.type:
            raise serializers.ValidationError(
                {"type": [_("This cannot be changed once it is saved.")]}
            )
        super().checked(record, values)
        try:
            read_part(INSTRUMENT_TYPES[record.type].model, record.values)
        except SheetRefused as refused:
            raise SheetRefused(
                problem._replace(path=join_path("values", problem.path))
                for problem in refused.problems
            ) from None
        return record


class PersonSerializer(RecordSerializer[User]):
    hand_over_to = Visible(
        queryset=User.objects.all(),
        write_only=True,
        required=False,
        allow_null=True,
        help_text="With `is_active` false: who takes over their open requests and tests.",
    )

    class Meta:
        model = User
        fields = [
            "id",
            "version",
            "username",
            "full_name",
            "full_name_fa",
            "email",
            "role",
            "client",
            "also_signs",
            "is_active",
            "hand_over_to",
        ]


class LabSerializer(RecordSerializer[Lab]):
    public_url = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=200,
        help_text="The address in reports' QR codes, unless the server has TARAVA_URL.",
    )
    timestamp_url = serializers.CharField(
        required=False,
        allow_blank=True,
        help_text="The RFC 3161 service. Like the seal's key, it is changed on the Seal page only.",
    )

    class Meta:
        model = Lab
        fields = [
            "version",
            "name",
            "name_fa",
            "address",
            "address_fa",
            "contact",
            "language",
            "time_zone",
            "digits",
            "date_order",
            "report_prefix",
            "allow_self_signing",
            "require_codes",
            "public_url",
            "timestamp_url",
        ]

    def validate_public_url(self, address: str) -> str:
        return read_public_url(address)

    def validate_timestamp_url(self, address: str) -> str:
        """What was read can be sent back. A change needs the password, which a token lacks."""
        if address != Lab.current().timestamp_url:
            raise serializers.ValidationError(
                _("Change the time-stamping service on the Seal page, where it is tried first.")
            )
        return address

    def validate_time_zone(self, name: str) -> str:
        if name not in available_timezones():
            raise serializers.ValidationError(_("Give a time zone such as Asia/Tehran."))
        return name


class ReportedResultSerializer(RecordSerializer[ReportedResult]):
    class Meta:
        model = ReportedResult
        exclude = ["key", "search_text", "ags_meanings"]
