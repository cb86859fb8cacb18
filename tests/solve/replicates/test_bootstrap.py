"""The bootstrap resamples the sources, and counts the replicates that have each clade."""

import re
from random import Random

import naive
import naive_evidence as twin
import pytest
import zoo
from helpers import cli, run_steps, succeeded

import cladeweave
from cladeweave._base import cores
from cladeweave._front import replicates


def plain(lines):
    return naive.parse("".join(lines).replace("[&U]", ""))


@pytest.mark.parametrize("policy", ["vote", "ranked", "coalescent"])
@pytest.mark.parametrize("kind", ["compatible", "noisy", "disjoint"])
def test_a_percentage_counts_the_replicates_that_are_decisive(kind, policy):
    for trees in zoo.collections(kind, 8):
        settings = {"on_conflict": policy, "unrooted": "as_written", "bootstrap": 10}
        result = cladeweave.supertree(naive.newick(trees), **settings)
        (tree,), drawn = plain([result.newick]), plain(result.bootstrap_trees)
        assert result.table("clades")["bootstrap"] == [
            10 * sum(twin.is_decisive(tree, clade, own) for own in drawn)
            for clade in naive.preorder_clades(tree)
        ]


@pytest.mark.parametrize("seed", range(10))
def test_under_an_arbitrary_root_splits_are_counted(seed):
    rng = Random(seed)
    model = zoo.random_tree(rng, "ABCDEFGH")
    genes = [f"[&U]{naive.newick(zoo.spoiled(rng, [model], 2))}" for _ in range(12)]
    result = cladeweave.supertree(genes, on_conflict="coalescent", bootstrap=20)
    (tree,), drawn = plain([result.newick]), plain(result.bootstrap_trees)
    everyone, splits = naive.leaves(tree), list(map(naive.unrooted_splits, drawn))
    assert result.table("clades")["bootstrap"] == [
        5 * sum(frozenset([clade, everyone - clade]) in own for own in splits)
        if len(everyone - clade) > 1
        else None
        for clade in naive.preorder_clades(tree)
    ]


def test_sources_are_drawn_and_not_their_trees(files):
    paths = [files("posterior.nwk", "((A,B),C);\n" * 50), files("s.nwk", "((A,C),B);\n" * 2)]
    (found,) = cladeweave.supertree(paths, bootstrap=400).table("clades")["bootstrap"]
    assert found == pytest.approx(100 * 20 / 27, abs=6)


def test_a_clade_of_one_study_is_missed_with_that_study():
    result = cladeweave.supertree("((A,B),O);\n((C,D),O);", bootstrap=200)
    assert result.table("clades")["bootstrap"] == pytest.approx([75, 75], abs=8)
    assert set(result.bootstrap_trees) == {"((A,B),O);", "((C,D),O);", "((A,B),(C,D),O);"}


def test_one_source_has_nothing_to_resample():
    assert "one source" in " ".join(cladeweave.supertree("((A,B),C);", bootstrap=2).warnings)


def test_replicates_keep_a_backbone_and_its_ages(files):
    path = files("posterior.nwk", "(((A:1,B:1):1,C:2):1,D:3);\n(((A:1,C:1):1,B:2):1,D:3);\n")
    settings = {"backbone": "((A:6,B:6,X:6):3,D:9);", "branch_lengths": "ages"}
    result = cladeweave.supertree(path, bootstrap=4, resolutions=4, **settings)
    for tree in result.bootstrap_trees + result.resolutions:
        assert naive.displays(*plain([re.sub(":[.0-9]+", "", tree)]), (("A", "B", "X"), "D"))
    for tree in result.resolutions:
        assert re.search(r"X:(6|5\.99\d)[,)].*D:9\)", tree)


def test_the_bytes_are_the_same_everywhere(files, tmp_path, monkeypatch):
    rng = Random(3)
    studies = zoo.spoiled(rng, zoo.samples(rng, count=8), 5)
    sample = [zoo.random_tree(rng, naive.species_of(studies)) for _ in range(4)]
    paths = [files("posterior.nwk", naive.newick(sample)), files("s.nwk", naive.newick(studies))]
    settings = {"bootstrap": 30, "resolutions": 30, "seed": 4}
    steps = run_steps(tmp_path / "steps", paths, **settings)
    monkeypatch.setattr(replicates, "SPECIES_PER_PROCESS", 1)
    monkeypatch.setattr(replicates, "HELD_PER_CORE", 4)
    for count in (1, 3):
        monkeypatch.setattr(cores, "available", lambda count=count: count)
        cladeweave.supertree(paths, **settings).write(f"on{count}")
        for name in ("resolved", "bootstrap", "support"):
            file = f"supertree.{name}.nwk"
            assert (tmp_path / f"on{count}" / file).read_bytes() == (steps / file).read_bytes()
    for key, name in (("resolutions", "resolved"), ("bootstrap", "support")):
        printed = succeeded(cli("build", *paths, f"--{key}", 30, "--seed", 4)).stdout
        assert printed == (steps / f"supertree.{name}.nwk").read_text()
    assert "bootstrap percentage" in (steps / "supertree.svg").read_text()
