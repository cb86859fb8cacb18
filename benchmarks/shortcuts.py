"""What each shortcut of the greedy selection saves. Prints a Markdown table.

usage: shortcuts.py [LEAVES [SHORTCUT...]]    (default: 1000000, all)

A cell is the processor time of keeping the clades without that shortcut, over the time with it.
The clades are taken as `ranked` takes them, and then by size, as `vote` does where votes are equal.
"""

from __future__ import annotations

import os
import signal
import sys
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
    "affected_clades": {"suspects.FREE_STEPS": -NEVER},
    "whole_subtrees": {"whole_tops.ROOM_PER_NODE": -1},
    "whole_main": {"trial.CROWD": NEVER},
    "excerpts": {"input_clades.NODES_PER_EXCERPT_MEMBER": NEVER},
    "ancestors": {"incremental.REJECTS_ANCESTORS": False},
    "stuck_regions": {"stuck_region.LEAST_EARNED": 0, "stuck_region.MOST_EARNED": 0},
    "contradicted": {"one_by_one.BEFORE_COMPARING": NEVER**2},
    "engine": {"one_by_one.PATIENCE": NEVER**2},
    "small_parents": {"outsiders.SMALL_PARENT": 0},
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


def main(leaves: int, names: list[str]) -> None:
    WORK.mkdir(exist_ok=True)
    cores.limit(1)

    def row(family: str, by_size: bool) -> list[str]:
        forest = cladeweave.read(generated(family, leaves))._collection.forest
        order = forest.clades()
        if by_size:
            order = array("i", sorted(order, key=forest.leaves_below().__getitem__))
        usual = seconds(forest, order, {}, 600)
        ratios = (seconds(forest, order, SWITCHES[n], SLOWEST * usual) / usual for n in names)
        cells = (f"{r:.2f}" if r < 0.97 * SLOWEST else f"over {SLOWEST}" for r in ratios)
        return [family, "by size" if by_size else "ranked", f"{usual:.2f} s", *cells]

    families = [*CONFLICTING, "studies+noise"]
    rows = (row(family, by_size) for family in families for by_size in (False, True))
    print_table(f"{leaves:,} leaves", ["family", "order", "with all", *names], rows)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10**6, sys.argv[2:] or list(SWITCHES))
