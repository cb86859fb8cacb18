"""supertree.support.nwk, collapse_below, keys, and the comparison with a reference."""

import shutil
import subprocess
from collections import Counter
from io import StringIO
from random import Random

import dendropy
import naive
import naive_evidence as twin
import pytest
import zoo
from Bio import Phylo
from dendropy.calculate import treecompare

import cladeweave
from cladeweave._front.cli import main

SPECIES = list("ABCDEFGH")
GENES = "((A:1,B:1):1,C:1,(D:1,E:1):1);" * 5 + "((A:1,C:1):1,B:1,(D:1,E:1):1);" * 2


def supports(newick):
    clades = Phylo.read(StringIO(newick), "newick").get_nonterminals()[1:]
    return {frozenset(t.name for t in c.get_terminals()): c.confidence for c in clades}


def sample(seed):
    rng = Random(seed)
    trees = [zoo.random_tree(rng, SPECIES, polytomy=0.1)]
    while len(trees) < 9:
        trees.append(zoo.with_swap(rng, trees[0]) if rng.random() < 0.8 else trees[0])
    return trees


@pytest.mark.parametrize("seed", range(30))
def test_support_is_the_frequency_and_half_gives_the_majority_rule(seed):
    trees = sample(seed)
    counts = Counter(clade for tree in trees for clade in naive.clades(tree))
    found = supports(
        cladeweave.supertree(naive.newick(trees), unrooted="as_written").support_newick
    )
    assert found == pytest.approx({clade: 100 * counts[clade] / 9 for clade in found}, abs=1e-3)
    (majority,) = naive.parse(
        cladeweave.supertree(naive.newick(trees), unrooted="as_written", collapse_below=50).newick
    )
    assert naive.clades(majority) == {clade for clade, count in counts.items() if count > 4}


def patchy(seed):
    rng = Random(seed)
    return [naive.restrict(t, set(rng.sample(SPECIES, rng.randint(3, 8)))) for t in sample(seed)]


@pytest.mark.parametrize("seed", range(20))
def test_only_trees_that_can_test_a_clade_count_and_they_count_by_weight(seed):
    trees = patchy(seed)
    weights = Random(seed).choices([1, 2, 0.5], k=len(trees))
    result = cladeweave.supertree(naive.newick(trees), weights=weights)
    (supertree,) = naive.parse(result.newick)
    for clade, support in supports(result.support_newick).items():
        by_verdict = Counter()
        for tree, weight in zip(trees, weights, strict=True):
            verdict = twin.concordance(clade, naive.leaves(supertree), tree)
            is_complete = naive.leaves(tree) == naive.leaves(supertree)
            if verdict == -1 or is_complete or twin.is_decisive(supertree, clade, tree):
                by_verdict[verdict] += weight
        if by_verdict[1] or by_verdict[-1]:
            assert support == pytest.approx(100 * by_verdict[1] / by_verdict.total(), abs=1e-3)
        else:
            assert support is None


@pytest.mark.parametrize("seed", range(20))
def test_two_thirds_leave_just_the_firm_clades_with_their_support(seed):
    rng = Random(seed)
    text = naive.newick([naive.restrict(t, set(rng.sample(SPECIES, 5))) for t in sample(seed)])
    whole = cladeweave.supertree(text)
    standings = zip(
        supports(whole.support_newick).items(), whole.table("clades")["standing"], strict=True
    )
    firm = dict(clade for clade, standing in standings if standing == "firm")
    assert supports(cladeweave.supertree(text, collapse_below=66).support_newick) == firm


def test_a_species_that_no_tree_has_costs_no_clade_in_collapsing():
    result = cladeweave.supertree(
        "((((A,B),C),D),O);" * 2 + "((((A,B),D),C),O);",
        taxonomy="(((A,X),B),C,D,O);",
        collapse_below=90,
    )
    assert naive.clades(*naive.parse(result.newick)) == set(map(frozenset, ["AX", "ABX", "ABCDX"]))


def test_the_reference_is_compared_as_it_was_given():
    result = cladeweave.supertree(
        "(((A,B),C),D);" * 3, reference="[&R](((A,D),C),B);", collapse_below=50
    )
    assert result.summary()["reference"]["robinson_foulds"] == 4


