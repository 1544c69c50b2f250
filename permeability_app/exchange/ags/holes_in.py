"""AGS in: holes, with their positions, directions and strata."""

from collections import defaultdict
from dataclasses import replace

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import isolated
from ...models import Borehole, Stratum
from ...sheets.problems import Json
from .keys import FRAMES, Frame, hole_ids
from .parsing import Row
from .source import Source, clipped, free_name, is_same

# A hole that only these name is made all the same, or its results would be lost.
_RESULT_GROUPS = ("PTST", "GRAT", "FGHG", "IPRG", "ISAG", "PUMG")
_RISE = replace(Borehole.measures["inclination"], low=0)


class Holes:
    """Plans the holes of a file, and then finds the one that a row is about."""

    def __init__(self, source: Source) -> None:
        self.source, self.values, project = source, source.values, source.project
        self.stored = list(project.boreholes.prefetch_related("strata")) if project.pk else []
        ids = hole_ids(self.stored)
        self.by_id = {ids[hole.pk]: hole for hole in self.stored}
        self._taken = {hole.key for hole in self.stored}
        declared = self._declared()
        self._undeclared()
        directions = self._directions()
        for hole in {id(hole): hole for hole in self.by_id.values()}.values():
            if id(hole) in declared or id(hole) in directions:
                values = self._described(hole, declared.get(id(hole), []))
                source.put(hole, hole.name, values | directions.get(id(hole), {}))
        self._strata()

    def of(self, row: Row) -> Borehole | None:
        if not (hole := self.by_id.get(row["LOCA_ID"].strip())):
            self.values.skip(
                row, _("There is no borehole “%(name)s”.") % {"name": isolated(row["LOCA_ID"][:60])}
            )
        return hole

    def _add(self, name: str, typed_here: Borehole | None = None) -> None:
        hole = self.by_id[name] = typed_here or Borehole(
            project=self.source.project, name=free_name(self._taken, 80, name)
        )
        self.source.plan.put(hole, hole.name, {"ags_id": name})

    def _declared(self) -> dict[int, list[Row]]:
        """Return the rows of LOCA by the id() of their hole. Two blocks may each give one."""
        in_file = {row["LOCA_ID"].strip() for row in self.source.rows("LOCA")}
        typed_here = {
            hole.key: hole
            for name, hole in self.by_id.items()
            if not hole.ags_id and name not in in_file
        }
        rows = defaultdict(list)
        for row in self.source.rows("LOCA"):
            if not (name := row["LOCA_ID"].strip()):
                self.values.skip(row, _("The hole has no name."))
                continue
            if name not in self.by_id:
                self._add(name, typed_here.pop(fold(name), None))
            rows[id(self.by_id[name])].append(row)
        return rows

    def _undeclared(self) -> None:
        alike = {fold(name): hole for name, hole in reversed(self.by_id.items())}
        for row in (row for group in _RESULT_GROUPS for row in self.source.rows(group)):
            if not (name := row["LOCA_ID"].strip()) or name in self.by_id:
                continue
            words = {"name": isolated(name[:60])}
            if hole := alike.get(fold(name)):
                self.by_id[name], words["hole"] = hole, isolated(hole.name)
                sentence = _("“%(name)s” was taken to be the borehole “%(hole)s”.")
            else:
                self._add(name)
                alike[fold(name)] = self.by_id[name]
                sentence = _("The file does not list the borehole “%(name)s”, so it is added.")
            self.values.note(row, sentence % words)

    def _measures(self, row: Row, headings: dict[str, str]) -> Json:
        return {
            attribute: self.values.measure(row, heading, Borehole.measures[attribute])
            for attribute, heading in headings.items()
        }

    def _described(self, hole: Borehole, rows: list[Row]) -> Json:
        values: Json = {}
        for row in rows:
            said = self._measures(row, {"depth": "LOCA_FDEP"}) | self._direction(row)
            if row["LOCA_WTAB"].strip().lower() == "dry":
                said["water_table"] = "dry"
            else:
                said |= self._measures(row, {"water_table": "LOCA_WTAB"})
            self.source.add_to(values, row, said | clipped(Borehole, remarks=row["LOCA_REM"]))
        if "water_table" in values:
            values["is_dry"] = values["water_table"] == "dry"
            if values["is_dry"]:
                hole.water_table = values["water_table"] = None
        for frame in FRAMES:
            values |= self._position(hole, rows, frame)
        return values

    def _position(self, hole: Borehole, rows: list[Row], frame: Frame) -> Json:
        """Return the national values, or else the local ones. The two are never mixed."""
        national: Json = {}
        local: Json = {}
        for row in rows:
            self.source.add_to(national, row, self._measures(row, frame.national))
            self.source.add_to(local, row, self._measures(row, frame.local))
        if local:
            heading = next(iter(frame.local.values()))
            is_placed = any(getattr(hole, name) is not None for name in frame.national)
            if not any(national.values()) and (getattr(hole, frame.flag) or not is_placed):
                sentence = _("Only local values are given. They are kept, and marked as local.")
                self.values.note(rows[0], sentence, heading)
                return {**local, frame.flag: True}
            sentence = _("The borehole has national values, so its local ones were not read.")
            self.values.note(rows[0], sentence, heading)
            if not any(national.values()):
                return {}
        if national and getattr(hole, frame.flag):
            for name in frame.national:
                setattr(hole, name, None)
        return {**national, frame.flag: False} if national else {}

    def _direction(self, row: Row) -> Json:
        slope, prefix = f"{row.group.name}_INCL", row.group.name
        found = self._measures(row, {"inclination": slope, "azimuth": f"{prefix}_ORNT"})
        if (rise := self.values.measure(row, "HORN_RISE", _RISE)) is not None:
            found["inclination"] = 0 - rise
        # Release 0.1.0 wrote 0 for a hole that it held to be horizontal.
        elif found["inclination"] == 0 and not self.source.is_our_export:
            sentence = _(
                "An inclination of 0 usually means vertical or unknown, so it was taken as not "
                "given. If the borehole is horizontal, enter that on its page."
            )
            self.values.note(row, sentence, slope)
            found = {"azimuth": found["azimuth"] or None}
        elif (found["inclination"] or 0) < 0:
            self.values.note(row, _("A negative inclination was taken to point down."), slope)
            found["inclination"] *= -1
        return {name: angle for name, angle in found.items() if angle is not None}

    def _directions(self) -> dict[int, Json]:
        """Return the direction of each hole's longest section, by the id() of the hole."""
        sections = defaultdict(list)
        for row in self.source.rows("HORN"):
            if hole := self.of(row):
                top, base = (self.values.measure(row, f"HORN_{end}") for end in ("TOP", "BASE"))
                direction, length = self._direction(row), abs((base or top or 0) - (top or 0))
                rank = "inclination" not in direction, -length, top or 0
                sections[id(hole)].append((rank, row, direction))
        directions = {}
        for hole_id, found in sections.items():
            _rank, row, direction = min(found, key=lambda section: section[0])
            directions[hole_id] = direction
            if any(other != direction for _rank, _row, other in found):
                sentence = _(
                    "The borehole changes direction. Tarava keeps one direction, "
                    "and took that of this section, which is the longest."
                )
                self.values.note(row, sentence)
        return directions

    def _strata(self) -> None:
        by_hole: dict[int, dict[tuple[float, float], str]] = defaultdict(dict)
        for row in self.source.rows("GEOL"):
            top, base = (self.values.measure(row, heading) for heading in ("GEOL_TOP", "GEOL_BASE"))
            if not (hole := self.of(row)):
                continue
            found = by_hole[id(hole)]
            description = clipped(Stratum, description=row["GEOL_DESC"])["description"]
            earlier = found.get((top, base), "") if top is not None and base is not None else ""
            differs = earlier and description not in ("", earlier)
            if top is None or base is None or base < top or differs:
                self.values.skip(row, _("Its depths are missing, upside down or given twice."))
            else:
                found[top, base] = earlier or description
        for hole in self.by_id.values():
            given = by_hole.pop(id(hole), {})
            if given and not _are_stored(hole, given):
                step = self.source.plan.put(hole, hole.name, {})
                step.strata = [
                    Stratum(top=top, base=base, description=description)
                    for (top, base), description in sorted(given.items())
                ]
                step.changes.append(_("Strata"))


def _are_stored(hole: Borehole, given: dict[tuple[float, float], str]) -> bool:
    strata = hole.strata.all() if hole.pk else []
    stored = {(stratum.top, stratum.base): stratum.description for stratum in strata}
    return len(stored) == len(given) and all(
        all(map(is_same, (*ours, stored[ours]), (*theirs, given[theirs])))
        for ours, theirs in zip(sorted(stored), sorted(given), strict=True)
    )
