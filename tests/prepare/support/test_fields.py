"""Which value is support, on which scale; and edges of no length."""

from random import Random

import pytest
from helpers import converted

import cladeweave

FIRST, SECOND, BOTH = "((A,B),C,D,E);", "(A,B,(C,D),E);", "((A,B),(C,D),E);"


def two_clades(first, second):
    return f"((A,B){first},(C,D){second},E);"


@pytest.mark.parametrize(
    ("first", "second", "field"),
    [
        ("90/10", "10/90", 1),
        ("10/0.9/10", "90/0.1/90", 2),
        ("Node1/90/10", "Node2/10/90", 1),
        ("'90 / 10'", "'10|90'", "1"),
        ("'90/10:g__X'", "'10/90:f__Y; g__Z'", 1),
        ('[&label="90/10"]', '[&label="10/90"]', 1),
        ('[&label="10",gCF="90"]', '[&label="90",gCF="10"]', "gcf"),
        ("[&posterior=0.1,host.prob=0.9]", "[&posterior=0.9,host.prob=0.1]", "host.prob"),
        ("[&bootstrap=90,posterior=0.1]", "[&posterior=0.9,bootstrap=10]", "bootstrap"),
        (":1[&&NHX:B=90:PP=0.1]", ":1[&&NHX:B=10:PP=0.9]", "bootstrap"),
        ("'[q1=0.9;pp1=0.1]'", "'[q1=0.4;pp1=0.9]'", "q1"),
        ("90[&posterior=0.1]", "10[&posterior=0.9]", "label"),
        ("90", "10", "bootstrap"),
    ],
)
def test_support_field_chooses(first, second, field):
    trees = cladeweave.read(two_clades(first, second), min_support=70, support_field=field)
    assert (trees.newick.strip(), trees.warnings) == (FIRST, [])


@pytest.mark.parametrize(
    ("first", "second", "used", "as_warning"),
    [
        ("90/10", "10/90", "value 2 of 2", False),
        ("90/90/10", "10/10/90", "value 3 of 3", True),
        ("90[&posterior=0.1]", "10[&posterior=0.9]", "'posterior'", False),
    ],
)
def test_without_it_the_choice_is_told(first, second, used, as_warning):
    trees = cladeweave.read(two_clades(first, second), min_support=70)
    assert trees.newick.strip() == SECOND
    told = (trees.warnings if as_warning else trees._collection.notes)[0]
    assert used in told
    assert "set support_field" in told


@pytest.mark.parametrize("field", [0, 3, "ufboot"])
def test_a_field_that_is_not_there_is_an_error(field):
    with pytest.raises(cladeweave.InputError, match="Set support_field to one of 1, 2"):
        cladeweave.read(two_clades("1/2", "3/4"), min_support=70, support_field=field)


def test_a_file_with_one_value_may_stand_beside_one_with_several(files):
    paths = [files("iq", two_clades("10/90", "90/10")), files("raxml", two_clades(90, 10))]
    trees = cladeweave.read(paths, min_support=70, support_field=2)
    assert trees.newick.split() == [FIRST, FIRST]
    assert "only value on each edge was used, in 1 file: raxml" in trees.warnings[0]


@pytest.mark.parametrize(
    "label",
    ["'95:g__X'", "'0.95:Aves'", "Aves/95", "95/Aves", "'Aves:95'", "95#1", "95{FG}", "95%"],
)
def test_support_beside_a_taxon_or_a_tag(label):
    text = two_clades(label, label.replace("95", "12").replace("Aves", "Rest"))
    assert converted(text, min_support=70) == FIRST


@pytest.mark.parametrize("label", ["'0,5'", "*", ">50", "NaN", "-1", "80/-", "[&posterior=?]"])
def test_a_value_that_cannot_be_read_is_told(label):
    trees = cladeweave.read(two_clades(label, 90), min_support=70)
    assert trees.newick.strip() == BOTH
    assert ["cannot be read" in w and "input:1" in w for w in trees.warnings] == [True]


def test_a_taxon_a_root_label_and_a_state_probability_are_no_values():
    text = "((A,B)Aves[&host.prob=0.1,host.set.prob={0.1,0.9}],(C,D)90,E)-1;"
    trees = cladeweave.read(text, min_support=70)
    assert (trees.newick.strip(), trees.warnings) == (BOTH, [])


