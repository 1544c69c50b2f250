import re

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from ..sheets.fields import Number, Quantity
from ..sheets.registry import TESTS
from ..sheets.typed import Unreadable
from ..sheets.typed.units import VELOCITY
from .sites import Project, Sample, check_order

# The quantities that can be limited, beside "k".
LUGEON_VALUE = "lugeon"
INFILTRATION_RATE = "infiltration_rate"

_IN_LUGEONS = re.compile(r"(.*?)\s*(?:lu|lugeons?|لوژون|لوژن)\s*", re.IGNORECASE)


def tests() -> list[tuple[str, str]]:
    kinds = [(name, str(kind.label)) for name, kind in TESTS.items()]
    return [("", str(_("Every kind"))), ("laboratory", str(_("Laboratory test"))), *kinds]


class Specification(models.Model):
    """A limit of a project, and the tests that are held to it."""

    RELATIONS = (("", _("At most")), ("at_least", _("At least")))
    RULES = (("", _("The value itself")), ("guarded", _("The value with its uncertainty")))

    measures = dict.fromkeys(("top", "base"), Sample.measures["depth"])

    project = models.ForeignKey(Project, models.CASCADE, related_name="specifications")
    name = models.CharField(_("Name"), max_length=120)
    relation = models.CharField(_("Must be"), max_length=10, choices=RELATIONS, blank=True)
    limit = models.CharField(_("Limit"), max_length=40)  # as typed, with its unit
    rule = models.CharField(_("Judged by"), max_length=10, choices=RULES, blank=True)
    tests = models.CharField(_("Kind of test"), max_length=40, choices=tests, blank=True)
    words = models.CharField(_("Only if named or described as"), max_length=120, blank=True)
    top = models.FloatField(_("From depth"), null=True, blank=True)
    base = models.FloatField(_("Down to"), null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def read_limit(self) -> tuple[str, float]:
        """The quantity that is limited, and the limit in Lu or in m/s.

        An infiltration rate has the unit of k, so only naming its test says that it is meant.
        """
        if lugeons := _IN_LUGEONS.fullmatch(self.limit):
            return LUGEON_VALUE, Number("", high=1e4).read(lugeons[1], {})
        named = TESTS.get(self.tests)
        quantity = INFILTRATION_RATE if named and named.has_infiltration_rate else "k"
        return quantity, Quantity("", VELOCITY, "cm/s", low=1e-16, high=10).read(self.limit, {})

    def clean(self) -> None:
        check_order(self.top, self.base)
        try:
            is_lugeon = bool(self.limit) and self.read_limit()[0] == LUGEON_VALUE
        except Unreadable as error:
            raise ValidationError({"limit": str(error)}) from None
        named = TESTS.get(self.tests)
        if is_lugeon and self.tests and not (named and named.has_lugeon_value):
            raise ValidationError({"tests": _("Only a Lugeon test has a Lugeon value.")})
        if is_lugeon and self.rule:
            raise ValidationError({"rule": _("A Lugeon value has no stated uncertainty.")})
        if named and named.has_infiltration_rate and self.rule:
            raise ValidationError({"rule": _("An infiltration rate has no stated uncertainty.")})
