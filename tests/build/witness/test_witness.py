from itertools import combinations
from random import Random

import families
import naive
import pytest
import zoo
from proofs import assert_minimal_proof

import cladeweave
from cladeweave._build.buildst.engine import build
from cladeweave._build.witness import shrinking


@pytest.mark.parametrize("kind", sorted(set(zoo.KINDS) - {"compatible"}))
def test_each_incompatible_component_has_a_valid_minimal_witness(kind):
    proofs = 0
    for trees in zoo.collections(kind, 150):
        conflicts = cladeweave.check(naive.newick(trees)).conflicts
        components = naive.parts(naive.species_of(trees), map(naive.leaves, trees))
        groups = [[tree for tree in trees if naive.leaves(tree) <= c] for c in components]
        assert len(conflicts) == sum(naive.build(group) is None for group in groups)
        for conflict in conflicts:
            assert_minimal_proof(trees, conflict)
            proofs += 1
    assert proofs > 20


@pytest.mark.parametrize("length", range(3, 11))
def test_witnesses_that_need_many_trees_are_found_among_others(length):
    for seed in range(10):
        rng = Random(seed)
        padded = [
            ((a, (b, f"x{i}")), (c, f"y{i}")) for i, ((a, b), c) in enumerate(zoo.ring(length))
        ]
        trees = padded + [((f"x{i}", f"z{i}"), "w") for i in range(length)]
        trees = [zoo.shuffled(rng, tree) for tree in rng.sample(trees, len(trees))]
        (conflict,) = cladeweave.check(naive.newick(trees)).conflicts
        assert len(conflict.trees) == length
        assert_minimal_proof(trees, conflict)


def test_a_direct_contradiction_is_preferred_to_a_long_proof():
    for seed in range(30):
        trees = [*zoo.ring(8), (("r3", "r5"), "r4")]
        Random(seed).shuffle(trees)
        assert any(naive.build(pair) is None for pair in combinations(trees, 2))
        (conflict,) = cladeweave.check(naive.newick(trees)).conflicts
        assert conflict.species == ["r3", "r4", "r5"]


def test_a_conflict_deep_in_a_ladder():
    names = [f"n{i}" for i in range(20_000)]
    (direct,) = cladeweave.check(zoo.ladder_text(names) + "((n1,n2),n0);").conflicts
    assert direct.witness == ["((n0,n1),n2);", "(n0,(n1,n2));"]
    (joint,) = cladeweave.check(zoo.ladder_text(names) + "((n1,n2),x); ((n0,x),n1);").conflicts
    assert (len(joint.trees), joint.species, joint.minimal) == (3, ["n0", "n1", "n2", "x"], True)


def test_a_long_ring_stops_at_the_work_limit_and_says_so():
    (conflict,) = cladeweave.check(naive.newick(zoo.ring(10_000))).conflicts
    assert (len(conflict.trees), conflict.minimal) == (10_000, False)
    assert "not minimised" in str(conflict)


def test_what_is_reached_at_the_limit_is_still_a_conflict(monkeypatch):
    monkeypatch.setattr(shrinking, "SHARED_WORK", 0)
    monkeypatch.setattr(shrinking, "WORK_PER_NODE", 0)
    (conflict,) = cladeweave.check(naive.newick(zoo.ring(6))).conflicts
    assert not conflict.minimal
    assert naive.build(naive.parse("".join(conflict.witness))) is None


def test_three_species_are_explained_in_words():
    verdict = cladeweave.check("(((Human,Chimp),Gorilla),Rat); ((Human,Gorilla),Chimp);")
    assert str(verdict) == (
        "incompatible\ncomponent 1: input:1 puts Human closer to Chimp than to Gorilla; "
        "input:2 puts Human closer to Gorilla than to Chimp."
    )


def test_longer_witnesses_are_shown_as_trees():
    lines = str(cladeweave.check("((A,B),C); ((B,C),D); ((A,D),B);")).splitlines()
    assert lines[2:] == ["  input:1  ((A,B),C);", "  input:2  ((B,C),D);", "  input:3  ((A,D),B);"]


def test_many_components_share_one_work_limit(monkeypatch):
    def work(components):
        nodes = []
        monkeypatch.setattr(shrinking, "build", lambda f: nodes.append(f.node_count) or build(f))
        text = "".join(families.cycles(90 * components, Random(0), 30))
        conflicts = cladeweave.check(text).conflicts
        assert len(conflicts) == components
        assert conflicts[0].minimal
        return sum(nodes) + shrinking.CALL_OVERHEAD * len(nodes), conflicts[-1].minimal

    monkeypatch.setattr(shrinking, "SHARED_WORK", 500_000)
    monkeypatch.setattr(shrinking, "FAVOURED", 2)
    (one, all_minimal), (many, last_minimal) = work(1), work(40)
    assert all_minimal
    assert not last_minimal
    assert many <= 500_000 + 40 * 150 * shrinking.WORK_PER_NODE < 10 * one
