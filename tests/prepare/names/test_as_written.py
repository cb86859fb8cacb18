"""What the user keeps apart stays apart, and the labels and folders of programs."""

import re

import dendropy
import ete3
import pytest

import cladeweave


def test_codes_that_differ_in_case_are_two_groups():
    mapping = {"a": "x_SB", "b": "x_Sb", "e": "Bos taurus", "d": "bos_taurus"}
    found = cladeweave.read("((a,C),(e,O)); ((b,O),(d,C));", synonyms=mapping).newick
    assert set(re.findall(r"\w+", found)) == {"x_SB", "x_Sb", "Bos_taurus", "C", "O"}


def test_groups_are_joined_across_case_and_normal_form():
    table = "species,group\nA,Caf\u00e9\nB,cafe\u0301\nC,Caf\u00e9\nD,SB\nE,Sb\n"
    result = cladeweave.supertree("((A,B),C,(D,E));", groups=table)
    assert "merged different spellings of 1 group" in " ".join(result.warnings)


@pytest.mark.parametrize(
    "table",
    [
        "species,exclude\nA,yes\nB,no\nC,\n",
        "species,Keep\nA,FALSE\nB,TRUE\nC,\n",
        "species,keep\nA,\nB,x\nC,x\n",
        "species,action\nA,drop\nB,keep\nC,keep\n",
    ],
)
def test_only_the_marked_rows_are_excluded(table):
    assert cladeweave.supertree("((A,B),(C,D));", exclude=table).newick == "(B,(C,D));"


def test_exclude_refuses_what_it_cannot_be_sure_of(files):
    files("genes/a.txt", "((A,B),C);")
    files("genes/b.txt", "((A,C),B);")
    assert cladeweave.supertree("genes", exclude="b.txt").newick == "((A,B),C);"
    with pytest.raises(cladeweave.InputError, match=r"c\.txt, which does not exist"):
        cladeweave.supertree("genes", exclude="c.txt")
    for table in ("species,checked\nA,yes\nB,no\n", "species,exclude\nA,maybe\nB,no\n"):
        with pytest.raises(cladeweave.InputError, match="unclear which rows"):
            cladeweave.supertree("genes", exclude=table)
    kept = cladeweave.supertree("genes/a.txt", exclude="species,exclude\nA,no\nB,no\n")
    assert kept.newick == "((A,B),C);"


@pytest.mark.parametrize("marks", [(".main", ".0"), ("__00", "__01")])
def test_copies_of_a_gene_are_one_species(marks):
    trees = "((A{},B.1),(A{},B.2));".format(*marks)
    found = cladeweave.read(trees, duplicates="prune")
    assert "A_" not in found.newick
    assert set(re.findall(r"[\w.]+", found.newick)) - {"A"} == {"B.1", "B.2"}


@pytest.mark.parametrize(
    ("plain", "dated"),
    [("x.treefile", "x.timetree.nex"), ("divergence_tree.nexus", "timetree.nexus")],
)
def test_ages_come_from_a_program_s_dated_tree(files, plain, dated):
    files(f"run/{plain}", "((A:0.1,B:0.2):0.1,C:0.3);")
    files(f"run/{dated}", "#NEXUS\nbegin trees;\ntree 1 = ((A:1,B:1):1,C:2);\nend;\n")
    assert cladeweave.supertree("run", branch_lengths="ages").newick == "((A:1,B:1):1,C:2);"
    assert "A:0.1," in cladeweave.supertree("run", branch_lengths="distances").newick


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("(1:3,((2:1)3[&a={1,2}]:1,4:2):1)", "(X,((Y,Old),Z));"),
        ("((1:1,(2:1,4:1):1):1)3", "((X,(Y,Z)),Old);"),
        ("((1:1,2:1)3:1,4:2)", "((X,Y),Z);"),  # support
        ("(((1:1,2:1):1)3:1,4:2,3:1)", "((X,Y),Z,Old);"),
    ],
)
def test_sampled_ancestors_in_nexus(tree, expected):
    text = f"#NEXUS\nbegin trees; translate 1 X, 2 Y, 3 Old, 4 Z;\ntree t = [&R] {tree};\nend;\n"
    assert cladeweave.read(text).newick.removeprefix("[&R] ").strip() == expected


def test_dendropy_s_weights_and_annotations():
    text = "[&W 1] ((A,B),C); [&W 1] ((A,B),C); [&W 3] ((A,C),B);"
    for stored in (True, False):
        trees = dendropy.TreeList.get(data=text, schema="newick", store_tree_weights=stored)
        assert cladeweave.supertree(trees, on_conflict="vote").newick == "((A,C),B);"
    text = "(((A,B)[&posterior=0.4,range={1,2}],C)[&posterior=0.9],D);"
    tree = dendropy.Tree.get(data=text, schema="newick")
    assert cladeweave.supertree(tree, min_support=70).newick == "((A,B,C),D);"


@pytest.mark.parametrize(
    "text",
    [
        "((((A,B)40,C)90,D),E);",
        "((((A,B)0.4,C)0.9,D),E);",
        "((((A:1,B:1):1[&&NHX:B=40],C:1):1[&&NHX:B=90],D:1):1,E:1);",
    ],
)
def test_ete_s_support(text):
    assert cladeweave.supertree(ete3.Tree(text), min_support=70).newick == "(((A,B,C),D),E);"


def test_a_family_after_each_species_is_no_name_behind_a_locus():
    labels = [f"{name}_{name[:3].upper()}ACEAE_ALES" for name in ("Aus_bus", "Cus_dus", "Eus_fus")]
    tree = "(({},{}),{});".format(*labels)
    assert "locus" not in " ".join(
        cladeweave.read(tree + re.sub("_(.)us", r"_\1ella", tree)).warnings
    )
