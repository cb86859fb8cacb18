"""The tree that the climb starts from: neighbour joining on mean distances in edges.

That takes quadratic time and space at least, so many species are divided. A sample of them gives a
backbone, which is cut into regions. Every other species goes to the region of its nearest sampled
relatives. Each region is then joined on its own, with a species of each neighbouring region to show
where the two connect.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from cladeweave._base import progress
from cladeweave._base.parallel import map_in_order
from cladeweave._quartets.binary_genes import other_halves
from cladeweave._quartets.genes import Genes
from cladeweave._solve.policies.coalescent.distances import (
    fill_gaps,
    join_neighbours,
    mean_distances,
    nearest_regions,
)
from cladeweave._trees import arrays, codes
from cladeweave._trees.arrays import Groups, Ints, Reals, gather
from cladeweave._trees.profile import Profile

UNDIVIDED, SAMPLE, REGION = 5_000, 1_000, 500
"""The most species that are joined at once; those of a backbone; those aimed at for a region."""

Links = dict[int, list[int]]
"""The neighbours of each node of an unrooted tree."""


def start_tree(genes: Genes, trusts: Reals, with_root: bool) -> Ints:
    """Each node's parent. With `with_root`, the leaf after the last species stands for the root."""
    forest, steps = genes.forest, trusts[:]
    other = other_halves(forest)
    for root, rooted in zip(forest.start, genes.rooted, strict=False):
        left = root + 1
        if left < len(other) and other[left] >= 0 and not (with_root and rooted):
            steps[left] /= 2
            steps[other[left]] /= 2
    joiner = _Joiner(genes, Profile(forest, steps))
    return joiner.tree(arrays.count(0, forest.species_count + with_root))


class _Cut(NamedTuple):
    """An edge between two regions, and a leaf of each near it."""

    regions: tuple[int, int]
    leaves: tuple[int, int]


class _Joiner:
    """A tree on some leaves is given as `join_neighbours` gives it, with those in rising order."""

    def __init__(self, genes: Genes, steps: Profile) -> None:
        self.genes, self.steps, self.root_leaf = genes, steps, genes.forest.species_count

    def tree(self, leaves: Ints) -> Ints:
        return self._joined(leaves) if len(leaves) <= UNDIVIDED else self._divided(leaves)

    def _on(self, leaves: Ints) -> Profile:
        """The genes on those species, numbered by their places. Paths keep their steps."""
        species = leaves[:-1] if leaves[-1] == self.root_leaf else leaves
        if len(species) == self.root_leaf:
            return self.steps
        places = arrays.ints(self.root_leaf, -1)
        for place, own in enumerate(species):
            places[own] = place
        kept = self.steps.restricted_to_species(arrays.tally(species, self.root_leaf))
        return kept.relabel(places, len(species))

    def _joined(self, leaves: Ints) -> Ints:
        forest, steps, _ = self._on(leaves).edges
        matrix = mean_distances(forest, steps, self.genes.weights, self.genes.rooted, len(leaves))
        fill_gaps(matrix, len(leaves))
        return join_neighbours(matrix, len(leaves))

    def _divided(self, leaves: Ints) -> Ints:
        progress.report("joining a backbone")
        by_chance = sorted(range(len(leaves) - 1), key=lambda place: codes.mix(leaves[place]))
        sample = arrays.ints_of([*sorted(by_chance[: SAMPLE - 1]), len(leaves) - 1])
        backbone = self._joined(gather(leaves, sample))
        of_sample, cuts = _regions(backbone, max(2, REGION * SAMPLE // len(leaves)))
        regions = arrays.ints(len(leaves), -1)
        for place, region in zip(sample, of_sample, strict=True):
            regions[place] = region
        forest, steps, _ = self._on(leaves).edges
        count = forest.species_count
        regions[:count] = nearest_regions(forest, steps, self.genes.weights, regions[:count])
        groups = Groups(regions, len(cuts) + 1)
        members = [groups.of(region).tolist() for region in range(len(cuts) + 1)]
        for cut in cuts:
            for region, stand_in in zip(cut.regions, cut.leaves[::-1], strict=True):
                members[region].append(sample[stand_in])
        places = [arrays.ints_of(sorted(own)) for own in members]

        def solve(own: Ints) -> Ints:
            progress.report("joining its regions")
            is_smaller = len(own) < len(leaves)
            return (self.tree if is_smaller else self._joined)(gather(leaves, own))

        trees = map_in_order(solve, places, list(map(len, places)), REGION)
        return _connected(
            trees,
            places,
            regions,
            [(cut.regions, gather(sample, arrays.ints_of(cut.leaves))) for cut in cuts],
        )


def _regions(backbone: Ints, least: int) -> tuple[Ints, list[_Cut]]:
    """The region of each leaf. Each has at least so many leaves, and the last node's is 0."""
    count = len(backbone) // 2 + 1
    left, size = count, [1] * count + [0] * (count - 2)
    # The nearest leaf of its own region below each node, and its distance.
    nearest = [(0, leaf) for leaf in range(count)] + [(count, -1)] * (count - 2)
    tops = []
    for node, parent in enumerate(backbone[:-1]):
        if least <= size[node] <= left - least:
            tops.append(node)
            left -= size[node]
        else:
            size[parent] += size[node]
            nearest[parent] = min(nearest[parent], (nearest[node][0] + 1, nearest[node][1]))
    number = {top: region for region, top in enumerate(tops, 1)}
    region_of, around, cuts = [0] * len(backbone), nearest[:], []
    for node in range(len(backbone) - 2, -1, -1):
        parent = backbone[node]
        region_of[node] = number.get(node, region_of[parent])
        if node in number:
            cuts.append(
                _Cut((region_of[node], region_of[parent]), (nearest[node][1], around[parent][1]))
            )
        else:
            around[node] = min(around[node], (around[parent][0] + 1, around[parent][1]))
    return arrays.ints_of(region_of[:count]), cuts


def _connected(
    trees: list[Ints], places: list[Ints], regions: Ints, cuts: list[tuple[tuple[int, int], Ints]]
) -> Ints:
    """The leaf that stands for a neighbouring region gives way to an edge into that region."""
    links: Links = defaultdict(list)
    stand_ins, made = {}, len(regions)
    for region, (tree, own) in enumerate(zip(trees, places, strict=True)):
        nodes = [*own, *range(made, made + len(own) - 2)]
        made += len(own) - 2
        for child, parent in enumerate(tree[:-1]):
            if child < len(own) and regions[own[child]] != region:
                stand_ins[region, own[child]] = nodes[parent]
            else:
                links[nodes[child]].append(nodes[parent])
                links[nodes[parent]].append(nodes[child])
    for (one, other), (of_one, of_other) in cuts:
        near, far = stand_ins[one, of_other], stand_ins[other, of_one]
        links[near].append(far)
        links[far].append(near)
    inner = [(made - 1, -1)]
    for node, came_from in inner:
        inner += [(n, node) for n in links[node] if n != came_from and n >= len(regions)]
    number = {node: made - 1 - place for place, (node, _) in enumerate(inner)} | {-1: -1}
    parents = arrays.ints_of([number[links[leaf][0]] for leaf in range(len(regions))])
    return parents + arrays.ints_of([number[came_from] for _, came_from in reversed(inner)])
