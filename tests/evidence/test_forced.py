"""Forced clades against all trees on few species, and against BUILD on more."""

from array import array
from random import Random

import naive
import naive_evidence as twin
import pytest
import zoo

import cladeweave
from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.forced import clades
from cladeweave._evidence.forced.sides import Restrictions
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.reshape import restrict


def answers(trees, **settings):
    result = cladeweave.supertree(naive.newick(trees), **settings)
    evidence = Evidence(result._merged)
    found = zoo.flat_clades(evidence.tree, evidence.names)
    return naive.parse(result.newick)[0], {c: evidence.forced[node] for node, c in found.items()}


def samples(seed, count, trees):
    rng = Random(seed)
    species = [f"s{i}" for i in range(count)]
    model = zoo.random_tree(rng, species, polytomy=rng.choice([0, 0.3]), ladder=seed % 5 == 0)
    subsets = [rng.sample(species, rng.randint(3, count - 1)) for _ in range(rng.randint(2, trees))]
    return model, [zoo.contracted(rng, naive.restrict(model, s), 0.2) for s in subsets]


def test_forced_clades_are_those_of_all_trees_that_fit():
    seen = set()
    for seed in range(150):
        trees = zoo.spoiled(Random(seed), samples(seed, 6, 4)[1], seed % 2)
        supertree, found = answers(trees, on_conflict=("vote", "ranked")[seed // 2 % 2])
        common = twin.common_clades(naive.leaves(supertree), twin.kept_statements(supertree, trees))
        assert found == {clade: int(clade in common) for clade in naive.clades(supertree)}
        assert common <= found.keys()
        seen.update(found.values())
    assert seen == {0, 1}


@pytest.mark.parametrize("seed", range(40))
def test_on_more_species(seed):
    trees = samples(seed, 11, 6)[1]
    supertree, found = answers(trees)
    kept, species = naive.statements(trees), naive.leaves(supertree)
    assert found == {clade: int(twin.is_forced(clade, species, kept)) for clade in found}


@pytest.mark.parametrize("seed", range(25))
def test_a_wide_polytomy_with_children_that_are_alike(seed):
    rng = Random(seed)
    sizes = [rng.choice([1, 1, 2, 3]) for _ in range(8)]
    model = tuple(
        zoo.random_tree(rng, [f"s{i}_{j}" for j in range(n)]) for i, n in enumerate(sizes)
    )
    species = sorted(naive.leaves(model))
    subsets = [rng.sample(species, len(species) - rng.randint(1, 3)) for _ in range(2 + seed % 2)]
    trees = [zoo.contracted(rng, naive.restrict(model, subset), 0.15) for subset in subsets]
    supertree, found = answers(trees)
    kept, species = naive.statements(trees), naive.leaves(supertree)
    assert found == {clade: int(twin.is_forced(clade, species, kept)) for clade in found}


def test_a_taxonomy_forces_its_kept_taxa():
    for seed in range(40):
        trees = samples(seed, 6, 3)[1]
        taxonomy = zoo.random_tree(Random(seed), [f"s{i}" for i in range(1, 6)], polytomy=0.4)
        supertree, found = answers(trees, taxonomy=naive.newick([taxonomy]))
        kept = twin.kept_statements(supertree, [*trees, taxonomy])
        common = twin.common_clades(naive.leaves(supertree), kept)
        assert {clade for clade, answer in found.items() if answer} == common


def test_a_tree_that_is_not_builds():
    for seed in range(40):
        model, trees = samples(seed, 6, 4)
        model = naive.restrict(model, naive.species_of(trees))
        both = zoo.prepared([model, *trees])
        tree, forest = zoo.prepared([model]).forest, both.forest
        keep = [int(node >= forest.start[1]) for node in range(forest.node_count)]
        forest = restrict(forest, array("i", keep))[0]
        restrictions = Restrictions(tree)
        Concordance(forest, tree, [restrictions])
        forced = clades.forced_clades([forest], tree, restrictions)
        found = {c for node, c in zoo.flat_clades(tree, both.names).items() if forced[node]}
        assert found == twin.common_clades(naive.leaves(model), naive.statements(trees))


def test_the_work_limit_leaves_answers_open_and_changes_none(monkeypatch):
    collections = [samples(seed, 40, 5)[1] for seed in range(30)]
    exact = [answers(trees)[1] for trees in collections]
    monkeypatch.setattr(clades, "WORK", 0)
    monkeypatch.setattr(clades, "WORK_PER_NODE", 0)
    given = []
    for trees, expected in zip(collections, exact, strict=True):
        found = answers(trees)[1]
        assert -1 not in expected.values()
        assert all(answer in (-1, expected[clade]) for clade, answer in found.items())
        given += found.values()
    assert set(given) == {-1, 0, 1}
