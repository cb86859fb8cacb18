from array import array
from collections import Counter
from random import Random

import naive
import naive_votes
import pytest
import zoo

from cladeweave._build.buildst.engine import build
from cladeweave._build.greedy.selection import keep_greedily
from cladeweave._solve.policies.vote import margins
from cladeweave._solve.policies.vote.margins import Votes, plain_votes
from cladeweave._solve.policies.vote.rivals import EdgeCounts
from cladeweave._trees.codes import clade_codes


def random_votes(rng, trees, plain=False):
    """The same votes for the fast code and for its twin, and each node's clade."""
    forest, names = zoo.forest_and_names(trees)
    clades, tree_of = zoo.flat_clades(forest, names), forest.tree_of_nodes()
    of_clade = array("d", (rng.randint(0, 9) for _ in tree_of))
    most = array("d", (rng.choice([9, 1000]) for _ in trees))
    weights = array("d", (rng.randint(1, 4) for _ in trees))
    if plain:
        most, of_clade = weights, plain_votes(forest, weights).of_clade
    voters = [
        naive_votes.Voter(
            tree,
            {clades[n]: of_clade[n] for n in clades if tree_of[n] == number},
            weights[number],
            most[number],
        )
        for number, tree in enumerate(trees)
    ]
    return Votes(forest, weights, of_clade, most), voters, clades, names


@pytest.mark.parametrize("sweep", [0, margins.OPEN_VOTES_PER_SWEEP])
@pytest.mark.parametrize("kind", ["noisy", "stars", "triples"])
def test_margins_and_their_order_agree_with_their_twin(kind, sweep, monkeypatch):
    monkeypatch.setattr(margins, "OPEN_VOTES_PER_SWEEP", sweep)
    rng = Random(0)
    for trees in zoo.collections(kind, 60):
        votes, voters, clades, _ = random_votes(rng, trees, plain=rng.random() < 0.4)
        forest, tree_of = votes.forest, votes.forest.tree_of_nodes()
        found = margins.MarginCount(votes, len(trees)).margins()
        for node, clade in clades.items():
            assert found[node] == naive_votes.margin(
                clade, voters[tree_of[node]], voters, votes.is_plain
            )
        expected = sorted(clades, key=lambda node: (-found[node], len(clades[node])))
        size = forest.leaves_below()
        assert margins.order_by_margin(size, forest.clades(), found).tolist() == expected


@pytest.mark.parametrize("kind", ["noisy", "stars", "triples"])
def test_unjudged_firm_and_outvoted_clades_agree_with_their_twin(kind):
    rng = Random(3)
    for trees in zoo.collections(kind, 40):
        votes, voters, clades, _ = random_votes(rng, trees, plain=rng.random() < 0.4)
        count, tree_of = margins.MarginCount(votes, len(trees)), votes.forest.tree_of_nodes()
        leads, outvoted, unjudged = count.leads_above(2), count.outvoted(), 0
        for node, clade in clades.items():
            own = voters[tree_of[node]]
            weight_for, weight_against, _ = naive_votes.weigh(clade, own, voters)
            assert leads[node] == (weight_for - weight_against > 2)
            assert (node in outvoted) == (weight_against > weight_for)
            unjudged += (weight_for, weight_against) == (own.weight, 0)
        assert count.unjudged_share() == unjudged / max(1, len(clades))


@pytest.mark.parametrize("by_triplets", [False, True])
def test_votes_between_rivals_agree_with_their_twin(by_triplets):
    twin = naive_votes.triplet_votes if by_triplets else naive_votes.deciding_votes
    rng, compared = Random(1), 0
    for trees in zoo.collections("noisy", 150):
        votes, voters, clades, names = random_votes(rng, trees)
        supertree = build(keep_greedily(votes.forest, votes.forest.clades())).tree
        counts = EdgeCounts(votes, by_triplets)
        counts.count(supertree)
        node_of = {clade: node for node, clade in zoo.flat_clades(supertree, names).items()}
        node_of |= {frozenset([names[s]]): n for n, s in enumerate(supertree.species) if s >= 0}
        nested = zoo.nested(supertree, names)
        order = [names[s] for s in supertree.species if s >= 0]
        for a, b, c in naive_votes.binary_edges(nested):
            assert counts.held[node_of[a | b]] == twin(a, b, c, voters, order)
            for mover, other in ((a, b), (b, a)):
                expected = twin(mover, c, other, voters, order)
                assert counts.with_sibling[node_of[mover]] == expected
                compared += expected > 0
        tree_of = votes.forest.tree_of_nodes()
        for node, clade in clades.items():
            verdict = naive.concordance(clade, naive.leaves(trees[tree_of[node]]), nested)
            assert counts.is_displayed[node] == (verdict == 1)
    assert compared > 20


def test_equal_clades_of_the_leading_trees_are_counted_once():
    rng = Random(2)
    for _ in range(60):
        trees = [zoo.random_tree(rng, list(rng.choice(["ABCDE", "ABCDE", "ABCF"]))) for _ in "1234"]
        weights = array("d", (rng.randint(1, 3) for _ in trees))
        forest, names = zoo.forest_and_names(trees)
        votes, codes = plain_votes(forest, weights), clade_codes(forest)
        by_species, expected = Counter(), Counter()
        for tree, weight in zip(trees, weights, strict=True):
            by_species[naive.leaves(tree)] += weight
        leading = [i for i, t in enumerate(trees) if 2 * by_species[naive.leaves(t)] > sum(weights)]
        assert margins.trees_on_leading_species(votes, codes).tolist() == leading
        for tree in leading:
            expected.update(dict.fromkeys(naive.clades(trees[tree]), weights[tree]))
        distinct, totals = margins.count_equal_clades(votes, codes, array("i", leading))
        clades = zoo.flat_clades(forest, names)
        assert len(distinct) == len(expected)
        assert {clades[node]: totals[node] for node in distinct} == expected


def test_a_draw_has_every_species_and_every_heavy_tree():
    trees = [(("A", "B"), "C")] * 40 + [(("A", "B"), "rare"), (("A", "C"), "B")]
    weights = array("d", [1] * 41 + [100])
    drawn, factors = margins.draw_trees(zoo.prepared(trees).forest, weights, 5)
    assert drawn.tolist() == [0, 1, 2, 3, 4, 40, 41]
    assert factors.tolist() == [1] * 6 + [6 / 41]
