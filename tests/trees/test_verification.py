"""The checkers must reject wrong answers, and a rejection must never pass for a result."""

from array import array
from contextlib import nullcontext
from random import Random

import naive
import pytest
import zoo

import cladeweave
from cladeweave._build.witness.witness import Witness
from cladeweave._solve import strategy
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import Selector, contract
from cladeweave._trees.verify import displays, is_tree_on_all_species, verify_witness


def part(collection, trees):
    forest, species = Selector(collection.forest).take(array("i", trees))
    return forest.relabel(species, collection.forest.species_count)


def test_displays_agrees_with_its_twin():
    answers = set()
    for seed in range(600):
        rng = Random(seed)
        big = zoo.random_tree(rng, [f"s{i}" for i in range(rng.randint(3, 50))], 0.15)
        sample = rng.sample(
            sorted(naive.leaves(big)), rng.randint(1, min(9, len(naive.leaves(big))))
        )
        small = zoo.contracted(rng, naive.restrict(big, set(sample)), 0.3)
        small = rng.choice([small, zoo.with_swap(rng, small), zoo.random_tree(rng, sample)])
        collection = zoo.prepared([big, small])
        answers.add(expected := naive.displays(big, small))
        assert displays(part(collection, [0]), part(collection, [1])) == expected
    assert answers == {True, False}


def test_common_ancestors_agree_with_climbing():
    rng = Random(0)
    forest = zoo.prepared([zoo.random_tree(rng, [f"s{i}" for i in range(400)], 0.2)]).forest
    ancestors = Ancestors(forest)
    for _ in range(3000):
        first, second = a, b = rng.randrange(forest.node_count), rng.randrange(forest.node_count)
        while a != b:
            a, b = min(a, b), forest.parent[max(a, b)]
        assert ancestors.common(first, second) == a


@pytest.mark.parametrize(
    ("parent", "species", "valid"),
    [
        ([-1, 0, 1, 1, 0], [-1, -1, 0, 1, 2], True),
        ([-1, 0, 1, 1, 0], [-1, -1, 0, 1, 1], False),
        ([-1, 0, 0], [-1, 0, 1], False),
        ([-1, 0, 1, 0, 1], [-1, -1, 0, 1, 2], False),
    ],
)
def test_a_supertree_must_be_one_tree_on_all_species(parent, species, valid):
    tree = Forest(array("i", [0, len(parent)]), array("i", parent), array("i", species), 3)
    assert is_tree_on_all_species(tree) == valid


def test_a_wrong_tree_from_the_engine_is_reported_as_a_bug(monkeypatch):
    wrong = strategy.build(zoo.prepared("(A,(B,C));").forest)
    monkeypatch.setattr(strategy, "build", lambda forest: wrong)
    with pytest.raises(cladeweave.VerificationError, match="bug"):
        cladeweave.check("((A,B),C);")


@pytest.mark.parametrize(
    ("claimed", "sources", "complaint"),
    [([0, 1], [0, 2], "not a restriction"), ([0, 2], [0, 2], "does not prove")],
)
def test_a_false_witness_is_refused(claimed, sources, complaint):
    forest = zoo.prepared("((A,B),C); ((A,C),B); (A,B,C);").forest
    witness, species = Selector(forest).take(array("i", claimed))
    with pytest.raises(cladeweave.VerificationError, match=complaint):
        verify_witness(forest, array("i", sources), witness, species)


@pytest.mark.parametrize("kind", ["noisy", "triples", "stars"])
def test_a_witness_passes_exactly_if_it_is_a_restriction_that_no_root_can_part(kind):
    rng, outcomes = Random(0), set()
    for trees in zoo.collections(kind, 100):
        forest, names = zoo.forest_and_names(trees)
        wanted = array("i", (rng.random() < 0.8 for _ in names))
        witness = Witness.whole(forest).restrict(wanted)
        chosen = {names[species] for species in witness.species}
        ties = [c for t in witness.trees for c in naive.clades(naive.restrict(trees[t], chosen))]
        is_proof = len(chosen) > 2 and len(naive.parts(chosen, ties)) == 1
        outcomes.add(is_proof)
        with nullcontext() if is_proof else pytest.raises(cladeweave.VerificationError):
            verify_witness(forest, witness.trees, witness.forest, witness.species)
        if witness.trees:
            fewer = array("i", [1]) * witness.forest.node_count
            fewer[rng.choice(witness.forest.clades())] = 0
            false = contract(witness.forest, fewer)[0]
            with pytest.raises(cladeweave.VerificationError, match="not a restriction"):
                verify_witness(forest, witness.trees, false, witness.species)
    assert outcomes == {True, False}
