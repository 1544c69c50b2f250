"""Error pages. Under /api/ they are JSON."""

import errno
import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import get_language, get_language_bidi
from django.utils.translation import gettext as _

from ..language.script import writing_in
from ..sheets import documents
from .requests import is_scripted, language_of_stranger


def _error(request: HttpRequest, status: int, title: str, advice: str) -> HttpResponse:
    if request.path.startswith("/api/") or is_scripted(request):
        return JsonResponse(
            {"errors": [{"path": "", "message": f"{title} {advice}"}]}, status=status
        )
    context = {"title": title, "advice": advice}
    if status < 500 and hasattr(request, "lab"):
        return render(request, "error.html", context, status=status)
    # Without the request, so that nothing asks a database that may be the cause.
    language = {"LANGUAGE_CODE": get_language(), "LANGUAGE_BIDI": get_language_bidi()}
    return HttpResponse(render_to_string("error.html", context | language), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = _("It may be too large, or use an address that this site does not know.")
    return _error(request, 400, _("This request could not be read."), advice)


def too_large(request: HttpRequest) -> HttpResponse:
    return _error(
        request,
        413,
        _("This request could not be read."),
        str(documents.too_large().problems[0].message),
    )


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 403, _("Your role does not allow this."), _("Ask an administrator."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 404, _("There is nothing here."), _("Check the address."))


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()
    with writing_in(getattr(request, "language", None) or language_of_stranger(request)):
        advice = _("Nothing was saved. Keep your page open, and tell your administrator.")
        if _is_full_disk(error):
            return _error(request, 503, _("The server's disk is full."), advice)
        if isinstance(error, OperationalError | InterfaceError):
            advice = _(
                "Keep your page open and try again soon. If it lasts, tell your administrator."
            )
            return _error(request, 503, _("The server cannot reach its database."), advice)
        advice = _("Try again. If it keeps happening, tell your administrator.")
        return _error(request, 500, _("Something went wrong on the server."), advice)


def _is_full_disk(error: BaseException | None) -> bool:
    cause = (error and error.__cause__) or error
    return (
        getattr(cause, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
        or getattr(cause, "sqlite_errorname", None) == "SQLITE_FULL"
        or getattr(cause, "sqlstate", None) == "53100"  # PostgreSQL's disk_full
    )


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = _("Go back, reload the page and try again.")
    return _error(
        request, 401 if is_scripted(request) else 403, _("This form has expired."), advice
    )
