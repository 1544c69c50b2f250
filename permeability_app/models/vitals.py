from django.db import models
from django.utils import timezone


class Vital(models.Model):
    """The latest word from some unattended work, such as the job worker or the nightly backup.

    It is in the database so that a web server can report on a worker on another machine.
    """

    name = models.CharField(max_length=40, primary_key=True)
    at = models.DateTimeField(default=timezone.now)
    details = models.JSONField(default=dict)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def note(cls, name: str, **details: object) -> None:
        latest = Vital(name, timezone.now(), details)
        Vital.objects.bulk_create(
            [latest], update_conflicts=True, update_fields=["at", "details"], unique_fields=["name"]
        )
