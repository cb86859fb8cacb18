"""Where a result lacks something that was asked for, or a proof is cut short, the user is told."""

import naive
import pytest
import zoo

import cladeweave

GENES = [
    "((A:1,B:1):1,(C:1,D:1):1,O:4);",
    "((A:1,B:2):1,(C:1,D:1):2,O:4);",
    "((A:1,C:1):1,(B:1,D:1):1,O:4);",
]
SPECIES_TREE = {"on_conflict": "coalescent", "outgroup": "O", "branch_lengths": "substitutions"}


def test_a_long_proof_is_cut_short_and_says_by_how_much():
    (conflict,) = cladeweave.check(naive.newick(zoo.ring(60))).conflicts
    _, *shown, last = str(conflict).split("\n")
    assert len(conflict.trees) == 60
    assert last.strip() == f"and {60 - len(shown)} more, listed in summary.json"


def test_many_conflicts_are_cut_short_and_counted():
    verdict = cladeweave.check(
        "".join(f"((A{i},B{i}),C{i}); ((A{i},C{i}),B{i});" for i in range(30))
    )
    _, *shown, last = str(verdict).split("\n")
    assert len(verdict.conflicts) == 30
    assert last.startswith(f"and {30 - len(shown)} more incompatible components")


def test_a_list_that_no_tree_touches_is_refused():
    with pytest.raises(cladeweave.InputError, match="species_list"):
        cladeweave.supertree("((Aus_bus,Aus_cus),Dus_eus);", species_list=["Xus yus", "Zus wus"])


def test_a_list_prunes_trees_with_nested_taxa():
    trees = "((Felis,Lynx_lynx)Felidae,Canis_lupus); ((Felis_catus,Felis_chaus)Felis,Vulpes_zerda);"
    listed = ["Felis catus", "Lynx lynx", "Canis lupus", "Canis aureus"]
    result = cladeweave.supertree(trees, nested_taxa=True, species_list=listed)
    expected = "((Felis_catus,Lynx_lynx),(Canis_lupus,Canis_aureus));"
    assert naive.clades(result.newick) == naive.clades(expected)


def test_a_tree_without_the_values_that_weigh_clades_is_named():
    result = cladeweave.supertree("((A,B)90,C); ((A,C),B); ((A,B)80,C);", clade_weights="support")
    (warning,) = (text for text in result.warnings if text.startswith("clade_weights"))
    assert warning.endswith("no support in 1 tree, whose clades got a neutral weight: input:2.")


def test_a_gene_without_lengths_is_counted_and_gets_no_rate():
    result = cladeweave.supertree([*GENES, "((A,B),(C,D),O);"], **SPECIES_TREE)
    assert [rate is None for rate in result.table("trees")["rate"]] == [False, False, False, True]
    assert any(text.startswith("1 tree had no part in the lengths") for text in result.warnings)


def test_a_species_that_only_such_a_gene_has_gets_no_length():
    result = cladeweave.supertree([*GENES, "(((A,E),B),(C,D),O);"], **SPECIES_TREE)
    assert "E:0)" in result.newick
    assert any(text.startswith("no gene gives a length for") for text in result.warnings)


def test_a_tree_whose_lengths_are_all_zero_has_no_midpoint():
    with pytest.raises(cladeweave.InputError, match=r"tree 1.*not all zero"):
        cladeweave.read("[&U](A:0,B:0,(C:0,D:0):0);", unrooted="midpoint")
