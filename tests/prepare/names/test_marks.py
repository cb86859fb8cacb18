"""Names that tools have marked, and how names are written."""

import re

import dendropy
import pytest
from helpers import converted

import cladeweave

PLAIN = "((Aus_bus,B),C);"


def suggested_pattern(warning):
    return re.search(r"label_pattern.* to '(.*)'\.$", warning)[1]


@pytest.mark.parametrize(
    "marked",
    [
        "_R_Aus_bus",
        "' R Aus bus'",
        "Aus_bus{Foreground}",
        "'Aus bus {Test}'",
        "Aus_bus #1",
        "'Aus bus'{Test}:1",
        "Aus_bus$2",
        "_R_Aus_bus{FG}",
    ],
)
def test_a_mark_is_removed_where_the_name_also_occurs_without(marked):
    trees = cladeweave.read(f"{PLAIN} {PLAIN} (({marked},B),D);")
    assert trees.species == ["Aus_bus", "B", "C", "D"]
    assert ["removed the mark" in warning for warning in trees.warnings] == [True]
    assert "mark removed" in [relation for *_, relation in trees._collection.name_notes]
    assert len(cladeweave.read(f"{PLAIN} (({marked},B),D);", exact_names=True).species) == 5


def test_two_tags_on_one_name_and_tags_beside_inner_ones():
    assert converted("(A{FG},B); (A{BG},C);") == "(A,B);(A,C);"
    assert converted("((A#1,B#1)#1,C); (A,B);") == "((A,B),C);(A,B);"


@pytest.mark.parametrize(
    "text",
    [
        f"{PLAIN} ((Aus_bus#1,B),D);",
        "(((_R_Aus_bus,Aus_bus),B),C,D);",
        "((_R_Aus_bus,B),C,D);",
        f"{PLAIN} ((R_Aus_bus,B),D);",
        "(((Aus_bus{1},Aus_bus),B),C,D);",
    ],
)
def test_an_uncertain_mark_draws_a_warning_with_the_pattern_that_mends_it(text):
    (warning,) = cladeweave.read(text).warnings
    mended = cladeweave.read(text, label_pattern=suggested_pattern(warning))
    assert mended.species == ["Aus_bus", "B", "C", "D"]


def test_specimen_numbers_are_left_in_peace():
    trees = cladeweave.read("((A#1,A#2),B); ((A#1,B),C{x});")
    assert (trees.species, trees.warnings) == (["A#1", "A#2", "B", "C{x}"], [])


def test_marks_with_a_pattern_or_synonyms(files):
    assert converted("(_R_Aus_bus_1,Cus_dus_1);", label_pattern="^([^_]+_[^_]+)") == (
        "(Aus_bus,Cus_dus);"
    )
    assert converted("(_R_a1,b1{x});", synonyms=files("s", "a1,A\nb1,X\nb1{x},B")) == "(A,B);"


@pytest.mark.parametrize(
    "prefix", ["uce-{}_", "OG000{}|", "gene{}@", "locus_{}_", "Cytb{}_", "L{}.", "XP_{}{leaf}|"]
)
def test_a_locus_before_each_name(prefix):
    names = ["Aus_bus", "Aus_cus", "Dus_eus"]
    text = "".join(
        "(({},{}),{});".format(*(prefix.format(gene, leaf=i) + n for i, n in enumerate(names)))
        for gene in range(3)
    )
    (warning,) = cladeweave.read(text).warnings
    assert cladeweave.read(text, label_pattern=suggested_pattern(warning)).species == names


def test_a_locus_before_each_name_but_the_outgroup():
    (warning,) = cladeweave.read("((g1_Aus,g1_Bus),Out); ((g2_Aus,g2_Bus),Out);").warnings
    assert suggested_pattern(warning) == "^[^_]*_(.+)"


def test_one_tree_with_a_locus_among_plain_ones():
    (warning,) = cladeweave.read("(Aus,Bus,Cus); (Aus,Bus); (COI_Aus,COI_Bus,COI_Dus);").warnings
    assert "input:3 ('COI_Aus')" in warning


@pytest.mark.parametrize(
    "text", ["(Aus_alba,Aus_nigra); (Pinus_alba,Pinus_nigra);", "(a_1,a_2,a_3); (b_1,b_2,b_3);"]
)
def test_shared_epithets_and_numbers_are_no_sign_of_a_locus(text):
    assert cladeweave.read(text).warnings == []


@pytest.mark.parametrize(
    "label", ["Aus_sp#1", "'Aus_sp_(B)'", "'A_b c:1'", "'Aus_sp{FG}'", "'x_y=1'", "a_b|c.1"]
)
def test_a_name_leaves_as_it_came(label):
    written = cladeweave.supertree(f"({label},z);").newick
    assert written == f"({label},z);"
    tree = dendropy.Tree.get(data=written, schema="newick", preserve_underscores=True)
    assert tree.leaf_nodes()[0].taxon.label == label.strip("'")
