"""The laboratory's settings, its logo, links for its people, and the health check."""

from django.contrib import messages
from django.db import DatabaseError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from ...models import Lab, SealKey, User
from ...reports.downloads import file_response
from ...workflow import keys
from ...workflow.accounts import LINK_DAYS, link_address
from ...workflow.passwords import confirm_password
from ..forms.lab import KeyForm, LabForm
from ..requests import Request, find_or_404, refusals_on

LARGEST_KEY_FILE = 1024 * 1024


def lab_settings(request: Request) -> HttpResponse:
    form = LabForm(request.POST or None, request.FILES or None, instance=Lab.objects.get())
    if form.store(request.user):
        messages.success(request, _("Saved."))
        return redirect("lab")
    return render(request, "records/lab.html", {"form": form})


def seal(request: Request) -> HttpResponse:
    form = KeyForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        with refusals_on(form):
            confirm_password(request.user, form.cleaned_data["password"])
            if file := form.cleaned_data["file"]:
                keys.upload_key(
                    request.user, file.read(LARGEST_KEY_FILE), form.cleaned_data["passphrase"]
                )
            else:
                keys.make_key(request.user)
            messages.success(request, _("New reports will be sealed with the new key."))
            return redirect("lab_seal")
    return render(request, "records/seal.html", {"form": form, "keys": SealKey.objects.all()})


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


def health(request: HttpRequest) -> HttpResponse:
    try:
        Lab.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok"})
