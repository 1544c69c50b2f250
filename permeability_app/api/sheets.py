"""Sheets without saving: reducing one, and reading one from a file."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db.models import Model
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..exchange.tables.corrections import DECIMAL_MARKS
from ..exchange.tables.days import ORDERS
from ..exchange.tables.files import read_grids
from ..exchange.tables.layout import Corrections, read_said_columns
from ..exchange.tables.loggers.answers import LEVELS, Answers, Companion, read_said_dips
from ..exchange.tables.targets import read_rows
from ..exchange.text import ENCODINGS
from ..exchange.workbooks import read_workbook
from ..models import Lab
from ..sheets.documents import MOST_BYTES, check_limits
from ..sheets.problems import Json, SheetRefused
from ..sheets.reduction import WHILE_WAITING, reduce_sheet, time_limit
from ..sheets.registry import KINDS
from .base import BaseViewSet
from .fields import StrictSerializer
from .plumbing import UPLOAD
from .schema import RESULT, SHEET

TRIAL = {"head": "590 cm", "volume": "500 cm3", "time": "60 s", "temperature": "20 degC"}
EXAMPLE = {"kind": "constant_head", "length": "8.6 cm", "area": "85.72 cm2", "trials": [TRIAL]}


class FileSerializer(StrictSerializer):
    file = serializers.FileField()

    def validate_file(self, file: UploadedFile) -> bytes:
        return file.read(MOST_BYTES + 1)


class TableFileSerializer(FileSerializer):
    worksheet = serializers.CharField(default="", max_length=100)
    encoding = serializers.ChoiceField(list(ENCODINGS), required=False)
    header_row = serializers.IntegerField(
        required=False, min_value=0, max_value=10**6, help_text="From 1; 0 if there is none."
    )
    start = serializers.CharField(
        default="", max_length=40, help_text="Time zero of a logger's record."
    )
    columns = serializers.CharField(
        default="",
        max_length=4000,
        help_text="What columns hold, like `B=volume:mL C=-`; `-` ignores one.",
    )
    decimal_mark = serializers.ChoiceField(list(DECIMAL_MARKS), required=False)


def _said(help_text: str, longest: int = 60) -> serializers.CharField:
    return serializers.CharField(default="", max_length=longest, help_text=help_text)


class TableSerializer(TableFileSerializer):
    kind = serializers.ChoiceField(list(KINDS))
    into = serializers.CharField(max_length=60, help_text="Like `trials` or `wells.0.readings`.")
    only = _said("The sample to read, if it holds several; `*` reads them all.", 200)
    date_order = serializers.ChoiceField(
        ORDERS, required=False, help_text="If not the laboratory's own."
    )
    end = _said("Later rows of a logger's record are left out.")
    level_is = serializers.ChoiceField(list(LEVELS), required=False)
    sensor_depth = _said("Below the top of the casing, like `18 m`.")
    casing_height = _said("Above the ground, for depths that were measured from the ground.")
    static_level = _said(
        "The depth from which drawdown is measured, or `start`. For a slug, `before` or `end`."
    )
    dips = _said("Tape readings, like `10:06=4.20 m; 16:30=4.31 m`.", 4000)
    dips_file = serializers.FileField(required=False, help_text="A table of tape readings.")
    dips_column = _said("Its column and unit, like `C:ft`.")
    barometer = serializers.FileField(required=False, help_text="A barometer's record.")
    barometer_column = _said("Its column and unit, like `pw03:ft`.")
    clock_changed = serializers.ChoiceField(
        ["yes", "no"], required=False, help_text="If the record jumps an hour one night."
    )


class RowsSerializer(serializers.Serializer[Any]):
    rows = serializers.ListField(child=serializers.DictField())
    columns = serializers.ListField(
        child=serializers.DictField(), help_text="As they were understood."
    )
    notes = serializers.ListField(child=serializers.CharField())
    conversion = serializers.CharField(
        allow_blank=True, help_text="For the field `conversion`, beside the list of readings."
    )


def corrections_of(given: Json) -> Corrections:
    fields, units = read_said_columns(given["columns"].split())
    return Corrections(
        given["worksheet"],
        given.get("encoding", ""),
        given.get("header_row"),
        fields,
        units,
        given["start"],
        only=given.get("only", ""),
        decimal_mark=given.get("decimal_mark", ""),
    )


def _answers_of(given: Json, file_name: str) -> Answers:
    def companion(name: str, column: str) -> Companion | None:
        file = given.get(name)
        return file and Companion.said(file.name, file.read(MOST_BYTES + 1), given[column])

    said = ("level_is", "sensor_depth", "static_level", "end", "clock_changed", "casing_height")
    return Answers(
        file_name,
        dips=read_said_dips([dip for dip in given["dips"].split(";") if dip.strip()]),
        dips_file=companion("dips_file", "dips_column"),
        barometer=companion("barometer", "barometer_column"),
        **{name: given.get(name, "") for name in said},
    )


class SheetViewSet(BaseViewSet[Model]):
    @extend_schema(
        request={"application/json": SHEET},
        responses={200: RESULT},
        examples=[OpenApiExample("Constant head", EXAMPLE, request_only=True)],
    )
    @action(detail=False, methods=["post"])
    def reduce(self, request: Request) -> Response:
        """A sheet's result. For one that takes over 25 s, make a run and `solve` it."""
        with time_limit(WHILE_WAITING):
            return Response(reduce_sheet(request.data, Lab.current().date_order))

    @extend_schema(request=TableSerializer, responses=RowsSerializer)
    @action(detail=False, methods=["post"], **UPLOAD)
    def table(self, request: Request) -> Response:
        """The rows of a table, a workbook or a logger's file, for one table of a sheet."""
        given = self.read(TableSerializer)
        corrections = corrections_of(given)
        grids = read_grids(given["file"], corrections.encoding)
        table = read_rows(
            grids,
            KINDS[given["kind"]].model,
            given["into"],
            corrections,
            given.get("date_order") or Lab.current().date_order,
            _answers_of(given, request.FILES["file"].name),
        )
        if table.problems:
            raise SheetRefused(table.problems)
        names = ("letter", "heading", "field", "unit")
        columns = [
            {name: getattr(column, name) for name in names} for column in table.layout.columns
        ]
        said = {"notes": table.notes, "conversion": table.conversion}
        return Response({"rows": table.rows, "columns": columns, **said})

    @extend_schema(request=FileSerializer, responses={200: {"type": "object"}})
    @action(detail=False, methods=["post"], **UPLOAD)
    def workbook(self, request: Request) -> Response:
        """The sheet in one of Tarava's workbooks. It need not be complete."""
        sheet = read_workbook(
            read_grids(self.read(FileSerializer)["file"]), Lab.current().date_order
        )
        check_limits(sheet)
        return Response(sheet)
