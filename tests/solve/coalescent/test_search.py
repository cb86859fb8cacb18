"""The start tree and the climb, against distances and scores worked out the slow way."""

import math
import random
from array import array
from itertools import combinations

import naive
import naive_quartets as twin
import pytest
import zoo

from cladeweave._quartets.binary_genes import CLEAN_EDGE, BinaryGenes
from cladeweave._quartets.genes import canonical_genes
from cladeweave._quartets.tally import Tally
from cladeweave._solve.policies.coalescent import climb as climbing
from cladeweave._solve.policies.coalescent.distances import (
    fill_gaps,
    join_neighbours,
    mean_distances,
)
from cladeweave._solve.policies.coalescent.noise import Noise
from cladeweave._solve.policies.coalescent.unrooted import UnrootedTree, lineup_along
from cladeweave._trees.profile import Profile

NAMES = list("ABCDEFGH")


def leaf_depths(tree, steps):
    """Each leaf with the steps that lead to it, which are drawn in preorder and numbered."""
    step = next(steps)
    if isinstance(tree, str):
        return [(tree, {step})]
    return [(name, path | {step}) for child in tree for name, path in leaf_depths(child, steps)]


@pytest.mark.parametrize("seed", range(15))
def test_mean_distances(seed):
    rng = random.Random(seed)
    trees = twin.random_genes(rng, NAMES, 3, copies=2)
    forest = twin.as_forest(trees, NAMES)
    steps = array("d", (rng.random() for _ in forest.parent))
    weights, numbered = array("d", [1, 0.5, 2]), enumerate(steps)
    seen = {}
    for tree, weight in zip(trees, weights, strict=True):
        for (a, one), (b, other) in combinations(leaf_depths(tree, numbered), 2):
            distance = sum(step for _, step in one ^ other)
            seen.setdefault(frozenset([a, b]), []).append((weight * distance, weight))
    found = mean_distances(forest, steps, weights, array("i", [0] * 3), 8)
    for (i, a), (j, b) in combinations(enumerate(NAMES), 2):
        total, weight = map(sum, zip(*seen.get(frozenset([a, b]), [(math.inf, 1)]), strict=True))
        assert found[8 * i + j] == found[8 * j + i] == pytest.approx(total / weight)


def test_gaps_are_filled_by_way_of_other_species():
    gap = math.inf
    matrix = array("d", [0, 2, gap, gap, 2, 0, 3, gap, gap, 3, 0, gap, gap, gap, gap, 0])
    fill_gaps(matrix, 4)
    assert list(matrix) == [0, 2, 5, 5, 2, 0, 3, 5, 5, 3, 0, 5, 5, 5, 5, 0]


def joined(matrix, size):
    parents = join_neighbours(matrix, size)
    return UnrootedTree(parents, lineup_along(parents, size))


def unrooted(tree, rng):
    """By neighbour joining on the tree's own distances, with lengths drawn at random."""
    paths = dict(leaf_depths(tree, ((n, rng.uniform(0.1, 5)) for n in range(99))))
    names = sorted(paths)
    matrix = array("d", (sum(s for _, s in paths[a] ^ paths[b]) for a in names for b in names))
    return joined(matrix, len(names))


def sides(tree):
    """Checks the tree's sides against its links."""
    below = zoo.flat_clades(tree.rooted_on(tree.edges()[0], tree.leaf_count), NAMES).values()
    stored = {
        frozenset(NAMES[i] for i in tree.lineup.members(tree.beyond[near][far]))
        for near, far in tree.edges()
        if far >= tree.leaf_count
    }
    assert stored == set(below)
    assert all(
        tree.beyond[a][b] ^ tree.beyond[b][a] == (0, tree.leaf_count) for a, b in tree.edges()
    )
    return stored


def insertions(tree, subtree):
    yield tree, subtree
    if not isinstance(tree, str):
        left, right = tree
        yield from ((new, right) for new in insertions(left, subtree))
        yield from ((left, new) for new in insertions(right, subtree))


def all_trees(names):
    """Every unrooted binary tree, written without its first leaf."""
    trees = [names[1]]
    for name in names[2:]:
        trees = [new for tree in trees for new in insertions(tree, name)]
    return trees


@pytest.mark.parametrize("seed", range(15))
def test_neighbour_joining_finds_the_tree_of_its_distances(seed):
    rng = random.Random(seed)
    tree = zoo.random_tree(rng, NAMES[1:])
    assert sides(unrooted(("A", tree), rng)) == {naive.leaves(tree), *naive.clades(tree)}


