"""The fits of two published tests, beside timflow's fits of the same readings.

python -m benchmarks.well_fits FOLDER   FOLDER has pumping.json and slug.json; see docs/speed.md
"""

import argparse
import contextlib
import io
import json
import math
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

import django
import numpy as np

DAY = 86400  # timflow is given metres and days
TIMES_FASTER = 10
AGREEMENT = 0.01
ROUTINES = ("fit", "fit_least_squares")  # timflow's default, which is lmfit's, and SciPy's

Answer = dict[str, float]


def leaky(sheet: Any, routine: str) -> Answer:
    """One aquifer under a leaky layer that stores no water, which is Hantush and Jacob's model."""
    tim, thickness = import_module("timflow.transient"), sheet.saturated_thickness
    days = [sheet.times_of(well) / DAY for well in sheet.wells]
    model = tim.ModelMaq(
        z=[1, 0, -thickness], c=[500], topboundary="semi", **_span(np.concatenate(days))
    )
    tim.Well(model, rw=0.1, tsandQ=[(0, sheet.rate * DAY)], layers=0)
    model.solve(silent=True)
    fit = _calibration(tim, model, kaq=10, Saq=1e-4, c=500)
    for index, (well, times) in enumerate(zip(sheet.wells, days, strict=True)):
        fit.series(str(index), x=well.distance, y=0, layer=0, t=times, h=-well.drawdowns)
    k, storage, resistance, rmse = _optimal(fit, routine)
    return {
        "k": k / DAY,
        "storativity": storage * thickness,
        "aquitard_resistance": resistance * DAY,
        "rmse": rmse,
    }


def slug(sheet: Any, routine: str) -> Answer:
    """A well with storage, through a confined aquifer, which is Cooper's model."""
    tim, length = import_module("timflow.transient"), sheet.bottom - sheet.top
    days = np.array([row.time for row in sheet.readings]) / DAY
    heads = np.array([row.displacement for row in sheet.readings])
    casing = sheet.casing_diameter / 2
    volume = math.pi * casing**2 * sheet.initial_displacement
    model = tim.ModelMaq(z=[0, -length], **_span(days))
    well = tim.Well(
        model, rw=sheet.section_diameter / 2, rc=casing, tsandQ=[(0, -volume)], wbstype="slug"
    )
    model.solve(silent=True)
    fit = _calibration(tim, model, kaq=1, Saq=1e-5)
    fit.seriesinwell("well", element=well, t=days, h=heads)
    k, storage, rmse = _optimal(fit, routine)
    return {"k": k / DAY, "storativity": storage * length, "rmse": rmse}


def _span(days: np.ndarray) -> dict[str, float]:
    """timflow's work grows with the log cycles of time, so it is given no more than it needs."""
    return {"tmin": 10 ** math.floor(math.log10(days.min())), "tmax": float(days.max())}


def _calibration(tim: Any, model: Any, **guesses: float) -> Any:
    fit = tim.Calibrate(model)
    for name, guess in guesses.items():
        fit.set_parameter(name, layers=0, initial=guess)
    return fit


def _optimal(fit: Any, routine: str) -> list[float]:
    """Return the fitted values, and then the rmse."""
    with contextlib.redirect_stdout(io.StringIO()):
        getattr(fit, routine)(report=False)
    residuals = fit.fitresult.residual if routine == "fit" else fit.fitresult.fun
    values = [float(np.ravel(value)[0]) for value in fit.parameters["optimal"]]
    return [*values, math.sqrt(np.mean(residuals**2))]


def compare(typed: Any, theirs: Callable[[Any, str], Answer], rounds: int) -> bool:
    """Print the times and the answers, and return whether both targets are met."""
    from permeability_app.sheets.reduction import kind_of, read_part, reduce_sheet

    sheet = read_part(kind_of(typed).model, typed)
    works: dict[str, Callable[[], Any]] = {"Tarava": partial(reduce_sheet, typed)}
    works |= {f"timflow's {routine}": partial(theirs, sheet, routine) for routine in ROUTINES}
    answers = {name: work() for name, work in works.items()}  # this also warms each up
    clocks: dict[str, list[tuple[float, float]]] = {name: [] for name in works}
    for _ in range(rounds):
        for name, work in works.items():
            wall, cpu = time.perf_counter(), time.process_time()
            work()
            clocks[name].append((time.perf_counter() - wall, time.process_time() - cpu))
    medians = {name: np.median(times, axis=0) for name, times in clocks.items()}
    ours, our_times, is_met = answers.pop("Tarava"), medians.pop("Tarava"), True
    print(f"  Tarava: {our_times[0] * 1000:.1f} ms, CPU {our_times[1] * 1000:.1f} ms")
    # A routine can stop short of the least squares, so the closer fit is the one to agree with.
    closest = min(answers.values(), key=lambda answer: answer["rmse"])
    for name, answer in answers.items():
        (wall, cpu), ratios = medians[name], medians[name] / our_times
        print(f"  {name}: {wall * 1000:.0f} ms, CPU {cpu * 1000:.0f} ms.", end=" ")
        print(f"Tarava is {ratios[0]:.1f} times faster, and {ratios[1]:.1f} times in CPU time.")
        is_met &= bool(ratios.min() >= TIMES_FASTER)
        for key, value in answer.items():
            apart = abs(ours[key] / value - 1)
            print(f"    {key}: {value:.5g}, and Tarava {ours[key]:.5g}; {apart:.3%} apart")
            is_met &= apart <= AGREEMENT or answer is not closest
    return is_met


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.well_fits")
    parser.add_argument("folder", type=Path, help="has pumping.json and slug.json")
    parser.add_argument("--rounds", type=int, default=15)
    arguments = parser.parse_args()
    try:
        print(*(f"{name} {metadata.version(name)}" for name in ("timflow", "lmfit")), sep=", ")
    except metadata.PackageNotFoundError:
        parser.error("Install timflow and lmfit first.")
    os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings.files"
    django.setup()
    is_met = True
    for file, name, theirs in (
        ("pumping.json", "dalem", leaky),
        ("slug.json", "dawsonville-cooper", slug),
    ):
        if not (path := arguments.folder / file).is_file():
            parser.error(f"There is no {path}.")
        sheets = {case["name"]: case["sheet"] for case in json.loads(path.read_text("utf-8"))}
        print(name)
        is_met &= compare(sheets[name], theirs, arguments.rounds)
    verdict = "met" if is_met else "MISSED"
    print(f"Target of {TIMES_FASTER} times, with answers within {AGREEMENT:.0%}: {verdict}.")
    sys.exit(not is_met)


if __name__ == "__main__":
    main()
