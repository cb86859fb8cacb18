"""Accuracy on small, noisy trees that hardly overlap. Prints a Markdown table."""

from __future__ import annotations

from collections.abc import Callable
from random import Random
from statistics import mean

from cogent3 import make_tree
from families import Model, slipped
from measure import print_table
from numpy.random import RandomState
from sc_supertree import construct_supertree

import cladeweave

# Species, trees, leaves in each, and the share of leaves that change places with the next.
SETS = ((300, 200, 12, 0.1), (1000, 500, 16, 0.03), (1000, 500, 16, 0.1), (1000, 1000, 8, 0.2))
SEEDS, TRIPLETS = (101, 102, 103), 3000


def _spectral(trees: list[str]) -> str:
    tree = construct_supertree([make_tree(text) for text in trees], random_state=RandomState(1))
    return f"{tree.get_newick()};"


METHODS: dict[str, Callable[[list[str]], str]] = {
    "no settings": lambda trees: cladeweave.supertree("".join(trees)).newick,
    "`ranked`": lambda trees: cladeweave.supertree("".join(trees), on_conflict="ranked").newick,
    "sc-supertree": _spectral,
}


def _ancestors(newick: str) -> dict[str, set[int]]:
    (tree,) = cladeweave.read(newick).to_biophylo()
    found: dict[str, set[int]] = {leaf.name: set() for leaf in tree.get_terminals()}
    for number, clade in enumerate(tree.get_nonterminals()):
        for leaf in clade.get_terminals():
            found[leaf.name].add(number)
    return found


def right_triplets(newick: str, model: str) -> float:
    ours, true, rng = _ancestors(newick), _ancestors(model), Random(0)

    def closest(tree: dict[str, set[int]], a: str, b: str, c: str) -> list[bool]:
        depths = [len(tree[x] & tree[y]) for x, y in ((a, b), (a, c), (b, c))]
        return [depth == max(depths) for depth in depths]

    names = sorted(ours)
    triplets = (rng.sample(names, 3) for _ in range(TRIPLETS))
    return mean(closest(ours, *triplet) == closest(true, *triplet) for triplet in triplets)


def row(species: int, count: int, size: int, noise: float) -> list[object]:
    scores = []
    for rng in map(Random, SEEDS):
        model = Model(species, rng)
        trees = [slipped(model.sample(size), noise, rng) for _ in range(count)]
        true = model.sample(species)
        scores.append([right_triplets(method(trees), true) for method in METHODS.values()])
    means = (f"{mean(column):.2f}" for column in zip(*scores, strict=True))
    return [f"{species:,}", f"{count:,} of {size}", f"{noise:.0%}", *means]


if __name__ == "__main__":
    header = ["species", "trees", "leaves moved", *METHODS]
    print_table("Share of the model's triplets that are right", header, (row(*s) for s in SETS))
