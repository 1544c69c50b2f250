from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("permeability_app", "0006_first_steps_and_empty_drafts"),
    ]

    operations = [
        migrations.AddField(
            model_name="borehole",
            name="has_local_datum",
            field=models.BooleanField(
                default=False, verbose_name="Ground level is to a local datum"
            ),
        ),
        migrations.AddField(
            model_name="borehole",
            name="has_local_grid",
            field=models.BooleanField(
                default=False, verbose_name="Coordinates are on a local grid"
            ),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="ags_meanings",
            field=models.JSONField(default=dict, verbose_name="ABBR"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="cell",
            field=models.TextField(blank=True, verbose_name="Permeameter"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="deviations",
            field=models.TextField(blank=True, verbose_name="Deviations from the method"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="infiltration_bound",
            field=models.CharField(blank=True, max_length=1, verbose_name="f < >"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="infiltration_rate",
            field=models.FloatField(null=True, verbose_name="Infiltration rate"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="k_bound",
            field=models.CharField(blank=True, max_length=1, verbose_name="k < >"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="k_is_median",
            field=models.BooleanField(default=False, verbose_name="Median of the stages"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="k_limit",
            field=models.FloatField(null=True, verbose_name="Limit of k"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="remarks",
            field=models.TextField(blank=True, verbose_name="Remarks"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="status",
            field=models.TextField(blank=True, verbose_name="Status"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="stress",
            field=models.FloatField(null=True, verbose_name="Effective stress"),
        ),
        migrations.AddField(
            model_name="reportedresult",
            name="temperature",
            field=models.FloatField(null=True, verbose_name="Temperature"),
        ),
        migrations.AddField(
            model_name="sample",
            name="ags_meanings",
            field=models.JSONField(default=dict, editable=False, verbose_name="ABBR"),
        ),
        migrations.AlterField(
            model_name="borehole",
            name="inclination",
            field=models.FloatField(
                default=90,
                help_text="From the horizontal: 90 is vertically down. Only a hole drilled upward is negative.",
                verbose_name="Inclination",
            ),
        ),
        migrations.AlterField(
            model_name="reportedresult",
            name="family",
            field=models.CharField(
                choices=[
                    ("laboratory", "Laboratory test"),
                    ("field", "Borehole test"),
                    ("pumping", "Pumping test"),
                    ("soakaway", "Soakaway test"),
                ],
                max_length=10,
                verbose_name="Kind of test",
            ),
        ),
    ]
