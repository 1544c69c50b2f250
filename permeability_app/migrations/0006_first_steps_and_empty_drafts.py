"""Fills in what 0005 added. PostgreSQL cannot alter a table and its rows in one transaction."""

from typing import Any

from django.db import migrations


def fill_in(apps: Any, _editor: Any) -> None:
    runs = apps.get_model("permeability_app", "TestRun").objects
    never_saved = runs.filter(status="draft", version=1, amends=None, result__isnull=True)
    never_saved.filter(entered_by=None, attachments=None).update(is_empty=True)
    # A laboratory that has issued reports is past its first steps.
    if apps.get_model("permeability_app", "Report").objects.exists():
        apps.get_model("permeability_app", "Vital").objects.get_or_create(name="first steps")


class Migration(migrations.Migration):
    dependencies = [("permeability_app", "0005_whole_jobs")]
    operations = [migrations.RunPython(fill_in, migrations.RunPython.noop)]
