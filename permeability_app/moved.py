"""Released modules that have moved, and released classes that were renamed.

Their old names can still be imported, and give the very same modules and classes.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

# From the old name to the new one, as "module" or as "module:Class".
MOVED = {
    "api.base:Routes": "api.base:BaseViewSet",
    "api.fields:Strict": "api.fields:StrictSerializer",
    "api.fields:Versioned": "api.fields:VersionedSerializer",
    "api.jobs:Jobs": "api.jobs:JobViewSet",
    "api.log:Log": "api.log:LogViewSet",
    "api.log:WithHistory": "api.log:HistoryViewSet",
    "api.projects:Projects": "api.projects:ProjectViewSet",
    "api.projects:ResultsQuery": "api.projects:ResultsQuerySerializer",
    "api.record_shapes": "api.record_serializers",
    "api.record_shapes:Rows": "api.record_serializers:RowSerializer",
    "api.record_shapes:Stored": "api.record_serializers:StrictModelSerializer",
    "api.records:Boreholes": "api.records:BoreholeViewSet",
    "api.records:Changed": "api.records:UpdateViewSet",
    "api.records:Clients": "api.records:ClientViewSet",
    "api.records:Deleted": "api.records:DestroyViewSet",
    "api.records:Instruments": "api.records:InstrumentViewSet",
    "api.records:Laboratory": "api.records:LabViewSet",
    "api.records:People": "api.records:PersonViewSet",
    "api.records:Records": "api.records:RecordViewSet",
    "api.records:ReportedResults": "api.records:ReportedResultViewSet",
    "api.records:Samples": "api.records:SampleViewSet",
    "api.reports:Attachments": "api.reports:AttachmentViewSet",
    "api.reports:Reports": "api.reports:ReportViewSet",
    "api.run_shapes": "api.run_serializers",
    "api.runs:Runs": "api.runs:RunViewSet",
    "api.sheets:Sheets": "api.sheets:SheetViewSet",
    "sheets.kinds.compilations": "sheets.compilations",
    "sheets.kinds.constant_head_warnings": "sheets.kinds.constant_head.warnings",
    "sheets.kinds.estimated": "sheets.estimated",
    "sheets.kinds.in_the_field": "sheets.in_the_field.sheet",
    "sheets.kinds.laboratory": "sheets.laboratory.reduction",
    "sheets.kinds.lefranc_sheet": "sheets.kinds.lefranc.sheet",
    "sheets.kinds.lugeon_sheet": "sheets.kinds.lugeon.sheet",
    "sheets.kinds.lugeon_words": "sheets.kinds.lugeon.warnings",
    "sheets.kinds.plausibility": "sheets.plausibility",
    "sheets.kinds.pumping_sheet": "sheets.kinds.pumping.sheet",
    "sheets.kinds.pumping_steady": "sheets.kinds.pumping.steady",
    "sheets.kinds.pumping_transient": "sheets.kinds.pumping.transient",
    "sheets.kinds.specimen": "sheets.laboratory.specimen",
    "sheets.kinds.uncertainty": "sheets.laboratory.uncertainty",
}


def _new_module(name: str) -> str | None:
    """Return the module that has taken the place of this one, if it has moved."""
    new = MOVED.get(name.removeprefix(f"{__package__}."))
    return f"{__package__}.{new}" if new else None


def _renamed_classes(module_name: str) -> dict[str, str]:
    """Return the new name of each renamed class in this module, by its old name."""
    return {
        old.partition(":")[2]: new.partition(":")[2]
        for old, new in MOVED.items()
        if f"{__package__}.{new}".startswith(f"{module_name}:")
    }


class MovedModuleLoader(Loader):
    """Gives the new module in answer to an import of the old one."""

    def __init__(self, new_name: str) -> None:
        self.new_name = new_name

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.new_name)


class RenamedClassLoader(SourceFileLoader):
    """Loads a module as usual, and then gives its renamed classes their old names too."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        for old, new in _renamed_classes(module.__name__).items():
            setattr(module, old, getattr(module, new))


class MovedFinder(MetaPathFinder):
    """Answers for the modules in `MOVED`, and leaves every other import to Python."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(f"{__package__}."):
            return None
        if new_name := _new_module(name):
            return ModuleSpec(name, MovedModuleLoader(new_name))
        if _renamed_classes(name) and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = RenamedClassLoader(name, spec.origin)
            return spec
        return None
