"""Timing and reporting, shared by the benchmarks."""

import time
from collections.abc import Callable

import numpy as np


def timed(work: Callable[[], object], repeats: int) -> list[float]:
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return seconds


def median(seconds: list[float]) -> float:
    return float(np.median(seconds))


def p95(seconds: list[float]) -> float:
    return float(np.percentile(seconds, 95))


def report(work: str, seconds: float, target: float, baseline: str = "") -> None:
    verdict = "met" if seconds < target else "MISSED"
    line = f"{work}: {seconds * 1000:.1f} ms, target {target * 1000:g} ms {verdict}."
    print(f"{line} {baseline}".strip(), flush=True)
