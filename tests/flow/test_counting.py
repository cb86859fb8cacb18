"""The votes of groups, the coalescent on a cycle and the network, each against a naive twin."""

import math
import re
from array import array
from collections import Counter
from itertools import combinations, product
from random import Random

import naive
import naive_quartets as twin
import numpy as np
import pytest
import zoo
from scipy import optimize

from cladeweave._flow import fitting, mending
from cladeweave._flow.network import Network
from cladeweave._flow.sides import Sides
from cladeweave._flow.votes import GroupVotes
from cladeweave._quartets.genes import voting_genes
from cladeweave._trees.profile import Profile

NAMES = list("ABCDEFGHI")
PAIRINGS = ((0, 1, 2, 3), (0, 3, 1, 2), (0, 2, 1, 3))


def votes_on(genes, circle, **values):
    given = Profile(twin.as_forest(genes, NAMES), **values)
    return GroupVotes(voting_genes(given, array("i", range(len(NAMES)))), circle)


def naive_shares(gene, groups):
    """Of all the gene's resolved quartets with a leaf in each group."""
    [graph] = twin.graphs(twin.as_forest([gene], NAMES), NAMES)
    group_of = {name: i for i, group in enumerate(groups) for name in group}
    found = Counter()
    for quartet in graph.quartets():
        a, b, c, d = (group_of.get(graph.leaves[leaf]) for leaf in quartet)
        if {a, b, c, d} == {0, 1, 2, 3}:
            found[({a, b} if 0 in (a, b) else {c, d}).difference([0]).pop()] += 1
    return np.array([found[1], found[3], found[2]]) / max(1, found.total())


@pytest.mark.parametrize("seed", range(20))
def test_single_species_get_each_genes_own_quartet_and_weight(seed):
    rng = Random(seed)
    genes = twin.random_genes(rng, NAMES, 12)
    genes += genes[:3]
    weights, circle = [rng.random() for _ in genes], rng.sample(range(9), 9)
    votes = votes_on(genes, circle, weights=array("d", weights))
    quartets = np.array(list(combinations(range(9), 4)))[::7]
    found = votes.shares([((place, (place + 1) % 9),) for place in range(9)], quartets)
    for shares, quartet in zip(found.transpose(1, 0, 2), quartets, strict=True):
        groups = [[NAMES[circle[place]]] for place in quartet]
        own = np.array([naive_shares(gene, groups) for gene in genes])
        assert shares @ votes.weights == pytest.approx(weights @ own)
        difference = own[:, 0] - own[:, 1]
        z = weights @ difference / math.sqrt(weights @ difference**2 or 1)
        assert votes.excess(shares[0], shares[1]) == pytest.approx(z)


@pytest.mark.parametrize("seed", range(10))
def test_draws_from_groups_and_individuals_favour_no_quartet(seed):
    """Equal genes draw apart, so that their mean is the gene's own shares."""
    rng = Random(seed)
    gene = zoo.random_tree(rng, [*NAMES, "A", "E"], polytomy=0)
    votes = votes_on([gene] * 1000, range(9))
    found = votes.of_four(((8, 1),), ((1, 2), (5, 7)), ((2, 4),), ((4, 5),)).mean(1)
    assert found == pytest.approx(naive_shares(gene, ["IA", "BFG", "CD", "E"]), abs=0.025)


def test_the_trees_of_a_source_share_one_vote():
    genes = [naive.parse(text)[0] for text in ("((A,B),(C,D));", "((A,C),(B,D));", "((A,B),E);")]
    parts = array("d", [0.375, 0.125, 0.5])
    votes = votes_on(genes, range(9), source=array("i", [0, 0, 0]), shares=parts, weights=parts)
    shares = votes.of_four(*(((place, place + 1),) for place in range(4)))
    assert list(shares @ votes.weights) == [0.75, 0, 0.25]


@pytest.mark.parametrize("seed", range(20))
def test_sides_are_the_splits_of_the_tree_made_binary(seed):
    tree = zoo.random_tree(Random(seed), NAMES, polytomy=0.4)
    binary = mending._binary(twin.as_forest([tree], NAMES))
    sides, clades = Sides(binary), zoo.flat_clades(binary, NAMES).values()
    assert binary.node_count == 17
    assert set(naive.clades(tree)) <= {*clades, frozenset(NAMES)}

    def named(side):
        return frozenset(NAMES[species] for species in sides.members(side))

    for side in (own for below in sides.below[1:] for own in (below, below[::-1])):
        is_half = side in (sides.below[1], sides.below[1][::-1])
        assert sides.is_half(side) == is_half
        assert sides.is_clade(side) == (side in sides.below)
        assert len(named(side)) == 1 or not sides.is_clade(side) or named(side) in clades
        halves = list(map(named, sides.halves(side)))
        assert sorted(n for half in halves or [named(side)] for n in half) == sorted(named(side))


