"""Every refusal has one shape: {"errors": [{"path", "message"}]}."""

from collections.abc import Iterator
from typing import Any

from rest_framework.response import Response
from rest_framework.views import exception_handler

from ..sheets.problems import Problem, SheetRefused, join_path
from ..workflow.refusals import Refused


def as_errors(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        response, problems = Response(status=error.status), [Problem(error.path, str(error))]
    elif isinstance(error, SheetRefused):
        response, problems = Response(status=400), error.problems
    elif handled := exception_handler(error, context):
        response, problems = handled, list(_flattened(handled.data))
    else:
        return None
    response.data = {"errors": [problem.as_json() for problem in problems]}
    return response


def _flattened(detail: object, path: str = "") -> Iterator[Problem]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            whole = name in ("detail", "non_field_errors", "__all__")
            yield from _flattened(inner, path if whole else join_path(path, name))
    elif isinstance(detail, list):
        for index, item in enumerate(detail):
            yield from _flattened(item, path if isinstance(item, str) else join_path(path, index))
    else:
        yield Problem(path, str(detail))
