"""How the modules import each other, and the import paths that a release offered."""

from graphlib import TopologicalSorter
from pkgutil import resolve_name

import grimp
import pytest

from permeability_app.moved import MOVED


def test_no_modules_import_each_other_in_a_circle():
    """An import inside a function counts too: it hides a circle, and does not open it."""
    graph = grimp.build_graph("permeability_app", "labsite", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    TopologicalSorter(imports).prepare()  # its CycleError names the modules of a circle


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_a_released_name_gives_what_took_its_place(old, new):
    assert imported(old) is imported(new)
    assert imported(new).__name__.endswith(new.rpartition(":")[2])


def test_a_name_that_was_never_released_is_not_found():
    with pytest.raises(ModuleNotFoundError):
        imported("api.job_shapes")
    with pytest.raises(AttributeError):
        imported("api.jobs:Runs")


def imported(name):
    module, _colon, attribute = name.partition(":")
    return resolve_name(f"permeability_app.{module}:{attribute}")
