"""Flat trees to Bio.Phylo trees, built without recursion."""

from __future__ import annotations

from collections.abc import Mapping
from math import isnan
from typing import Any

from Bio.Phylo.Newick import Clade, Tree

from cladeweave._trees.profile import Profile


def to_biophylo(trees: Profile, clade_names: Mapping[int, str], tree: int, name: str) -> Any:
    forest, names, lengths = trees.forest, trees.names, trees.lengths
    first = forest.start[tree]
    clades: list[Any] = []
    for node in range(first, forest.start[tree + 1]):
        species = forest.species[node]
        clades.append(Clade(name=names[species] if species >= 0 else clade_names.get(node)))
        if node > first:
            clades[forest.parent[node] - first].clades.append(clades[-1])
            if lengths and not isnan(lengths[node]):
                clades[-1].branch_length = lengths[node]
    return Tree(root=clades[0], rooted=True, name=name)
