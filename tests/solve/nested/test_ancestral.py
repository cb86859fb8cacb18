"""Nested taxa against the definition, and against BuildNT as the paper gives it."""

from array import array
from functools import cache
from random import Random

import naive
import naive_nested as twin
import pytest
import zoo
from helpers import run_steps, summary

import cladeweave
from cladeweave._base.errors import VerificationError
from cladeweave._build.buildst.engine import build_nested
from cladeweave._solve.merge import misplaced_tips
from cladeweave._solve.nested.reduction import Memberships
from cladeweave._solve.nested.strategy import verify_ancestry
from cladeweave._trees.named_trees import names_apart, newick
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import Selector

all_trees = cache(twin.all_trees)


def supertree(trees, **settings):
    return cladeweave.supertree(twin.newick(trees), nested_taxa=True, **settings)


def parsed(result):
    (tree,) = twin.parse(result.newick)
    return tree


def topology(tree):
    return frozenset(map(twin.tips, twin.nodes(tree)))


def small_collections(count):
    found = (twin.collection(seed, species=(2, 4), trees=(2, 4)) for seed in range(count))
    return [trees for trees in found if len(frozenset().union(*map(twin.names, trees))) <= 5]


def test_verdict_and_uniqueness_are_those_of_trying_every_tree():
    seen = set()
    for trees in small_collections(260):
        labels = frozenset().union(*map(twin.names, trees))
        taxa = {node[0] for tree in trees for node in twin.nodes(tree) if node[1]}
        fitting = {
            topology(candidate)
            for candidate in all_trees(labels)
            if twin.tips(candidate) == labels - taxa
            and all(twin.displays(candidate, tree) for tree in trees)
        }
        result = supertree(trees)
        assert result.compatible == bool(fitting) == (twin.build(trees) is not None)
        assert result.unique == (len(fitting) == 1), twin.newick(trees)
        seen.add(min(len(fitting), 2))
    assert seen == {0, 1, 2}


def test_the_tree_is_the_papers_and_displays_the_input():
    compatible = 0
    for trees in map(twin.collection, range(400)):
        clusters, result = twin.build(trees), supertree(trees, placement="highest")
        assert result.compatible == (clusters is not None)
        if clusters is not None:
            compatible += 1
            tree = parsed(result)
            assert all(twin.displays(tree, given) for given in trees)
            groups = list(map(twin.names, trees))
            tops = {part & twin.tips(tree) for part in naive.parts(twin.names(tree), groups)}
            assert topology(tree) - tops - {twin.tips(tree)} == clusters - tops
    assert 100 < compatible < 300


@pytest.mark.parametrize("budget", [0, 20])
def test_either_connectivity_structure_gives_the_same_tree(budget):
    for trees in map(twin.collection, range(120)):
        prepared = cladeweave.read(twin.newick(trees), nested_taxa=True)._collection
        found = [build_nested(prepared.forest, b).tree for b in (None, budget)]
        shown = [t and names_apart(Profile(t, names=prepared.names)) for t in found]
        texts = [own and newick(own[0], True, own[1]) for own in shown]
        assert len({text and frozenset(naive.clades(text)) for text in texts}) == 1


def test_witnesses_are_minimal_restrictions_of_the_input():
    sizes = set()
    for trees in (twin.collection(seed, swaps=(1, 2)) for seed in range(300)):
        for conflict in cladeweave.check(twin.newick(trees), nested_taxa=True).conflicts:
            witness, labels = twin.parse("".join(conflict.witness)), set(conflict.species)
            for shown, tree_id in zip(witness, conflict.trees, strict=True):
                source = twin.restrict(trees[int(tree_id.split(":")[1]) - 1], labels)
                assert twin.displays(shown, source)
                assert twin.displays(source, shown)
            assert conflict.minimal
            assert twin.build(witness) is None
            for i in range(len(witness)):
                assert twin.build(witness[:i] + witness[i + 1 :]) is not None
            for label in labels:
                rest = [twin.restrict(tree, labels - {label}) for tree in witness]
                assert twin.build(list(filter(None, rest))) is not None
            sizes.add(len(labels))
    assert {2, 3} <= sizes