def naive_chances(quartet, groups, hybrid, share, lengths):
    """A mixture of two trees: the hybrid hangs at the path's first node, or at its last."""
    chances = np.zeros(3)
    path = [(hybrid + step) % groups for step in range(1, groups)]
    at = dict(zip(path, np.cumsum([0, *lengths]), strict=True))
    for weight, end in (1 - share, path[0]), (share, path[-1]):
        x = [at[end if group == hybrid else group] for group in quartet]
        sums = [abs(x[a] - x[b]) + abs(x[c] - x[d]) for a, b, c, d in PAIRINGS]
        inner = (max(sums) - min(sums)) / 2
        excess = fitting.TRUSTED * (1 - math.exp(-inner))
        chances += weight * ((1 - excess) / 3 + excess * (np.arange(3) == np.argmin(sums)))
    return chances


@pytest.mark.parametrize(("groups", "hybrid"), [(4, 1), (5, 0), (6, 3), (7, 6)])
def test_the_model_is_a_mixture_of_two_trees_and_its_fit_the_best(groups, hybrid):
    rng = Random(groups)
    quartets = np.array(list(combinations(range(groups), 4)))

    def table(values):
        share, lengths = 1 / (1 + math.exp(-values[0])), np.exp(values[1:])
        return np.array([naive_chances(q, groups, hybrid, share, lengths) for q in quartets]).T

    true = np.array([-1.0] + [rng.uniform(-1, 0.5) for _ in range(groups - 2)])
    model, counts = fitting.Model(quartets, groups, hybrid), 1000 * table(true)
    assert model.chances(true)[0] == pytest.approx(table(true))

    def cost(values):
        off = values[1:] - values[1:].mean()
        pull = (fitting.TO_ZERO * values @ values + fitting.TOGETHER * off @ off) / 2
        return pull - (counts * np.log(table(values))).sum()

    assert cost(model.fitted(counts)) == pytest.approx(optimize.minimize(cost, true).fun, abs=0.05)


def test_a_lead_is_the_sum_over_genes_in_its_standard_errors():
    one, other = (fitting.Fit(0, 0, 0, np.array(logs)) for logs in ([3.0, 1, 0], [0.0, 0, 1]))
    by_gene = np.array([3, 3, 1, -1])
    expected = by_gene.sum() / math.sqrt(4 * by_gene.var() + 1)
    assert fitting.lead(np.array([2, 1, 1]), one, other) == pytest.approx(expected)


def displayed(text, kept):
    """The unrooted splits of the tree in which each hybrid keeps its minor parent, or its major."""
    for event, is_minor in enumerate(kept, 1):
        mark = re.search(rf"\)#H{event}:::[\d.]+", text)
        start = next(
            i for i in range(mark.start(), -1, -1)
            if text.count("(", i, mark.end()) == text.count(")", i, mark.end())
        )  # fmt: skip
        own = text[start : mark.start() + 1]
        text = text[:start] + ("X" if is_minor else own) + text[mark.end() :]
        text = re.sub(rf"#H{event}:::[\d.]+", own if is_minor else "X", text)
    clades = {clade - {"X"} for clade in naive.clades(naive.parse(text)[0])}
    return {frozenset([c, frozenset(NAMES) - c]) for c in clades if 1 < len(c) < len(NAMES) - 1}


@pytest.mark.parametrize("seed", range(60))
def test_the_network_displays_both_trees_of_its_cycle(seed):
    """With any root, and any order of the groups, however the tree had them."""
    rng = Random(seed)
    forest = twin.as_forest([zoo.random_tree(rng, NAMES, polytomy=0)], NAMES)
    sides = Sides(forest)
    cycle = list(rng.choice([a for side in sides.below[1:] if len(a := sides.around(side)) == 4]))
    for place in rng.sample(range(4), 2):
        cycle[place : place + 1] = sides.halves(cycle[place]) or [cycle[place]]
    rng.shuffle(cycle)
    network = Network(forest, [[sides.members(side) for side in cycle]])
    groups = [frozenset(NAMES[species] for species in sides.members(side)) for side in cycle]
    everyone = frozenset(NAMES)

    def splits(sets):
        return {frozenset([s, everyone - s]) for s in sets if 1 < len(s) < len(NAMES) - 1}

    old = splits(zoo.flat_clades(forest, NAMES).values())
    within = {split for split in old if any(s <= g for s, g in product(split, groups))}
    for is_minor, order in (False, groups), (True, [groups[0], *groups[:0:-1]]):
        expected = within | splits(frozenset().union(*order[:n]) for n in range(1, len(order)))
        assert displayed(network.newick(NAMES, False, [0.3]), [is_minor]) == expected
        assert is_minor or network.moves == [expected != old]
