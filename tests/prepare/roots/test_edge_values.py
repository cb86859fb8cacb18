"""Lengths and support, carried through every change that preparation makes to a tree."""

from itertools import combinations
from random import Random

import naive
import pytest
import zoo

from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.loading import Input
from cladeweave._prepare.pipeline import prepare


def prepared(text, **settings):
    given = Settings(**{"branch_lengths": "distances", "unrooted": "error", **settings})
    return prepare(Input([text], given, paths_only=False), given)


def paths(collection):
    """For each species, the edges from the root to it, with their lengths."""
    forest, above = collection.forest, {-1: {}}
    for node, parent in enumerate(forest.parent):
        above[node] = {**above[parent], node: collection.trees.lengths[node]} if parent >= 0 else {}
    return {collection.names[s]: above[node] for node, s in enumerate(forest.species) if s >= 0}


def depths(collection):
    return {name: sum(path.values()) for name, path in paths(collection).items()}


def distances(collection):
    path = paths(collection)
    return {
        (a, b): sum({**path[a], **path[b]}[edge] for edge in path[a].keys() ^ path[b].keys())
        for a, b in combinations(sorted(path), 2)
    }


def measured(rng, tree):
    inside = tree
    if not isinstance(tree, str):
        inside = f"({','.join(measured(rng, child) for child in tree)}){rng.randint(2, 100)}"
    return f"{inside}:{rng.uniform(0.1, 2):.4f}"


def random_trees(count):
    for seed in range(count):
        rng = Random(seed)
        tree = zoo.random_tree(rng, [f"s{i}" for i in range(rng.randint(4, 12))], 0.3 * (seed % 2))
        yield rng, tree, measured(rng, tree) + ";"


def test_rerooting_keeps_path_lengths():
    for rng, tree, text in random_trees(300):
        expected = pytest.approx(distances(prepared(text)))
        outgroup = "+".join(rng.sample(sorted(naive.leaves(tree)), rng.randint(1, 3)))
        assert distances(prepared(text, outgroup=outgroup)) == expected
        for policy in ("infer", "midpoint"):
            rooted = prepared(text, ignore_roots=True, unrooted=policy)
            assert distances(rooted) == expected
            assert min(rooted.trees.lengths[1:]) >= 0
        assert max(depths(rooted).values()) == pytest.approx(max(distances(rooted).values()) / 2)


def test_the_outgroup_gives_a_time_tree_its_root_back():
    assert depths(prepared("(O:9,A:1,B:1);", outgroup="O")) == {"O": 5, "A": 5, "B": 5}
    assert depths(prepared("(A:1,B:1,(C:2,O:8):1);", outgroup="O")) == dict.fromkeys("ABCO", 5)


def test_pruning_keeps_path_lengths():
    for _, _, text in random_trees(200):
        whole = distances(prepared(text))
        pruned = distances(prepared(text.replace("s1:", "s0:"), duplicates="prune"))
        kept = [pair for pair in pruned if "s0" not in pair]
        assert [pruned[pair] for pair in kept] == pytest.approx([whole[pair] for pair in kept])


def test_contraction_keeps_every_distance_from_the_root():
    for _, _, text in random_trees(200):
        contracted = prepared(text, min_support=50)
        assert depths(contracted) == pytest.approx(depths(prepared(text)))
        assert all(contracted.trees.support[node] >= 0.5 for node in contracted.forest.clades())


def test_merged_copies_lie_at_their_mean_distance():
    assert depths(prepared("(((A:1,A:3):1,A:6):1,B:2);")) == {"A": 5, "B": 2}


def test_edges_joined_by_pruning_have_the_higher_support():
    trees = prepared("((((A,B)40,X)90,C)70,X);", duplicates="prune", min_support=50)
    assert [trees.trees.support[node] for node in trees.forest.clades()] == [0.9]
