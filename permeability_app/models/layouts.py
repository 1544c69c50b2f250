from django.db import models


class KnownLayout(models.Model):
    """How the laboratory corrected a table, kept for the next file with the same headings."""

    key = models.CharField(max_length=64, primary_key=True)  # a hash of its purpose and headings
    corrections = models.JSONField(default=dict)

    def __str__(self) -> str:
        return self.key
