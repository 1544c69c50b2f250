"""JSON from outside: decoding it, and the limits that even a draft must keep."""

import json
import math
import re
from collections import Counter
from typing import Any

from django.utils.translation import gettext as _

from ..language.script import figure
from .problems import Json, SheetRefused, join_path, refusal

MOST_BYTES = 50 * 1024 * 1024
MOST_READINGS = 100_000
MOST_NESTING = 20

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def load_json(data: bytes) -> Any:
    """Decode UTF-8, -16 or -32, with or without a byte-order mark."""
    if len(data) > MOST_BYTES:
        raise too_large()
    try:
        return json.loads(data, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise _too_deep("") from None
    except UnicodeDecodeError:
        raise refusal("", _("The file is not Unicode text. Save it as UTF-8.")) from None
    except json.JSONDecodeError as error:
        where = {"line": figure(error.lineno), "column": figure(error.colno)}
        message = _("This is not valid JSON: see line %(line)s, column %(column)s.") % where
        raise refusal("", message) from None
    except ValueError:
        raise refusal("", _("A number is out of any possible range.")) from None


def too_large() -> SheetRefused:
    return refusal("", _("This is over the limit of %(size)s.") % {"size": figure("50 MB")})


def check_limits(sheet: Any) -> None:
    """Refuse what no database should be asked to hold. Wrong readings pass."""
    if not isinstance(sheet, dict):
        raise refusal("", _("A sheet must be a JSON object."))
    if _count_readings(sheet, "", 1) > MOST_READINGS:
        raise too_many("")


def _count_readings(node: Json | list[Any], path: str, depth: int) -> int:
    """Check everything below `node`, and count the rows that hold no list of their own."""
    if depth > MOST_NESTING:
        raise _too_deep(path)
    if len(node) > MOST_READINGS:
        raise too_many(path)
    count = 0
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        if isinstance(key, str) and _UNSTORABLE.search(key):
            raise refusal(path, _("This holds a character that cannot be stored."))
        if isinstance(value, str):
            if _UNSTORABLE.search(value):
                message = _("This holds a character that cannot be stored.")
                raise refusal(join_path(path, key), message)
        elif isinstance(value, dict | list):
            below = _count_readings(value, f"{path}.{key}" if path else str(key), depth + 1)
            count += max(below, isinstance(node, list))
        elif isinstance(value, int | float) and (abs(value) > 1e100 or math.isnan(value)):
            raise refusal(join_path(path, key), _("A number is out of any possible range."))
    return count


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    merged = dict(pairs)
    if len(merged) < len(pairs):
        name = _UNSTORABLE.sub("", Counter(key for key, _value in pairs).most_common(1)[0][0])
        raise refusal(name, _("This field is given twice, so one value would be lost."))
    return merged


def _too_deep(path: str) -> SheetRefused:
    limit = {"limit": figure(MOST_NESTING)}
    return refusal(path, _("The JSON is nested deeper than the limit of %(limit)s.") % limit)


def too_many(path: str) -> SheetRefused:
    limit = {"limit": figure(MOST_READINGS)}
    return refusal(path, _("A sheet holds at most %(limit)s readings.") % limit)
