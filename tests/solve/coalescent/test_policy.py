"""`on_conflict=coalescent`, as the library gives it."""

import random
import sys
from array import array

import gene_simulation
import naive
import naive_quartets as twin
import pytest
import zoo
from gene_simulation import Family, simulate
from gene_trees import ALGAE, split_f1, splits
from helpers import run, run_steps, succeeded, summary, table

import cladeweave
from cladeweave import InputError
from cladeweave._base import cores
from cladeweave._quartets import limits, tally
from cladeweave._solve.policies.coalescent import climb
from cladeweave._solve.policies.coalescent.policy import choose
from cladeweave._solve.policies.interface import Options

SPECIES = "^([^|]+)"


def result(trees, **settings):
    return cladeweave.supertree(trees, on_conflict="coalescent", **settings)


def tree(trees, **settings):
    return result(trees, **settings).newick


def warned(trees, words, **settings):
    return any(words in warning for warning in result(trees, **settings).warnings)


def test_the_species_tree_is_found_where_the_likeliest_gene_tree_is_another():
    model = gene_simulation.Dated()
    top = model.add(label="A")
    for place, name in enumerate("BCDE"):
        top = model.add((top, model.add(label=name)), 1 + 0.07 * place)
    model.add((top, model.add(label="O")), 20)
    rng, samples = random.Random(1), dict.fromkeys("ABCDEO", 1)
    genes = "".join(gene_simulation.gene_tree(model, samples, rng).newick() for _ in range(6000))
    assert tree(genes, outgroup="O") == "(((((A,B),C),D),E),O);"
    assert cladeweave.supertree(genes, on_conflict="vote").newick != "(((((A,B),C),D),E),O);"


@pytest.mark.parametrize(
    ("family", "settings"),
    [
        (Family(20, 150, 3, missing=0.5), {}),
        (Family(20, 150, 3), {"clade_weights": "support"}),
        (Family(20, 150, 3), {"clade_weights": "length", "min_support": 30}),
        (Family(12, 80, 2, individuals=3), {"duplicates": "individuals", "label_pattern": SPECIES}),
    ],
)
def test_simulated_genes_in_any_order_and_on_any_cores(family, settings, monkeypatch):
    genes, model = simulate(family, 1)
    found = tree(genes, outgroup="OUT", **settings)
    assert split_f1(found, model) > 0.85
    monkeypatch.setattr(tally, "LEAVES_PER_PROCESS", 50_000)
    monkeypatch.setattr(cores, "available", lambda: 3)
    assert tree("".join(reversed(genes.splitlines())), outgroup="OUT", **settings) == found


@pytest.mark.parametrize("seed", range(40))
def test_ties_fall_alike_in_any_order_of_trees_and_children(seed):
    rng = random.Random(seed)
    genes = twin.random_genes(rng, list("ABCDEFGH"), rng.randint(2, 5), copies=1 + seed % 2)
    settings = {"duplicates": "individuals", **rng.choice([{}, {"ignore_roots": True}])}
    again = [zoo.shuffled(rng, gene) for gene in rng.sample(genes, len(genes))]
    assert tree(naive.newick(genes), **settings) == tree(naive.newick(again), **settings)


@pytest.mark.parametrize("seed", range(30))
def test_compatible_rooted_trees_give_builds_tree(seed):
    trees = naive.newick(zoo.samples(random.Random(seed))).replace("\n", "\n[&R]")
    trees = f"[&R]{trees.removesuffix('[&R]')}"
    assert tree(trees) == cladeweave.supertree(trees).newick


@pytest.mark.parametrize(
    ("trees", "expected"),
    [
        ("((A,B),C); ((A,B),C); ((A,C),B);", "((A,B),C);"),
        ("((A,B),C); ((A,C),B);", "(A,B,C);"),
        ("((A,B),C); ((A,B),C); ((A,C),B); ((A,C),D); ((C,D),E);", "((((A,B),C),D),E);"),
        ("(A,(B,(C,D))); (A,(B,(C,D))); ((A,B),(C,D));", "(A,(B,(C,D)));"),
        ("(A,(B,(C,D))); ((A,B),(C,D)); ((A,B),(C,D));", "((A,B),(C,D));"),
        ("((((A,B),C),D),E); ((((A,C),B),D),E);", "(((A,B,C),D),E);"),
        ("((A,B),C); ((A,B),C); ((A,C),B); ((x,y),z);", "((A,B),C,(x,y),z);"),
    ],
)
def test_rooted_input_gives_the_root_and_a_tie_gives_a_polytomy(trees, expected):
    assert tree(trees) == expected
    assert not warned(trees, "arbitrary")


