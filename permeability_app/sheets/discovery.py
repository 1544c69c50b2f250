"""Finding the kinds of test: every package under `kinds` is one."""

from importlib import import_module
from pkgutil import iter_modules

from django.core.exceptions import ImproperlyConfigured

from . import kinds
from .kind import Kind


def _kind_in(folder: str) -> Kind:
    kind: Kind = import_module(f"{kinds.__name__}.{folder}").KIND
    if kind.name != folder:
        raise ImproperlyConfigured(f"The kind in kinds/{folder} must be named {folder}.")
    if kind.ags is None:
        raise ImproperlyConfigured(f"The kind {folder} must say what it writes to AGS, in `ags`.")
    return kind


def _find_tests() -> dict[str, Kind]:
    found = [_kind_in(module.name) for module in iter_modules(kinds.__path__) if module.ispkg]
    return {kind.name: kind for kind in sorted(found, key=lambda kind: (kind.position, kind.name))}


TESTS = _find_tests()
