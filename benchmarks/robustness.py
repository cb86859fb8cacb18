"""One mislabelled tip: robustness.py FOLDER, with make_backbone.py and data/ in it.

A run is harmed if it lacks a true clade of other species that it has without the wrong label.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from random import Random
from statistics import mean
from typing import Literal
from unittest.mock import patch

import dendropy
from measure import print_table

import cladeweave

SPECIES, SEEDS = 400, range(1000, 1100)
PLANTED = 30
Case = tuple[str, str, str]
"""The trees without the wrong label and with it, and the true tree."""


def tips(newick: str) -> list[str]:
    return re.findall(r"[(,]([^(),:]+)", newick)


def clades(newick: str, species: set[str]) -> set[frozenset[str]]:
    tree = dendropy.Tree.get(data=newick, schema="newick", preserve_underscores=True)
    for node in tree.postorder_node_iter():
        below = (child.species for child in node.child_nodes())
        own = [node.taxon.label] if node.taxon else []
        node.species = frozenset(species.intersection(own)).union(*below)
    return {node.species for node in tree if len(node.species) > 1}


def simulated() -> Iterator[Case]:
    generator = import_module("make_backbone")
    for seed in SEEDS:
        with patch.object(generator, "mislabel", return_value=set()):
            clean = generator.simulate("mislabelled", SPECIES, seed)[0]
        yield clean, *generator.simulate("mislabelled", SPECIES, seed)


def planted(folder: Path) -> Iterator[Case]:
    """A tip of one published tree takes the name of a tip of another."""
    trees = cladeweave.read(folder, branch_lengths="ages").newick.splitlines()
    clean, rng = "\n".join(trees), Random(0)
    truth, everyone = cladeweave.supertree(clean).newick, tips(clean)
    for _ in range(PLANTED):
        one, other = rng.sample(trees, 2)
        old = rng.choice(tips(one))
        new = rng.choice(sorted(set(tips(other)) - set(tips(one))))
        if everyone.count(old) == 1:
            wrong = re.sub(rf"(?<=[(,]){old}(?=[,):])", new, one)
            yield clean, clean.replace(one, wrong), re.sub(rf"\b({old}|{new})\b", "", truth)


def row(name: str, cases: Iterator[Case]) -> list[object]:
    lost: dict[Literal["vote", "ranked"], list[int]] = {"vote": [], "ranked": []}
    for clean, trees, truth in cases:
        species = set(tips(truth))
        if not cladeweave.check(trees):
            true = clades(truth, species)
            for policy, counts in lost.items():
                before, after = (
                    clades(cladeweave.supertree(own, on_conflict=policy).newick, species)
                    for own in (clean, trees)
                )
                counts.append(len((true & before) - after))
    harm = (f"{own.count(0)}, {mean(own):.1f}" for own in lost.values())
    return [name, len(lost["vote"]), *harm]


if __name__ == "__main__":
    shared = Path(sys.argv[1])
    sys.path.append(str(shared))
    rows = [
        row(f"simulated, {SPECIES} species", simulated()),
        row("mammals", planted(shared / "data/timetrees/mammals")),
    ]
    header = ["input", "runs in conflict", "vote", "ranked"]
    print_table("Runs that lose no clade, and the mean number lost", header, rows)
