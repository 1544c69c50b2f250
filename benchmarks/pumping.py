"""The Theis fit of a real test, and a logger's day reduced and plotted.

python -m benchmarks.pumping [FOLDER]   FOLDER has Oude Korendijk's piezometer_h30.txt and _h90.txt
"""

import os
import sys
from functools import partial
from pathlib import Path
from typing import Any

import django
import numpy as np

from .timing import median, report, timed


def sheet_of(rate: str, thickness: str, wells: dict[int, np.ndarray]) -> dict[str, Any]:
    """Each well is its distance, and rows of minutes and metres."""
    return {
        "kind": "pumping",
        "aquifer": "confined",
        "method": "theis",
        "rate": rate,
        "saturated_thickness": thickness,
        "wells": [
            {
                "distance": f"{distance} m",
                "readings": [{"time": f"{t:.4f} min", "drawdown": f"{s:.3f} m"} for t, s in rows],
            }
            for distance, rows in wells.items()
        ],
    }


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings.files"
    django.setup()
    from permeability_app.compute.pumping import Aquifer
    from permeability_app.compute.pumping_rates import Schedule
    from permeability_app.compute.well_models import Model, Shape
    from permeability_app.plots import charts_of
    from permeability_app.sheets.reduction import reduce_sheet
    from permeability_app.sheets.results import headline_k

    def reduced_and_plotted(sheet: dict[str, Any]) -> None:
        charts_of("pumping", reduce_sheet(sheet))

    if len(sys.argv) > 1:
        records = {
            r: np.abs(np.loadtxt(Path(sys.argv[1], f"piezometer_h{r}.txt"))) for r in (30, 90)
        }
        real = sheet_of("788 m3/day", "7 m", records)
        k = (headline_k(reduce_sheet(real)) or 0) * 86400
        report(
            f"Oude Korendijk, k = {k:.2f} m/day",
            median(timed(lambda: reduce_sheet(real), 50)),
            0.02,
        )

    seconds = np.arange(1.0, 100_001)
    drawdowns = Aquifer(4e-3, 2e-4).drawdown("theis", 0.01, seconds, 30)
    drawdowns += np.random.default_rng(0).normal(0, 0.005, len(seconds))
    logger = sheet_of("10 L/s", "8 m", {30: np.column_stack([seconds / 60, drawdowns])})
    times = timed(partial(reduced_and_plotted, logger), 6)[1:]
    report("100,000 readings reduced and plotted", median(times), 2)

    schedule = Schedule.of([(0, 0.008), (20_000, 0.01), (60_000, 0)])
    rates = [{"time": f"{t} s", "rate": f"{q} m3/s"} for t, q in zip(*schedule, strict=True)]
    seconds = seconds[: -len(rates)]  # a sheet holds 100,000 rows in all
    for aquifer, truth, shape in (
        ("confined", "hantush_jacob", Shape(0.0125, 400**-2)),
        ("unconfined", "neuman", Shape(0.0125, 0.05 / 8**2, 0.002)),
    ):
        drawdowns = Model(truth, schedule, 0.2, shape).drawdown(seconds, 30)
        drawdowns += np.random.default_rng(0).normal(0, 0.002, len(seconds))
        logger = sheet_of("", "8 m", {30: np.column_stack([seconds / 60, drawdowns])})
        for method, words in ((truth, truth), ("theis", f"theis, doubted, offering {truth}")):
            logger |= {"aquifer": aquifer, "method": method, "rates": rates}
            times = timed(partial(reduced_and_plotted, logger), 4)[1:]
            report(f"The same with three rates, by {words}", median(times), 2)


if __name__ == "__main__":
    main()
