"""What views know about a request, and small helpers that they share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from django import forms
from django.conf import settings
from django.db.models import Model
from django.http import Http404, HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme

from ..models import Lab, User
from ..workflow.access import visible
from ..workflow.refusals import Refused

Stored = TypeVar("Stored", bound=Model)


class Request(HttpRequest):
    user: User
    lab: Lab
    language: str


def is_scripted(request: HttpRequest) -> bool:
    """Sent by one of our scripts, which wants a status and not a redirect."""
    return request.headers.get("X-Requested-With") == "fetch"


def language_of_stranger(request: HttpRequest) -> str:
    """For when the database cannot say whose request this is."""
    wish = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME) or request.headers.get(
        "Accept-Language", ""
    )
    return "fa" if wish.startswith("fa") else "en"


def whole_number(value: object) -> int | None:
    text = str(value)
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 19 else None


def find(request: Request, model: type[Stored], pk: object) -> Stored | None:
    return visible(request.user, model).filter(pk=whole_number(pk)).first() if pk else None


def find_or_404(request: Request, model: type[Stored], pk: object) -> Stored:
    if (found := find(request, model, pk)) is None:
        raise Http404
    return found


def next_address(request: HttpRequest) -> str:
    wanted = request.POST.get("next") or request.GET.get("next") or ""
    return (
        wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else "/"
    )


@contextmanager
def refusals_on(form: forms.BaseForm) -> Iterator[None]:
    """Show a refusal at its field, with everything that was typed still in place."""
    try:
        yield
    except Refused as refusal:
        field = form.fields.get(refusal.path)
        form.add_error(refusal.path if field and not field.widget.is_hidden else None, str(refusal))
