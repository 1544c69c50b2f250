"""Ways of looking at a sheet's doubts, and at what their mends give."""

from permeability_app.sheets.cautions import doubts_in
from permeability_app.sheets.reduction import reduce_sheet
from tests.simulator.mending import mended


def doubted(sheet):
    return [doubt["code"] for doubt in doubts_in(reduce_sheet(sheet))]


def doubt_of(sheet, code):
    return next(doubt for doubt in doubts_in(reduce_sheet(sheet)) if doubt["code"] == code)


def pressed(sheet, code, label):
    """Return the sheet after the mend with this label, of the first doubt with this code."""
    mends = {mend["label"]: mend for mend in doubt_of(sheet, code)["mends"]}
    return mended(sheet, mends[label])


def trusted(sheet, key="k"):
    """Return a value of a sheet that must have no doubt."""
    result = reduce_sheet(sheet)
    assert doubts_in(result) == []
    return result[key]


def rows(path, first, last):
    return [f"{path}.{index}" for index in range(first, last + 1)]
