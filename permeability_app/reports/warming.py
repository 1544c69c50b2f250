"""Pay for imports, fonts and templates at start, so that nobody's first signature does."""

import gc
from importlib import import_module

from django.template.loader import get_template
from django.urls import get_resolver

from ..sheets.reduction import reduce_sheet
from ..sheets.registry import KINDS
from .heading import Heading
from .rendering import render_pdf
from .sealing import own_credentials, seal

_SHEET = {
    "kind": "constant_head",
    "length": "10 cm",
    "diameter": "10 cm",
    "trials": [{"head": "3 cm", "volume": "50 mL", "time": "1 min", "temperature": "20 degC"}],
}


def warm_up() -> None:
    import scipy.optimize  # noqa: F401 (for pumping tests)

    import_module("permeability_app.sheets.analyses.seepage.results")

    get_resolver().url_patterns  # noqa: B018 (imports every view)
    pdf = render_pdf(_SHEET, reduce_sheet(_SHEET), Heading("fa", number="0", code="0"))
    seal(pdf, own_credentials("Warming up"), "")
    for kind in KINDS.values():
        import_module(f"permeability_app.plots.{kind.name}")
        get_template(f"kinds/{kind.family}/report.html")
    gc.collect()
    gc.freeze()  # what is loaded by now stays, so no later collection need walk it
