"""When a fit is doubted, the offer of another method that describes the readings."""

from django.utils.translation import gettext_lazy as _

from ...cautions import DOUBT, doubts_in
from ...doubts.mends import setting
from ...problems import SheetRefused
from ...results import Mend, Typed
from .doubts import division_read
from .fit_doubts import transient_doubts
from .result import Fit
from .sheet import PumpingSheet
from .transient import reduce_transient
from .wells import TRANSIENT

# The doubts that another model of the aquifer can answer, with the one to hold the offer first.
ABOUT_THE_MODEL = (
    "model_does_not_fit",
    "early_time",
    "rate_changed",
    "recovery_offset",
    "storativity_implausible",
    "specific_yield_implausible",
)
MUCH_CLOSER = 0.5  # its rmse over that of the doubted fit
FITS = {
    "theis": _("Use Theis's method"),
    "hantush_jacob": _("Use Hantush and Jacob's method, which fits"),
    "neuman": _("Use Neuman's method, which fits"),
}
FITS_BETTER = {
    "theis": _("Use Theis's method"),
    "hantush_jacob": _("Use Hantush and Jacob's method, which fits better"),
    "neuman": _("Use Neuman's method, which fits better"),
}


def offer_another_method(sheet: PumpingSheet, result: Fit) -> None:
    """Add the mend to the doubt. The simplest method that is not doubted is the one offered."""
    doubts = [doubt for doubt in doubts_in(result) if doubt["code"] in ABOUT_THE_MODEL]
    if sheet.method not in TRANSIENT[1] or not doubts:
        return
    doubt = min(doubts, key=lambda each: ABOUT_THE_MODEL.index(each["code"]))
    mend, mends = _best_offer(sheet, result), doubt.get("mends", [])
    if mend and all(mend["label"] != other["label"] for other in mends):
        doubt["mends"] = [mend, *mends]


def _best_offer(sheet: PumpingSheet, result: Fit) -> Mend | None:
    # The type of aquifer is known from the borehole, and a curve's shape does not overrule it.
    richer = "hantush_jacob" if sheet.is_confined else "neuman"
    best, closest = None, MUCH_CLOSER * result["rmse"]
    # Hantush and Jacob's curves include Theis's, and their own note says when that would do.
    methods = (richer,) if sheet.method == "hantush_jacob" else ("theis", richer)
    for method in (each for each in methods if each != sheet.method):
        changes: dict[str, Typed] = {"method": method}
        if (
            sheet.method in ("cooper_jacob", "theis_recovery")
            and sheet.fit_from
            and method != "theis"
        ):
            changes["fit_from"] = None  # a line must leave out the early readings that fix a curve
        other = sheet.model_copy(update=changes)
        try:
            fit = reduce_transient(other)
        except SheetRefused:
            continue
        found = [*fit["warnings"], *transient_doubts(other, fit, division_read(sheet))]
        doubts = {(w["code"], w.get("variant")) for w in found if w.get("severity") == DOUBT}
        if fit.get("leakage_is_seen") is False:
            continue
        if not doubts:
            return setting(FITS[method], changes)
        if doubts == {("model_does_not_fit", None)} and fit["rmse"] < closest:
            best, closest = setting(FITS_BETTER[method], changes), MUCH_CLOSER * fit["rmse"]
    return best
