"""The laboratory's settings, its logo, links for its people, and the health check."""

from django.conf import settings
from django.contrib import messages
from django.db import DatabaseError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from ...models import Lab, User
from ...workflow.accounts import LINK_DAYS, issue_link
from ..forms.lab import LabForm
from ..requests import Request, find_or_404


def lab_settings(request: Request) -> HttpResponse:
    form = LabForm(request.POST or None, request.FILES or None, instance=Lab.objects.get())
    if form.store(request.user):
        messages.success(request, _("Saved."))
        return redirect("lab")
    return render(request, "records/lab.html", {"form": form})


def logo(request: Request) -> HttpResponse:
    if not request.lab.logo:
        raise Http404
    return HttpResponse(bytes(request.lab.logo), "image/png")


def link(request: Request, pk: int) -> HttpResponse:
    person = find_or_404(request, User, pk)
    path = reverse("welcome", args=[issue_link(request.user, person)])
    address = (
        settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
    )
    context = {"person": person, "address": address, "days": LINK_DAYS}
    return render(request, "accounts/link.html", context)


def health(request: HttpRequest) -> HttpResponse:
    try:
        Lab.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok"})
