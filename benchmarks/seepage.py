"""The seepage solver's speed, and its largest errors against exact answers.

python -m benchmarks.seepage [COUNT]   also solves COUNT random sections of each structure
"""

import os
import sys
from collections.abc import Iterable
from functools import partial
from random import Random

import django
import numpy as np

from permeability_app.compute.seepage.loads import exit_gradients
from permeability_app.compute.seepage.solving import solve
from permeability_app.compute.seepage.strata import Ground, Layer
from permeability_app.compute.seepage.structures import sheet_pile

from . import exact
from .exact import K, sheet_of
from .random_sections import random_sheet
from .timing import median, report, timed


def worst(name: str, pairs: Iterable[tuple[float, float]]) -> None:
    print(f"{name}: {max(abs(found / known - 1) for found, known in pairs):.4%}")


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings.files"
    django.setup()
    from permeability_app.sheets.analyses.seepage.sheet import STRUCTURES
    from permeability_app.sheets.reduction import reduce_sheet

    def result_of(sheet: exact.Sheet) -> exact.Sheet:
        return dict(reduce_sheet(sheet))

    def solved(structure: str, thickness: float, ratio: float = 1, **metres: float) -> exact.Sheet:
        return result_of(sheet_of(structure, thickness, ratio, **{"upstream_level": 1, **metres}))

    half = partial(solved, "sheet_pile", 10, pile_depth=5)
    worst("Half-depth pile, discharge (target 0.02 %)", [(half()["discharge"], K / 2)])
    gradient = exact.pile_exit_gradient(0.5) / 10
    worst("Half-depth pile, exit gradient (target 0.1 %)", [(half()["exit_gradient"], gradient)])
    ground = Ground((Layer(10, K, K),))
    solving = timed(lambda: exit_gradients(solve(sheet_pile(ground, 1, 0, 5)).flow), 21)
    whole = f"With its flow net and all else: {median(timed(half, 21)) * 1000:.0f} ms."
    report("Meshed and solved, twice for the error estimate", median(solving), 0.1, whole)
    zoned = exact.upright_dam(1000) | {"height": "20 m", "upstream_level": "18 m"}
    zoned |= {"crest_width": "6 m", "upstream_slope": 3, "downstream_slope": 2}
    zoned |= {"core_top_width": "4 m", "core_base_width": "16 m", "downstream_level": "0 m"}
    founded = zoned | {"layers": sheet_of("", 10, 4)["layers"], "core_depth": "5 m"}
    for name, sheet in (
        ("", zoned),
        (", a foundation and a drain", founded | {"drain_length": "20 m"}),
    ):
        seconds = median(timed(partial(reduce_sheet, sheet), 5))
        report(f"A dam with a core 1,000 times tighter{name}", seconds, 3)

    sites = [(size, ratio) for size in (0.1, 10, 100) for ratio in (0.25, 1, 9, 100)]
    piles = [
        (solved("sheet_pile", size, ratio, pile_depth=share * size), share, size)
        for size, ratio in sites
        for share in np.linspace(0.05, 0.95, 19)
    ]
    worst(
        "Piles, discharge", ((r["discharge"], K * exact.pile_flow(share)) for r, share, _ in piles)
    )
    worst(
        "Piles, exit gradient",
        ((r["exit_gradient"], exact.pile_exit_gradient(share) / size) for r, share, size in piles),
    )
    weirs = (
        (solved("weir", size, ratio, base_width=width * size), width / ratio**0.5)
        for size, ratio in sites
        for width in (0.1, 0.3, 1, 2, 4)
    )
    worst("Weirs", ((r["discharge"], K * exact.weir_flow(width)) for r, width in weirs))
    pit = solved("excavation", 10, pile_depth=5, pit_depth=0, pit_width=200)
    worst("Wide cofferdam", [(pit["discharge"], K)])
    wall = solved("retaining_wall", 1, height=1, upstream_level=0)
    wedge = 9810 * exact.wall_wedge_force(60)
    worst("Drained wall", [(wall["discharge"], K * exact.WALL_FLOW), (wall["wedge_force"], wedge)])
    pipe = solved("drain_pipe", 500, pipe_depth=2, pipe_diameter=0.2)
    worst("Pipe", [(pipe["discharge"], K * 2.9 * exact.pipe_flow(2, 0.2))])
    dams = {ratio: result_of(exact.upright_dam(ratio)) for ratio in (1, 1000)}
    worst(
        "Upright dams", ((r["discharge"], exact.upright_dam_discharge(n)) for n, r in dams.items())
    )
    worst("Upright dam, top of the seepage face", [(dams[1]["exit_height"], 6.624)])
    worst("Kozeny", ((solve(exact.kozeny_dam(10, each)).flow.inflow, each) for each in (1, 2, 5)))
    for structure in STRUCTURES if len(sys.argv) > 1 else ():
        seeds = map(Random, range(int(sys.argv[1])))
        results = (result_of(random_sheet(structure, each)) for each in seeds)
        balance, error = np.max(
            [(r["mass_balance"], r["discretisation_error"]) for r in results], 0
        )
        print(f"Random {structure}: balance within {balance:.0e}, estimated error to {error:.2%}")


if __name__ == "__main__":
    main()
