"""When a fit is doubted, the offer of another method that describes the readings."""

from django.utils.translation import gettext_lazy as _

from ...cautions import doubts_in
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
)
MUCH_CLOSER = 0.5  # its rmse over that of the doubted fit
FITS = {
    "hantush_jacob": _("Use Hantush and Jacob's method, which fits"),
    "neuman": _("Use Neuman's method, which fits"),
}
FITS_BETTER = {
    "hantush_jacob": _("Use Hantush and Jacob's method, which fits better"),
    "neuman": _("Use Neuman's method, which fits better"),
}


def offer_another_method(sheet: PumpingSheet, result: Fit) -> None:
    """Add the mend to the doubt that it answers."""
    # The type of aquifer is known from the borehole, and a curve's shape does not overrule it.
    method = "hantush_jacob" if sheet.is_confined else "neuman"
    doubts = [doubt for doubt in doubts_in(result) if doubt["code"] in ABOUT_THE_MODEL]
    if doubts and sheet.method in TRANSIENT[1] and sheet.method != method:
        doubt = min(doubts, key=lambda each: ABOUT_THE_MODEL.index(each["code"]))
        if mend := _offer(sheet, method, result["rmse"]):
            doubt["mends"] = [*doubt.get("mends", []), mend]


def _offer(sheet: PumpingSheet, method: str, rmse: float) -> Mend | None:
    """The sheet is reduced as the mend would leave it, so the label says what will happen."""
    changes: dict[str, Typed] = {"method": method}
    if sheet.method in ("cooper_jacob", "theis_recovery") and sheet.fit_from:
        changes["fit_from"] = None  # a line must leave out the early readings that fix a curve
    other = sheet.model_copy(update=changes)
    try:
        fit = reduce_transient(other)
    except SheetRefused:
        return None
    if fit.get("leakage_is_seen") is False:
        return None
    fit["warnings"] += transient_doubts(other, fit, division_read(sheet))
    doubts = {(doubt["code"], doubt.get("variant")) for doubt in doubts_in(fit)}
    if not doubts:
        return setting(FITS[method], changes)
    if doubts == {("model_does_not_fit", None)} and fit["rmse"] < MUCH_CLOSER * rmse:
        return setting(FITS_BETTER[method], changes)
    return None
