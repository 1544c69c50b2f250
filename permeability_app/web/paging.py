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
    def __init__(self, request: HttpRequest, rows: QuerySet[Model, Row] | Sequence[Row]) -> None:
        self.number = min(whole_number(request.GET.get("page")) or 1, LAST_PAGE)
        start = (self.number - 1) * ROWS_ON_A_PAGE
        found = list(rows[start : start + ROWS_ON_A_PAGE + 1])
        super().__init__(found[:ROWS_ON_A_PAGE])
        self.next = self.number + 1 if len(found) > ROWS_ON_A_PAGE else None
        self.previous = self.number - 1
