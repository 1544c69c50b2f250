from collections.abc import Callable

from django.conf import settings
from django.http import HttpResponse
from django.utils import timezone

from ..language.script import writing_in
from ..models import Lab
from ..sheets.documents import MOST_BYTES
from . import errors
from .requests import Request, whole_number

Handler = Callable[[Request], HttpResponse]
FORM_AROUND_A_FILE = 64 * 1024

CONTENT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "font-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'"
)


def protective_headers(get_response: Handler) -> Handler:
    def middleware(request: Request) -> HttpResponse:
        response = get_response(request)
        # Results must not linger in the cache of a shared bench computer.
        response.headers.setdefault("Cache-Control", "no-store")
        if response.get("Content-Type") != "application/pdf":  # it would stop PDF viewers
            response.headers.setdefault("Content-Security-Policy", CONTENT_POLICY)
        return response

    return middleware


def lab_and_language(get_response: Handler) -> Handler:
    def middleware(request: Request) -> HttpResponse:
        if request.path == "/healthz":
            return get_response(request)  # it reports a lost database itself
        request.lab = lab = Lab.current()
        request.language = _language(request)
        with writing_in(request.language, lab.digits), timezone.override(lab.zone):
            return get_response(request)

    return middleware


def upload_limit(get_response: Handler) -> Handler:
    """Refuses by the stated length, before any of the body is parsed."""

    def middleware(request: Request) -> HttpResponse:
        length = whole_number(request.META.get("CONTENT_LENGTH")) or 0
        is_form = request.content_type == "multipart/form-data"
        if length > MOST_BYTES + FORM_AROUND_A_FILE * is_form:
            return errors.too_large(request)
        return get_response(request)

    return middleware


def _language(request: Request) -> str:
    if request.path.startswith("/api/"):
        wishes = [request.headers.get("Accept-Language", "")[:2], "en"]
    else:
        wishes = [
            getattr(request.user, "language", ""),
            request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, ""),
            request.lab.language,
        ]
    return next(wish for wish in wishes if wish in dict(settings.LANGUAGES))
