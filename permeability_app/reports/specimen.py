"""The boxes under "State of the specimen": what was typed, then what follows from it."""

from django.utils.translation import gettext as _

from ..language.numbers import fixed
from ..sheets.laboratory.result import LaboratoryResult
from ..sheets.laboratory.specimen import SOIL_SECTION, STATE_SECTION
from ..sheets.transcript import Cell, Transcript, measured


def specimen_facts(sheet: Transcript, result: LaboratoryResult) -> list[tuple[str, Cell]]:
    standpipe = ("standpipe_diameter", "standpipe_volume", "standpipe_drop")
    names = (*standpipe, *SOIL_SECTION.fields, *STATE_SECTION.fields)
    facts = {
        name: (str(sheet.fields[name].label), sheet.values[name])
        for name in names
        if name in sheet.values
    }
    if result["max_particle_size"]:
        size = measured(result["max_particle_size"], "mm", "trimmed")
        facts.setdefault("max_particle_size", (_("Largest particle"), size))
    if result["fines_percent"] is not None:
        fines = Cell(fixed(result["fines_percent"], 1), "%")
        facts.setdefault("fines_percent", (_("Fines, passing 75 µm"), fines))
    if result["dry_density"]:
        facts["dry_density"] = (_("Dry density"), measured(result["dry_density"], "g/cm3"))
    if result["void_ratio"]:
        facts["void_ratio"] = (_("Void ratio"), measured(result["void_ratio"]))
        facts["porosity"] = (_("Porosity"), measured(result["porosity"]))
    if result["relative_density"] is not None:
        relative = Cell(fixed(result["relative_density"] * 100, 1), "%")
        facts["relative_density"] = (_("Relative density"), relative)
    return list(facts.values())
