"""How the modules import each other, and the import paths that a release offered."""

from graphlib import TopologicalSorter

import grimp


def test_no_modules_import_each_other_in_a_circle():
    """An import inside a function counts too: it hides a circle, and does not open it."""
    graph = grimp.build_graph("permeability_app", "labsite", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    TopologicalSorter(imports).prepare()  # its CycleError names the modules of a circle
