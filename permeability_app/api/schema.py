"""The parts of the OpenAPI schema that come from the kinds' own declarations."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from pydantic import TypeAdapter
from rest_framework import serializers

from ..language.script import writing_in
from ..sheets.cautions import with_severity
from ..sheets.fields import Choice, Date, Field, Flag, Number, Quantity, RecordTime
from ..sheets.in_the_field.head_range import HeadRange
from ..sheets.parts import Part, Rows, fields_of, row_model
from ..sheets.problems import Json
from ..sheets.registry import EVERY_KIND, KINDS
from ..sheets.results import Result

_TEXT = {"type": "string"}
_ERROR = {
    "type": "object",
    "required": ["path", "message"],
    "properties": {"path": _TEXT, "message": _TEXT},
}
_ERRORS = {
    "type": "object",
    "required": ["errors"],
    "properties": {"errors": {"type": "array", "items": _ERROR}},
}


def _named(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}


@extend_schema_field(
    {"anyOf": [_named("Sheet"), {"type": "object", "title": "A sheet that is not complete yet"}]}
)
class DraftField(serializers.JSONField):
    pass


@extend_schema_field({"oneOf": [_named("Result"), {"type": "null"}]})
class ResultField(serializers.JSONField):
    def to_representation(self, value: Any) -> Any:
        """A result that was stored without severities gets them here."""
        return {**value, "warnings": [*map(with_severity, value["warnings"])]}


SHEET, RESULT = _named("Sheet"), _named("Result")


def add_kinds_and_errors(result: Json, **_others: Any) -> Json:
    schemas = result["components"]["schemas"]
    schemas["Errors"] = _ERRORS
    for noun, kinds in (("Sheet", KINDS), ("Result", EVERY_KIND)):
        names = {name: name.title().replace("_", "") + noun for name in kinds}
        schemas[noun] = {"oneOf": [_named(each) for each in names.values()]}
        for name, kind in kinds.items():
            with writing_in("en"):
                own = part_schema(kind.model) if noun == "Sheet" else result_schema(kind.gives)
            own["properties"] = {"kind": {"const": name, **_TEXT}, **own["properties"]}
            schemas[names[name]] = own | {
                "type": "object",
                "required": ["kind", *own.get("required", [])],
            }
    for operations in result["paths"].values():
        for operation in operations.values():
            for status, meaning in (("4XX", "Refused"), ("503", "The report could not be issued")):
                if status == "4XX" or operation["operationId"].startswith("runs_sign"):
                    content = {"application/json": {"schema": _named("Errors")}}
                    operation["responses"][status] = {"description": meaning, "content": content}
    return result


def part_schema(model: type[Part]) -> Json:
    fields = fields_of(model)
    properties = {
        name: {"title": str(field.label)}
        | (
            {"type": "array", "items": part_schema(row_model(model, name))}
            if isinstance(field, Rows)
            else _typed(field)
        )
        for name, field in fields.items()
    }
    required = [name for name in fields if model.model_fields[name].is_required()]
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    # An excluded row need not be whole.
    is_row = "exclude" in fields
    return schema | ({"required": required} if required and not is_row else {})


def _typed(field: Field) -> Json:
    if isinstance(field, Quantity):
        units = ", ".join(field.dimension.by_name)
        moments = " Or a clock time, or a date and time." if isinstance(field, RecordTime) else ""
        return {
            **_TEXT,
            "description": f"A number and its unit: {units}.{moments}",
            "examples": [f"10 {field.unit}"],
        }
    if isinstance(field, Choice):
        return {**_TEXT, "enum": list(field.options)}
    if isinstance(field, HeadRange):
        return {"type": ["array", "string"], "items": {"type": "number"}, "examples": [[0.2, 0.3]]}
    if isinstance(field, Date):
        return {**_TEXT, "description": "Gregorian or Jalali.", "examples": ["2025-08-03"]}
    return {
        "type": "boolean"
        if isinstance(field, Flag)
        else ["number", "string"]
        if isinstance(field, Number)
        else "string"
    }


def result_schema(result_type: type[Result]) -> Json:
    """The schema allows further keys, so that a later release can add to a result."""
    if isinstance(result_type, dict):  # a program's own kind, declared as release 0.1.0 did it
        return {"properties": {}}
    schema = TypeAdapter(result_type).json_schema()
    # Written out in place: two kinds may each have a type called Stage or Reading.
    return _inlined(schema, schema.pop("$defs", {}))


def _inlined(node: Any, definitions: Json) -> Any:
    if isinstance(node, list):
        return [_inlined(item, definitions) for item in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        return _inlined(definitions[node["$ref"].rpartition("/")[2]], definitions)
    return {key: _inlined(value, definitions) for key, value in node.items()}
