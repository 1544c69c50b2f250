"""Fails a test whose template prints a variable that is not there.

Django prints nothing for one, so a mistyped key would leave a blank on a report. Write `|default`
where a value may be absent. pytest-django's own check would refuse that too.
"""

import sys

import pytest
from django.template.base import FilterExpression
from django.template.defaultfilters import default


class MissingVariable(str):
    """Goes in `string_if_invalid`, whose truth Django tests when it cannot resolve a variable."""

    def __bool__(self):
        caller = sys._getframe(1).f_locals
        expression = caller.get("self")
        if isinstance(expression, FilterExpression) and not _has_default(expression):
            template = caller["context"].render_context.template
            pytest.fail(f"The template {template.name} has no variable {expression.token}")
        return False


def _has_default(expression):
    return any(used is default for used, _arguments in expression.filters)