def test_an_arbitrary_root_has_three_children_and_keeps_every_path():
    result = cladeweave.supertree(GENES, on_conflict="coalescent", branch_lengths="distances")
    plain, rooted = Phylo.read(StringIO(result.support_newick), "newick"), result.to_biophylo()
    assert result.newick.startswith("[&U]")
    assert (len(plain.root), "[" in result.support_newick) == (3, False)
    for species in "BCDE":
        assert plain.distance("A", species) == pytest.approx(rooted.distance("A", species))


def test_names_of_taxa_and_unary_nodes_stay_out():
    result = cladeweave.supertree("((((A,B)X)Y,C)Z,D);", nested_taxa=True)
    assert result.support_newick == "(((A,B)100,C)100,D);"


def test_edges_that_stay_keep_their_posterior_and_their_ages():
    whole = supports(
        cladeweave.supertree(GENES, on_conflict="coalescent", outgroup="E").support_newick
    )
    cut = cladeweave.supertree(GENES, on_conflict="coalescent", outgroup="E", collapse_below=98)
    kept = {clade: value for clade, value in whole.items() if value is None or value >= 0.98}
    assert supports(cut.support_newick) == kept != whole
    dated = "(((A:1,B:1):1,C:2):2,D:4);" * 2 + "(((A:1,C:1):1,B:2):2,D:4);"
    result = cladeweave.supertree(dated, branch_lengths="ages", collapse_below=70)
    assert result.newick == "((A:2,B:2,C:2):2,D:4);"


def test_the_command_prints_it_too(files, capfd):
    assert (
        main(["build", files("t.nwk", "((A,B),C); ((A,B),C); ((A,C),B);"), "--with-support"]) == 0
    )
    assert capfd.readouterr().out == "((A,B)66.6667,C);\n"


def test_a_key_goes_by_the_species_alone():
    def keys(trees):
        result = cladeweave.supertree(trees)
        (tree,) = naive.parse(result.newick.lower())
        return dict(zip(naive.preorder_clades(tree), result.table("clades")["key"], strict=True))

    first, second = keys("(((C,D),E),(F,G));"), keys("((A,B),((g,f),(e,(d,c))));")
    assert first.items() <= second.items()
    assert len(set(second.values())) == len(second)


@pytest.mark.parametrize("seed", range(20))
def test_clades_gained_and_lost_against_a_reference(seed):
    rng = Random(seed)
    tree = zoo.random_tree(rng, SPECIES, polytomy=0.2)
    reference = zoo.random_tree(rng, [*SPECIES[seed % 3 :], "X"], polytomy=0.2)
    result = cladeweave.supertree(
        naive.newick([tree]), reference="[&R]" + naive.newick([reference])
    )
    shared = set(SPECIES[seed % 3 :])
    ours, theirs = (naive.clades(naive.restrict(own, shared)) for own in (tree, reference))
    found = result.summary()["reference"]
    assert (len(found["clades_gained"]), len(found["clades_lost"])) == (
        len(ours - theirs),
        len(theirs - ours),
    )
    assert found["robinson_foulds"] == len(ours ^ theirs)
    assert {clade["key"] for clade in found["clades_lost"]} <= set(result.table("clades")["key"])
    assert set(supports(result.support_newick)) == naive.clades(reference)


def test_an_unrooted_comparison_has_dendropys_distance_and_both_scores():
    reference = "((A,D),C,(B,E));"
    result = cladeweave.supertree(GENES, on_conflict="coalescent", reference=reference)
    pair = dendropy.TreeList.get(data=result.newick + reference, schema="newick")
    found = result.summary()["reference"]
    assert found["robinson_foulds"] == treecompare.symmetric_difference(*pair) == 4
    assert found["supertree_quartet_score"] == pytest.approx(31 / 35, abs=1e-6)
    assert found["quartet_score"] < 0.2


@pytest.mark.parametrize("outgroup", [None, "E"])
def test_ete_and_ape_read_it(files, outgroup):
    settings = {
        "on_conflict": "coalescent",
        "branch_lengths": "substitutions",
        "outgroup": outgroup,
    }
    newick = cladeweave.supertree(GENES, **settings).support_newick
    expected = sorted(filter(None, supports(newick).values()))
    ete3 = pytest.importorskip("ete3", reason="ETE 3 needs Python 3.12 or older")
    inner = [n.support for n in ete3.Tree(newick).traverse() if n.children and n.support != 1]
    assert sorted(inner) == expected
    if shutil.which("Rscript"):
        script = f'cat(ape::read.tree("{files("t.nwk", newick)}")$node.label)'
        read = subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True)
        assert sorted(map(float, read.stdout.split())) == expected
