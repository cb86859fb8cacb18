"""Parts as runs, and counts on genes too large to take their quartets one by one."""

import random
from array import array
from itertools import pairwise, permutations

import naive_quartets as twin
import pytest
import zoo

from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.counter import QuartetCounter
from cladeweave._quartets.edges import SpeciesTree
from cladeweave._quartets.genes import genes_as_given
from cladeweave._quartets.lineup import Lineup, lineup_of, union
from cladeweave._quartets.tally import for_each
from cladeweave._trees.forest import single_tree
from cladeweave._trees.profile import Profile


@pytest.mark.parametrize("seed", range(10))
def test_parts_behave_as_sets(seed):
    rng = random.Random(seed)
    lineup = Lineup(array("i", rng.sample(range(9), 9)))
    sets = [set(rng.sample(range(10), rng.randint(0, 10))) for _ in range(8)]
    for one, other in permutations(sets, 2):
        first, second = (union(map(lineup.one, own)) for own in (one, other))
        assert (first.size, lineup.has_root(first)) == (len(one), 9 in one)
        assert sorted(lineup.members(first ^ second)) == sorted(one ^ other)
        assert (first.holds(second), first == second) == (one >= other, one == other)


def node_by_node(forest, tree, part_of):
    """The quartets of each resolution, at the node where the first pair meets the second."""
    nodes = range(forest.start[tree], forest.start[tree + 1])
    below, sides = {v: [0] * 4 for v in nodes}, {v: [] for v in nodes}
    for node in reversed(nodes):
        if forest.species[node] >= 0:
            below[node][part_of[forest.species[node]]] = 1
        if (parent := forest.parent[node]) >= 0:
            below[parent] = list(map(sum, zip(below[parent], below[node], strict=True)))
            sides[parent].append(below[node])
    counts = [0, 0, 0]
    for node in nodes:
        above = [whole - own for whole, own in zip(below[nodes[0]], below[node], strict=True)]
        for x, y, z in permutations([*sides[node], above], 3):
            for resolution, (b, c, d) in enumerate([(1, 2, 3), (2, 1, 3), (3, 1, 2)]):
                counts[resolution] += x[0] * y[b] * z[c] * z[d]
    return counts


@pytest.mark.parametrize(("species", "genes"), [(33, 70), (70, 9), (200, 12), (2300, 2)])
def test_each_count_in_a_row_is_that_of_the_plain_sum(species, genes):
    """The sizes cross the words of 32 leaves, and the groups of 64 words."""
    rng, names = random.Random(species), [f"s{number}" for number in range(species)]
    model = zoo.random_tree(rng, names, polytomy=0.1, ladder=species == 70)
    trees = [zoo.shuffled(rng, zoo.with_swap(rng, model)) for _ in range(genes)]
    forest, species_tree = twin.as_forest(trees, names), SpeciesTree(twin.as_forest([model], names))
    lineup = species_tree.lineup
    given = genes_as_given(Profile(forest), array("i", range(species)))[0]
    counter = QuartetCounter(BinaryGenes(given), lineup)
    for around in rng.sample(list(species_tree.edges().values()), 8):
        parts = tuple(rng.sample(around.parts, 4))
        part_of = {own: p for p, part in enumerate(parts) for own in lineup.members(part)}
        expected = [n for tree in range(genes) for n in node_by_node(forest, tree, part_of)]
        assert list(counter.by_gene(parts)) == expected


def ladder_of_bushes(rungs, rng):
    parent, species, spine = array("i", [-1]), array("i", [-1]), 0
    numbers = iter(rng.sample(range(5 * rungs + 2), 5 * rungs + 2))
    for _ in range(rungs):
        top = spine
        for _ in range(4):
            parent.extend([top, len(parent)])
            species.extend([-1, next(numbers)])
            top = len(parent) - 2
        parent.extend([top, spine])
        species.extend([next(numbers), -1])
        spine = len(parent) - 1
    parent.extend([spine, spine])
    species.extend(numbers)
    return single_tree(parent, species, 5 * rungs + 2)


def test_few_species_change_their_part_between_the_edges_of_a_ladder():
    rng = random.Random(0)
    tree = ladder_of_bushes(60, rng)
    wanted, asked = [around.parts for around in SpeciesTree(tree).edges().values()], []
    rng.shuffle(wanted)
    assert for_each(lambda parts: asked.append(parts) or parts, wanted, 1) == wanted
    sets = [[set(lineup_of(tree).members(part)) for part in parts] for parts in asked]
    moved = sum(
        min(
            sum(len(a - b) for a, b in zip(one, order, strict=True))
            for order in permutations(other)
        )
        for one, other in pairwise(sets)
    )
    assert moved < 8 * tree.species_count
