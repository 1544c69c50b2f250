"""The laboratory's settings and its people."""

from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.conf import settings
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...language.script import figure, isolated
from ...models import Lab, User
from ...workflow.addresses import leaves_this_machine, read_public_url, read_service_url
from ...workflow.handover import open_requests, open_runs
from ...workflow.records import save_person
from .base import RecordForm
from .fields import LogoField
from .passwords import ConfirmForm, password_field


@cache
def _time_zones() -> list[tuple[str, str]]:
    names = [name for name in available_timezones() if "/" in name and not name.startswith("Etc/")]
    return [(name, name.replace("_", " ")) for name in ["UTC", *sorted(names)]]


def _address_field(name: str) -> forms.CharField:
    """Django's URL field would guess a missing scheme, and a wrong guess is a dead link."""
    stored: Any = Lab._meta.get_field(name)
    return forms.CharField(
        label=stored.verbose_name,
        help_text=stored.help_text,
        max_length=stored.max_length,
        required=False,
        widget=forms.TextInput(
            {"dir": "ltr", "inputmode": "url", "autocapitalize": "none", "placeholder": "https://"}
        ),
    )


class FirstLabForm(RecordForm):
    public_url = _address_field("public_url")
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=_time_zones)
    new_logo = LogoField(
        label=_("Logo"),
        required=False,
        help_text=_("A PNG or JPEG picture for the letterhead."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )

    class Meta:
        model = Lab
        fields = ["name", "address", "language", "time_zone", "public_url"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if leaves_this_machine(settings.PUBLIC_URL):
            self.fields["public_url"].help_text = gettext(
                "The server's TARAVA_URL setting is %(address)s. While it is set, reports "
                "and links use it instead of the address entered here."
            ) % {"address": isolated(settings.PUBLIC_URL)}

    def clean_public_url(self) -> str:
        return read_public_url(self.cleaned_data["public_url"])

    def clean(self) -> None:
        if self.cleaned_data.get("new_logo"):
            self.instance.logo = self.cleaned_data["new_logo"]
        elif self.cleaned_data.get("remove_logo"):
            self.instance.logo = b""


class LabForm(FirstLabForm):
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    field_order = [
        "name",
        "name_fa",
        "address",
        "address_fa",
        "contact",
        "public_url",
        "new_logo",
        "remove_logo",
    ]

    class Meta:
        model = Lab
        fields = [
            "name",
            "name_fa",
            "address",
            "address_fa",
            "contact",
            "language",
            "time_zone",
            "digits",
            "date_order",
            "report_prefix",
            "allow_self_signing",
            "require_codes",
            "public_url",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.logo:
            del self.fields["remove_logo"]


class KeyForm(ConfirmForm):
    file = forms.FileField(
        label=_("PKCS#12 file"),
        required=False,
        help_text=_("With no file, Tarava makes a new key itself."),
        widget=forms.FileInput({"accept": ".p12,.pfx"}),
    )
    passphrase = password_field(_("The file's passphrase"), "off", required=False)

    field_order = ["file", "passphrase"]


class TimestampForm(ConfirmForm):
    prefix = "stamps"

    timestamp_url = _address_field("timestamp_url")

    field_order = ["timestamp_url"]

    def clean_timestamp_url(self) -> str:
        return read_service_url(self.cleaned_data["timestamp_url"])


class ClockForm(ConfirmForm):
    prefix = "clock"


class AdministratorForm(RecordForm):
    class Meta:
        model = User
        fields = ["full_name", "username"]


class PersonForm(RecordForm):
    hand_over_to = forms.ModelChoiceField(
        User.objects.none(),
        label=_("If they can no longer sign in, hand their work to"),
        required=False,
        empty_label=_("Nobody yet"),
    )

    class Meta:
        model = User
        fields = [
            "full_name",
            "full_name_fa",
            "username",
            "email",
            "role",
            "client",
            "also_signs",
            "is_active",
        ]
        help_texts = {"client": _("Only for the role Client: whose projects they see.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        person, field = self.instance, self.fields["hand_over_to"]
        counts = [found(person).count() for found in (open_requests, open_runs) if person.pk]
        if not any(counts) or not person.is_active:
            del self.fields["hand_over_to"]
            return
        field.queryset = User.objects.staff().exclude(pk=person.pk)  # type: ignore[attr-defined]
        field.help_text = gettext(
            "Open requests: %(requests)s. Unsigned tests: %(tests)s. If you choose nobody, the "
            "requests go back on the board and the tests come to you."
        ) % {"requests": figure(counts[0]), "tests": figure(counts[1])}

    def write(self, actor: User) -> None:
        successor = self.cleaned_data.get("hand_over_to")
        save_person(actor, self.instance, successor)
        if successor:
            message = gettext("Saved. Their open work now belongs to %(name)s.")
            self.saved_message = message % {"name": isolated(successor)}
        elif "hand_over_to" in self.fields and self.instance not in User.objects.staff():
            self.saved_message = gettext(
                "Saved. Their open requests are on the board, and their unsigned tests are yours."
            )
