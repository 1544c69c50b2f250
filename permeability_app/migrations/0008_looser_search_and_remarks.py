"""Fills in what 0007 added, and spells every record's words as searches now do."""

import math
from contextlib import suppress
from typing import Any

from django.db import migrations

from ..language.letters import searchable

SEARCHED = {
    "Client": ("name", "contact", "email", "phone"),
    "Project": ("code", "name", "location"),
    "Borehole": ("name", "remarks"),
    "Sample": ("name", "client_reference", "description"),
    "ReportedResult": ("reference", "laboratory"),
    "Instrument": ("name", "description"),
    "User": ("username", "full_name", "full_name_fa", "email"),
    "Lab": ("name",),
}
TEXTS = {"remarks": "_REM", "deviations": "_DEV", "cell": "PTST_CELL"}
# Each with its heading, and the factor of every unit in which the value is certain.
MEASURES: dict[str, tuple[str, dict[str, float]]] = {
    "temperature": ("PTST_TEMP", {"": 1, "degc": 1, "°c": 1, "c": 1}),
    "stress": ("PTST_TSTR", {"": 1e3, "kpa": 1e3, "kn/m2": 1e3, "mpa": 1e6}),
}


def respell(apps: Any, editor: Any) -> None:
    for name, fields in SEARCHED.items():
        model = apps.get_model("permeability_app", name)
        table = editor.quote_name(model._meta.db_table)
        rows = [
            ("\n".join(map(searchable, texts)), pk)
            for pk, *texts in model._base_manager.values_list("pk", *fields).iterator()
        ]
        with editor.connection.cursor() as cursor:
            cursor.executemany(f"UPDATE {table} SET search_text = %s WHERE id = %s", rows)


def take_out_of_details(apps: Any, _editor: Any) -> None:
    results = apps.get_model("permeability_app", "ReportedResult").objects
    for pk, details in list(results.values_list("pk", "details")):
        values: dict[str, object] = {
            field: text
            for field, ending in TEXTS.items()
            for heading, text in details.items()
            if heading.endswith(ending)
        }
        for field, (heading, factors) in MEASURES.items():
            number, _space, unit = details.get(heading, "").partition(" ")
            with suppress(KeyError, ValueError):  # it is still shown among the details
                if math.isfinite(value := float(number) * factors[unit.lower()]):
                    values[field] = value
        if values:
            results.filter(pk=pk).update(**values)


class Migration(migrations.Migration):
    dependencies = [("permeability_app", "0007_other_laboratories")]
    operations = [
        migrations.RunPython(respell, migrations.RunPython.noop),
        migrations.RunPython(take_out_of_details, migrations.RunPython.noop),
    ]
