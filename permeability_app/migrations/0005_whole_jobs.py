import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import permeability_app.models.requests


class Migration(migrations.Migration):
    dependencies = [
        ("permeability_app", "0004_job_queue"),
    ]

    operations = [
        migrations.CreateModel(
            name="TestRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("key", models.TextField(editable=False)),
                ("search_text", models.TextField(editable=False)),
                ("top", models.FloatField(blank=True, null=True, verbose_name="Top of section")),
                (
                    "bottom",
                    models.FloatField(blank=True, null=True, verbose_name="Bottom of section"),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=permeability_app.models.requests.test_types,
                        max_length=40,
                        verbose_name="Test",
                    ),
                ),
                ("due", models.DateField(blank=True, null=True, verbose_name="Due date")),
                (
                    "instructions",
                    models.TextField(
                        blank=True,
                        help_text="The technician sees them above the test sheet. The client does not.",
                        max_length=1000,
                        verbose_name="Instructions",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("in_progress", "In progress"),
                            ("submitted", "Being checked"),
                            ("reported", "Reported"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="requested",
                        max_length=12,
                        verbose_name="Status",
                    ),
                ),
                (
                    "cancel_reason",
                    models.TextField(
                        blank=True, max_length=1000, verbose_name="Reason for cancelling"
                    ),
                ),
                ("requested_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("reported_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "verbose_name": "Test request",
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="job",
            name="outcomes",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="project",
            name="holds_reports",
            field=models.BooleanField(
                default=False,
                help_text="Otherwise the client sees each report as soon as it is signed.",
                verbose_name="Hold reports until the laboratory releases them",
            ),
        ),
        migrations.AddField(
            model_name="sample",
            name="unsuitable_reason",
            field=models.TextField(
                blank=True,
                help_text="The client will read it. The sample's unfinished requests are cancelled.",
                max_length=1000,
                verbose_name="Why it is unsuitable for testing",
            ),
        ),
        migrations.AddField(
            model_name="testrun",
            name="awaits_sources",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="testrun",
            name="handed_to",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="testrun",
            name="is_empty",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="testrun",
            name="is_held",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="user",
            name="k_unit",
            field=models.CharField(default="cm/s", editable=False, max_length=10),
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
                    ("approved", "Approved for signing"),
                    ("signed", "Signed"),
                    ("released", "Released to the client"),
                    ("superseded", "Superseded"),
                    ("withdrawn", "Withdrawn"),
                    ("reviewed", "Doubts reviewed"),
                    ("cancelled", "Cancelled"),
                    ("handed_over", "Handed over"),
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
        migrations.CreateModel(
            name="Approval",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField()),
                ("accepted", models.JSONField(default=dict)),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="approvals",
                        to="permeability_app.testrun",
                    ),
                ),
                (
                    "signer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="approvals",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Release",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="releases",
                        to="permeability_app.project",
                    ),
                ),
            ],
            options={
                "verbose_name": "Release",
                "ordering": ["-pk"],
            },
        ),
        migrations.AddField(
            model_name="testrun",
            name="release",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="runs",
                to="permeability_app.release",
            ),
        ),
        migrations.AddIndex(
            model_name="testrun",
            index=models.Index(
                condition=models.Q(("is_held", True)), fields=["project"], name="held_runs"
            ),
        ),
        migrations.AddField(
            model_name="testrequest",
            name="assignee",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="assigned_requests",
                to=settings.AUTH_USER_MODEL,
                verbose_name="Assigned to",
            ),
        ),
        migrations.AddField(
            model_name="testrequest",
            name="borehole",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="requests",
                to="permeability_app.borehole",
                verbose_name="Borehole",
            ),
        ),
        migrations.AddField(
            model_name="testrequest",
            name="project",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="requests",
                to="permeability_app.project",
                verbose_name="Project",
            ),
        ),
        migrations.AddField(
            model_name="testrequest",
            name="run",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="request",
                to="permeability_app.testrun",
            ),
        ),
        migrations.AddField(
            model_name="testrequest",
            name="sample",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="requests",
                to="permeability_app.sample",
                verbose_name="Sample",
            ),
        ),
        migrations.AddConstraint(
            model_name="approval",
            constraint=models.UniqueConstraint(fields=("run", "signer"), name="one_approval"),
        ),
        migrations.AddIndex(
            model_name="testrequest",
            index=models.Index(
                condition=models.Q(("reported_at", None)),
                fields=["state", "due"],
                name="unreported_requests",
            ),
        ),
        migrations.AddIndex(
            model_name="testrequest",
            index=models.Index(
                condition=models.Q(("reported_at__isnull", False)),
                fields=["reported_at"],
                name="reported_requests",
            ),
        ),
    ]
