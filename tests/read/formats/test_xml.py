import io

import dendropy
import pytest
from Bio import Phylo
from helpers import converted
from samples import NEXML, PHYLOXML

import cladeweave

KEPT, CONTRACTED = "((A,B),(C,D));", "(A,B,(C,D));"


def phyloxml(first, second):
    clades = [
        "<clade>"
        + "".join(f'<confidence type="{kind}">{value}</confidence>' for kind, value in values)
        + "".join(f"<clade><name>{name}</name></clade>" for name in names)
        + "</clade>"
        for values, names in ((first, "AB"), (second, "CD"))
    ]
    return (
        '<phyloxml xmlns="http://www.phyloxml.org"><phylogeny rooted="true">'
        f"<clade>{''.join(clades)}</clade></phylogeny></phyloxml>"
    )


def nexml(otus=("", "", ""), nodes=("", "", ""), inner=""):
    return (
        '<nexml><otus id="o">'
        + "".join(f'<otu id="o{i}" {more}/>' for i, more in enumerate(otus))
        + f'</otus><trees otus="o"><tree id="t"><node id="r" root="true"/><node id="7" {inner}'
        + ("</node>" if inner.endswith("/>") else "/>")
        + "".join(f'<node id="n{i}" otu="o{i}" {more}/>' for i, more in enumerate(nodes))
        + '<edge source="r" target="7"/><edge source="r" target="n2"/>'
        '<edge source="7" target="n0"/><edge source="7" target="n1"/></tree></trees></nexml>'
    )


TWO_TYPES = phyloxml(
    [("bootstrap", 40), ("probability", 0.99)], [("probability", 0.98), ("bootstrap", 95)]
)


@pytest.mark.parametrize("as_object", [False, True])
@pytest.mark.parametrize(
    ("field", "tree"), [(None, KEPT), ("Bootstrap", CONTRACTED), ("posterior", KEPT)]
)
def test_one_type_of_confidence_counts_throughout_a_tree(field, tree, as_object):
    given = Phylo.read(io.StringIO(TWO_TYPES), "phyloxml") if as_object else TWO_TYPES
    trees = cladeweave.read(given, min_support=70, support_field=field)
    assert trees.newick.strip() == tree
    assert f"'{field or 'probability'}'" in trees._collection.notes[0]
    assert trees.warnings == []


@pytest.mark.parametrize("kind", ["duplication_confidence_score", "speciation", "location.prob"])
def test_confidence_in_an_event_is_not_support(kind):
    text = phyloxml([(kind, 0.1)], [("bootstrap", 90), (kind, 0.8)])
    assert converted(text, min_support=70) == KEPT
    assert converted(text, min_support=70, support_field=kind) == CONTRACTED


def test_a_node_without_the_type_does_not_borrow_another():
    text = phyloxml([("probability", 0.99)], [("probability", 0.9), ("bootstrap", 95)])
    trees = cladeweave.read(text, min_support=70)
    assert trees.newick.strip() == KEPT
    assert "missing or cannot be read" in trees.warnings[0]


LABELS = ('label="A"', 'label="B"', 'label="C"')


@pytest.mark.parametrize(
    ("name", "is_support"),
    [
        ("dendropy:posterior", True),
        ("ot:bootstrapValues", True),
        ("cdao:has_Support_Value", True),
        ("x:prob", True),
        ("dendropy:host.prob", False),
        ("x:host_prob", False),
        ("x:prob_stddev", False),
        ("support:rate", False),
    ],
)
def test_which_nexml_properties_are_support(name, is_support):
    text = nexml(LABELS, inner=f'><meta property="{name}" content="4e-1"/>')
    assert converted(text, min_support=70) == ("(A,B,C);" if is_support else "((A,B),C);")
    assert converted(text, min_support=70, support_field=name.partition(":")[2]) == "(A,B,C);"


def test_annotations_that_dendropy_carries_into_nexml():
    tree = "[&R] ((A:1,B:1)[&host.prob=0.2,posterior=0.9]:1,(C:1,D:1)[&posterior=0.3]:1);"
    text = dendropy.Tree.get(data=tree, schema="newick", extract_comment_metadata=True)
    assert converted(text.as_string("nexml"), min_support=70) == "((A,B),C,D);"


@pytest.mark.parametrize(
    ("otus", "nodes", "tree"),
    [
        (LABELS, ('label="x"', "", ""), "((A,B),C);"),
        (('label="A"', 'label=""', ""), ("", 'label="B"', 'label="C"'), "((A,B),C);"),
        (("", "", ""), ('label="n0"', "", 'label="C"'), "((o0,o1),C);"),
    ],
)
def test_the_label_of_an_otu_beats_that_of_a_node_which_beats_an_id(otus, nodes, tree):
    assert converted(nexml(otus, nodes)) == tree


def test_an_inner_label_that_repeats_the_id_is_not_support():
    assert converted(nexml(LABELS, inner='label="7"'), min_support=70) == "((A,B),C);"
    assert converted(nexml(LABELS, inner='label="8"'), min_support=70) == "(A,B,C);"


@pytest.mark.parametrize(
    "text",
    [
        PHYLOXML.replace("<phylogeny", '<phylogeny rooted="true"/><phylogeny'),
        PHYLOXML.replace("</phyloxml>", "<phylogeny><clade/></phylogeny></phyloxml>"),
        NEXML.replace("</trees>", '<tree id="none"/></trees>'),
    ],
    ids=range(3),
)
def test_an_empty_tree_is_reported(text):
    trees = cladeweave.read(text)
    assert trees.newick == "((A,B_b),C);\n"
    assert "left out 1 empty tree" in trees.warnings[0]


def test_documents_joined_end_to_end():
    joined = PHYLOXML + PHYLOXML.strip() + NEXML + nexml(LABELS)
    assert converted(joined) == "((A,B_b),C);" * 3 + "((A,B),C);"
    with pytest.raises(cladeweave.InputError, match=r"line 16.*damaged"):
        cladeweave.read(PHYLOXML + PHYLOXML[:-30])