def test_other_numbers_are_offered_where_there_is_no_support():
    (warning,) = cladeweave.read(two_clades("[&BS=10]", "[&BS=90]"), min_support=70).warnings
    assert "has 'BS'; to use one, set support_field" in warning


@pytest.mark.parametrize(
    ("labels", "are_numbers"),
    [
        ((9, 8, 11, 10, 7), True),  # ape
        ((1, 2, 3, 4, 5), True),
        ((0, 1, 2, 3, ""), True),
        ((3, 5, 8, 10, 11), True),  # all nodes, in postorder
        (("'14'", "'13'", "'37'", "'25'", ""), True),  # TimeTree
        ((97, 98, 99, 100, ""), False),
        (("'95'", "'60'", "'80'", "'71'", ""), False),
        ((9, 9, 10, 8, ""), False),
    ],
)
def test_node_numbers_are_not_support(labels, are_numbers):
    text = "(((A,B){},C){},((D,E){},F){}){};".format(*labels)
    trees = cladeweave.read(text, min_support=100)
    assert (trees.newick == "(((A,B),C),((D,E),F));\n") == are_numbers
    assert any("number the nodes" in warning for warning in trees.warnings) == are_numbers
    assert converted(text, min_support=100, support_field="label") != "(((A,B),C),((D,E),F));"


def test_ordinary_support_is_never_taken_for_node_numbers():
    rng = Random(0)
    for size in [4, 5, 6, 8, 20, 60, 200] * 30:
        tree = "t0"
        for leaf in range(1, size):
            tree = f"({tree},t{leaf}){min(100, rng.randrange(130)) if leaf < size - 1 else ''}"
        assert "number the nodes" not in str(cladeweave.read(f"{tree};", min_support=50).warnings)


def test_support_max(files):
    counts, posteriors = files("c", two_clades(14, 13)), files("p", two_clades(0.7, 0.69))
    trees = cladeweave.read([counts, posteriors], min_support=70, support_max=20)
    assert (trees.newick.split(), trees.warnings) == ([FIRST, FIRST], [])
    assert converted(two_clades(1, 0), min_support=20, support_max=5) == FIRST
    with pytest.raises(cladeweave.InputError, match="14 is above support_max"):
        cladeweave.read(counts, min_support=70, support_max=10)
    (warning,) = cladeweave.read(counts, min_support=70).warnings
    assert "removed every edge" in warning
    assert "no effect unless min_support" in cladeweave.read(counts, support_max=20).warnings[0]


def test_support_is_given_as_fractions_for_clade_weights(files):
    paths = [files("a", two_clades("9/0.5/50", "9/1/100")), files("b", two_clades(0.25, ""))]
    support = cladeweave.read(paths, clade_weights="support")._collection.trees.support
    assert [value for value in support if value >= 0] == [0.5, 1, 0.25]


@pytest.mark.parametrize(
    ("first", "second", "limit", "tree"),
    [
        (":1e-5", ":0.0000100", 1e-6, BOTH),
        (":2e-6", ":1.00E-6", 1e-6, FIRST),
        ("", ":-0.1", 0, FIRST),
    ],
)
def test_min_length(first, second, limit, tree):
    text = f"((A:0,B:0){first},(C:0,D:0){second},E:0,(F:1,G:1):1);"
    assert converted(text, min_length=limit) == tree.replace(");", ",(F,G));")


def test_an_outgroup_on_an_edge_of_no_length_still_stands_apart():
    text = "(O:0,(A:1,B:1):0,(C:1,D:1):1);"
    assert converted(text, outgroup="O", min_length=0) == "(O,(A,B,(C,D)));"


@pytest.mark.parametrize(
    ("text", "warning"), [(BOTH, "lack of branch lengths"), (two_clades(":1", ":2"), "every inner")]
)
def test_min_length_that_does_nothing_or_all(text, warning):
    assert [warning in w for w in cladeweave.read(text, min_length=5).warnings] == [True]


def test_numbers_in_quotes_that_could_be_either_draw_a_warning():
    trees = cladeweave.read(two_clades("'74'", "'13'"), min_support=70)
    assert trees.newick.strip() == FIRST
    assert "If they are node numbers" in trees.warnings[0]
    assert converted(two_clades("'251'", "'13'"), min_support=70) == BOTH
