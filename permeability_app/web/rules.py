"""Who may open a route. Which records they then see is decided by `workflow.access`."""

from collections.abc import Callable
from enum import Enum

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import URLPattern, path
from django.utils.deprecation import MiddlewareMixin
from django.views.decorators.http import require_http_methods

from ..workflow.guards import lacks_codes
from .requests import Request, is_scripted

GET, POST, FORM = ("GET", "HEAD"), ("POST",), ("GET", "HEAD", "POST")
BEFORE_CODES = ("account_codes", "session")  # all that a signer may open until codes are on


class Rule(Enum):
    ALWAYS = "anyone, even before the lab is set up"
    ANYONE = "anyone"
    SIGNED_IN = "anyone who is signed in"
    STAFF = "the laboratory's own people"
    SIGNER = "those who can sign"
    SUPERVISOR = "those who can sign, and administrators"
    ADMIN = "administrators"


def route(
    pattern: str,
    view: Callable[..., HttpResponseBase],
    name: str,
    rule: Rule,
    methods: tuple[str, ...] = GET,
    **arguments: object,
) -> URLPattern:
    guarded = require_http_methods(list(methods))(view)
    guarded.rule = rule  # type: ignore[attr-defined]
    return path(pattern, guarded, arguments, name=name)


class RuleMiddleware(MiddlewareMixin):
    def process_view(
        self, request: Request, view: Callable[..., HttpResponseBase], *_rest: object
    ) -> HttpResponse | None:
        if hasattr(view, "cls"):
            return None  # the API checks its own tokens
        rule = getattr(view, "rule", None)
        if rule is None:
            raise ImproperlyConfigured(f"{request.path} states no rule: declare it with route().")
        if rule is not Rule.ALWAYS and not request.lab.is_set_up:
            return render(request, "accounts/not_set_up.html", status=503)
        if rule in (Rule.ALWAYS, Rule.ANYONE):
            return None
        if not request.user.is_authenticated:
            if is_scripted(request):
                return HttpResponse(status=401)
            return redirect_to_login(request.get_full_path() if request.method in GET else "/")
        if (
            lacks_codes(request.user, request.lab)
            and getattr(request.resolver_match, "url_name", "") not in BEFORE_CODES
        ):
            return HttpResponse(status=401) if is_scripted(request) else redirect("account_codes")
        if rule is not Rule.SIGNED_IN and not request.user.works_here:
            raise Http404
        user = request.user
        allowed = {
            Rule.SIGNER: user.can_sign,
            Rule.SUPERVISOR: user.supervises,
            Rule.ADMIN: user.is_admin,
        }
        if not allowed.get(rule, True):
            raise PermissionDenied
        return None