UNROOTED = "[&U]((A,B),C,(D,(E,F)));" * 3 + "[&U]((A,C),B,(D,(E,F)));"


def test_an_outgroup_in_one_gene_roots_the_tree():
    assert tree(f"{UNROOTED}((A,B),(C,D),(E,(F,O)));", outgroup="O") == "((((((A,B),C),D),E),F),O);"


def test_without_a_root_the_tree_says_so():
    found = result(UNROOTED)
    assert found.newick.startswith("[&U]")
    assert splits(found.newick) == splits("((A,B),C,(D,(E,F)));")
    assert warned(UNROOTED, "root is arbitrary")


def test_a_root_that_the_rooted_trees_leave_open_costs_no_split_and_is_told():
    trees = UNROOTED + "[&R]((A,B),C);"
    assert splits(tree(trees)) == splits("((A,B),C,(D,(E,F)));")
    assert warned(trees, "several roots")


def test_an_outgroup_that_the_genes_do_not_place_costs_no_split_and_is_told():
    trees = UNROOTED + "((A,B),O);"
    (found,) = naive.parse(tree(trees, outgroup="O"))
    ingroup = naive.newick([naive.restrict(found, set("ABCDEF"))])
    assert splits(ingroup) == splits("((A,B),C,(D,(E,F)));")
    assert warned(trees, "several roots", outgroup="O")
    assert not warned(f"{UNROOTED}((A,B),(C,D),(E,(F,O)));", "several roots", outgroup="O")


def test_wrong_roots_do_not_change_the_splits():
    trees = "(A,(B,(C,(D,(E,F))))); (F,(E,(D,(C,(A,B))))); (D,((E,F),(C,(A,B))));"
    assert splits(tree(trees)) == splits("((A,B),C,(D,(E,F)));")


def test_a_scattered_outgroup_is_told():
    assert warned(UNROOTED, "not monophyletic in the species tree", outgroup="A+F")
    assert tree(UNROOTED, outgroup="E+F") == "((((A,B),C),D),(E,F));"


def test_outgroups_that_never_meet_both_stay_outside():
    trees = "((A,B),(C,D),O);" * 2 + "((A,C),(B,D),O); ((A,B),(C,D),P);"
    assert frozenset("ABCD") in naive.clades(tree(trees, outgroup="O,P"))


@pytest.mark.parametrize(
    ("further", "expected"),
    [
        ("[&U](X,A,O);", "(((((A,B),C),D),(E,F),X),O);"),
        ("[&U]((X,A),D,O);", "(((((A,B),C,X),D),(E,F)),O);"),
        ("[&U]((X,A),B,O);", "((((((A,X),B),C),D),(E,F)),O);"),
    ],
)
def test_a_species_hangs_from_the_lowest_node_that_holds_all_its_places(further, expected):
    trees = "((((A,B),C),D),(E,F),O);" * 2 + "((((A,C),B),D),(E,F),O);"
    assert tree(trees + further, outgroup="O") == expected


def test_weights_count_and_a_tree_of_weight_zero_decides_nothing(files):
    trees = [files("ab.nwk", "((A,B),C,O); ((A,B),C,O);"), files("ac.nwk", "((A,C),B,O);")]
    for weights, expected in {
        (1, 3): "(((A,C),B),O);",
        (1, 2): "((A,B,C),O);",
        (1e-9, 0): "(((A,B),C),O);",
    }.items():
        given = files("weights.tsv", "ab.nwk\t{}\nac.nwk\t{}\n".format(*weights))
        assert tree(trees, outgroup="O", weights=given) == expected


@pytest.mark.parametrize(
    "settings", [{"clade_weights": "support"}, {"clade_weights": "length"}, {"min_support": 50}]
)
def test_one_sure_gene_outweighs_two_doubtful_ones(settings):
    trees = (
        "((A:1,B:1)20:0.01,C:1,O:1);" * 2
        + "((A:1,C:1)95:1,B:1,O:1); ((A:1,C:1)60:1,O:1,D:1); ((A:1,D:1)60:1,O:1,C:1);"
    )
    assert naive.restrict(naive.parse(tree(trees, outgroup="O", **settings))[0], set("ABC")) == (
        ("A", "C"),
        "B",
    )
    assert naive.restrict(
        naive.parse(tree(trees, outgroup="O", clade_weights="none"))[0], set("ABC")
    ) == (
        ("A", "B"),
        "C",
    )


