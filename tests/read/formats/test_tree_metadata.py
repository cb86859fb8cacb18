"""What a file says of its trees: weights, generations, an arbitrary root, inner names, lengths."""

import struct
from random import Random

import dendropy
import pytest
from helpers import converted
from samples import FORMATS

import cladeweave
from cladeweave._base.remarks import Remarks
from cladeweave._read.files.finding import Source
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.inner_names import inner_names
from cladeweave._read.reader import read_trees


def raw_trees(text, **kept):
    sources = [Source("t", content=text.encode())]
    return read_trees(sources, NewickParser(**kept), None, Remarks())


def weights(trees, **settings):
    return cladeweave.read(trees, **settings)._collection.trees.weights.tolist()


@pytest.mark.parametrize(
    "command",
    [
        "tree tree_1 [p = 0.250, P = 0.250] = [&W 0.250000]",
        "tree B_1.1 = [&R] [&W 1/4]",
        "tree t = [&w 2.5e-01][&R]",
        "tree t [&W 0.5 / 2.0] =",
        "[&W 0.25] tree t =",
        "tree t = [ &W=.25 ]",
        "tree t = [&R &W0.25] [&width=3]",
    ],
)
def test_weights_as_programs_write_them(command):
    text = f"#NEXUS\nbegin trees; tree a = (A,B); {command} (A,C); tree b = (A,D); end;"
    assert weights(text) == [1, 0.25, 1]


@pytest.mark.parametrize("schema", ["newick", "nexus"])
def test_weights_that_dendropy_writes(schema):
    trees = dendropy.TreeList.get(data="[&R]((A,B),C);[&R]((A,C),B);((A,C),B);", schema="newick")
    for tree, weight in zip(trees, (3, 1e-05, 0.5), strict=True):
        tree.weight = weight
    text = trees.as_string(schema, store_tree_weights=True)
    assert weights(text) == [3, 1e-05, 0.5]
    assert cladeweave.supertree(text).newick == "((A,B),C);"


@pytest.mark.parametrize("weight", ["", "-1", "1/0", "nan", "0,5", "1/2/3"])
def test_a_bad_weight_is_an_error(weight):
    with pytest.raises(cladeweave.InputError, match=r"tree 2, line 2, column 1: .*no tree weight"):
        cladeweave.read(f"(A,B);\n[&W {weight}] (A,C);")


def test_a_row_for_the_file_multiplies_and_one_for_the_tree_replaces(files):
    path = files("t", "[&W 0.5](A,B); [&W 0.25](A,C); [&W 4](A,D); (A,E);")
    table = files("w", "t,2\nt:3,7\nt:1,9")
    assert weights(path, weights=table) == [9, 0.5, 7, 2]
    assert weights(path, weights=table, burnin=1) == [0.5, 7, 2]


def test_a_weight_that_no_tree_follows_stays_out_of_the_next_file():
    assert weights(["[&W 2] (A,B); [&W 3]", "(A,C);"]) == [2, 1]


def chain(names):
    trees = (f"tree {name} = ((A:1,B:1)9{i}:{i},S{i}:1);\n" for i, name in enumerate(names))
    return f"#NEXUS\nbegin trees;\n{''.join(trees)}end;\n"


GENERATIONS = [f"gen.{100 * i}" for i in range(8)]


@pytest.mark.parametrize(("burnin", "dropped"), [(3, 3), ("25%", 2), ("37.4%", 2), ("37.5 %", 3)])
def test_burnin_keeps_the_ids_and_values_of_the_rest(files, burnin, dropped):
    paths = [files("a", chain(GENERATIONS)), files("b", "(A,Z);"), files("c", chain(GENERATIONS))]
    trees = cladeweave.read(paths, burnin=burnin, min_support=95, min_length=5)
    kept = range(dropped, 8)
    assert trees.ids == [*(f"a:{i + 1}" for i in kept), "b:1", *(f"c:{i + 1}" for i in kept)]
    assert trees.species == ["A", "B", *(f"S{i}" for i in kept), "Z"]
    expected = "".join(f"((A,B),S{i});\n" if i > 5 else f"(A,B,S{i});\n" for i in kept)
    assert trees.newick == f"{expected}(A,Z);\n{expected}"
    assert f"the first {dropped} of 8 in a, {dropped} of 8 in c" in trees._collection.notes[0]


def test_errors_after_burnin_name_the_place_in_the_file(files):
    with pytest.raises(cladeweave.InputError, match="t, tree 3, line 3, column 7"):
        cladeweave.read(files("t", "(A,B,(A,C));\n(A,B);\n(A,B,(A,C));"), burnin=1)
    with pytest.raises(cladeweave.InputError, match="would drop all 3 trees of t"):
        cladeweave.read("t", burnin=3)


