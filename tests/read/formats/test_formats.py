"""NEXUS, phyloXML and NeXML."""

import pytest
from helpers import converted
from samples import FORMATS, NEXML, NEXUS, PHYLOXML

import cladeweave

TREE = "((A,B_b),C);"


@pytest.mark.parametrize("kind", FORMATS)
def test_every_format_gives_the_same_tree_and_support(files, kind):
    path = files("misleading.fasta", FORMATS[kind])
    assert converted(path) == converted(path, min_support=90) == TREE
    assert converted(path, min_support=91) == "(A,B_b,C);"


@pytest.mark.parametrize(
    "text",
    [
        NEXUS.replace("begin", "BeGiN").replace("tree", "TREE").replace("end", "ENDBLOCK"),
        NEXUS.replace("\n", "\r"),
        NEXUS.replace("tree one", "tree * 'a = (b);' [&lnP=-1.5]"),
        NEXUS.replace("7 C;", "7 C,;"),
        NEXUS.replace("1 A, 2 'B b', 7 C", "\n1 A\n2 B b\n7 C\n"),
        NEXUS.replace("translate", "[a [nested; tree x = (D,E);] comment] translate"),
        NEXUS.replace("#NEXUS", ""),
        NEXUS.replace("#NEXUS", "Saved by a viewer\n#NEXUS written today"),
        NEXUS.replace("begin trees", "begin paup; log it's; tree x = (D,E); end; begin trees"),
        NEXUS + "begin figtree; set a.b=\"it's\"; set c=#-1; end;",
        "#nexus\nbegin taxa; taxlabels C[&!color=#f00] A B_b; end; "
        "begin trees; tree t=((2,3),1); end;",
        "#nexus\nbegin trees; translate x A, 2 B_b; tree t = ((X,2),C); end;",
        "#nexus\nbegin data; dimensions ntax=3 nchar=2; matrix\nC a\nA a\n'B b' a\n\n"
        "C c\nA c\n'B b' c\n; end;\nbegin trees; tree t = ((2,3),1); end;",
        "#nexus\nbegin taxa; title one; taxlabels A B_b C; end; "
        "begin taxa; title two; taxlabels X Y Z; end;\n"
        "begin trees; link taxa = one; tree t = ((1,2),3); end;",
    ],
    ids=range(14),
)  # fmt: skip
def test_nexus_as_programs_save_it(text):
    assert converted(text) == TREE


def test_each_trees_block_has_its_own_table():
    block = "begin trees; translate 1 {}, 2 {}, 3 {}; tree t = ((1,2),3); end;\n"
    text = (
        "#NEXUS\n"
        + block.format(*"ABC")
        + block.format(*"321")
        + "begin trees; tree t = (D,E); end;"
    )
    trees = cladeweave.read(text)
    assert trees.newick == "((A,B),C);\n((3,2),1);\n(D,E);\n"
    assert trees.ids == ["input:1", "input:2", "input:3"]


def test_a_taxon_named_like_a_number_is_that_taxon():
    assert (
        converted("#NEXUS\nbegin taxa; taxlabels 3 1 x; end; begin trees; tree t = ((1,3),x); end;")
        == "((1,3),x);"
    )


@pytest.mark.parametrize(
    "text",
    [
        NEXUS.replace("[&R]", "[&U]"),
        NEXUS.replace("tree one = [&R]", "UTREE one ="),
        PHYLOXML.replace('rooted="true"', 'rooted="false"'),
    ],
    ids=["comment", "utree", "phyloxml"],
)
def test_unrooted_marks(text):
    with pytest.raises(cladeweave.InputError, match="marked unrooted"):
        cladeweave.read(text, unrooted="error")
    assert converted(text, unrooted="as_written") == TREE


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (NEXUS.replace(",7:2", ",8:2"), "leaf 8 is in neither"),
        (NEXUS.replace("7 C", "2 C"), "two names"),
        (NEXUS.replace("7 C;", "7 C"), "TRANSLATE"),
        (NEXUS.replace("tree one", "tre one"), "outside any TREE command"),
        (NEXUS.replace("7:2);", "7:2)\ntree two = (1,2);"), "semicolon"),
        (NEXUS.replace("one =", "one"), "no '='"),
        (NEXUS[: NEXUS.index("7:2")], "tree 1, line 5.*cut off"),
        (NEXUS[: NEXUS.index("7 C")], "cut off"),
        ("#NEXUS\nbegin data; matrix\nA acgt\n; end;", "NEXUS alignment"),
        (PHYLOXML[:-30], "line 8.*damaged"),
        (PHYLOXML.replace("<name>C</name>", ""), "tree 1: a leaf has no name"),
        (PHYLOXML.replace(">90<", ">high<"), "tree 1"),
        (NEXML.replace('target="n4"', 'target="n3"'), "second parent"),
        (NEXML.replace('source="n0" target="n1"', 'source="n2" target="n1"'), "not connected"),
        (NEXML.replace('otu="o3"', 'otu="o9"'), "unknown OTU"),
        ("<html><body></body></html>", "another kind"),
    ],
    ids=lambda value: value[:20] if len(value) < 40 else "",
)
def test_damage_is_an_error(files, text, complaint):
    with pytest.raises(cladeweave.InputError, match=f"^bad.*{complaint}"):
        cladeweave.read(files("bad", text))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (NEXUS.removesuffix("end;\n"), "no END"),
        (NEXML.replace(' root="true"', ""), "set outgroup"),
        (NEXML.replace("</trees>", '<network id="w"/></trees>'), "network 'w'"),
    ],
    ids=["open block", "rootless", "network"],
)
def test_doubtful_files_are_read_with_a_warning(text, warning):
    trees = cladeweave.read(text)
    assert trees.newick.strip() == TREE
    assert warning in trees.warnings[0]


@pytest.mark.parametrize(
    "doctype", ['[<!ENTITY x SYSTEM "secret.txt">]', '[<!ENTITY x "text">]', 'SYSTEM "secret.txt"']
)
def test_entities_are_never_loaded(files, doctype):
    files("secret.txt", '<!ENTITY x "hidden">')
    text = PHYLOXML.replace("<phyloxml", f"<!DOCTYPE phyloxml {doctype}><phyloxml").replace(
        ">C<", ">C&x;<"
    )
    with pytest.raises(cladeweave.InputError, match="entities are never loaded"):
        cladeweave.read(files("t.xml", text))


def test_deep_phyloxml_needs_no_recursion():
    leaf = "<clade><name>n{}</name></clade>".format
    clades = "<clade>" * 5000 + leaf("") + "".join(f"{leaf(i)}</clade>" for i in range(5000))
    result = cladeweave.supertree(
        f'<phyloxml><phylogeny rooted="true">{clades}</phylogeny></phyloxml>'
    )
    assert result.unique
    assert result.newick.startswith("(" * 5000 + "n,n0)")
