"""What an amendment changed, as its report lists it."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from datetime import date
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from ..language.dates import date_in_words
from ..language.numbers import scientific, trimmed
from ..language.script import figure
from ..models import Report, TestRun
from ..sheets.cautions import doubt_state
from ..sheets.changes import Change, change_in_words, value_in_words
from ..sheets.differences import differences
from ..sheets.problems import Json
from ..sheets.results import Headline, headline_of
from ..sheets.transcript import measured
from .analysis_tags import verdict_label
from .doubt_tags import doubt_label
from .heading import Heading

MOST_LISTED = 100


def changes_since(earlier: Report, run: TestRun, heading: Heading) -> list[Change]:
    found = _outcome(headline_of(earlier.result), headline_of(run.result))
    found += name_changes(earlier.heading, asdict(heading))
    states = (
        doubt_state(earlier.result, earlier.heading.get("accepted")),
        doubt_state(run.result, heading.accepted),
    )
    if states[0] != states[1]:
        found.append(
            Change(_("Doubts"), *(doubt_label(state) or _("No doubt") for state in states))
        )
    for derived in run.definition.figures:
        cells = [
            measured(result.get(derived.name), derived.unit, derived.style)
            for result in (earlier.result, run.result or {})
        ]
        if cells[0] != cells[1] and derived.name != "k":
            texts = (
                figure(f"{cell.text}{'' if cell.power is None else f'e{cell.power}'} {cell.unit}")
                for cell in cells
            )
            found.append(Change(str(derived.label), *texts))
    if run.definition.compiles:
        for name, label in (("reports", _("Reports cited")), ("remarks", _("Remarks"))):
            if earlier.sheet[name] != run.sheet[name]:
                found.append(
                    Change(
                        label,
                        *(value_in_words(sheet[name]) for sheet in (earlier.sheet, run.sheet)),
                    )
                )
        if earlier.result.get("ground") != (run.result or {}).get("ground"):
            found.append(Change(_("Borehole"), "", _("Its record has changed")))
        return found
    typed = list(differences(earlier.sheet, run.sheet))
    found += [
        change_in_words(run.definition.model, difference) for difference in typed[:MOST_LISTED]
    ]
    if more := len(typed[MOST_LISTED:]):
        found.append(Change(_("Further readings, in the embedded sheet"), "", figure(more)))
    return found


def _outcome(before: Headline, after: Headline) -> list[Change]:
    def k(headline: Headline) -> str:
        if headline.k is None:
            return ""
        return figure("{}e{} cm/s".format(*scientific(headline.k * 100)))

    def lugeon(headline: Headline) -> str:
        reported = headline.lugeon_reported
        return _("Very high") if reported == "indeterminate" else figure(reported)

    def rate(name: str, headline: Headline) -> str:
        rates: Mapping[str, Any] = headline.infiltration or {}
        return figure("{}e{} m/s".format(*scientific(rates[name]))) if rates.get(name) else ""

    pairs: tuple[tuple[str, Callable[[Headline], str]], ...] = (
        (_("Coefficient of permeability"), k),
        (_("Lugeon value"), lugeon),
        (_("Infiltration rate"), partial(rate, "infiltration_rate")),
        (_("Indicative rate, not to BRE 365"), partial(rate, "indicative_rate")),
    )
    return [Change(label, of(before), of(after)) for label, of in pairs if of(before) != of(after)]


def name_changes(before: Json, after: Json) -> list[Change]:
    """`before` is a whole heading. `after` may be a part of one."""
    labels = {
        "lab_name": _("Laboratory name"),
        "lab_address": _("Laboratory's address"),
        "lab_contact": _("Phone, email or website"),
        "client": _("Client"),
        "client_address": _("Client's address"),
        "job_number": _("Job no."),
        "project": _("Project"),
        "location": _("Location"),
        "contractor": _("Contractor"),
        "engineer": _("Supervising engineer"),
        "borehole": _("Borehole no."),
        "sample": _("Sample no."),
        "depth": _("Sample depth"),
        "base": _("Down to"),
        "sample_type": _("Sample type"),
        "description": _("Soil description"),
        "client_reference": _("Client's reference"),
        "sampled_on": _("Date of sampling"),
        "received_on": _("Date of receipt"),
        "sampled_by": _("Sampled by"),
        "client_supplied": _("Sample's details supplied by the client"),
        "instruments": _("Instruments"),
        "testers": _("Tested by"),
        "conformity": _("Specifications"),
        "language": _("Language"),
    }
    shown = (
        (label, _words(name, before.get(name)), _words(name, after[name]))
        for name, label in labels.items()
        if name in after
    )
    return [Change(*change) for change in shown if change[1] != change[2]]


def _words(name: str, value: Any) -> str:
    if isinstance(value, float | int) and not isinstance(value, bool):
        return figure(f"{trimmed(value, 6)} m")
    if name.endswith("_on") and value:
        return date_in_words(date.fromisoformat(value))
    if name == "conformity":
        return value_in_words(
            [f"{verdict['name']}: {verdict_label(verdict['verdict'])}" for verdict in value or []]
        )
    if name == "instruments":
        return value_in_words([instrument["name"] for instrument in value])
    return value_in_words(value) if value != "" else ""
