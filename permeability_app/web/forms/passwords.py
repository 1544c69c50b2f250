from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...models import User


def password_field(
    label: StrOrPromise, autocomplete: str, required: bool = True, help_text: StrOrPromise = ""
) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete, "dir": "ltr"})
    return forms.CharField(
        label=label,
        strip=False,
        max_length=1024,
        widget=widget,
        required=required,
        help_text=help_text,
    )


class SignInForm(forms.Form):
    username = forms.CharField(
        label=_("Username"),
        max_length=150,
        widget=forms.TextInput(
            {"autocomplete": "username", "autocapitalize": "none", "autofocus": True, "dir": "ltr"}
        ),
    )
    password = password_field(_("Password"), "current-password")


class NewPasswordForm(forms.Form):
    new_password = password_field(
        _("New password"),
        "new-password",
        help_text=_("Ten characters or more, and not a common one."),
    )
    repeated = password_field(_("The same again"), "new-password")

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        self.user = user
        super().__init__(*args, **kwargs)

    def clean_new_password(self) -> str:
        validate_password(self.cleaned_data["new_password"], self.user)
        return self.cleaned_data["new_password"]

    def clean(self) -> None:
        chosen, repeated = self.cleaned_data.get("new_password"), self.cleaned_data.get("repeated")
        if chosen and repeated and chosen != repeated:
            self.add_error("repeated", gettext("The two passwords differ."))


class ChangePasswordForm(NewPasswordForm):
    password = password_field(_("Present password"), "current-password")

    field_order = ["password"]


class ConfirmForm(forms.Form):
    password = password_field(_("Your password"), "current-password")


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code from the app"),
        max_length=12,
        widget=forms.TextInput(
            {"autocomplete": "one-time-code", "inputmode": "numeric", "dir": "ltr"}
        ),
    )


class SignInCodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code from the app, or a recovery code"),
        max_length=60,
        widget=forms.TextInput(
            {
                "autocomplete": "one-time-code",
                "inputmode": "numeric",
                "autofocus": True,
                "dir": "ltr",
            }
        ),
    )


class TurnOnCodesForm(ConfirmForm, CodeForm):
    pass
