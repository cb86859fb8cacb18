"""The tip that one tree has far from its place."""

from random import Random

import naive
import pytest
import zoo
from helpers import run_steps, table

import cladeweave
from cladeweave._solve import misplaced
from cladeweave._solve.merge import misplaced_tips

BACKBONE = "(((((Dog,Cat),Cow),Rat),((Roo,Koala),Opossum)),Hen);"
CARNIVORES = "(((((((Stoat,Roo),Mink),Otter),Badger),Seal),Dog),(Cat,Lynx));"
MARSUPIALS = "((((Roo,Wallaby),Koala),Quoll),Opossum);"
TREES = BACKBONE + CARNIVORES + MARSUPIALS
CLEAN = TREES.replace("(Stoat,Roo)", "Stoat")


def found(trees, **settings):
    rows = cladeweave.supertree(trees, **settings).table("outliers")
    return list(zip(rows["tree"], rows["species"], rows["action"], strict=True))


@pytest.mark.parametrize(
    "settings", [{}, {"placement": "highest"}, {"taxonomy": "((Dog,Fox),Hen);"}]
)
def test_vote_gives_the_tree_of_the_input_without_it(settings):
    result = cladeweave.supertree(TREES, **settings)
    assert result.support_newick == cladeweave.supertree(CLEAN, **settings).support_newick
    assert result.table("trees")["actions"][1].endswith("left out Roo (misplaced)")
    assert not result.summary()["compatible"]


@pytest.mark.parametrize(
    ("policy", "action"), [("vote", "dropped"), ("ranked", "kept"), ("coalescent", "kept")]
)
def test_every_policy_names_the_tip_and_the_trees(files, policy, action):
    path = files("t.nwk", TREES.replace("(Stoat,Roo)", "(Stoat,Kangaroo)"))
    out = run_steps("out", path, on_conflict=policy, synonyms=files("s.csv", "Kangaroo,Roo\n"))
    (row,) = table(out / "outliers.tsv")
    keys = ("tree", "species", "label", "reason", "action", "other_trees")
    assert [row[key] for key in keys] == [
        "t.nwk:2",
        "Roo",
        "Kangaroo",
        "misplaced",
        action,
        "t.nwk:1,t.nwk:3",
    ]
    answer = (out / "report.html").read_text().partition("</section>")[0]
    assert "t.nwk:2, where it conflicts with t.nwk:1, t.nwk:3" in answer


def test_the_witness_is_about_it_whatever_else_conflicts():
    trees = "((Hen,Duck),Owl);((Hen,Owl),Duck);" + TREES
    for conflict in (cladeweave.check(trees).conflicts, cladeweave.supertree(trees).conflicts):
        assert (conflict[0].trees, conflict[0].species) == (
            ["input:3", "input:4"],
            ["Cat", "Dog", "Roo"],
        )
    with pytest.raises(cladeweave.IncompatibleError, match="Roo may be misplaced in input:4"):
        cladeweave.supertree(trees, on_conflict="fail")


def test_replicates_leave_it_out_too():
    result = cladeweave.supertree(TREES * 12, on_conflict="vote", bootstrap=10, resolutions=2)
    rows = result.table("clades")
    assert min(rows["bootstrap"]) == 100
    for resolved in naive.parse("".join(result.resolutions)):
        assert naive.clades(resolved) >= naive.clades(*naive.parse(result.newick))


def test_ranked_keeps_its_rule(monkeypatch):
    tree = cladeweave.supertree(TREES, on_conflict="ranked").newick
    monkeypatch.setattr(misplaced_tips, "misplaced_tips", lambda trees, supertree: [])
    assert tree == cladeweave.supertree(TREES, on_conflict="ranked").newick


def test_congeners_tell_which_place_is_right():
    one = "(((((({},Cc_b),Dd_a),Ee_a),Ff_a),(((({},Gg_b),Hh_a),Ii_a),Jj_a)),Out_a);"
    first, second = "((({},Cc_b),Cc_c),Dd_a)", "((({},Gg_b),Gg_c),Hh_a)"
    base = one.format("Cc_d", "Gg_d")
    for name, wrong in (("Cc_a", "input:3"), ("Gg_a", "input:2")):
        trees = f"{base}({first.format(name)},Ee_a);({second.format(name)},Ii_a);"
        assert found(trees) == [(wrong, name, "dropped")]


def test_two_tips_are_both_found():
    other = TREES.replace("(", "(x").replace(",", ",x").replace("x(", "(").replace("xHen", "Hen")
    assert sorted(found(TREES + other)) == [
        ("input:2", "Roo", "dropped"),
        ("input:5", "xRoo", "dropped"),
    ]


def test_a_tree_that_outweighs_the_others_keeps_its_tip():
    assert ("input:2", "Roo", "dropped") not in found(TREES, weights=[1, 3, 1])


def test_a_swap_of_neighbours_is_an_ordinary_conflict():
    assert found("((((A,B),C),D),E);((((A,C),B),D),E);") == []


@pytest.mark.parametrize("seed", range(30))
def test_a_tip_is_left_out_only_if_that_brings_clades_back_in_any_order(seed):
    rng = Random(seed)
    model = zoo.random_tree(rng, [f"s{i}" for i in range(30)])
    trees = [
        naive.restrict(model, set(rng.sample(sorted(naive.leaves(model)), 16))) for _ in range(4)
    ]
    assert found(naive.newick(trees)) == []
    own, absent = naive.leaves(trees[0]), naive.leaves(trees[1]) - naive.leaves(trees[0])
    trees[0] = zoo.renamed(trees[0], {name: name for name in own} | {min(own): min(absent)})
    result = cladeweave.supertree(naive.newick(trees))
    others = [zoo.shuffled(rng, tree) for tree in trees[::-1]]
    assert cladeweave.supertree(naive.newick(others)).newick == result.newick
    if tips := found(naive.newick(trees)):
        for tree, species, _ in tips:
            at = int(tree.removeprefix("input:")) - 1
            trees[at] = naive.restrict(trees[at], naive.leaves(trees[at]) - {species})
        assert cladeweave.check(naive.newick(trees))


@pytest.mark.parametrize(
    "limit", ["WORK", "MOST_FAILURES", "MOST_SHARED_LEAVES", "MOST_BELOW_A_SITE", "FEW_REJECTED"]
)
def test_beyond_a_limit_the_vote_stands(monkeypatch, limit):
    monkeypatch.setattr(misplaced, limit, -1)
    assert found(TREES) == []


def test_no_carnivoran_joins_the_marsupials(shared):
    folder = shared / "data/timetrees/upham"
    right, wrong = (
        cladeweave.supertree([folder / "backbone.nwk", folder / name])
        for name in ("patches.nwk", "patches_mislabelled.nwk")
    )
    assert "Macropus_eugenii" in wrong.warnings[0]
    (expected,), (tree,) = naive.parse(right.newick), naive.parse(wrong.newick)
    assert naive.clades(tree) == naive.clades(naive.restrict(expected, naive.leaves(tree)))
