"""The limit analysis: its speed and memory, the classical answers, and a long sweep.

python -m benchmarks.heave [--sweep]
"""

import os
import resource
import sys
import time
from itertools import product

import django

from permeability_app.compute.heave.bracket import EFFORTS
from permeability_app.compute.heave.mechanism import mechanism
from permeability_app.compute.heave.pile import Pile, Sand

from . import classical
from .timing import report, timed

SANDS = [
    Sand(*each) for each in ((20, 20, 0), (30, 30, 0), (30, 0, 20), (30, 30, 20), (40, 40, 40))
]


def bounded(sand: Sand, thickness: float = 200) -> None:
    start = time.perf_counter()
    lower, upper, found = Pile(thickness).bounds(sand, EFFORTS["normal"])
    seconds, gap = time.perf_counter() - start, upper / lower - 1
    name = "φ {}, ψ {}, δ {}, T/D {}".format(*sand, thickness)
    answer = f"H/D {lower:.3f} to {upper:.3f}, {gap:.2%} apart {'met' if gap < 0.015 else 'MISSED'}"
    report(name, seconds, 5, f"{answer}; {mechanism(found).name}")


def in_pits(sand: Sand) -> None:
    for width in (0.3, 0.75, 2, 10, 40, 1000, None):
        pile = Pile(pit_width=width)
        lower, upper, _found = pile.bounds(sand, EFFORTS["normal"])
        others = f"Terzaghi {pile.terzaghi_head:.3f}, boiling {pile.boiling_head:.3f}"
        print(f"B/D {width or 'of a single wall'}: H/D {lower:.3f} to {upper:.3f}; {others}")


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings.files"
    django.setup()
    from permeability_app.sheets.reduction import reduce_sheet

    for sand in SANDS:
        bounded(sand)
    in_pits(SANDS[0])
    sheet = {"kind": "heave", "pile_depth": "5 m", "head_loss": "10 m"}
    sheet |= {"saturated_unit_weight": "19.62 kN/m3", "wall_friction_angle": "20 deg"}
    sheet |= dict.fromkeys(("friction_angle", "dilation_angle"), "30 deg")
    print(f"A whole sheet: {timed(lambda: reduce_sheet(sheet), 1)[0]:.1f} s")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Peak memory: {peak:.0f} MB, target 1000")
    for name, known, bounds in (
        ("Prandtl's Nc", classical.PRANDTL, classical.bearing_factor),
        ("Rankine's Kp", classical.RANKINE, classical.passive_coefficient),
    ):
        print("{}, {:.3f}: {:.3f} to {:.3f}".format(name, known, *bounds(0.015)))
    if "--sweep" in sys.argv:
        for friction, dilation, wall, depth in product(
            range(10, 56, 5), (0, 1), (0, 0.5, 1), (1.06, 2, 200)
        ):
            bounded(Sand(friction, dilation * friction, wall * friction), depth)


if __name__ == "__main__":
    main()
