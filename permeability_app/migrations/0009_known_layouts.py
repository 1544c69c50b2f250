from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("permeability_app", "0008_looser_search_and_remarks"),
    ]

    operations = [
        migrations.CreateModel(
            name="KnownLayout",
            fields=[
                ("key", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("corrections", models.JSONField(default=dict)),
            ],
        ),
    ]
