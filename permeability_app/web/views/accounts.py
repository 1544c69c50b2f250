"""Signing in and out, one-time links, and a person's own settings."""

from django.conf import settings
from django.contrib import auth, messages
from django.http import HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from ...language.script import language_code
from ...models import AccessLink, Lab
from ...models.accounts import K_UNITS
from ...workflow import accounts, passwords
from ...workflow.refusals import Refused
from ..forms.lab import AdministratorForm, FirstLabForm
from ..forms.passwords import ChangePasswordForm, NewPasswordForm, SignInForm
from ..requests import Request, next_address, refusals_on
from .security import admit


def sign_in(request: Request) -> HttpResponse:
    form, status = SignInForm(request.POST or None), 200
    if form.is_valid():
        try:
            return admit(request, passwords.identify(**form.cleaned_data))
        except Refused as refusal:
            form.add_error(None, str(refusal))
            status = 429 if refusal.status == 429 else 200
    context = {"form": form, "next": next_address(request)}
    return render(request, "accounts/sign_in.html", context, status=status)


def sign_out(request: Request) -> HttpResponse:
    auth.logout(request)
    return redirect("sign_in")


def session(request: Request) -> HttpResponse:
    """Lets a page that has long stood open check its login before it sends a form."""
    return JsonResponse({"user": request.user.pk, "csrf": get_token(request)})


def language(request: Request) -> HttpResponse:
    response = redirect(next_address(request))
    if (chosen := request.POST.get("language", "")) in dict(settings.LANGUAGES):
        response.set_cookie(settings.LANGUAGE_COOKIE_NAME, chosen, 365 * 86400, samesite="Lax")
        if request.user.is_authenticated:
            accounts.choose_language(request.user, chosen)
    return response


def k_unit(request: Request) -> HttpResponse:
    if (chosen := request.POST.get("unit", "")) in K_UNITS:
        accounts.choose_k_unit(request.user, chosen)
    return redirect(next_address(request))


def account(request: Request) -> HttpResponse:
    form = ChangePasswordForm(request.user, request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            passwords.confirm_password(request.user, form.cleaned_data["password"])
            passwords.set_password(request.user, request.user, form.cleaned_data["new_password"])
            auth.update_session_auth_hash(request, request.user)
            messages.success(request, _("Your password is changed."))
            return redirect("account")
    return render(request, "accounts/account.html", {"form": form})


def welcome(request: Request, secret: str) -> HttpResponse:
    link = accounts.find_link(secret)
    if not link:
        context = {
            "title": _("This link has been used or has expired."),
            "advice": _("Ask an administrator for a new one."),
        }
        return render(request, "error.html", context, status=404)
    if not link.user:
        return _set_up(request, link)
    form = NewPasswordForm(link.user, request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            return admit(request, accounts.choose_password(link, form.cleaned_data["new_password"]))
    return render(request, "accounts/choose_password.html", {"form": form, "person": link.user})


def _set_up(request: Request, link: AccessLink) -> HttpResponse:
    sent = request.POST or None
    lab = FirstLabForm(sent, request.FILES or None, instance=Lab(pk=1, language=language_code()))
    person = AdministratorForm(sent)
    password = NewPasswordForm(person.instance, sent)
    if all([lab.is_valid(), person.is_valid(), password.is_valid()]):
        with refusals_on(lab):
            chosen = password.cleaned_data["new_password"]
            accounts.set_up_lab(link, lab.instance, person.instance, chosen)
            auth.login(request, person.instance)
            return redirect("home")
    context = {"lab_form": lab, "person_form": person, "password_form": password}
    return render(request, "accounts/set_up.html", context)
