"""Uploads with their corrections, and the filters of a project's results."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...exchange.selection import OTHERS
from ...exchange.tables.layout import Corrections
from ...models import Borehole, Sample
from ...sheets.documents import MOST_BYTES
from ...sheets.problems import Json, refusal
from ...sheets.registry import TESTS
from ..requests import whole_number
from .fields import MeasureField


def uploaded(request: HttpRequest) -> bytes:
    if not (file := request.FILES.get("file")):
        raise refusal("file", gettext("Choose a file."))
    return file.read(MOST_BYTES + 1)


def corrections_in(request: HttpRequest) -> Corrections:
    """The preview's script sends only the menus that someone changed."""

    def by_column(prefix: str) -> dict[int, str]:
        places = {name: whole_number(name.removeprefix(prefix)) for name in request.POST}
        return {
            place: request.POST[name][:40] for name, place in places.items() if place is not None
        }

    return Corrections(
        request.POST.get("worksheet", ""),
        request.POST.get("encoding", ""),
        whole_number(request.POST.get("header_row")),
        by_column("field-"),
        by_column("unit-"),
        request.POST.get("start", "")[:40],
        only=request.POST.get("only", "")[:200],
        decimal_mark=request.POST.get("decimal_mark", "")[:10],
    )


class ResultsFilter(forms.Form):
    borehole = forms.ModelChoiceField(
        Borehole.objects.none(),
        label=_("Borehole"),
        required=False,
        empty_label=_("Every borehole"),
    )
    kind = forms.ChoiceField(label=_("Kind of test"), required=False)
    top = MeasureField(Sample.measures["depth"], label=_("From depth"), required=False)
    bottom = MeasureField(Sample.measures["depth"], label=_("Down to"), required=False)
    markers = forms.ChoiceField(
        label=_("Tell points apart by"),
        choices=[("", _("Borehole")), ("kind", _("Kind of test"))],
        required=False,
    )
    sort = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, boreholes: QuerySet[Borehole], with_others: bool, data: QueryDict) -> None:
        super().__init__(data)
        fields: Any = self.fields
        fields["borehole"].queryset = boreholes
        kinds: list[tuple[str, StrOrPromise]] = [("", _("Every kind"))]
        kinds += [(name, kind.label) for name, kind in TESTS.items()]
        if with_others:
            kinds.append((OTHERS, _("Reported by others")))
        fields["kind"].choices = kinds

    def filters(self) -> Json:
        borehole = self.cleaned_data["borehole"]
        narrowed = {name: self.cleaned_data[name] for name in ("kind", "top", "bottom")}
        return {**narrowed, "borehole": borehole and borehole.pk}
