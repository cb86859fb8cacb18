"""The guide tree, and `vote` on trees that overlap too little to judge each other."""

from array import array
from itertools import combinations
from random import Random
from statistics import mean

import naive
import pytest
import zoo

import cladeweave
from cladeweave._solve.policies.vote import draft
from cladeweave._solve.policies.vote.guide import Guide
from cladeweave._solve.policies.vote.policy import _GUIDED as GUIDED
from cladeweave._solve.policies.vote.policy import _UNGUIDED as UNGUIDED

NO_LIMIT = 1 << 60


def guide_clades(trees, weights=None):
    forest, names = zoo.forest_and_names(trees)
    guide = Guide(forest, array("d", weights or [1] * len(trees))).tree(NO_LIMIT)
    assert sorted(s for s in guide.species if s >= 0) == list(range(len(names)))
    return set(zoo.flat_clades(guide, names).values())


@pytest.mark.parametrize("kind", zoo.KINDS)
def test_the_guide_is_build_with_stuck_sets_cut_in_two(kind):
    for trees in zoo.collections(kind, 40):
        found, species = guide_clades(trees), frozenset(naive.species_of(trees))
        nodes = found | {frozenset([name]) for name in species}
        for clade in (found | {species}) - {frozenset([name]) for name in species}:
            below = [node for node in nodes if node < clade]
            children = {node for node in below if not any(node < other for other in below)}
            active = [
                inside & clade
                for inside, outside in naive.statements(trees)
                if inside & clade and outside & clade
            ]
            parts = set(map(frozenset, naive.parts(clade, active)))
            assert children == parts if len(parts) > 1 else len(children) == 2


def test_a_cut_parts_the_lighter_group():
    trees = [((("A", "B"), "C"), "O"), ((("A", "C"), "B"), "O")]
    assert frozenset("AB") in guide_clades(trees, [9, 1])
    assert frozenset("AC") in guide_clades(trees, [1, 9])


def test_trees_without_weight_do_not_shape_the_guide():
    assert guide_clades([(("A", "B"), "C"), (("A", "C"), "D")], [1, 0]) == {frozenset("AB")}


def right_triplets(tree, model):
    rng, names = Random(0), sorted(naive.leaves(tree))
    found, true = naive.clades(tree), naive.clades(model)

    def pairs(clades, triplet):
        return {clade & triplet for clade in clades} & set(map(frozenset, combinations(triplet, 2)))

    triplets = [frozenset(rng.sample(names, 3)) for _ in range(300)]
    return mean(pairs(found, triplet) == pairs(true, triplet) for triplet in triplets)


@pytest.mark.parametrize("seed", range(3))
def test_scattered_trees_get_a_far_better_tree_and_a_warning(seed, monkeypatch):
    model, trees = zoo.scattered(seed)
    guided = cladeweave.supertree(naive.newick(trees))
    monkeypatch.setattr(draft, "GUIDE_SPECIES", NO_LIMIT)
    plain = cladeweave.supertree(naive.newick(trees))
    assert GUIDED in guided.warnings
    assert GUIDED not in plain.warnings
    with_guide, without = (right_triplets(naive.parse(r.newick)[0], model) for r in (guided, plain))
    assert with_guide > max(0.75, without + 0.1)


def test_at_its_work_limit_the_guide_gives_way_to_the_margins(monkeypatch):
    text = naive.newick(zoo.scattered(0)[1])
    monkeypatch.setattr(draft, "GUIDE_WORK_PER_LEAF", 1)
    stopped = cladeweave.supertree(text)
    monkeypatch.setattr(draft, "GUIDE_SPECIES", NO_LIMIT)
    assert stopped.newick == cladeweave.supertree(text).newick
    assert GUIDED not in stopped.warnings
    assert UNGUIDED in stopped.warnings
