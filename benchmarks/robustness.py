"""One mislabelled tip: robustness.py FOLDER, with make_backbone.py and data/ in it.

A run counts if the wrong label adds to the conflict. It loses the true clades of other species that
it has only without that label.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from random import Random
from statistics import mean
from typing import Literal
from unittest.mock import patch

from gene_trees import clades_of
from measure import print_table

import cladeweave

SPECIES, SEEDS = 400, range(2000, 2100)
PLANTED = 40
Policy = Literal["vote", "ranked"]
Case = tuple[str, str, str]
"""The trees without the wrong label and with it, and the true tree."""


def tips(newick: str) -> list[str]:
    return re.findall(r"[(,]([^(),:]+)", newick)


def clades(newick: str, species: set[str]) -> set[frozenset[str]]:
    found = (frozenset(clade & species) for clade in clades_of(newick))
    return {clade for clade in found if len(clade) > 1}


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


@cache
def solved(trees: str, policy: Policy) -> cladeweave.Supertree:
    return cladeweave.supertree(trees, on_conflict=policy)


def row(name: str, cases: Iterator[Case]) -> list[object]:
    lost: dict[Policy, list[int]] = {"vote": [], "ranked": []}
    for clean, trees, truth in cases:
        rejected = (solved(t, "ranked").summary()["input_clades_rejected"] for t in (clean, trees))
        if next(rejected) < next(rejected):
            species = set(tips(truth))
            true = clades(truth, species)
            for policy, counts in lost.items():
                before, after = (clades(solved(t, policy).newick, species) for t in (clean, trees))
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
