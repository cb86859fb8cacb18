"""What each shortcut of the greedy selection saves. Prints a Markdown table.

A cell is the processor time of keeping the clades without that shortcut, over the time with it.
The clades are taken as `ranked` takes them, and then by size, as `vote` does where votes are equal.
"""

from __future__ import annotations

import argparse
import os
import signal
from array import array
from importlib import import_module

from families import CONFLICTING
from measure import WORK, generated, print_table

import cladeweave
from cladeweave._base import cores
from cladeweave._build.greedy.selection import greedy_marks
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest

NEVER, SLOWEST = 1 << 30, 3
SWITCHES: dict[str, dict[str, object]] = {
    "stuck_sets": {"selection.FEW_NODES": NEVER},
    "subclades_first": {"one_by_one.subclades_first": lambda forest, order: order},
    "affected_clades": {"regions.FREE_STEPS": -NEVER},
    "intact_grafts": {"regions.ROOM_PER_NODE": -1},
    "excerpts": {"growing_tree.NODES_PER_EXCERPT_MEMBER": NEVER},
    "ancestors": {"incremental.REJECTS_ANCESTORS": False},
    "stuck_regions": {"incremental.LEAST_ALLOWED": 0, "incremental.MOST_ALLOWED": 0},
    "engine": {"one_by_one.PATIENCE": NEVER**2},
}


def seconds(forest: Forest, order: Ints, switches: dict[str, object], limit: float) -> float:
    """In a copy of this process, which is stopped at the limit."""
    before = os.times()
    if not (child := os.fork()):
        for path, value in switches.items():
            module, name = path.split(".")
            setattr(import_module(f"cladeweave._build.greedy.{module}"), name, value)
        signal.setitimer(signal.ITIMER_PROF, limit)
        greedy_marks(forest, order)
        os._exit(0)
    os.waitpid(child, 0)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--leaves", type=int, default=10**6)
    parser.add_argument("--repeats", type=int, default=3, help="of which the fastest counts")
    parser.add_argument("--off", nargs="*", default=list(SWITCHES), help="a+b for two at once")
    parser.add_argument("--families", nargs="*", default=[*CONFLICTING, "studies+noise"])
    given = parser.parse_args()
    WORK.mkdir(exist_ok=True)
    cores.limit(1)
    trials = [{k: v for n in off.split("+") for k, v in SWITCHES[n].items()} for off in given.off]

    def row(family: str, by_size: bool) -> list[str]:
        path = family if os.path.exists(family) else generated(family, given.leaves)
        forest = cladeweave.read(path)._collection.forest
        order = forest.clades()
        if by_size:
            order = array("i", sorted(order, key=forest.leaves_below().__getitem__))
        usual, without = 600.0, [600.0] * len(trials)
        for _ in range(given.repeats):
            usual = min(usual, seconds(forest, order, {}, 600))
            times = (seconds(forest, order, trial, SLOWEST * usual) for trial in trials)
            without = list(map(min, without, times))
        cells = (f"{t / usual:.2f}" if t < 2.9 * usual else f"over {SLOWEST}" for t in without)
        return [family, "by size" if by_size else "ranked", f"{usual:.2f} s", *cells]

    rows = (row(family, by_size) for family in given.families for by_size in (False, True))
    print_table(f"{given.leaves:,} leaves", ["family", "order", "with all", *given.off], rows)


if __name__ == "__main__":
    main()
