"""Print what the product makes of each simulated scenario, and the overall rates."""

import argparse
import os
from collections import Counter, defaultdict

import django

from . import FLAWED, SOUND, TRACELESS


def print_table(title, counts, outcomes):
    width = max(map(len, counts))
    total = sum(counts.values(), Counter())
    print(title.ljust(width), *(f"{outcome:>8}" for outcome in outcomes))
    for name, row in counts.items():
        print(name.ljust(width), *(f"{row[outcome] or '.':>8}" for outcome in outcomes))
    shares = (f"{total[outcome] / total.total():>8.2%}" for outcome in outcomes)
    print(f"All {total.total()} cases".ljust(width), *shares, end="\n\n")
    return total


def by_kind(counts):
    kinds = defaultdict(Counter)
    for name, row in counts.items():
        kinds[name.partition(".")[0]] += row
    return kinds


def print_kinds(sound, flawed):
    print("KIND              sound doubted or refused   flawed silently wrong")
    for kind, row in by_kind(sound).items():
        alarms, missed = row["doubted"] + row["refused"], by_kind(flawed)[kind]
        print(f"{kind:<18}{alarms / row.total():>24.2%}{missed['wrong'] / missed.total():>24.2%}")
    print()


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.simulator", description=__doc__)
    parser.add_argument("--count", type=int, default=100, help="cases for each scenario")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if arguments.count < 1 or arguments.seed < 0:
        parser.error("The count must be at least 1, and the seed at least 0.")

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings.files")
    django.setup()
    # The product's sheets need Django to be set up.
    from .mending import tally_mends
    from .tally import OUTCOMES, tally

    groups = {"SOUND": SOUND, "FLAWED": FLAWED, "TRACELESS": TRACELESS}
    counts = {title: tally(each, arguments.count, arguments.seed) for title, each in groups.items()}
    sound, flawed, traceless = (print_table(title, counts[title], OUTCOMES) for title in groups)
    mended = print_table("MENDED", tally_mends(FLAWED, arguments.count, arguments.seed), OUTCOMES)
    print_kinds(counts["SOUND"], counts["FLAWED"])
    alarms = sound["doubted"] + sound["refused"]
    print(f"Sound tests doubted or refused: {alarms / sound.total():.2%}")
    print(f"Flawed tests silently wrong:    {flawed['wrong'] / flawed.total():.2%}")
    print(f"Traceless tests silently wrong: {traceless['wrong'] / traceless.total():.2%}")
    print(f"Mended tests silently wrong:    {mended['wrong'] / mended.total():.2%}")


if __name__ == "__main__":
    main()
