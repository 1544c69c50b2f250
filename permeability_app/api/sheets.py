"""Sheets without saving: reducing one, and reading one from a file."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db.models import Model
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..exchange.tables.files import read_grids
from ..exchange.tables.layout import Corrections, read_said_columns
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


class TableSerializer(TableFileSerializer):
    kind = serializers.ChoiceField(list(KINDS))
    into = serializers.CharField(max_length=60, help_text="Like `trials` or `wells.0.readings`.")


class RowsSerializer(serializers.Serializer[Any]):
    rows = serializers.ListField(child=serializers.DictField())
    columns = serializers.ListField(
        child=serializers.DictField(), help_text="As they were understood."
    )
    notes = serializers.ListField(child=serializers.CharField())


def corrections_of(given: Json) -> Corrections:
    fields, units = read_said_columns(given["columns"].split())
    return Corrections(
        given["worksheet"],
        given.get("encoding", ""),
        given.get("header_row"),
        fields,
        units,
        given["start"],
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
        """The rows of a CSV, TSV or XLSX file, for one table of a sheet."""
        given = self.read(TableSerializer)
        corrections = corrections_of(given)
        grids = read_grids(given["file"], corrections.encoding)
        table = read_rows(
            grids, KINDS[given["kind"]].model, given["into"], corrections, Lab.current().date_order
        )
        if table.problems:
            raise SheetRefused(table.problems)
        names = ("letter", "heading", "field", "unit")
        columns = [
            {name: getattr(column, name) for name in names} for column in table.layout.columns
        ]
        return Response({"rows": table.rows, "columns": columns, "notes": table.notes})

    @extend_schema(request=FileSerializer, responses={200: {"type": "object"}})
    @action(detail=False, methods=["post"], **UPLOAD)
    def workbook(self, request: Request) -> Response:
        """The sheet in one of Tarava's workbooks. It need not be complete."""
        sheet = read_workbook(
            read_grids(self.read(FileSerializer)["file"]), Lab.current().date_order
        )
        check_limits(sheet)
        return Response(sheet)
