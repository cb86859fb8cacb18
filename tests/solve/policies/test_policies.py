import shutil
import sys
from array import array
from pathlib import Path
from random import Random
from types import SimpleNamespace

import naive
import pytest
import zoo
from helpers import REPOSITORY, run, succeeded

import cladeweave
from cladeweave._base.policies import POLICIES, Policy
from cladeweave._output.results.summary import answer
from cladeweave._solve.policies.interface import Account, Choice, Procedures
from cladeweave._trees.forest import single_tree


def supertree_clades(text, **settings):
    return naive.clades(cladeweave.supertree(text, **settings).newick)


@pytest.mark.parametrize("kind", zoo.KINDS)
def test_ranked_agrees_with_its_twin(kind):
    for trees in zoo.collections(kind, 50):
        expected = naive.greedy(naive.species_of(trees), naive.statements(trees))
        assert supertree_clades(naive.newick(trees), on_conflict="ranked") == expected


def test_the_majority_wins_under_vote_and_the_first_tree_under_ranked():
    text = "((A,C),B); (((A,B),C),D); ((A,B),C);"
    assert cladeweave.supertree(text).newick == "(((A,B),C),D);"
    assert cladeweave.supertree(text, on_conflict="ranked").newick == "(((A,C),B),D);"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("one.nwk,2.5", "((A,C),B);"),
        ("one.nwk,1.5", "((A,B),C);"),
        ("two.nwk,0.4", "((A,C),B);"),
        ("two.nwk,0\ntwo.nwk:2,3", "((A,B),C);"),
    ],
)
def test_weights_scale_votes(files, rows, expected):
    trees = [files("one.nwk", "((A,C),B);"), files("two.nwk", "((A,B),C); ((B,A),C);")]
    assert cladeweave.supertree(trees, weights=files("w.csv", rows)).newick == expected


def test_fail_raises_with_the_proof():
    with pytest.raises(cladeweave.IncompatibleError, match="puts A closer to B") as caught:
        cladeweave.supertree("((A,B),C); ((A,C),B);", on_conflict="fail")
    assert caught.value.conflicts[0].trees == ["input:1", "input:2"]


@pytest.mark.parametrize("policy", POLICIES)
def test_on_compatible_input_every_policy_gives_builds_tree(policy):
    for trees in zoo.collections("compatible", 40):
        assert supertree_clades(naive.newick(trees), on_conflict=policy) == naive.build(trees)


@pytest.mark.parametrize("policy", [name for name in POLICIES if name != "fail"])
def test_under_every_policy_a_lone_dissenter_that_ranks_last_is_overruled(policy):
    for seed in range(30):
        rng = Random(seed)
        model = (zoo.random_tree(rng, [f"s{i}" for i in range(rng.randint(4, 12))]), "O")
        trees = [zoo.shuffled(rng, model) for _ in range(6)] + [(zoo.with_swap(rng, model[0]), "O")]
        found = supertree_clades(naive.newick(trees), on_conflict=policy, outgroup="O")
        assert found == naive.clades(model), seed


@pytest.mark.parametrize("policy", ["vote", "ranked"])
@pytest.mark.parametrize("swap_at", [1, 49_998])
def test_deep_ladders_that_differ_in_one_place(policy, swap_at):
    names = [f"{number:05}" for number in range(50_000)]
    other = [*names[:swap_at], names[swap_at + 1], names[swap_at], *names[swap_at + 2 :]]
    first = zoo.ladder_text(names)
    result = cladeweave.supertree(first + zoo.ladder_text(other) + first, on_conflict=policy)
    assert result.newick == first.strip()


def test_a_new_policy_takes_one_module_and_one_registration(files, tmp_path):
    package = shutil.copytree(REPOSITORY / "src/cladeweave", tmp_path / "src/cladeweave")
    (package / "_solve/policies/smallest.py").write_text(
        """
from array import array
from cladeweave._build.greedy.selection import greedy_tree
from cladeweave._solve.policies.interface import Account, Choice, Procedures

def choose(trees, options):
    order = sorted(trees.forest.clades(), key=trees.forest.leaves_below().__getitem__)
    return Choice(greedy_tree(trees.forest, array("i", order)), Account(("size",)))

PROCEDURES = Procedures(choose, {"size": "The smallest clades went first."})
"""
    )
    registry = package / "_base/policies.py"
    entry = 'POLICIES = {"smallest": Policy("smallest"),'
    registry.write_text(registry.read_text().replace("POLICIES = {", entry))
    files("t", "((A,B,C),D); ((A,D),B);")
    script = "from helpers import run_steps; run_steps('out', 't', on_conflict='smallest')"
    path = {"PYTHONPATH": f"{tmp_path}/src:{REPOSITORY}/tests"}
    succeeded(run([sys.executable, "-c", script], env=path))
    assert Path("out/supertree.nwk").read_text() == "((A,D),B,C);\n"
    assert "The smallest clades went first." in Path("out/report.html").read_text()


def test_a_policy_that_searches_is_reported_by_its_own_rule(files, monkeypatch):
    def choose(trees, options):
        species = [-1, -1, -1, *map(trees.names.index, "ABCD")]
        ladder = single_tree(array("i", [-1, 0, 1, 2, 2, 1, 0]), array("i", species), 4)
        return Choice(ladder, Account(("first",), keeps_clades=False, rule="alphabet"))

    module = SimpleNamespace(PROCEDURES=Procedures(choose, {"first": "The first names won."}))
    monkeypatch.setitem(sys.modules, "cladeweave._solve.policies.sorting", module)
    monkeypatch.setitem(POLICIES, "ranked", Policy("sorting"))
    result = cladeweave.supertree("((A,B),C); ((A,C),B); (C,D);", on_conflict="ranked")
    assert result.newick == "(((A,B),C),D);"
    result.write("out")
    assert set(result.table("clades")["chosen_by"]) == {"alphabet"}
    page = Path("out/report.html").read_text()
    assert "The first names won." in page
    assert "species tree" not in " ".join(answer(result.summary()))
    assert result.summary()["quartet_score"] is None
