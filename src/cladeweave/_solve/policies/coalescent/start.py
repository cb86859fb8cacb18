"""The tree that the climb starts from: neighbour joining on mean distances in edges."""

from __future__ import annotations

from cladeweave._solve.policies.coalescent.distances.internode import fill_gaps, mean_distances
from cladeweave._solve.policies.coalescent.distances.neighbour_joining import join_neighbours
from cladeweave._solve.policies.coalescent.quartets.edge_weights import other_halves
from cladeweave._solve.policies.coalescent.quartets.genes import Genes
from cladeweave._solve.policies.coalescent.unrooted import UnrootedTree
from cladeweave._trees.arrays import Reals


def start_tree(genes: Genes, trusts: Reals, with_root: bool) -> UnrootedTree:
    """With `with_root`, the leaf after the last species stands for the root."""
    forest, steps = genes.forest, trusts[:]
    other = other_halves(forest)
    for root, rooted in zip(forest.start, genes.rooted, strict=False):
        left = root + 1
        if left < len(other) and other[left] >= 0 and not (with_root and rooted):
            steps[left] /= 2
            steps[other[left]] /= 2
    size = forest.species_count + with_root
    matrix = mean_distances(forest, steps, genes.weights, genes.rooted, size)
    fill_gaps(matrix, size)
    return UnrootedTree(join_neighbours(matrix, size))
