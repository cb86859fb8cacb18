from array import array
from random import Random

import families
import naive
import pytest
import zoo

from cladeweave._base import cores
from cladeweave._build.buildst.engine import build
from cladeweave._build.greedy import growing_tree, incremental, one_by_one, regions, selection
from cladeweave._build.greedy.selection import greedy_marks, greedy_tree, keep_greedily
from cladeweave._trees import arrays
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.reshape import contract, sort_children

NEVER = 1 << 30
# Small input reaches the shortcuts only when they are forced on it.
TUNINGS = {
    "default": {},
    "every shortcut": {
        (regions, "FREE_STEPS"): NEVER,
        (growing_tree, "NODES_PER_EXCERPT_MEMBER"): 0,
        (growing_tree, "HEIGHT_STEP"): 1,
        (incremental, "REBALANCE_WORK"): NEVER,
        (selection, "BUNDLE_NODES"): 1,
        (selection, "FEW_NODES"): 0,
        (selection, "NEARLY_ALL"): 1,
        (regions, "ROOM_PER_NODE"): 0,
        (incremental, "LEAST_ALLOWED"): 10_000,
    },
    "no shortcut": {
        (regions, "FREE_STEPS"): -NEVER,
        (growing_tree, "NODES_PER_EXCERPT_MEMBER"): NEVER,
        (incremental, "REBALANCE_WORK"): 0,
        (incremental, "LEAST_ALLOWED"): 0,
        (incremental, "MOST_ALLOWED"): 0,
    },
    "searching stuck regions": {(incremental, "LEAST_ALLOWED"): 10_000},
    "engine": {(one_by_one, "PATIENCE"): 1, (one_by_one, "PATIENCE_PER_NODE"): 0},
    "engine at times": {(one_by_one, "PATIENCE"): 60, (one_by_one, "PATIENCE_PER_NODE"): 0},
}


@pytest.fixture(params=TUNINGS)
def tuning(request, monkeypatch):
    monkeypatch.setattr(cores, "_limit", 1)
    for (module, name), value in TUNINGS[request.param].items():
        monkeypatch.setattr(module, name, value)


def orders(forest, rng):
    """Those of `ranked`, of `vote` when margins are equal, and others."""
    clades, size = forest.clades().tolist(), forest.leaves_below()
    for order in (
        clades,
        sorted(clades, key=size.__getitem__),
        sorted(clades, key=size.__getitem__, reverse=True),
        rng.sample(clades, len(clades)),
        rng.sample(clades, len(clades) // 2),
    ):
        yield array("i", order)


def shape(tree):
    tree = sort_children(tree, arrays.count(0, tree.species_count))
    return tree.parent, tree.species


def by_the_engine(forest, order):
    marks = arrays.ints(forest.node_count, 0)
    for clade in order:
        marks[clade] = 1
        marks[clade] = build(contract(forest, marks)[0]).tree is not None
    return marks


@pytest.mark.parametrize("kind", ["noisy", "triples", "stars", "ladders"])
def test_any_order_of_clades_against_the_definition(kind, tuning):
    rng = Random(0)
    for trees in zoo.collections(kind, 25):
        forest, names = zoo.forest_and_names(trees)
        statements = dict(zip(forest.clades(), naive.statements(trees), strict=True))
        order = rng.choice(list(orders(forest, rng)))
        expected = naive.greedy(names, [statements[clade] for clade in order])
        assert set(zoo.flat_clades(greedy_tree(forest, order), names).values()) == expected


@pytest.fixture(scope="module")
def larger_cases():
    cases, rng = [], Random(0)
    for family in [*families.CONFLICTING, "ladders+noise", "polytomies+noise", "triples+noise"]:
        forest = zoo.prepared(families.generate(family, 600)).forest
        cases += [(forest, order, by_the_engine(forest, order)) for order in orders(forest, rng)]
    return cases


def test_larger_input_against_one_run_of_the_engine_for_each_clade(larger_cases, tuning):
    for forest, order, expected in larger_cases:
        assert greedy_marks(forest, order) == expected
        assert shape(greedy_tree(forest, order)) == shape(build(contract(forest, expected)[0]).tree)
    assert sum(sum(expected) < len(order) for _, order, expected in larger_cases) > 40


def test_clades_known_to_be_compatible_need_no_trial(larger_cases):
    for forest, order, expected in larger_cases:
        known = array("i", [clade for clade in order[: len(order) // 2] if expected[clade]])
        assert greedy_marks(forest, arrays.joined(known, order), len(known)) == expected


@pytest.mark.parametrize("family", families.CONFLICTING)
def test_on_large_input_every_clade_is_displayed_or_contradicted(family):
    forest = zoo.prepared(families.generate(family, 12_000)).forest
    for order in list(orders(forest, Random(0)))[:2]:
        kept = keep_greedily(forest, order)
        assert shape(greedy_tree(forest, order)) == shape(build(kept).tree)
        verdicts = Concordance(forest, build(kept).tree).verdicts
        assert verdicts.count(1) == len(kept.clades())
        assert verdicts.count(-1) == len(order) - len(kept.clades()) > 0


@pytest.mark.parametrize("ties", [None, 1, -1], ids=["ranked", "by size", "later trees first"])
@pytest.mark.parametrize("family", families.CONFLICTING)
def test_work_grows_far_more_slowly_than_the_square(family, ties):
    def work(leaves):
        forest = zoo.prepared(families.generate(family, leaves)).forest
        order = forest.clades()
        if ties:
            order = array("i", sorted(order[::ties], key=forest.leaves_below().__getitem__))
        order = one_by_one.subclades_first(forest, order)
        marks = arrays.ints(forest.node_count, 0)
        solver = incremental.IncrementalBuild(forest, marks, build(contract(forest, marks)[0]).tree)
        assert solver.try_in_order(order, 0, NEVER, NEVER) == len(order)
        return solver.region.work

    assert work(48_000) < 24 * work(6_000)
