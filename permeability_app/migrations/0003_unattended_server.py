import django.core.validators
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("permeability_app", "0002_doubts"),
    ]

    operations = [
        migrations.CreateModel(
            name="Vital",
            fields=[
                ("name", models.CharField(max_length=40, primary_key=True, serialize=False)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("details", models.JSONField(default=dict)),
            ],
        ),
        migrations.AddField(
            model_name="lab",
            name="backup_days",
            field=models.PositiveSmallIntegerField(
                default=30,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(3650),
                ],
                verbose_name="Days to keep each backup",
            ),
        ),
        migrations.AddField(
            model_name="lab",
            name="backup_folder",
            field=models.CharField(blank=True, max_length=500, verbose_name="Backup folder"),
        ),
        migrations.AddField(
            model_name="lab",
            name="nightly_backups",
            field=models.BooleanField(default=True, verbose_name="Back up every night"),
        ),
        migrations.AddField(
            model_name="lab",
            name="public_url",
            field=models.URLField(
                blank=True,
                help_text="The address at which clients reach this site, for the QR code on reports. Leave it empty if they cannot reach it.",
                verbose_name="Public address",
            ),
        ),
        migrations.AddField(
            model_name="lab",
            name="timestamp_url",
            field=models.URLField(
                blank=True,
                help_text="The address of an RFC 3161 service. With a time-stamp, a seal can still be validated after its certificate expires.",
                verbose_name="Time-stamping service",
            ),
        ),
        migrations.AddField(
            model_name="user",
            name="recovery_codes",
            field=models.JSONField(default=list, editable=False),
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
                    ("recovery_issued", "Recovery codes issued"),
                    ("recovery_used", "Recovery code used"),
                    ("clock_confirmed", "Server's clock confirmed"),
                    ("token_issued", "API token issued"),
                    ("token_revoked", "API token revoked"),
                ],
                max_length=20,
            ),
        ),
    ]
