"""Answering at the lab's public address, which the settings cannot know: it is in the database."""

from collections.abc import Callable
from urllib.parse import urlsplit

from django.core.exceptions import DisallowedHost
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port

from ..models import Lab

Handler = Callable[[HttpRequest], HttpResponse]


def accept_public_host(get_response: Handler) -> Handler:
    """It must come first among the middleware, before anything else asks for the host."""

    def middleware(request: HttpRequest) -> HttpResponse:
        try:
            request.get_host()
        except DisallowedHost:
            _accept_if_public(request)
        return get_response(request)

    return middleware


def _accept_if_public(request: HttpRequest) -> None:
    try:
        address = Lab.current().public_url
    except DatabaseError:
        return
    host, public = request.META.get("HTTP_HOST", ""), urlsplit(address)
    domain = split_domain_port(host)[0]
    if not domain or domain != split_domain_port(public.netloc)[0]:
        return
    request.get_host = lambda: host  # type: ignore[method-assign]
    # Behind a TLS proxy the request arrives as plain HTTP, and its form would seem forged.
    if request.META.get("HTTP_ORIGIN") == address:
        request.META["wsgi.url_scheme"] = public.scheme
