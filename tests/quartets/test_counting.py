"""Quartet weights, frequencies and scores against their one-by-one twins."""

import math
import random
from array import array
from itertools import combinations, pairwise, product
from types import SimpleNamespace

import naive
import naive_quartets as twin
import pytest
import zoo

from cladeweave._quartets import limits
from cladeweave._quartets.binary_genes import (
    BinaryGenes,
    trust_by_support,
    weights_by_length,
)
from cladeweave._quartets.genes import canonical_genes
from cladeweave._quartets.lineup import Lineup, union
from cladeweave._quartets.pieces import pieces
from cladeweave._quartets.support import quartet_score, quartet_support
from cladeweave._quartets.tally import Tally
from cladeweave._trees.components import find_components
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import restrict_to_species

NAMES = list("ABCDEFGH")


def shuffled_lineup(rng):
    return Lineup(array("i", rng.sample(range(len(NAMES)), len(NAMES))))


def as_parts(lineup, groups):
    numbers = [*NAMES, "root"].index
    return tuple(union(lineup.one(numbers(name)) for name in group) for group in groups)


def four_parts(rng):
    names = rng.sample(NAMES, len(NAMES))
    cuts = [0, *sorted(rng.sample(range(1, len(names)), 3)), len(names)]
    return [names[low:high] for low, high in pairwise(cuts)]


def genes_of(forest, edges=(), weights=None, rooted=0):
    ranks, flags = array("i", range(len(NAMES))), array("i", [rooted] * forest.tree_count)
    return canonical_genes(Profile(forest, *edges, weights=weights), ranks, flags)


@pytest.mark.parametrize("seed", range(45))
def test_weights_around_four_parts(seed):
    rng = random.Random(seed)
    forest = twin.as_forest(twin.random_genes(rng, NAMES, 4, copies=1 + seed % 2), NAMES)
    values = array("d", (rng.choice([0, 1, math.nan, rng.random()]) for _ in forest.parent))
    weights = array("d", (rng.random() for _ in range(forest.tree_count)))
    genes = genes_of(forest, (values, values), weights)
    ones = array("d", [1] * genes.forest.node_count)
    trusts, outers = [
        (ones, ones),
        (trust_by_support(genes.forest, genes.support), ones),
        weights_by_length(genes.forest, genes.lengths),
    ][seed % 3]
    tally = Tally(BinaryGenes(genes).weigh(trusts, outers, shared=True), shuffled_lineup(rng))
    graphs = twin.graphs(genes.forest, NAMES, trusts, outers)
    for _ in range(4):
        parts = four_parts(rng)
        expected = twin.around(parts, graphs, genes.weights)
        assert tally.weights(as_parts(tally.lineup, parts)) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_a_root_counts_as_a_light_leaf(seed):
    rng = random.Random(seed)
    trees = twin.random_genes(rng, NAMES, 4)
    genes = genes_of(twin.as_forest(trees, NAMES), rooted=1)
    tally = Tally(BinaryGenes(genes), shuffled_lineup(rng))
    names = [*NAMES, "root"]
    graphs = twin.graphs(twin.as_forest([("root", tree) for tree in trees], names), names)
    for graph in graphs:
        graph.weight = lambda *quartet, graph=graph: (
            2**-20 if "root" in map(graph.leaves.get, quartet) else 1
        )
    parts = four_parts(rng)
    rng.choice(parts).append("root")
    found = tally.weights(as_parts(tally.lineup, parts))
    assert found == pytest.approx(twin.around(parts, graphs, [1] * 4), rel=1e-12)


def with_the_root(forest, trusts, outers, x, y, z):
    """The weight of xy|z and the root, for leaves of one binary tree. Its root is node 0."""

    def way_up(node):
        return [node, *way_up(forest.parent[node])] if node else []

    of_x, of_y, of_z = (set(way_up(leaf)) for leaf in (x, y, z))
    weight = doubt = 1.0
    for node in (of_x ^ of_y) | (of_z - of_x):
        weight *= outers[node] / (2 if forest.parent[node] else 1)
    for node in of_x & of_y - of_z:
        share = 1 if forest.parent[node] else 1 / 2
        weight, doubt = weight * 0.75**share, doubt * (1 - trusts[node]) ** share
    above = math.prod(outers[node] / 2 for node in of_x & of_y & of_z)
    return weight * (1 - doubt) * above * 2**-20


@pytest.mark.parametrize("seed", range(20))
def test_weighted_quartets_with_the_root_along_a_stem(seed):
    rng = random.Random(seed)
    tree = zoo.random_tree(rng, NAMES, ladder=seed % 2)
    genes = genes_of(twin.as_forest([tree], NAMES), rooted=1)
    forest = genes.forest
    trusts, outers = (array("d", (rng.random() for _ in forest.parent)) for _ in range(2))
    tally = Tally(BinaryGenes(genes).weigh(trusts, outers, shared=True), shuffled_lineup(rng))
    for one, other in combinations(NAMES, 2):
        groups = [["root"], [one], [other], sorted({*NAMES} - {one, other})]
        a, b, c = ([forest.species.index(NAMES.index(n)) for n in own] for own in groups[1:])
        expected = [
            sum(with_the_root(forest, trusts, outers, *leaves) for leaves in product(*order))
            for order in ((b, c, a), (a, c, b), (a, b, c))
        ]
        assert tally.weights(as_parts(tally.lineup, groups)) == pytest.approx(expected, 1e-9, 0)


