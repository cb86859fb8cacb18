"""BUILD on bit sets against the engine, and the switch between the two."""

from random import Random

import naive
import pytest
import zoo

from cladeweave._build.buildst import engine
from cladeweave._build.buildst.bit_sets import BitSetBuild


def outcome_of(tree, stuck, names):
    sets = {frozenset(s for s, other in enumerate(stuck) if other == label) for label in stuck}
    return tree and set(zoo.flat_clades(tree, names).values()), sets, [s < 0 for s in stuck]


def wide_collection(seed):
    rng = Random(seed)
    species = [f"s{i}" for i in range(200)]
    model = zoo.random_tree(rng, species, 0.2)
    trees = [naive.restrict(model, set(rng.sample(species, 90))) for _ in range(5)]
    return zoo.spoiled(rng, trees, seed % 2)


@pytest.mark.parametrize("kind", [*zoo.KINDS, "wide"])
def test_it_agrees_with_the_engine(kind):
    for trees in map(wide_collection, range(10)) if kind == "wide" else zoo.collections(kind, 40):
        collection = zoo.prepared(trees)
        expected, sets = engine.build(collection.forest), BitSetBuild(collection.forest)
        assert sets.run(10**9)
        tree = sets.tree() if max(sets.stuck) < 0 else None
        assert outcome_of(tree, sets.stuck, collection.names) == outcome_of(
            expected.tree, expected.stuck, collection.names
        )


@pytest.mark.parametrize(("factor", "uses_bit_sets"), [(2, True), (0, False)])
def test_the_engine_takes_over_at_the_work_limit(monkeypatch, factor, uses_bit_sets):
    monkeypatch.setattr(engine, "SEARCH_BUDGET_FACTOR", factor)
    count = 200
    names = [f"s{i}" for i in range(count)]
    text = "".join(f"(({','.join(names[:i])}),{','.join(names[i:])});" for i in range(2, count))
    forest = zoo.prepared(text).forest
    found, by_engine = engine.build(forest), engine.build(forest, factor * 10**9)
    assert found.tree.node_count == by_engine.tree.node_count == 2 * count - 1
    assert (found.work != by_engine.work) == uses_bit_sets
