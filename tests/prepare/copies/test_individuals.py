from random import Random

import naive
import pytest
import zoo
from helpers import converted
from rootings import sorted_form, with_copies

import cladeweave

INDIVIDUALS = {"duplicates": "individuals"}


def size(tree):
    return 1 if isinstance(tree, str) else sum(map(size, tree))


def subtrees(tree):
    return [tree] + ([] if isinstance(tree, str) else [s for c in tree for s in subtrees(c)])


def shallowest_divergences(tree):
    """Single linkage, where two species are as far apart as the smallest clade with both."""
    everyone, clades = naive.leaves(tree), set()
    for limit in range(2, size(tree)):
        small = [naive.leaves(sub) for sub in subtrees(tree) if size(sub) <= limit]
        clades.update(map(frozenset, naive.parts(everyone, small)))
    return {clade for clade in clades if 1 < len(clade) < len(everyone)}


def test_species_join_at_their_shallowest_divergences():
    for seed in range(300):
        rng = Random(seed)
        trees = [with_copies(rng, 9, rng.randint(1, 16), 0.3 * (seed % 2)) for _ in range(3)]
        joined = naive.parse(converted(naive.newick(trees), **INDIVIDUALS))
        assert list(map(naive.leaves, joined)) == list(map(naive.leaves, trees))
        assert list(map(naive.clades, joined)) == list(map(shallowest_divergences, trees))


def test_lengths_say_which_divergence_is_shallower():
    text = "((A:{0},B:{0}):{1},(A:{1},C:{1}):{0});"
    assert naive.clades(converted(text.format(1, 2), **INDIVIDUALS)) == {frozenset("AB")}
    assert naive.clades(converted(text.format(2, 1), **INDIVIDUALS)) == {frozenset("AC")}
    assert not naive.clades(converted("((A,B),(A,C));", **INDIVIDUALS))


def test_individuals_in_clades_give_what_collapsing_gives():
    text = "((((A:1,A:3)5:1,B:2)80:1,(C:1,(C:1,C:2)7:1)9:3)60:2,D:1,E:4); (B:1,(A:1,E:2)70:1);"
    settings = {"branch_lengths": "distances", "min_support": 1.5, "unrooted": "as_written"}
    joined = cladeweave.read(text, **settings, **INDIVIDUALS)._collection
    collapsed = cladeweave.read(text, **settings)._collection
    assert joined.forest.parent == collapsed.forest.parent
    assert joined.forest.species == collapsed.forest.species
    for node, parent in enumerate(joined.forest.parent):
        if parent >= 0:
            assert joined.trees.lengths[node] == pytest.approx(collapsed.trees.lengths[node])
    assert [joined.trees.support[node] for node in joined.forest.clades()] == [0.6, 0.8, 0.7]


def test_the_samples_keep_every_individual():
    text = "(((A,B)90,(A,B)20)90,(C,O)); (A,(B,C)); (O,(C,C));"
    settings = {"outgroup": "O", "unrooted": "skip", "min_support": 50, **INDIVIDUALS}
    collection = cladeweave.read(text, **settings)._collection
    samples = collection.trees.samples.forest
    assert list(samples.tree_sizes()) == [6, 3]
    first = zoo.nested(samples, collection.names)
    assert sorted_form(first) == sorted_form(naive.parse("(O,(C,((A,B),A,B)));")[0])
    assert len(collection.trees.samples.support) == samples.node_count


def test_a_ladder_of_individuals():
    names = [f"s{i % 50}" for i in range(30_000)]
    assert converted(zoo.ladder_text(names), **INDIVIDUALS) == zoo.ladder_text(names[:50]).strip()
