"""The laboratory's settings, its logo, links for its people, and the health check."""

from django.contrib import messages
from django.db import DatabaseError
from django.forms import Form
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from ...language.script import figure, isolated
from ...models import Lab, SealKey, User
from ...reports.downloads import file_response
from ...workflow import clock, keys
from ...workflow.accounts import LINK_DAYS, link_address, mail_invitation
from ...workflow.passwords import confirm_password
from ...workflow.renaming import printed_names
from ..forms.lab import ClockForm, KeyForm, LabForm, TimestampForm
from ..requests import Request, find_or_404, refusals_on
from .reissuing import after_editing

LARGEST_KEY_FILE = 1024 * 1024


def lab_settings(request: Request) -> HttpResponse:
    lab = Lab.objects.get()
    form, printed = (
        LabForm(request.POST or None, request.FILES or None, instance=lab),
        printed_names(lab),
    )
    if form.store(request.user):
        messages.success(request, _("Saved."))
        return redirect(after_editing(lab, printed))
    return render(request, "records/lab.html", {"form": form})


def seal(request: Request) -> HttpResponse:
    """Three forms share the page, and each asks for the password."""
    sent = next((name for name in ("clock", "stamps") if f"{name}-password" in request.POST), "key")

    def data(name: str) -> QueryDict | None:
        return request.POST if request.method == "POST" and name == sent else None

    key_form = KeyForm(data("key"), request.FILES if data("key") else None)
    stamps_form = TimestampForm(
        data("stamps"), initial={"timestamp_url": request.lab.timestamp_url}
    )
    clock_form = ClockForm(data("clock"))
    steps = ((key_form, _change_key), (stamps_form, _set_stamps), (clock_form, _confirm_clock))
    for form, change in steps:
        if form.is_valid():
            with refusals_on(form):
                confirm_password(request.user, form.cleaned_data["password"])
                messages.success(request, change(request.user, form))
                return redirect("lab_seal")
    in_use = SealKey.objects.first()
    context = {
        "form": key_form,
        "stamps_form": stamps_form,
        "clock_form": clock_form,
        "keys": SealKey.objects.all(),
        "key_fault": keys.against_sealing(in_use),
        "expiry_warning": keys.expiry_warning(in_use),
        "clock_fault": clock.against_signing(),
    }
    return render(request, "records/seal.html", context)


def _change_key(actor: User, form: Form) -> str:
    if file := form.cleaned_data["file"]:
        keys.upload_key(actor, file.read(LARGEST_KEY_FILE), form.cleaned_data["passphrase"])
    else:
        keys.make_key(actor)
    return _("New reports will be sealed with the new key.")


def _set_stamps(actor: User, form: Form) -> str:
    keys.set_timestamp_service(actor, form.cleaned_data["timestamp_url"])
    if form.cleaned_data["timestamp_url"]:
        return _("The service answered. New reports will be time-stamped.")
    return _("New reports will not be time-stamped.")


def _confirm_clock(actor: User, _form: Form) -> str:
    clock.confirm(actor)
    return _("Your confirmation of the server's clock has been logged.")


def certificate(request: Request, pk: int) -> HttpResponse:
    """Public, so that a client can tell their PDF reader to trust it."""
    pem = get_object_or_404(SealKey, pk=pk).certificates
    return file_response(pem.encode(), "application/x-pem-file", "seal.pem")


def logo(request: Request) -> HttpResponse:
    if not request.lab.logo:
        raise Http404
    return HttpResponse(bytes(request.lab.logo), "image/png")


def link(request: Request, pk: int) -> HttpResponse:
    person = find_or_404(request, User, pk)
    address = link_address(request.user, person, request.build_absolute_uri("/"))
    context = {"person": person, "address": address, "days": LINK_DAYS}
    return render(request, "accounts/link.html", context)


def invite(request: Request, person: User) -> None:
    """The link is shown once, on whichever page comes next."""
    site_url = request.build_absolute_uri("/")
    address = link_address(request.user, person, site_url)
    words = {"name": isolated(person), "email": isolated(person.email), "days": figure(LINK_DAYS)}
    if mail_invitation(person, site_url):
        message = _(
            "%(name)s is saved, and an invitation is on its way to %(email)s. You can also give "
            "them this link, which works once, for %(days)s days."
        )
    else:
        message = _(
            "%(name)s is saved. Give them this link, with which they choose their password. It "
            "works once, for %(days)s days, and is not shown again."
        )
    messages.success(request, message % words)
    messages.success(request, address, extra_tags="link")


def health(request: HttpRequest) -> HttpResponse:
    try:
        Lab.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok"})