def test_the_work_limit_is_told(monkeypatch):
    assert not warned(UNROOTED, "work limit")
    monkeypatch.setattr(climb, "COUNTS_PER_SPECIES", 0)
    monkeypatch.setattr(climb, "FURTHER_LEAVES", 0)
    assert warned(UNROOTED, "work limit")


def test_too_many_species_are_refused_with_advice():
    names = [f"s{number}" for number in range(51_001)]
    with pytest.raises(InputError, match=r"51,001 species, and the limit is 51,000.*to vote"):
        tree(f"{zoo.ladder_text(names)}((s0,s2),s1); ((s0,s1),s2);")


@pytest.mark.parametrize(
    ("limit", "words"),
    [("MOST_SPECIES_TIMES_LEAVES", "24 leaves, and"), ("MOST_LEAVES_IN_A_TREE", "a tree of 6")],
)
def test_the_other_limits(limit, words, monkeypatch):
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(InputError, match=words):
        tree(UNROOTED)


def test_the_result_files_hold_the_support(tmp_path, files):
    files("genes.nwk", "((A,B),C,O);" * 6 + "((A,C),B,O);" * 3 + "((B,C),A,O);")
    out = run_steps(
        tmp_path / "out", tmp_path / "genes.nwk", on_conflict="coalescent", outgroup="O"
    )
    (row,) = (row for row in table(out / "clades.tsv") if row["q1"])
    assert [float(row[key]) for key in ("q1", "q2", "q3", "effective_genes")] == [0.6, 0.3, 0.1, 10]
    assert summary(out)["quartet_score"] == 0.6


def test_uncompiled_gives_the_same(request):
    genes = simulate(Family(9, 12, 0.5, missing=0.2), 1)[0]
    settings = {"on_conflict": "coalescent", "clade_weights": "length", "min_support": 40}
    expected = cladeweave.supertree(genes, **settings).newick
    assert (
        request.getfixturevalue("uncompiled").package.supertree(genes, **settings).newick
        == expected
    )


def test_numpy_is_not_loaded():
    program = (
        f"import sys, cladeweave; cladeweave.supertree({UNROOTED!r}, on_conflict='coalescent'); "
        "assert 'numpy' not in sys.modules"
    )
    succeeded(run([sys.executable, "-c", program]))


def test_plants_are_close_to_astrals_tree(shared):
    found = splits(tree(shared / "data/profiles/plants_1kp", outgroup=ALGAE))
    astral = splits((shared / "data/reference/plants_1kp.astral.nwk").read_text())
    assert len(found) == len(astral)
    assert len(found - astral) <= 5


def test_trees_that_all_weigh_nothing_resolve_nothing():
    collection = cladeweave.read("((A,B),C,O); ((A,C),B,O);", outgroup="O")._collection
    problem = collection.trees._replace(weights=array("d", [0, 0]))
    assert naive.clades(zoo.nested(choose(problem, Options()).kept, problem.names)) == {
        frozenset("ABC")
    }


@pytest.mark.parametrize("seed", [*range(60), 158, 539])
def test_small_trees_that_agree_cost_no_split_of_the_large_ones(seed):
    rng, species = random.Random(seed), list("ABCDEFGHIJKL")
    model = zoo.random_tree(rng, [*species, "O", "X", "Y"])
    large = naive.restrict(model, set(species))
    small = [
        naive.restrict(model, {rare, *rng.sample(species, rng.randint(2, 4))}) for rare in "OXY"
    ]
    trees = f"[&U]{naive.newick([large])}" * 5 + f"[&U]{naive.newick([zoo.with_swap(rng, large)])}"
    marks, settings = rng.choice([("[&U]", {}), ("[&R]", {}), ("[&U]", {"outgroup": "O"})])
    trees += "".join(marks + naive.newick([gene]) for gene in small)
    (found,) = naive.parse(tree(trees, **settings).removeprefix("[&U]"))
    kept = naive.restrict(found, set(species))
    assert splits(naive.newick([kept])) == splits(naive.newick([large]))
