"""What every viewset shares: who may call it, and creation that is safe to repeat."""

import hashlib
import json
from collections.abc import Callable
from functools import wraps
from typing import Any, ClassVar, TypeVar, cast

from django.core.files.uploadedfile import UploadedFile
from django.db import IntegrityError
from django.db.models import Model, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import Lab, RequestKey, User
from ..workflow import guards
from ..workflow.access import visible
from ..workflow.audit import is_changing, one_change
from ..workflow.refusals import Invalid, NotAllowed, Refused

RETRY_KEY = "Idempotency-Key"

Stored = TypeVar("Stored", bound=Model)
Row = TypeVar("Row")
Action = TypeVar("Action", bound=Callable[..., Response])


class BaseViewSet(viewsets.GenericViewSet[Stored]):
    """For staff only, unless it says otherwise. To a client, the rest does not exist."""

    model: type[Stored]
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
        if self.action and request.method not in SAFE_METHODS:
            guards.enforce(guards.against_lacking_codes(self.user, Lab.current()))

    def get_queryset(self) -> QuerySet[Stored]:
        if getattr(self, "swagger_fake_view", False):
            return self.model._default_manager.none()
        return visible(self.user, self.model)

    def filter_queryset(self, queryset: QuerySet[Stored, Row]) -> QuerySet[Stored, Row]:
        return super().filter_queryset(queryset) if self.action == "list" else queryset

    def read(
        self, serializer_class: type[serializers.Serializer[Any]], data: Any = None
    ) -> dict[str, Any]:
        given = serializer_class(
            data=self.request.data if data is None else data, context=self.get_serializer_context()
        )
        given.is_valid(raise_exception=True)
        return given.validated_data

    def paged(self, rows: Any, serializer_class: type[serializers.Serializer[Any]]) -> Response:
        return self.get_paginated_response(
            serializer_class(self.paginate_queryset(rows), many=True).data
        )


def safe_to_repeat(create: Action) -> Action:
    """With the same Idempotency-Key, a repeat gets the first reply and creates nothing."""
    key_parameter = OpenApiParameter(
        RETRY_KEY, str, "header", description="Up to 64 characters of your own, such as a UUID."
    )

    @extend_schema(parameters=[key_parameter])
    @wraps(create)
    def once(self: BaseViewSet[Model], request: Request, **arguments: str) -> Response:
        if not (key := request.headers.get(RETRY_KEY)):
            return create(self, request, **arguments)
        if len(key) > 64 or not key.isprintable():
            raise Invalid(_("Use at most %(limit)s characters.") % {"limit": 64}, RETRY_KEY)
        digest = _digest(request)
        if first_reply := _first_reply(self.user, key, digest):
            return first_reply
        try:
            with one_change():
                response = create(self, request, **arguments)
                assert is_changing(), "call begin_change() before a write that is not logged"
                RequestKey.objects.create(
                    user=self.user,
                    key=key,
                    request_digest=digest,
                    status=response.status_code,
                    reply=json.dumps(response.data),
                )
        except (IntegrityError, Refused):
            # Its twin got there first. Either the key or a guard has said so, and undone this one.
            if first_reply := _first_reply(self.user, key, digest):
                return first_reply
            raise
        return response

    return cast(Action, once)


def _first_reply(user: User, key: str, digest: str) -> Response | None:
    earlier = RequestKey.objects.filter(user=user, key=key).first()
    if earlier and earlier.request_digest != digest:
        raise Invalid(_("This key was used for a different request."), RETRY_KEY)
    return Response(json.loads(earlier.reply), earlier.status) if earlier else None


def _digest(request: Request) -> str:
    def of_file(file: UploadedFile) -> str:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
        file.seek(0)
        return digest

    body = dict(request.data.items())
    return hashlib.sha256(
        json.dumps([request.path, body], sort_keys=True, default=of_file).encode()
    ).hexdigest()
