"""50 people each save every 2 s for a minute, while reports are signed.

python -m benchmarks.crowd
"""

import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .installation import Person, installation, serving
from .reports import sign
from .timing import p95, report

PEOPLE, EVERY, SAVES, SIGN_EVERY = 50, 2, 30, 3


def wait_until(moment: float) -> None:
    time.sleep(max(0, moment - time.perf_counter()))


def keep_saving(person: Person, run: Any, start: float) -> list[float]:
    """Each delay counts from when the save was due, so that falling behind shows."""
    version, delays = run.version, []
    for number in range(SAVES):
        wait_until(due := start + number * EVERY)
        version = person.save(run, version, run.sheet | {"remarks": f"Save {number}"})
        delays.append(time.perf_counter() - due)
    return delays


def keep_signing(person: Person, runs: list[Any], start: float) -> None:
    for number, run in enumerate(runs):
        wait_until(start + number * SIGN_EVERY)
        sign(person, run)


def main() -> None:
    from .labs import Laboratory

    lab = Laboratory()
    lab.archive(10_000)
    users = [lab.person(f"technician-{number}") for number in range(PEOPLE)]
    runs = [lab.run(by=user) for user in users]
    waiting = [lab.run(submitted=True) for _run in range(SAVES * EVERY // SIGN_EVERY)]
    with serving() as server, ThreadPoolExecutor(PEOPLE + 1) as pool:
        people, signer = (
            [Person(server.port, user) for user in users],
            Person(server.port, lab.supervisor),
        )
        start = time.perf_counter() + 5
        signing = pool.submit(keep_signing, signer, waiting, start)
        starts = [start + EVERY * place / PEOPLE for place in range(PEOPLE)]
        delays = [delay for each in pool.map(keep_saving, people, runs, starts) for delay in each]
        signing.result()
    for run in runs:
        run.refresh_from_db()
    lost = sum(1 + SAVES - run.version for run in runs)
    report(
        f"{len(delays)} saves, p95",
        p95(delays),
        0.3,
        f"No error, {lost} lost, {len(waiting)} signed.",
    )


if __name__ == "__main__":
    with installation():
        main()
