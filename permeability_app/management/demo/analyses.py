"""The demo's analyses, one of each kind and of each structure."""

from ...models import Borehole, Project, Sample, TestRun
from ...sheets.problems import Json
from ...workflow import drafts, proposals, review, solving
from .building import Builder, rows
from .structures import AT_THE_CANAL, AT_THE_DAM, DESIGN_CHART, HEAVE

_SILTY_CLAY = (
    (0.47, 2.71e-8),
    (0.50, 1.3e-8),
    (0.60, 2.64e-8),
    (0.64, 3.09e-8),
    (0.71, 6.24e-8),
    (0.74, 5.62e-8),
    (0.80, 8.25e-8),
    (0.83, 7.76e-8),
    (0.88, 1.41e-7),
    (0.92, 1.636e-7),
    (0.93, 2.63e-8),
    (0.94, 1.91e-7),
)
FIT = {
    "kind": "void_ratio_fit",
    "predict_at": "0.75",
    "points": rows("void_ratio k:cm/s", *_SILTY_CLAY),
    "remarks": "The data are Shooshpasha and Farhadi's, for a silty clay from Babol.",
}
NET = {
    "kind": "flow_net",
    "k": "1e-3 cm/s",
    "head_loss": "8.5 m",
    "flow_channels": "4",
    "potential_drops": "14",
    "length": "60 m",
    "points": rows("drops depth:m x:m", (2, 1.5, 0), (6, 1.5, 0), (9, 1.5, 10), (13, 1.5, 20)),
}
DARCY = {
    "kind": "darcy",
    "k": "6e-3 m/s",
    "piezometers": rows(
        "name elevation:m pressure_head:m", ("P-1", 1392.4, 14.6), ("P-2", 1388.1, 9.9)
    ),
    "length": "300 m",
    "area": "2 m2",
    "void_ratio": "0.6",
}
PLAN = {
    "kind": "test_plan",
    "k": "2e-5 cm/s",
    "length": "11.6 cm",
    "diameter": "10.2 cm",
    "head_start": "150 cm",
    "head_end": "100 cm",
    "time": "5 min",
}


def add_analyses(demo: Builder) -> None:
    def analysis(
        project: Project,
        sheet: Json,
        borehole: Borehole | None = None,
        sample: Sample | None = None,
    ) -> TestRun:
        user, run = demo.users["technician"], TestRun(kind=sheet["kind"], project=project)
        offers = proposals.offers(user, run, borehole, sample) if borehole else []
        if into := offers and run.definition.proposes_into:
            assumed = iter(("3e-5 cm/s", "0.2 cm/s"))  # the silt and the gravel
            sheet = sheet | {
                into: [
                    each.values | {"k": each.values.get("k") or next(assumed)} for each in offers
                ]
            }
        else:
            sheet = sheet | {
                name: value for each in offers for name, value in each.values.items() if value
            }
        run = drafts.create_run(user, project, drafts.Draft(sheet, borehole, sample))
        if not run.result:
            solving.solve(run)
            run.refresh_from_db()
        return review.submit(user, run, run.version)

    hole = demo.dam.boreholes.get(name="BH-1")
    demo.sign(analysis(demo.dam, FIT))
    remarks = "Where no test is named, k is assumed."
    flows = {"head_loss": "6 m", "area": "1 m2", "gradient_along": "0.02"}
    analysis(demo.dam, {"kind": "layers", **flows, "remarks": remarks}, hole)
    analysis(
        demo.dam,
        {"kind": "grain_size", "void_ratio": "0.65", "specific_gravity": "2.65"},
        hole,
        hole.samples.get(name="B3"),
    )
    analysis(
        demo.dam,
        {"kind": "oedometer", "cv": "4.2 m2/year", "mv": "0.3 m2/MN"},
        hole,
        hole.samples.get(name="U1"),
    )
    analysis(demo.canal, NET)
    analysis(demo.canal, DARCY)
    analysis(demo.canal, PLAN)
    dam, _weir, _pile, heave = [analysis(demo.dam, each) for each in (*AT_THE_DAM, HEAVE)]
    demo.sign(dam)
    demo.sign(heave)
    for each in AT_THE_CANAL:
        analysis(demo.canal, each)
    # Left unsolved, so that opening it shows a job at work.
    drafts.create_run(demo.users["technician"], demo.canal, drafts.Draft(DESIGN_CHART))
