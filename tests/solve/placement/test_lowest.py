"""`placement=lowest`, against its definition and against the trees that the input was cut from."""

from array import array
from math import log2
from random import Random

import families
import naive
import naive_lengths
import naive_placement
import pytest
import zoo

import cladeweave
from cladeweave._build.buildst import engine
from cladeweave._build.buildst.engine import build, build_in_order

BACKBONE = "((((Squirrel,Mouse),Man),Opossum),Platypus);"
CLADE = (
    "(((((Squirrel,Marmot),Chipmunk),Beaver),Dormouse),Platypus); (((Mouse,Rat),Vole),Platypus);"
)


def lowest(trees, **settings):
    text = trees if isinstance(trees, str) else naive.newick(trees)
    return cladeweave.supertree(text, placement="lowest", **settings)


def sparse_samples(seed):
    rng = Random(seed)
    model = zoo.random_tree(rng, [f"s{i}" for i in range(18)])
    subsets = (set(rng.sample(sorted(naive.leaves(model)), 6)) for _ in range(rng.randint(2, 5)))
    return [zoo.contracted(rng, naive.restrict(model, own), 0.2) for own in subsets]


@pytest.mark.parametrize(("budget", "futile_steps"), [(0, 16), (40, 16), (None, 16), (None, -1)])
def test_any_order_of_expansion_against_the_definition(budget, futile_steps, monkeypatch):
    monkeypatch.setattr(engine, "FUTILE_STEPS", futile_steps)
    for seed in range(60):
        rng, trees = Random(seed), sparse_samples(seed)
        forest, names = zoo.forest_and_names(trees)
        priorities = array("d", (rng.randrange(6) for _ in forest.parent))
        inner = [node for node in range(forest.node_count) if forest.species[node] < 0]
        keys = [
            (n, c)
            for n, t in enumerate(trees)
            for c in [naive.leaves(t), *naive.preorder_clades(t)]
        ]
        of_clade = {key: priorities[node] for key, node in zip(keys, inner, strict=True)}
        expected = naive_placement.in_order(
            trees, lambda n, v, own=of_clade: own[n, naive.leaves(v)]
        )
        tree = build_in_order(forest, priorities, 0, budget).tree
        found = {c for node, c in zoo.flat_clades(tree, names).items() if tree.parent[node]}
        assert found == expected, seed


def test_shapes_against_the_definition():
    moved = 0
    for seed in range(150):
        trees = sparse_samples(seed)
        found = naive.clades(lowest(trees).newick)
        assert found == naive_placement.by_shapes(trees), seed
        moved += found != naive.build(trees)
    assert moved > 50


@pytest.mark.parametrize("policy", ["vote", "ranked"])
@pytest.mark.parametrize("kind", ["noisy", "disjoint", "stars", "triples"])
def test_the_same_clades_are_kept_and_no_order_has_a_say(kind, policy):
    rng = Random(0)
    for trees in zoo.collections(kind, 20):
        high = cladeweave.supertree(naive.newick(trees), on_conflict=policy)
        low = lowest(trees, on_conflict=policy)
        assert low.table("rejected")["clade"] == high.table("rejected")["clade"]
        assert low.table("trees")["kept"] == high.table("trees")["kept"]
        if policy == "vote":
            again = [zoo.shuffled(rng, tree) for tree in rng.sample(trees, len(trees))]
            assert lowest(again).newick == low.newick


def test_where_nothing_decides_a_polytomy_stays():
    assert lowest("((A,B),O); ((A,C),O);").newick == "((A,B,C),O);"
    assert lowest("(A:2,B:2); (A:2,C:2);", branch_lengths="ages").newick == "(A:2,B:2,C:2);"


def backbone_and_clades(model, rng, representatives):
    clades = [child for node in model.children for child in node.children or [node]]
    sampled = [rng.sample(sorted(c.species), min(representatives, len(c.species))) for c in clades]
    backbone = naive_lengths.restrict(model, frozenset().union(*sampled))
    return [backbone, *(clade._replace(length=0) for clade in clades if clade.children)]


def assert_same_tree(found, model, factor=1.0):
    expected = {clade: length * factor for clade, length in naive_lengths.edges(model).items()}
    assert naive_lengths.edges(found) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("fossils", [0, 0.3])
