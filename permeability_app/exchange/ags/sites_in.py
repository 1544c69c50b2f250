"""AGS in: the project, its holes, strata, samples and gradings."""

from collections import defaultdict
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import isolated
from ...models import Borehole, Project, Record, Sample, Stratum
from ...sheets.fields import Quantity
from ...sheets.problems import Json
from ...sheets.typed.units import LENGTH
from ...workflow.importing import Plan
from .keys import THEIR_TYPES, SampleKey, hole_ids, sample_keys
from .parsing import Group, Groups, Row
from .values import Values

_SIEVE = Quantity("", LENGTH, "mm", high=5)
_HOLE_MEASURES = {
    "easting": "LOCA_NATE",
    "northing": "LOCA_NATN",
    "ground_level": "LOCA_GL",
    "depth": "LOCA_FDEP",
    "inclination": "LOCA_INCL",
    "azimuth": "LOCA_ORNT",
}


def clipped(model: type[Record] | type[Stratum], **texts: str) -> dict[str, str]:
    """Return each text trimmed, and cut to the length that its field holds."""
    declared: Any = model._meta
    return {
        name: text.strip()[: declared.get_field(name).max_length] for name, text in texts.items()
    }


def _free_name(taken: set[str], longest: int, *choices: str) -> str:
    """The first of these that no other record has, even after folding."""
    names = [name.strip()[: longest - 6] for name in choices if fold(name)] or ["?"]
    numbered = (f"{names[-1]} ({number})" for number in count(2))
    name = next(each for group in (names, numbered) for each in group if fold(each) not in taken)
    taken.add(fold(name))
    return name