@pytest.mark.parametrize(
    ("name", "text", "is_chain"),
    [
        ("t", chain(GENERATIONS), True),
        ("t", chain(["rep.1", "rep.100"]), True),
        ("t", chain(["STATE_0 [&lnP=-5.1,posterior=-5.1]", "STATE_1000"]), True),
        ("t", "Iteration\tPosterior\tpsi\n0\t-1\t(A,B)[&index=3];\n10\t-2\t(A,B);\n", True),
        ("run.treelist", "(A,B);\n(A,B);\n", True),
        ("t", chain(["STATE_250000", "STATE_251000"]), False),
        ("t", chain(["gene_1", "gene_2"]), False),
        ("t", chain(["gen.0"]), False),
    ],
    ids=range(8),
)
def test_a_chain_without_burnin_draws_a_warning(files, name, text, is_chain):
    warnings = cladeweave.read(files(name, text)).warnings
    assert ["set burnin" in warning for warning in warnings] == [True] * is_chain


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("(A,B);", "dropped no tree"),
        (chain(GENERATIONS) * 2, "start again"),
        ("[&W 0.9](A,B); [&W 0.1](A,C);", "most probable trees"),
    ],
    ids=range(3),
)
def test_doubtful_uses_of_burnin(files, text, warning):
    assert [warning in w for w in cladeweave.read(files("t", text), burnin=1).warnings] == [True]


@pytest.mark.parametrize(
    ("text", "is_arbitrary"),
    [
        ("(A,(B,(C,(D,E)1:0.5)0.9:0.3):0.0);", True),
        ("(A,(B,(C,(D,E)'[q1=0.9;pp1=1.0]':0.5)'[q1=0.5;pp1=0.9]':0.3)); ", True),
        ("(A,(B:0.4,(C,(D:1.5,E)1:0.5)0.9:0.3):0.0);", True),
        ("((((D,E)0.666667:0.287682,C)0.921738:0.854646,B),A);", True),
        ("((((D:1,E:1)1:0.1,C:1)0.952381:0.6,B:0.4):0.5,A:0.5);", True),
        ("((((D:1,E:1)'[f1=2;localPP=1]':1,C:1)'[localPP=1]':1,B:1):0.5,A:0.5);", True),
        ("(A,(B,(C,(D,E))));", False),
        ("(A,(B,(C,(D,E)100)90));", False),
        ("((((D:1,E:1)100:0.1,C:1)95:0.6,B:0.4):0.5,A:0.5);", False),
        ("((((D:1,E:1)0.99:0.1,C:1)0.953:0.6,B:0.4):0.5,A:0.5);", False),
        ("((A,B)1:0.3,(C,(D,E)1:0.5)1:0.3);", False),
    ],
)
def test_the_root_of_astral_is_known_to_be_arbitrary(text, is_arbitrary):
    assert list(raw_trees(f"(X,Y);\n{text}").arbitrary_root) == [0, is_arbitrary]
    assert cladeweave.supertree(text).root_is_arbitrary == is_arbitrary


@pytest.mark.parametrize("kept", [{}, {"keep_support": True}, {"keep_inner_labels": True}])
@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("Aves", "Aves"),
        ("'Clade 7'", "Clade 7"),
        ("'12.0:g__X'", "g__X"),
        ("'100:p__A; c__B'", "p__A; c__B"),
        ("Aves/95", "Aves"),
        ("'0.99/95/Aves'", "Aves"),
        ("Aves{FG}", "Aves"),
        ("Fabids/Malvids", "Fabids/Malvids"),
        ("'[Clostridium]'", "[Clostridium]"),
        *[(label, None) for label in ("95", "1e-3", "80/97", "NA", "'#1'", "'[pp1=0.9]'", "*")],
        *[(label, None) for label in ("Node3", "NODE_0000012", "Node4/0/37", "Inner2", "n7")],
    ],
)
def test_inner_labels_that_name_taxa(label, name, kept):
    nodes, numbers, names = inner_names(raw_trees(f"(((A,B){label}:1,C)Top,D)100;", **kept))
    found = {node: names[number] for node, number in zip(nodes, numbers, strict=True)}
    assert found == ({1: "Top", 2: name} if name else {1: "Top"})


def test_numbered_labels_are_taxa_where_tips_are_named_alike():
    assert inner_names(raw_trees("((A,B)n1,C); (n1,D);"))[2] == ["n1"]


def test_plain_input_keeps_no_inner_labels():
    raw = raw_trees("(((A,B)95,C)80.5/97:1,(D,E)Node12);")
    assert (len(raw.inner_label), raw.inner_labels) == (0, [])


@pytest.mark.parametrize("kind", FORMATS)
def test_every_format_gives_lengths(kind):
    assert str(raw_trees(FORMATS[kind], keep_lengths=True).lengths.tolist()) == (
        "[nan, 1.0, 1.0, 1.0, 2.0]"
    )


def test_lengths_are_those_of_float_bit_for_bit():
    rng = Random(0)
    texts = ["5.", ".5", "0", "-0.0", "9007199254740993", "0." + "0" * 30 + "1"]
    texts += [
        f"{rng.random() * 10 ** rng.randint(-3, 17):.{rng.randint(0, 24)}f}" for _ in range(5000)
    ]
    tree = "(" + ",".join(f"t{i}:{text}" for i, text in enumerate(texts)) + ");"
    expected = b"".join(struct.pack("d", float(text)) for text in texts)
    assert raw_trees(tree, keep_lengths=True).lengths[1:].tobytes() == expected


@pytest.mark.parametrize("tag", ["{FG}", " #1", "$2"])
def test_a_branch_tag_after_a_length(tag):
    assert converted(f"(((A:1{tag},B):0{tag},C):1,D);", min_length=0) == "((A,B,C),D);"
