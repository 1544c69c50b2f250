"""Sign-in codes and API tokens."""

import base64
import secrets

from django.contrib import auth, messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from ...language.script import figure, writing_in
from ...models import User
from ...reports.codes import qr_uri
from ...workflow import accounts, recovery_codes, second_factor
from ...workflow.encryption import decrypt, encrypt
from ...workflow.passwords import confirm_password
from ..forms.passwords import ConfirmForm, SignInCodeForm, TurnOnCodesForm
from ..requests import Request, find_or_404, next_address, refusals_on

SECONDS_FOR_CODE = 300


def admit(request: Request, user: User) -> HttpResponse:
    """Finish a sign-in whose password was right, or ask for the code."""
    if not user.code_secret:
        auth.login(request, user)
        return redirect(next_address(request))
    proof = [user.pk, user.get_session_auth_hash(), timezone.now().timestamp()]
    request.session["awaiting_code"] = [*proof, next_address(request)]
    return redirect("sign_in_code")


def ask_code(request: Request) -> HttpResponse:
    pk, proof, since, address = request.session.get("awaiting_code", [0, "", 0, "/"])
    user = User.objects.filter(pk=pk, is_active=True).first()
    is_recent = timezone.now().timestamp() - since < SECONDS_FOR_CODE
    if not user or not is_recent or proof != user.get_session_auth_hash():
        return redirect("sign_in")
    form = SignInCodeForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            second_factor.confirm_code(user, form.cleaned_data["code"])
            del request.session["awaiting_code"]
            auth.login(request, user)
            if recovery_codes.looks_like_one(form.cleaned_data["code"]):
                _say_how_many_are_left(request, user)
            return redirect(address if second_factor.can_check_app(user) else "account_codes")
    return render(request, "accounts/code.html", {"form": form})


def _say_how_many_are_left(request: Request, user: User) -> None:
    # The next page is in this person's own language, which the sign-in page did not know.
    with writing_in(user.language or request.language, request.lab.digits):
        message = _("You signed in with a recovery code. Recovery codes left: %(count)s.")
        messages.warning(request, message % {"count": figure(len(user.recovery_codes))})


def codes(request: Request) -> HttpResponse:
    if request.user.code_secret:
        return _manage_codes(request)
    secret = decrypt(
        request.session.setdefault("new_code_secret", encrypt(secrets.token_bytes(20)))
    )
    form = TurnOnCodesForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            confirm_password(request.user, form.cleaned_data["password"])
            issued = second_factor.turn_on(request.user, secret, form.cleaned_data["code"])
            del request.session["new_code_secret"]
            messages.success(request, _("Sign-in codes are on."))
            return _show_once(request, issued)
    address = second_factor.generator(secret).get_provisioning_uri(request.user.username, "Tarava")
    context = {"form": form, "qr": qr_uri(address), "secret": base64.b32encode(secret).decode()}
    return render(request, "accounts/codes.html", context)


def _show_once(request: Request, issued: list[str]) -> HttpResponse:
    """After a redirect, so that reloading the page cannot replace codes just written down."""
    request.session["new_recovery_codes"] = encrypt("\n".join(issued).encode())
    return redirect("account_codes")


def _manage_codes(request: Request) -> HttpResponse:
    if "code" in request.POST:  # the form that turned them on, sent twice
        return redirect("account_codes")
    if request.method == "GET" and (issued := request.session.pop("new_recovery_codes", None)):
        return render(request, "accounts/recovery_codes.html", {"codes": decrypt(issued).decode()})
    form = ConfirmForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            confirm_password(request.user, form.cleaned_data["password"])
            if "renew" in request.POST:
                return _show_once(request, recovery_codes.issue(request.user))
            second_factor.turn_off(request.user, request.user)
            messages.success(request, _("Sign-in codes are off."))
            return redirect("account")
    context = {"form": form, "can_check_app": second_factor.can_check_app(request.user)}
    return render(request, "accounts/codes.html", context)


def tokens(request: Request) -> HttpResponse:
    form, token = ConfirmForm(request.POST if "password" in request.POST else None), ""
    if "revoke" in request.POST:
        accounts.revoke_token(request.user, request.user, request.POST["revoke"])
        return redirect("account_tokens")
    if form.is_valid():
        with refusals_on(form):
            confirm_password(request.user, form.cleaned_data["password"])
            token = accounts.issue_token(request.user, request.user)
    return render(
        request, "accounts/tokens.html", {"form": form, "token": token, "person": request.user}
    )


def of_person(request: Request, pk: int) -> HttpResponse:
    """An administrator deals with a lost phone or a leaked token."""
    person = find_or_404(request, User, pk)
    if "revoke" in request.POST:
        accounts.revoke_token(request.user, person, request.POST["revoke"])
    elif "codes_off" in request.POST:
        second_factor.turn_off(request.user, person)
    return redirect(person)
