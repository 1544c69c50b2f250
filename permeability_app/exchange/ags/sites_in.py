"""AGS in: the project, with its holes and samples."""

from ...models import Borehole, Project, Sample
from ...workflow.importing import Plan
from .holes_in import Holes
from .parsing import Groups, Row
from .samples_in import Samples
from .source import Source, clipped

__all__ = ["Sites", "clipped"]  # `clipped` was released here


class Sites(Source):
    """Plans the sites of a file, and then finds the hole or the sample that a row is about."""

    def __init__(self, groups: Groups, project: Project, plan: Plan) -> None:
        super().__init__(groups, project, plan)
        self._project()
        self._holes = Holes(self)
        self.holes = self._holes.by_id
        self._samples = Samples(self, self._holes)

    def hole_of(self, row: Row) -> Borehole | None:
        return self._holes.of(row)

    def sample_of(self, row: Row) -> Sample | None:
        return self._samples.of(row)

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
