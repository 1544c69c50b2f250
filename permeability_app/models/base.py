from typing import Any, ClassVar

from django.db import models
from django.urls import reverse

from ..language.letters import fold, searchable
from ..sheets.fields import Quantity

LANGUAGES = [("en", "English"), ("fa", "فارسی")]


class Record(models.Model):
    """Something that people name, search for and edit. Text is stored as typed."""

    key_field: ClassVar[str] = "name"
    search_fields: ClassVar[tuple[str, ...]] = ("name",)
    rows_field: ClassVar[str] = ""  # rows of its own, which are saved and logged with it
    measures: ClassVar[dict[str, Quantity]] = {}  # the unit and range of each number

    version = models.PositiveIntegerField(default=1, editable=False)
    key = models.TextField(editable=False)  # the folded name, for uniqueness
    search_text = models.TextField(editable=False)  # a line for each of search_fields

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return getattr(self, self.key_field)

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.derive_keys()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse(self._meta.model_name, args=[self.pk])

    def derive_keys(self) -> None:
        self.key = fold(getattr(self, self.key_field))
        self.search_text = "\n".join(searchable(getattr(self, name)) for name in self.search_fields)
