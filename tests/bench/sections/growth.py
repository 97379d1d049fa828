"""What must not grow: work with a filled pool, memory with a stream, and time with a book."""

import sys
from pathlib import Path

from .rig import SLOTS, Rig, best, borrowers, mark, row

STATUS_POWER = 70  # from powerless-noise.c
FEW, MANY = 12, 36
SLACK_MEGABYTES = 4  # SQLite's page cache, which is bounded, and one huge page of the heap
USERS = 300_000
ROUNDS = 3


def report_pool(folder: Path) -> None:
    rig = Rig(folder)
    rig.add_lender("acme", borrowers(100))
    rig.authorize()
    mix = "powerless-noise mix -H ex < 'verify match' > bundle && echo 0 || echo $?"
    empty = int(rig.run(mix))
    rig.fill(2)
    filled = int(rig.run(mix))
    if (empty, filled) != (STATUS_POWER, 0):
        sys.exit(f"mixing exits {empty} with an empty pool and {filled} with a filled one")
    rig.run("octo-verify result -H bank bundle")
    print("Linked to stop at its first power, octo-noise mix stops with an empty\n"
          "pool. With a filled one it finishes, and its bundle verifies.")


def report_stream(folder: Path) -> None:
    rig = Rig(folder)
    rig.add_lender("acme", borrowers(1000))
    rig.threads = 2
    peaks, inputs = [], []
    for count in (FEW, MANY):
        rig.fill(count)
        costs = rig.inquire(count=count)
        sources = ["application", *list(costs)[:-2], "delivered"]
        peaks.append({step: cost.megabytes for step, cost in costs.items()})
        inputs.append({step: (folder / source).stat().st_size / 2**20
                       for step, source in zip(costs, sources)})
    row("peak MB, inquiries:", 20, [FEW, MANY, "growth ", "input's"], 10)
    for step in peaks[0]:
        growth, stream = (pair[1][step] - pair[0][step] for pair in (peaks, inputs))
        row(step.removesuffix(" acme"), 20,
            [f"{peaks[0][step]:.1f}", f"{peaks[1][step]:.1f}",
             f"{growth:.1f}{mark(growth <= stream + SLACK_MEGABYTES)}", f"{stream:.1f}"], 10)


def report_lender(folder: Path) -> None:
    books = {"few": borrowers(100), "some": borrowers(1000),
             "large": borrowers(1000) + list(range(SLOTS, USERS)), "all": borrowers(SLOTS)}
    rig = Rig(folder, users=USERS)
    for name, serials in books.items():
        rig.add_lender(name, serials)
    rig.inquire()
    runs = []
    for _ in range(ROUNDS):
        runs.append(rig.authorize() | {name: rig.first_inquiry(name) for name in books})
    costs = best(runs)
    row("", 0, ["in the group", "in the book", "first, ms", "later, ms"], 13)
    for name, serials in books.items():
        row("", 0, [f"{sum(serial < SLOTS for serial in serials):,}", f"{len(serials):,}",
                    f"{costs[name].ms:.0f}", f"{costs['pir ' + name].ms:.0f}"], 13)