def plainly_joined(matrix, size):
    """The splits of textbook neighbour joining, each as the side without the first leaf."""
    nodes, found = [frozenset([leaf]) for leaf in range(size)], set()
    far = {(a, b): matrix[min(a) * size + min(b)] for a in nodes for b in nodes}
    while len(nodes) > 3:
        total = {a: sum(far[a, b] for b in nodes) for a in nodes}
        merit = {
            p: (len(nodes) - 2) * far[p] - total[p[0]] - total[p[1]] for p in combinations(nodes, 2)
        }
        a, b = min(merit, key=merit.get)
        nodes = [node for node in nodes if node not in (a, b)]
        for node in nodes:
            far[a | b, node] = far[node, a | b] = (far[a, node] + far[b, node] - far[a, b]) / 2
        far[a | b, a | b] = 0
        nodes.append(a | b)
        found.add(frozenset(range(size)) - a - b if 0 in a | b else a | b)
    return found


@pytest.mark.parametrize("seed", range(24))
def test_passing_over_rows_changes_no_join(seed):
    rng, size = random.Random(seed), 4 + 2 * seed
    points = [
        [rng.gauss(0, 10 ** (seed % 3 - 1)) for _ in range(1 + seed % 4)] for _ in range(size)
    ]
    matrix = array("d", [0] * size**2)
    for i, j in combinations(range(size), 2):
        far = math.dist(points[i], points[j]) * rng.uniform(0.7, 1.3)
        matrix[i * size + j] = matrix[j * size + i] = far
    tree = joined(matrix[:], size)
    inner = [tree.beyond[near][far] for near, far in tree.edges() if min(near, far) >= size]
    found = {frozenset(tree.lineup.members(side)) for side in inner}
    assert found == plainly_joined(matrix, size)


def climbed(trees, names, start):
    forest = twin.as_forest(trees, names)
    ranks, unrooted_flags = array("i", range(len(names))), array("i", [0] * len(trees))
    genes = canonical_genes(Profile(forest), ranks, unrooted_flags)
    ones = array("d", [1] * genes.forest.node_count)
    tally = Tally(BinaryGenes(genes).weigh(ones, ones, True), start.lineup)
    finished = climbing.climb(start, tally, Noise(genes), start.joints())
    table = twin.weighted_quartets(twin.graphs(forest, names), [1] * len(trees))
    return table, finished


def discordant(rng, names, count):
    model = zoo.random_tree(rng, names)
    kept = (set(rng.sample(names, rng.randint(5, len(names)))) for _ in range(count))
    return zoo.spoiled(rng, [naive.restrict(model, species) for species in kept], count)


def test_from_any_start_the_climb_nearly_always_reaches_the_best_of_all_trees():
    names, shares = NAMES[:7], []
    for seed in range(20):
        rng = random.Random(seed)
        tree = unrooted(zoo.random_tree(rng, names), rng)
        table, finished = climbed(discordant(rng, names, 9), names, tree)
        best = max(twin.score(naive.clades(rival), table) for rival in all_trees(names))
        assert finished
        shares.append(twin.score(sides(tree), table) / best)
    assert sorted(shares)[1:] == pytest.approx([1] * 19)
    assert min(shares) > 0.98


def best_interchange(tree, table):
    """Its gain, for a tree of seven species."""
    own = sides(tree)
    rivals = (naive.clades(rival) for rival in all_trees(NAMES[:7]))
    near = [twin.score(rival, table) for rival in rivals if len(rival - own) == 1]
    assert len(near) == 8
    return max(near) - twin.score(own, table)


def test_only_gains_that_are_negligible_among_many_genes_are_left():
    names, count, left = NAMES[:7], 150, []
    for seed in range(6):
        rng = random.Random(seed)
        tree = unrooted(zoo.random_tree(rng, names), rng)
        table, _ = climbed([zoo.random_tree(rng, names) for _ in range(count)], names, tree)
        left.append(best_interchange(tree, table) / CLEAN_EDGE)
    assert 0 < max(left) < math.sqrt(count) / 3 - 1


def test_wide_moves_leave_what_interchanges_cannot_and_their_limit_is_told(monkeypatch):
    def search(seed):
        rng, names = random.Random(seed), NAMES[:7]
        tree = unrooted(zoo.random_tree(rng, names), rng)
        table, finished = climbed([zoo.random_tree(rng, names) for _ in range(4)], names, tree)
        assert best_interchange(tree, table) < 1e-12
        return twin.score(sides(tree), table), finished

    wide = [search(seed) for seed in range(12)]
    monkeypatch.setattr(climbing, "COUNTS_PER_SPECIES", 0)
    monkeypatch.setattr(climbing, "FURTHER_LEAVES", 0)
    near = [search(seed) for seed in range(12)]
    assert all(finished for _, finished in wide)
    assert not any(finished for _, finished in near)
    gains = [far - close for (far, _), (close, _) in zip(wide, near, strict=True)]
    assert min(gains) >= -1e-12
    assert max(gains) > 0.01