def test_ranked_displays_the_trees_before_the_first_conflict():
    for trees in (twin.collection(seed, swaps=(1, 4)) for seed in range(200)):
        tree = parsed(supertree(trees, on_conflict="ranked"))
        taxa = {node[0] for given in trees for node in twin.nodes(given) if node[1]}
        assert twin.names(tree) >= frozenset().union(*map(twin.names, trees)) - taxa
        for end in range(1, len(trees) + 1):
            if twin.build(trees[:end]) is not None:
                assert twin.displays(tree, trees[end - 1])


def test_vote_takes_no_notice_of_order():
    rng = Random(0)
    for trees in (twin.collection(seed, swaps=(2, 5)) for seed in range(120)):
        others = [twin.contracted(rng, tree, 0) for tree in rng.sample(trees, len(trees))]
        assert supertree(trees).newick == supertree(others).newick


@pytest.mark.parametrize("policy", ["ranked", "vote"])
def test_names_that_link_nothing_leave_the_plain_tree(policy, monkeypatch):
    monkeypatch.setattr(misplaced_tips, "misplaced_tips", lambda trees, tree: [])
    for trees in zoo.collections("noisy", 40):
        text, serial = naive.newick(trees), iter(range(1000))
        named = text.replace("),", ")X@,")
        while "@" in named:
            named = named.replace("@", str(next(serial)), 1)
        result = cladeweave.supertree(named, nested_taxa=True, on_conflict=policy)
        plain = cladeweave.supertree(text, on_conflict=policy)
        assert naive.clades(result.newick) == naive.clades(plain.newick)


@pytest.mark.parametrize("policy", ["ranked", "vote"])
def test_batches_and_evidence_agree_with_the_library(policy, files):
    """The evidence stops the run if a clade is neither displayed nor contradicted."""
    for seed in range(30):
        trees = twin.collection(seed, swaps=(0, 4))
        others = twin.collection(seed + 1000)
        mapping = {name: f"{name}x" for tree in others for name in twin.names(tree)}
        trees[1:1] = [twin.renamed(tree, mapping) for tree in others]
        settings = {"nested_taxa": True, "on_conflict": policy}
        if seed % 2:
            taxonomy = twin.collection(seed, trees=(7, 7), swaps=(0, 0))[-1]
            settings["taxonomy"] = files("taxonomy.nwk", twin.newick([taxonomy]))
        path = files(f"{seed}.nwk", twin.newick(trees))
        out, result = (
            run_steps(f"out{seed}", path, **settings),
            cladeweave.supertree(path, **settings),
        )
        assert (out / "supertree.nwk").read_text() == result.newick + "\n"
        assert summary(out)["compatible"] == (twin.build(trees) is not None)
        if result.compatible:
            assert all(twin.displays(parsed(result), tree) for tree in trees)


def test_the_check_refuses_exactly_the_trees_that_the_definition_does():
    labels = frozenset("ABCD")
    for given in Random(0).sample(all_trees(labels), 12):
        for candidate in [*Random(1).sample(all_trees(labels), 60), given]:
            text = twin.newick([candidate, given])
            both = cladeweave.read(text, nested_taxa=True)._collection.forest
            tree, forest = (_tree(both, i) for i in range(2))
            if twin.displays(candidate, given):
                verify_ancestry(tree, forest)
            else:
                with pytest.raises(VerificationError):
                    verify_ancestry(tree, forest)


def _tree(forest, index):
    taken, names = Selector(forest).take(array("i", [index]))
    return taken.relabel(names, forest.species_count)


def test_memberships_are_voted_on_by_the_trees_with_both_names():
    for trees in (twin.collection(seed, swaps=(2, 5)) for seed in range(60)):
        prepared = cladeweave.read(twin.newick(trees), nested_taxa=True)._collection
        pairs, weights = Memberships(prepared.forest), array("d", range(1, len(trees) + 1))
        for taxon, member, margin in zip(
            pairs.taxa, pairs.members, pairs.margins(weights), strict=True
        ):
            pair = prepared.names[taxon], prepared.names[member]
            assert margin == sum(
                weight if pair in twin.ancestry(tree) else -weight
                for tree, weight in zip(trees, weights, strict=True)
                if set(pair) <= twin.names(tree)
            )


def test_uncompiled_code_gives_the_same(request):
    texts = [twin.newick(twin.collection(seed)) for seed in range(20)]
    expected = [cladeweave.supertree(text, nested_taxa=True).newick for text in texts]
    package = request.getfixturevalue("uncompiled").package
    assert [package.supertree(text, nested_taxa=True).newick for text in texts] == expected
