from math import log2
from random import Random

import families
import naive
import pytest
import zoo

import cladeweave
from cladeweave._build.buildst import engine
from cladeweave._build.buildst.engine import build
from cladeweave._trees import arrays

PURE_SEARCH, PURE_HDT = 1 << 60, 0


def engine_clades(collection, budget, run=build):
    tree = run(collection.forest, budget).tree
    return tree and set(zoo.flat_clades(tree, collection.names).values())


def test_the_engine_is_compiled():
    assert arrays.COMPILED


@pytest.mark.parametrize("kind", zoo.KINDS)
def test_every_mode_gives_the_tree_of_naive_build(kind):
    for trees in zoo.collections(kind, 150):
        collection, expected = zoo.prepared(trees), naive.build(trees)
        total = build(collection.forest, PURE_SEARCH).work
        for budget in (PURE_SEARCH, PURE_HDT, None, *range(1, total, 48)):
            assert engine_clades(collection, budget) == expected, (naive.newick(trees), budget)


@pytest.mark.parametrize("kind", zoo.KINDS)
def test_searching_from_vital_edges_gives_the_tree_of_naive_build(kind, monkeypatch):
    monkeypatch.setattr(engine, "FUTILE_STEPS", -1)
    for trees in zoo.collections(kind, 150):
        assert engine_clades(zoo.prepared(trees), PURE_SEARCH) == naive.build(trees)


@pytest.mark.parametrize("family", ["backbone", "chords"])
def test_vital_edges_spare_most_of_the_search_on_deep_trees(family, monkeypatch):
    forest = zoo.prepared(families.generate(family, 60_000)).forest
    work = build(forest, PURE_SEARCH).work
    monkeypatch.setattr(engine, "FUTILE_STEPS", 1 << 30)
    assert 3 * work < build(forest, PURE_SEARCH).work


@pytest.mark.parametrize("family", ["binary", "studies", "genes"])
def test_ordinary_trees_do_not_pay_for_choosing_vital_edges(family, monkeypatch):
    forest = zoo.prepared(families.generate(family, 60_000)).forest
    monkeypatch.setattr(engine, "longest_lived_first", lambda *_: pytest.fail("chose vital edges"))
    assert build(forest, PURE_SEARCH).tree is not None


@pytest.mark.parametrize("kind", zoo.KINDS)
def test_uncompiled_code_stays_in_bounds_and_agrees(kind, request):
    def answers(package):
        results = (
            package.supertree(naive.newick(trees), on_conflict=policy)
            for trees in zoo.collections(kind, 15)
            for policy in ("vote", "ranked", "coalescent")
        )
        return [(result.newick, result.conflicts) for result in results]

    expected = answers(cladeweave)
    uncompiled = request.getfixturevalue("uncompiled")
    assert answers(uncompiled.package) == expected
    for trees in zoo.collections(kind, 15):
        collection = zoo.prepared(trees, uncompiled.package)
        assert engine_clades(collection, PURE_HDT, uncompiled.buildst.build) == naive.build(trees)


@pytest.mark.parametrize("kind", zoo.KINDS)
def test_order_of_trees_and_children_changes_nothing(kind):
    rng = Random(1)
    for trees in zoo.collections(kind, 80):
        mixed = [zoo.shuffled(rng, tree) for tree in rng.sample(trees, len(trees))]
        first, second = (cladeweave.supertree(naive.newick(t)) for t in (trees, mixed))
        assert (first.newick, first.compatible) == (second.newick, second.compatible)


@pytest.mark.parametrize(
    ("text", "expected", "unique"),
    [
        ("((A,B),C); ((A,B),D);", "((A,B),C,D);", False),
        ("((A,B),C); ((B,C),D);", "(((A,B),C),D);", True),
        ("((A,B),C); ((D,E),F);", "((A,B),C,(D,E),F);", False),
        ("(A); (B,C); (((A,B)),(D));", "((A,B),C,D);", False),
        ("(A,B,C); ((A,C),B);", "((A,C),B);", True),
        ("(A); (B);", "(A,B);", True),
        ("A;", "(A);", True),
    ],
)
def test_small_supertrees(text, expected, unique):
    result = cladeweave.supertree(text)
    assert (result.newick, result.unique, result.compatible) == (expected, unique, True)


@pytest.mark.parametrize("family", families.FAMILIES)
def test_modes_agree_on_larger_input(family):
    collection = zoo.prepared(families.generate(family, 3000))
    trees = [engine_clades(collection, budget) for budget in (PURE_SEARCH, PURE_HDT, 20_000)]
    assert trees[0] == trees[1] == trees[2]
    assert (trees[0] is None) == (family in ("late_conflict", *families.CONFLICTING))


def test_a_ladder_a_million_deep_is_read_solved_verified_and_written():
    text = zoo.ladder_text([f"{number:07}" for number in range(1_000_001)])
    result = cladeweave.supertree(text)
    assert result.unique
    assert result.newick == text.strip()


@pytest.mark.parametrize("family", families.HARD)
def test_work_on_hard_shapes_grows_as_m_log_squared_m_at_most(family):
    def cost(leaves, budget):
        outcome = build(zoo.prepared(families.generate(family, leaves)).forest, budget)
        return outcome.work / (leaves * log2(leaves) ** 2), outcome.used_hdt

    for budget in (None, PURE_HDT):
        (small, _), (large, used_hdt) = cost(10_000, budget), cost(160_000, budget)
        assert used_hdt
        assert large <= 1.1 * small < 1
    # The shape really is hard: the plain search alone breaks the bound.
    assert cost(80_000, PURE_SEARCH)[0] > 1.5 * cost(5_000, PURE_SEARCH)[0]


@pytest.mark.parametrize("family", families.ORDINARY)
def test_ordinary_input_stays_within_the_search_budget(family):
    assert not build(zoo.prepared(families.generate(family, 30_000)).forest).used_hdt
