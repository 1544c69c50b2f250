"""How requests are read and lists are paged."""

from collections.abc import Mapping
from typing import IO, Any

from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import JSONParser

from ..sheets.documents import MOST_BYTES, load_json


class LimitedJSONParser(JSONParser):
    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        return load_json(stream.read(MOST_BYTES + 1))


class Pages(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500
