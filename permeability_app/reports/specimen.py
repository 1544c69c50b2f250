"""The boxes under "State of the specimen": what was typed, then what follows from it."""

from django.utils.translation import gettext as _

from ..language.numbers import fixed, trimmed
from ..sheets.laboratory.result import LaboratoryResult
from ..sheets.laboratory.specimen import SPECIMEN_SECTIONS
from ..sheets.transcript import Cell, Transcript, measured


def specimen_facts(sheet: Transcript, result: LaboratoryResult) -> list[tuple[str, Cell]]:
    return list(facts_by_name(sheet, result).values())


def facts_by_name(sheet: Transcript, result: LaboratoryResult) -> dict[str, tuple[str, Cell]]:
    standpipe = ("standpipe_diameter", "standpipe_volume", "standpipe_drop")
    names = (*standpipe, *(name for section in SPECIMEN_SECTIONS for name in section.fields))
    facts = {}
    for name in (name for name in names if name in sheet.values):
        facts[name] = (str(sheet.fields[name].label), sheet.values[name])
        if name == "plastic_limit" and (plasticity := result.get("plasticity_index")) is not None:
            facts["plasticity_index"] = (_("Plasticity index"), Cell(trimmed(plasticity), "%"))
    if result["max_particle_size"]:
        size = measured(result["max_particle_size"], "mm", "trimmed")
        facts.setdefault("max_particle_size", (_("Largest particle"), size))
    if result["fines_percent"] is not None:
        fines = Cell(fixed(result["fines_percent"], 1), "%")
        facts.setdefault("fines_percent", (_("Fines, passing 75 µm"), fines))
    if "plate_depths" in sheet.tables:
        height = measured(result.get("specimen_height"), "cm", "trimmed")
        facts["specimen_height"] = (_("Specimen height"), height)
    if "soil_before" in sheet.values:
        facts.setdefault(
            "dry_mass", (_("Dry mass"), measured(result.get("dry_mass"), "g", "trimmed"))
        )
    if result["dry_density"]:
        facts["dry_density"] = (_("Dry density"), measured(result["dry_density"], "g/cm3"))
    if result["void_ratio"]:
        facts["void_ratio"] = (_("Void ratio"), measured(result["void_ratio"]))
        facts["porosity"] = (_("Porosity"), measured(result["porosity"]))
    for name, label, fraction in (
        ("relative_density", _("Relative density"), result["relative_density"]),
        ("relative_compaction", _("Relative compaction"), result.get("relative_compaction")),
        ("initial_saturation", _("Initial degree of saturation"), result.get("initial_saturation")),
        ("final_saturation", _("Final degree of saturation"), result.get("final_saturation")),
    ):
        if fraction is not None:
            facts[name] = (label, Cell(fixed(fraction * 100, 1), "%"))
    return facts