def test_ages_join_trees_that_share_one_species(fossils):
    for seed in range(30):
        rng = Random(seed)
        model = naive_lengths.dated_tree(rng, 25, fossils)
        assert_same_tree(naive_lengths.fit(backbone_and_clades(model, rng, 1), "ages")[0], model)


@pytest.mark.parametrize("kind", ["ages", "distances"])
def test_shared_paths_give_each_tree_its_scale(kind):
    for seed in range(30):
        rng = Random(seed)
        model = naive_lengths.dated_tree(rng, 25)
        if kind == "distances":
            model = naive_lengths.stretch(model, lambda rng=rng: rng.uniform(0.3, 3))
        trees = backbone_and_clades(model, rng, 2)
        factors = [rng.choice([0.1, 1, 10]) for _ in trees]
        scaled = [
            naive_lengths.stretch(t, lambda f=f: f) for t, f in zip(trees, factors, strict=True)
        ]
        found = naive_lengths.fit(scaled, kind)[0]
        assert naive_lengths.edges(found).keys() == naive_lengths.edges(model).keys(), seed


def test_shapes_decide_for_trees_whose_rates_cannot_be_compared():
    trees = "(((A:1,B:1):1,C:2):1,O:3); ((A:50,A2:50):50,A3:100); ((B:70,B2:70):70,B3:140);"
    assert frozenset(["A", "A2", "A3"]) in naive_lengths.edges(
        naive_lengths.fit(trees, "distances")[0]
    )


def test_an_undated_backbone_goes_above_its_dated_clades():
    trees = "(((A,B),C),O); ((A:5,A2:5):5,A3:10); ((B:1,B2:1):1,B3:2);"
    shape = naive_lengths.edges(naive_lengths.fit(trees, "ages")[0])
    assert {frozenset(["A", "A2", "A3"]), frozenset(["B", "B2", "B3"])} <= shape.keys()


def test_nested_taxa_are_placed_too():
    trees = "(((A,B),C)X,O); ((A,A2),A3); ((B,B2),B3)Y;"
    assert lowest(trees, nested_taxa=True).newick == "(((((A,A2),A3),((B,B2),B3)Y),C)X,O);"
    dated = "((A:1,B:1)X:8,C:9); ((A:1,B:1)X:3,D:4);"
    result = lowest(dated, nested_taxa=True, branch_lengths="ages")
    assert result.newick == "(((A:1,B:1)X:3,D:4):5,C:9);"


def test_the_tables_say_what_chose_each_clade():
    def chosen(trees, **settings):
        clades = cladeweave.supertree(trees, **settings).table("clades")
        return dict(zip(clades["size"], clades["chosen_by"], strict=True))

    dated = "((A:1,B:1):8,C:9); ((A:1,B:1):3,D:4);"
    assert chosen(dated, branch_lengths="ages") == {2: "input", 3: "ages"}
    assert chosen(dated, branch_lengths="distances") == {2: "input", 3: "lengths"}
    assert chosen(BACKBONE + CLADE, placement="lowest")[5] == "shape"
    assert set(chosen(BACKBONE + CLADE, placement="highest").values()) == {"input", "highest"}


@pytest.mark.parametrize("family", ["studies", "ladders", "triples", "chords", "hubs"])
def test_work_stays_within_the_bound_of_the_engine(family):
    def work(leaves):
        forest = zoo.prepared(families.generate(family, leaves)).forest
        rng = Random(0)
        outcome = build_in_order(forest, array("d", (rng.random() for _ in forest.parent)), 0)
        assert (outcome.tree is None) == (build(forest).tree is None)
        return outcome.work

    for leaves in (5_000, 40_000):
        assert work(leaves) < 0.6 * leaves * log2(leaves) ** 2


def test_the_mammals_from_shapes_alone(shared):
    folder = shared / "data/timetrees"
    found = cladeweave.supertree(folder / "mammals", unrooted="as_written", placement="lowest")
    true = cladeweave.read(folder / "mammals.reference.nex", unrooted="as_written")
    assert len(naive.clades(true.newick) - naive.clades(found.newick)) <= 2
