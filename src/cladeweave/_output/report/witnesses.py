"""The geometry of the trees that prove a conflict."""

from __future__ import annotations

from typing import Any

from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.formats.scanner import Scanner
from cladeweave._solve.merge.conflicts import Conflict
from cladeweave._trees.forest import Forest

MAX_DRAWN_TREES = 12
MAX_DRAWN_SPECIES = 40
ROW, STEP, CHARACTER = 24, 22, 8
# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000", "#f0e442")


def witness(conflict: Conflict, exact: bool) -> dict[str, Any]:
    parser, scanner = (
        NewickParser(),
        Scanner("".join(conflict.witness[:MAX_DRAWN_TREES]).encode()),
    )
    while scanner.peek() >= 0:
        parser.read_tree(scanner)
    forest, labels = parser.finish()
    names = labels if exact else [label.replace("_", " ") for label in labels]
    drawings = [
        {
            "tree": conflict.trees[tree],
            "newick": conflict.witness[tree],
            **_drawing(forest, tree, names),
        }
        for tree, size in enumerate(forest.tree_sizes())
        if size <= MAX_DRAWN_SPECIES
    ]
    return {
        "conflict": conflict,
        "drawings": drawings,
        "undrawn": len(conflict.trees) - len(drawings),
    }


def _drawing(forest: Forest, tree: int, names: list[str]) -> dict[str, Any]:
    low, high = forest.start[tree : tree + 2]
    parent, species = [above - low for above in forest.parent[low:high]], forest.species[low:high]
    height = [0] * len(parent)
    leaves = [node for node, own in enumerate(species) if own >= 0]
    rows = [[leaves.index(node) + 0.5] if own >= 0 else [] for node, own in enumerate(species)]
    y = [0.0] * len(parent)
    for node in reversed(range(len(parent))):
        y[node] = ROW * (min(rows[node]) + max(rows[node])) / 2
        if node:
            rows[parent[node]].append(y[node] / ROW)
            height[parent[node]] = max(height[parent[node]], height[node] + 1)
    x = [STEP * (height[0] - own + 0.5) for own in height]
    path = f"M0 {y[0]:g}H{x[0]:g}" + "".join(
        f"M{x[parent[n]]:g} {y[parent[n]]:g}V{y[n]:g}H{x[n]:g}" for n in range(1, len(parent))
    )
    tips = [
        {
            "x": x[n],
            "y": y[n],
            "name": names[species[n]],
            "colour": COLOURS[species[n] % len(COLOURS)],
        }
        for n in leaves
    ]
    width = x[leaves[0]] + 16 + CHARACTER * max(len(names[species[n]]) for n in leaves)
    return {"path": path, "tips": tips, "width": width, "height": ROW * len(leaves)}
