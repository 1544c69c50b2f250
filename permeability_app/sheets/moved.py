"""Released modules that have moved. Their old import paths give the new modules."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "kinds.compilations": "compilations",
    "kinds.constant_head_warnings": "kinds.constant_head.warnings",
    "kinds.estimated": "estimated",
    "kinds.in_the_field": "in_the_field.sheet",
    "kinds.laboratory": "laboratory.reduction",
    "kinds.lefranc_sheet": "kinds.lefranc.sheet",
    "kinds.lugeon_sheet": "kinds.lugeon.sheet",
    "kinds.lugeon_words": "kinds.lugeon.warnings",
    "kinds.plausibility": "plausibility",
    "kinds.pumping_sheet": "kinds.pumping.sheet",
    "kinds.pumping_steady": "kinds.pumping.steady",
    "kinds.pumping_transient": "kinds.pumping.transient",
    "kinds.specimen": "laboratory.specimen",
    "kinds.uncertainty": "laboratory.uncertainty",
}
_NEW_NAMES = {f"{__package__}.{old}": f"{__package__}.{new}" for old, new in MOVED.items()}


class MovedModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _NEW_NAMES else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(_NEW_NAMES[module.__name__])
