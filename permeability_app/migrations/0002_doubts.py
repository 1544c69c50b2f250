from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("permeability_app", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="testrun",
            name="checks_edition",
            field=models.PositiveSmallIntegerField(db_index=True, default=0),
        ),
        migrations.AddField(
            model_name="testrun",
            name="doubt",
            field=models.CharField(blank=True, max_length=8),
        ),
        migrations.AddField(
            model_name="testrun",
            name="doubts_reviewed",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="testrun",
            name="doubts_to_review",
            field=models.JSONField(null=True),
        ),
        migrations.AlterField(
            model_name="auditentry",
            name="action",
            field=models.CharField(
                choices=[
                    ("created", "Created"),
                    ("changed", "Changed"),
                    ("deleted", "Deleted"),
                    ("discarded", "Discarded"),
                    ("restored", "Restored"),
                    ("submitted", "Submitted"),
                    ("recalled", "Recalled"),
                    ("returned", "Returned"),
                    ("signed", "Signed"),
                    ("superseded", "Superseded"),
                    ("withdrawn", "Withdrawn"),
                    ("reviewed", "Doubts reviewed"),
                    ("attached", "File attached"),
                    ("detached", "File removed"),
                    ("key_changed", "Seal's key changed"),
                    ("link_issued", "Link issued"),
                    ("password_set", "Password set"),
                    ("codes_on", "Sign-in codes turned on"),
                    ("codes_off", "Sign-in codes turned off"),
                    ("token_issued", "API token issued"),
                    ("token_revoked", "API token revoked"),
                ],
                max_length=20,
            ),
        ),
        migrations.AddIndex(
            model_name="testrun",
            index=models.Index(
                condition=models.Q(("doubts_to_review__isnull", False)),
                fields=["standing", "-id"],
                name="runs_to_review",
            ),
        ),
    ]
