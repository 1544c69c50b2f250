"""Pages of a list. Nothing is counted, so a page costs the same however long the list is."""

from collections.abc import Sequence
from typing import TypeVar

from django.db.models import Model, QuerySet
from django.http import HttpRequest

from .requests import whole_number

ROWS_ON_A_PAGE = 50
LAST_PAGE = 10**6

Row = TypeVar("Row")


class Page(list[Row]):
    def __init__(
        self,
        request: HttpRequest,
        rows: QuerySet[Model, Row] | Sequence[Row],
        size: int | None = None,
    ) -> None:
        size = size or ROWS_ON_A_PAGE
        self.number = min(whole_number(request.GET.get("page")) or 1, LAST_PAGE)
        start = (self.number - 1) * size
        found = list(rows[start : start + size + 1])
        super().__init__(found[:size])
        self.next = self.number + 1 if len(found) > size else None
        self.previous = self.number - 1