def test_edge_weights_by_hand():
    forest = twin.as_forest([(("A", "B"), ("C", ("D", "E")))], NAMES)
    nan = math.nan
    support = array("d", [nan, 0.2, nan, nan, 0.6, nan, nan, nan, nan])
    trusts = trust_by_support(forest, support)
    assert (trusts[1], trusts[4], trusts[6]) == (0.6, 0.6, 0.6)
    trusts, outers = weights_by_length(forest, array("d", [nan, 1, 1, 1, 2, 1, 1, 6, 1]))
    mean, diameter = 14 / 7, 11
    assert trusts[1] == trusts[4] == pytest.approx(1 - math.exp(-4 * 3 / mean))
    assert outers[7] == pytest.approx(math.exp(-6 / diameter))


def support_of(trees, tree, names, weights=None):
    forest = twin.as_forest(trees, names)
    used = len(naive.species_of(trees))
    forest = forest.relabel(array("i", range(len(names))), used)
    species_tree = twin.as_forest([tree], names)
    return measured(
        Profile(forest, weights=weights, names=names), find_components(forest), species_tree
    )


def measured(given, components, tree):
    own = list(pieces(given, components, tree))
    support = quartet_support(own, tree)
    more = {"score": quartet_score(own), "warnings": list(map(str, support.remarks))}
    return SimpleNamespace(**support.values._asdict(), **more)


def inner_nodes(tree, beside=(), above=frozenset()):
    """In preorder: each node, its siblings, and the leaves outside its parent."""
    yield tree, beside, above
    for i, child in enumerate(() if isinstance(tree, str) else tree):
        yield from inner_nodes(child, tree[:i] + tree[i + 1 :], above | naive.species_of(beside))


def two_sides(parts):
    *others, largest = sorted(parts, key=lambda part: (len(part), max(part)))
    return [largest, frozenset().union(*others)]


@pytest.mark.parametrize("seed", range(60))
def test_support_and_score(seed):
    rng = random.Random(seed)
    trees = [zoo.random_tree(rng, NAMES), *twin.random_genes(rng, NAMES, 4, 1 + seed % 3)]
    tree = zoo.random_tree(rng, NAMES, polytomy=rng.choice([0, 0.4]))
    weights = array("d", (rng.choice([1, 1, 0.5, 0]) for _ in trees))
    found = support_of(trees, tree, NAMES, weights)
    graphs = twin.graphs(twin.as_forest(trees, NAMES), NAMES)
    expected = twin.normalised_score(naive.clades(tree), graphs, weights)
    assert found.score == pytest.approx(expected, nan_ok=True)
    for number, (node, beside, above) in enumerate(inner_nodes(tree)):
        if len(beside) == 1 and not above and not isinstance(beside[0], str):
            beside = beside[0]
        outside = [part for part in [*map(naive.leaves, beside), above] if part]
        counts = [0]
        if not isinstance(node, str) and len(outside) > 1:
            parts = two_sides(map(naive.leaves, node)) + two_sides(outside)
            counts = twin.around(parts, graphs, weights, per_gene=True)
        values = [column[number] for column in (found.genes, found.q1, found.q2, found.q3)]
        if total := sum(counts):
            shares = [count / total for count in (counts[0], *sorted(counts[1:], reverse=True))]
            assert values == pytest.approx([total, *shares])
        else:
            assert all(map(math.isnan, [*values, found.posterior[number], found.length[number]]))


def test_components_and_species_that_no_gene_has():
    trees = naive.parse("((A,B),(C,D)); ((A,B),C,D); ((A,C),B,D); ((e,f),g,h); ((e,f),g,h);")
    (tree,) = naive.parse("((((A,x),B),C),D,((e,f),y),g,h);")
    found = support_of(trees, tree, list("ABCDefghxy"))
    by_clade = {
        "".join(sorted(naive.leaves(node))): (found.genes[number], found.q1[number])
        for number, (node, _, _) in enumerate(inner_nodes(tree))
        if not math.isnan(found.q1[number])
    }
    assert by_clade == {"ABx": (3, 2 / 3), "ef": (2, 1)}
    assert found.score == 4 / 5


def test_genes_that_a_reference_cut_down_to_one_leaf_or_none():
    trees = naive.parse("((A,B),C,D); ((A,C),B,D); ((A,x),y,z); (x,y,z); ((p,q),r,s);")
    names = list("ABCDxyzpqrs")
    forest = twin.as_forest(trees, names)
    left = restrict_to_species(forest, array("i", [1] * 4 + [0] * 7))
    tree = twin.as_forest([((("A", "B"), "C"), "D")], names)
    found = measured(Profile(left, names=names), find_components(forest), tree)
    assert (found.genes[2], found.q1[2], found.score) == (2, 0.5, 0.5)


def test_no_tree_counts_as_more_than_one_gene():
    trees = naive.parse("((A,B),C,D); ((A,C),B,D);")
    found = support_of(trees, ((("A", "B"), "C"), "D"), list("ABCD"), array("d", [3000, 1000]))
    assert (found.genes[2], found.q1[2]) == pytest.approx((4 / 3, 3 / 4))


def test_support_beyond_the_limit_is_left_out_with_a_warning(monkeypatch):
    monkeypatch.setattr(limits, "MOST_SPECIES", 3)
    (tree,) = naive.parse("(((A,B),C),D);")
    found = support_of([tree], tree, list("ABCD"))
    assert all(map(math.isnan, [found.score, *found.q1]))
    assert "4 species, and the limit is 3" in found.warnings[0]
