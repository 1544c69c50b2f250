"""How requests are read and lists are paged."""

from collections.abc import Iterable, Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from ..sheets.documents import MOST_BYTES, check_limits, load_json
from ..sheets.problems import Json, refusal

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
ANY_FILE = {(200, "*/*"): OpenApiTypes.BINARY}
UPLOAD: dict[str, Any] = {"parser_classes": [MultiPartParser]}


class LimitedJSONParser(JSONParser):
    def parse(
        self,
        stream: IO[bytes],
        media_type: str | None = None,
        parser_context: Mapping[str, object] | None = None,
    ) -> Json:
        body = load_json(stream.read(MOST_BYTES + 1))
        if not isinstance(body, dict):
            raise refusal("", _("This request could not be read."))
        check_limits(body)
        return body


class Lenient(DefaultContentNegotiation):
    """A request that accepts only a PDF must still be able to get a JSON refusal."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class Pages(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500