class Sites:
    """Plans the sites of a file, and then finds the hole or the sample that a row is about."""

    def __init__(self, groups: Groups, project: Project, plan: Plan) -> None:
        self.groups, self.project, self.plan, self.values = (
            groups,
            project,
            plan,
            Values(plan.skipped),
        )
        stored = list(project.boreholes.prefetch_related("strata")) if project.pk else []
        ids = hole_ids(stored)
        self.holes = {ids[hole.pk]: hole for hole in stored}
        self.samples: dict[tuple[Any, ...], Sample] = {}
        self.sample_names: dict[int, set[str]] = defaultdict(set)
        by_pk = {hole.pk: hole for hole in stored}
        samples = list(Sample.objects.filter(borehole__in=stored))
        for sample, key in zip(samples, sample_keys(samples).values(), strict=True):
            sample.borehole = hole = by_pk[sample.borehole_id]
            depth = sample.depth if not sample.ags_keys else _depth_of(key.SAMP_TOP, sample.depth)
            self.samples[id(hole), depth, *key[1:]] = sample
            self.sample_names[id(hole)].add(sample.key)
        self._project()
        self._holes()
        self._strata()
        self._samples()
        self._gradings()

    def rows(self, name: str) -> list[Row]:
        return self.groups.get(name, Group(name)).rows

    def hole_of(self, row: Row) -> Borehole | None:
        if not (hole := self.holes.get(row["LOCA_ID"].strip())):
            self.values.skip(
                row, _("There is no borehole “%(name)s”.") % {"name": isolated(row["LOCA_ID"][:60])}
            )
        return hole

    def sample_of(self, row: Row) -> Sample | None:
        """A row of a sample that SAMP does not list still says enough to make it."""
        if not (hole := self.hole_of(row)):
            return None
        if (depth := self.values.measure(row, "SAMP_TOP")) is None:
            self.values.skip(row, _("The sample has no depth."))
            return None
        key = SampleKey(*(row[name] for name in SampleKey._fields))
        if _depth_of(key.SAMP_TOP, depth) != depth:  # in feet, say; our exports are in metres
            key = key._replace(SAMP_TOP=repr(depth))
        identity = (id(hole), _depth_of(key.SAMP_TOP, depth), *key[1:])
        if identity not in self.samples:
            ref, kind = key.SAMP_REF, f"{key.SAMP_TYPE}{key.SAMP_REF}"
            name = _free_name(
                self.sample_names[id(hole)], 120, ref or key.SAMP_ID, kind, f"{kind} {key.SAMP_TOP}"
            )
            sample = self.samples[identity] = Sample(
                borehole=hole, name=name, depth=depth, ags_keys=key._asdict()
            )
            sample.type = THEIR_TYPES.get(
                key.SAMP_TYPE.upper(), Sample.Type.OTHER if key.SAMP_TYPE else ""
            )
            self.plan.put(sample, f"{hole} {name}", clipped(Sample, client_reference=key.SAMP_ID))
        return self.samples[identity]

    def _project(self) -> None:
        for row in self.rows("PROJ")[:1]:
            said = clipped(
                Project,
                location=row["PROJ_LOC"],
                contractor=row["PROJ_CONT"],
                engineer=row["PROJ_ENG"],
            )
            # What the lab has typed for its own reports stands.
            self.plan.put(
                self.project,
                self.project.code,
                {name: text for name, text in said.items() if not getattr(self.project, name)},
            )

    def _holes(self) -> None:
        taken, in_file = (
            {hole.key for hole in self.holes.values()},
            {row["LOCA_ID"].strip() for row in self.rows("LOCA")},
        )
        typed_here = {
            hole.key: hole
            for name, hole in self.holes.items()
            if not hole.ags_id and name not in in_file
        }
        seen = set()
        for row in self.rows("LOCA"):
            name = row["LOCA_ID"].strip()
            if not name or name in seen:
                self.values.skip(row, _("Its key is empty or is given twice."))
                continue
            seen.add(name)
            values: Json = {
                attribute: self.values.measure(row, heading, Borehole.measures[attribute])
                for attribute, heading in _HOLE_MEASURES.items()
            }
            if name not in self.holes:
                new = typed_here.pop(fold(name), None) or Borehole(
                    project=self.project, name=_free_name(taken, 80, name)
                )
                self.holes[name], values["ags_id"] = new, name
            hole = self.holes[name]
            if row["LOCA_WTAB"].lower() == "dry":
                hole.water_table, values["is_dry"] = None, True
            elif (
                depth := self.values.measure(row, "LOCA_WTAB", Borehole.measures["water_table"])
            ) is not None:
                values |= {"water_table": depth, "is_dry": False}
            self.plan.put(hole, hole.name, values | clipped(Borehole, remarks=row["LOCA_REM"]))
        for row in {row["LOCA_ID"]: row for row in reversed(self.rows("HORN"))}.values():
            if aimed := self.hole_of(row):
                angles = {"inclination": "HORN_INCL", "azimuth": "HORN_ORNT"}
                self.plan.put(
                    aimed,
                    aimed.name,
                    {
                        each: self.values.measure(row, heading, Borehole.measures[each])
                        for each, heading in angles.items()
                    },
                )

    def _strata(self) -> None:
        by_hole: dict[str, dict[tuple[float, float], Stratum]] = defaultdict(dict)
        for row in self.rows("GEOL"):
            top, base = (self.values.measure(row, heading) for heading in ("GEOL_TOP", "GEOL_BASE"))
            if not self.hole_of(row):
                continue
            found = by_hole[row["LOCA_ID"].strip()]
            if top is None or base is None or base < top or (top, base) in found:
                self.values.skip(row, _("Its depths are missing, upside down or given twice."))
            else:
                found[top, base] = Stratum(
                    top=top, base=base, **clipped(Stratum, description=row["GEOL_DESC"])
                )
        for name, found in by_hole.items():
            hole, strata = self.holes[name], [found[key] for key in sorted(found)]
            stored = hole.strata.all() if hole.pk else []
            if (
                sorted((s.top, s.base, s.description) for s in stored)
                != [(s.top, s.base, s.description) for s in strata]
                and strata
            ):
                step = self.plan.put(hole, hole.name, {})
                step.strata = strata
                step.changes.append(_("Strata"))

    def _samples(self) -> None:
        for row in self.rows("SAMP"):
            if not (sample := self.sample_of(row)):
                continue
            base = self.values.measure(row, "SAMP_BASE")
            if base is not None and base < sample.depth:
                self.values.skip(row, _("This must be deeper than the top."), "SAMP_BASE")
                base = None
            texts = clipped(Sample, description=row["SAMP_DESC"], sampled_by=row["SAMP_WHO"])
            values = {**texts, "base": base, "sampled_on": self.values.day(row, "SAMP_DTIM")}
            self.plan.put(sample, f"{sample.borehole} {sample}", values)

    def _gradings(self) -> None:
        curves: dict[tuple[str, ...], list[Row]] = defaultdict(list)
        for row in self.rows("GRAT"):
            curves[
                tuple(
                    row[name] for name in ("LOCA_ID", *SampleKey._fields, "SPEC_REF", "SPEC_DPTH")
                )
            ].append(row)
        graded = set()
        for rows in curves.values():
            if not (sample := self.sample_of(rows[0])):
                continue
            if id(sample) in graded:
                self.values.skip(
                    rows[0], _("A sample keeps one grading, and this is a further one.")
                )
                continue
            graded.add(id(sample))
            points = {
                self.values.measure(row, "GRAT_SIZE", _SIEVE): self.values.number(row, "GRAT_PERP")
                for row in rows
            }
            sieves = sorted(
                (size, passing) for size, passing in points.items() if size and passing is not None
            )
            grading = [
                {"size": f"{size * 1000:.9g} mm", "passing": f"{passing:g}"}
                for size, passing in sieves
            ]
            self.plan.put(sample, f"{sample.borehole} {sample}", {"grading": grading})


def _depth_of(text: str, otherwise: float) -> float:
    """ "1.2" and "1.20" are one key."""
    try:
        return float(text)
    except ValueError:
        return otherwise
