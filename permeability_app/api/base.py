"""What every route shares: who may call it, and creation that is safe to repeat."""

import hashlib
import json
from collections.abc import Callable
from functools import wraps
from typing import Any, ClassVar, cast

from django.db.models import Model, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import RequestKey, User
from ..workflow.access import visible
from ..workflow.audit import changing
from ..workflow.refusals import Invalid, NotAllowed

RETRY_KEY = "Idempotency-Key"


class Routes(viewsets.GenericViewSet[Any]):
    """For staff only, unless it says otherwise. To a client, the rest does not exist."""

    model: ClassVar[type[Model]]
    for_clients: ClassVar[tuple[str, ...]] = ()  # actions
    for_admins_only: ClassVar[bool] = False
    lookup_value_regex = "[0-9]{1,18}"

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if self.action and not self.user.works_here and self.action not in self.for_clients:
            raise Http404
        if self.action and self.for_admins_only and not self.user.is_admin:
            raise NotAllowed(_("Your role does not allow this."))

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return self.model._default_manager.none()
        return visible(self.user, self.model)

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return super().filter_queryset(queryset) if self.action == "list" else queryset

    def read(self, shape: type[serializers.Serializer[Any]], data: Any = None) -> dict[str, Any]:
        given = shape(
            data=self.request.data if data is None else data, context=self.get_serializer_context()
        )
        given.is_valid(raise_exception=True)
        return given.validated_data

    def paged(self, rows: Any, shape: type[serializers.Serializer[Any]]) -> Response:
        return self.get_paginated_response(shape(self.paginate_queryset(rows), many=True).data)


def safe_to_repeat(create: Callable[..., Response]) -> Any:
    """With the same Idempotency-Key, a repeat gets the first reply and creates nothing."""
    key_parameter = OpenApiParameter(
        RETRY_KEY, str, "header", description="Up to 64 characters of your own, such as a UUID."
    )

    @extend_schema(parameters=[key_parameter])
    @wraps(create)
    def once(self: Routes, request: Request, **arguments: Any) -> Response:
        if not (key := request.headers.get(RETRY_KEY)):
            return create(self, request, **arguments)
        if len(key) > 64 or not key.isprintable():
            raise Invalid(_("Use at most %(limit)s characters.") % {"limit": 64}, RETRY_KEY)
        digest = _digest(request)
        with changing():
            if earlier := RequestKey.objects.filter(user=self.user, key=key).first():
                if earlier.request_digest != digest:
                    raise Invalid(_("This key was used for a different request."), RETRY_KEY)
                return Response(json.loads(earlier.reply), earlier.status)
            response = create(self, request, **arguments)
            reply = json.dumps(response.data)
            RequestKey.objects.create(
                user=self.user,
                key=key,
                request_digest=digest,
                status=response.status_code,
                reply=reply,
            )
        return response

    return once


def _digest(request: Request) -> str:
    def of_file(file: Any) -> str:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
        file.seek(0)
        return digest

    body = dict(request.data.items())
    return hashlib.sha256(
        json.dumps([request.path, body], sort_keys=True, default=of_file).encode()
    ).hexdigest()
