import io
import re
from random import Random

import dendropy
import naive
import pytest
import zoo
from Bio import Phylo
from helpers import converted

import cladeweave
from cladeweave._trees.newick_writer import newick_label, newick_labels


@pytest.mark.parametrize(
    "text",
    [
        "((A,B),C);",
        "((A,B),C)",
        " ( ( A ,\n\tB ) ,\r\n C ) ;\n\n",
        "((A:1,B:.5):1e-3,C:-2.E+01):0.0;",
        "((A: 1D-2,B:nan):inf,C:):+3 ;",
        "((A,B)95:1,C)root;",
        "((A,B)'a, (b); c':1,C)the root;",
        "((A:1,B:1):1[95],C:1);",
        "[a [nested] comment, with 'a quote;]((A[x],[y]B)[z],C)[w];[end]",
        "[&R] [&W 1/2] ((A[&h={1,2}]:[&r=1]1,B),C);",
        "((A:1[&&NHX:S=x:B=9],B)n:1[&&NHX:B=90],C);",
        "((('A'),\"B\"),((C)));",
        "((((A,B),C)));;",
    ],
)
def test_spellings_of_one_tree(text):
    assert converted(text) == "((A,B),C);"


@pytest.mark.parametrize(
    ("label", "name", "written"),
    [
        ("Pinus alba", "Pinus alba", "Pinus_alba"),
        ("'Pinus_alba'", "Pinus_alba", "Pinus_alba"),
        ("Cook's_pine", "Cook's_pine", "'Cook''s pine'"),
        ("'Cook's pine'", "Cook's pine", "'Cook''s pine'"),
        ("'O''Hara (x); y:1'", "O'Hara (x); y:1", "'O''Hara (x); y:1'"),
        ("5'-end", "5'-end", "'5''-end'"),
        ("[Clostridium]_difficile", "[Clostridium]_difficile", "'[Clostridium]_difficile'"),
        ("007", "007", "007"),
        ("1e5", "1e5", "1e5"),
        ("国", "国", "国"),
        ("a|b/c@d", "a|b/c@d", "a|b/c@d"),
    ],
)
def test_names(label, name, written):
    trees = cladeweave.read(f"((B,{label}:1),{'C'});")
    assert set(trees.species) == {name, "B", "C"}
    assert trees.newick == f"((B,{written}),C);\n"


@pytest.mark.parametrize("exact", [False, True])
def test_what_is_written_reads_back_the_same_everywhere(exact):
    names = [
        "a b",
        "c_d",
        "e'f",
        "g(h)",
        "i,j;k:l",
        "[m]",
        'n"o',
        "p=q",
        "{r}",
        "s\\t",
        "#u",
        "é",
        "</b>",
        "1",
    ]
    text = "(" + ",".join("'" + name.replace("'", "''") + "'" for name in names) + ");"
    written = cladeweave.read(text, exact_names=exact).newick
    for found in (
        [leaf.name for leaf in Phylo.read(io.StringIO(written), "newick").get_terminals()],
        [n.taxon.label for n in dendropy.Tree.get(data=written, schema="newick").leaf_nodes()],
    ):
        blur = str if exact else lambda name: name.replace("_", " ")
        assert list(map(blur, found)) == list(map(blur, names))
    assert cladeweave.read(written, exact_names=exact).newick == written


def test_reader_and_writer_agree_with_their_twins():
    for trees in zoo.collections("noisy", 100):
        assert naive.parse(cladeweave.read(naive.newick(trees)).newick) == trees


def test_many_distinct_names_stay_distinct():
    names = [f"{Random(i).getrandbits(40):x}" for i in range(30_000)]
    assert cladeweave.read(f"({','.join(names)});" * 2).species == sorted(names)


@pytest.mark.parametrize(
    ("second_line", "column", "complaint"),
    [
        ("((A,B),(C,", 11, "cut off"),
        ("((A,B),C", 9, "cut off"),
        ("((A,B),C;", 9, "unbalanced"),
        ("(A,B),C);", 6, "unbalanced"),
        ("((A,B),C));", 10, "unbalanced"),
        ("((A,),C);", 5, "no name"),
        ("((A,''),C);", 5, "no name"),
        ("((A,:1),C);", 5, "no name"),
        ("();", 2, "no name"),
        ("((é,B)(C,D));", 7, "comma"),
        ("((A:1 B:2),C);", 5, "not a branch length"),
        ("((A:1.2.3,B),C);", 5, "not a branch length"),
        ("((A:1:2,B),C);", 6, "second colon"),
        ("(('A,B),C);", 3, "quote"),
        ("(('t Hart,B),'s Hage);", 3, "quote"),
        ("((A,B)[x,C);", 7, "never closed"),
        ("((A,B]),C);", 6, "closes no comment"),
        ("((A,B\0),C);", 6, "control character"),
        ("((A:0,1,B:0,25):1,5,C:2,0);", 5, "decimal commas"),
        ("((A,B),(A,C));", 9, "'A' occurs in separate places"),
        ("(A,A,B);", 4, "'A' occurs in separate places"),
        ("A,B),C);", 1, "does not begin"),
        ("t = ((A,B),C);", 1, "does not begin"),
        ("done", 1, "neither a tree nor a comment"),
        (f"({'x' * 10_001},B);", 2, "limit"),
    ],
    ids=lambda value: str(value)[:24].replace("\0", "0"),
)
def test_a_damaged_tree_is_refused_with_its_place(files, second_line, column, complaint):
    with pytest.raises(cladeweave.InputError) as caught:
        cladeweave.read(files("bad.nwk", f"((X,Y),Z);\n{second_line}"))
    assert str(caught.value).startswith(f"bad.nwk, tree 2, line 2, column {column}: ")
    assert complaint in str(caught.value)


@pytest.mark.parametrize("between", ["\n", "\nE\n", ":0\n"])
def test_a_semicolon_missing_between_trees_is_an_error(between):
    with pytest.raises(cladeweave.InputError, match="semicolon"):
        cladeweave.read(f"((A,B),C){between}((A,B),D);")


@pytest.mark.parametrize(
    "title",
    [
        "My trees",
        "Trees (ML, 2020)",
        "12:00 [main] WARN Java(TM) is old.",
        "3 1",
        "(c) the lab",
        "# a note",
    ],
)
def test_a_title_is_skipped_with_a_warning(title):
    trees = cladeweave.read(f"{title}\n\n[&R]((A,B),C);\n[between]\n((A,B),D);\n")
    assert trees.newick == "((A,B),C);\n((A,B),D);\n"
    assert title in trees.warnings[0]


@pytest.mark.parametrize("first", ["A,B),C);", "B:1),C:1);", "B));", "x((A,B),C)"])
def test_a_first_tree_that_lost_its_beginning_is_not_taken_for_a_title(first):
    with pytest.raises(cladeweave.InputError, match="tree 1, line 1"):
        cladeweave.read(f"{first}\n((A,B),D);")


def test_a_name_wrapped_across_lines_is_joined_with_a_warning():
    trees = cladeweave.read("((A,B),Gink\ngo);")
    assert trees.species == ["A", "B", "Ginkgo"]
    assert re.search("line 1, column 8.*line break", trees.warnings[0])


@pytest.mark.parametrize("exact", [False, True])
def test_names_are_spelled_together_as_they_are_one_by_one(exact):
    for mark in map(chr, [*range(1, 256), 0x2003]):
        names = ["plain", f"{mark}a{mark}b"]
        assert newick_labels(names, exact) == [newick_label(name, exact) for name in names]
