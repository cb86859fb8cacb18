"""Nested taxa as users meet them."""

import pytest
from helpers import run_steps, summary, table

import cladeweave

FAMILIES = "((Felidae,Canidae),Bovidae); ((Felis,Lynx),Panthera)Felidae; (Canis,Vulpes)Canidae;"
TABLE = "family,genus,species\nFelidae,Felis,catus\nFelidae,Lynx,lynx\nCanidae,Canis,lupus\n"


def supertree(trees, **settings):
    return cladeweave.supertree(trees, nested_taxa=True, **settings)


def test_a_tip_stands_for_its_members():
    result = supertree(FAMILIES)
    assert result.newick == "(Bovidae,((Canis,Vulpes)Canidae,((Felis,Lynx),Panthera)Felidae));"
    assert result.unique
    assert not result.warnings
    assert [c.name for c in result.to_biophylo().get_nonterminals() if c.name] == [
        "Canidae",
        "Felidae",
    ]


def test_without_the_setting_it_is_a_species_and_draws_a_warning():
    result = cladeweave.supertree(FAMILIES)
    assert "(Canidae,Felidae)" in result.newick
    assert "Canidae, Felidae" in result.warnings[0]
    assert "nested_taxa" in result.warnings[0]
    assert not cladeweave.read("((A,B)X,C); ((A,D)X,C);").warnings


@pytest.mark.parametrize(
    ("trees", "explanation"),
    [
        ("((A,B)X,C); ((X,D),A);", "input:1 puts A inside X; input:2 puts A outside X."),
        ("((A,B)X,C)Y; ((D,E)Y,F)X;", "input:1 puts X inside Y; input:2 puts Y inside X."),
        ("(X,Y); (A)X; (A)Y;", "outside"),
        ("(X,A)Y; (Y,B)Z; (Z,C)X;", "input:2 puts Y inside Z; input:3 puts Z inside X."),
        ("((A,B)X,C); ((A,C),B);", "input:1 puts A closer to B than to C"),
    ],
)
def test_conflicts_are_explained(trees, explanation):
    (conflict,) = cladeweave.check(trees, nested_taxa=True).conflicts
    assert explanation in str(conflict)
    with pytest.raises(cladeweave.IncompatibleError, match=explanation):
        supertree(trees, on_conflict="fail")


def test_support_values_and_node_numbers_are_not_taxa():
    assert cladeweave.check("((A,B)95,C)Node1; ((C,D)95,A)Node1;", nested_taxa=True)
    result = supertree("((A,B)'95.0:f__X; g__Y',C); ((g__Y,D),C);")
    assert "(A,B)g__Y" in result.newick
    assert "f__X" in result.newick


def test_inner_names_are_matched_as_tips_are(files):
    synonyms = files("synonyms.csv", "Cats,Felidae\n")
    result = supertree("((Cats,Canis),Bos); (Felis,Lynx)FELIDAE;", synonyms=synonyms)
    assert result.newick == "(Bos,(Canis,(Felis,Lynx)Felidae));"


def test_vote_counts_trees_of_species_against_a_tip():
    backbone, members, rival = "((X,D),E);", "(A,B)X;", "((A,E),D);"
    assert supertree(backbone + members + 2 * rival).newick == "(((A,B)X,E),D);"
    assert supertree(2 * backbone + members + rival).newick == "(((A,B)X,D),E);"


def test_vote_decides_membership():
    result = supertree(2 * "((X,C),D);" + "(A,B,C)X;")
    assert result.newick == "(((A,B)X,C),D);"
    assert "X (input:3)" in result.warnings[-1]
    assert supertree("((X,C),D);" + 2 * "((A,B,C)X,E);").newick == "((A,B,C)X,D,E);"


def test_a_broken_taxon_is_not_named():
    assert supertree("((A,C),B); ((A,B)X,C);", on_conflict="ranked").newick == "((A,C),B);"


def test_a_species_that_merely_falls_into_a_taxon_is_named():
    result = supertree("((Felis,Lynx),Panthera)Felidae; ((Felis,Lynx),Canis);")
    assert "Canis in Felidae" in result.warnings[-1]


def test_the_taxonomy_gives_a_tip_its_members(files):
    taxonomy = files("taxonomy.csv", TABLE)
    out = run_steps(
        "out", files("t.nwk", "((Felidae,Bos),Canis);"), taxonomy=taxonomy, nested_taxa=True
    )
    assert (out / "supertree.nwk").read_text() == (
        "((Bos,(Felis_catus,Lynx_lynx)Felidae),(Canis_lupus)Canis);\n"
    )
    assert "Felis catus stands for the tip Felidae" in table(out / "trees.tsv")[0]["actions"]
    assert {row["status"] for row in table(out / "taxa.tsv")} == {"kept"}


def test_the_taxonomy_never_changes_the_verdict(files):
    result = supertree("((Felidae,Bos),Felis_catus);", taxonomy=files("taxonomy.csv", TABLE))
    assert result.compatible
    assert "break 1 taxon: Felidae" in result.warnings[-1]


def test_the_tables_count_a_tip_as_evidence(files):
    out = run_steps("out", files("t.nwk", FAMILIES), nested_taxa=True)
    rows = {row["size"]: row for row in table(out / "clades.tsv")}
    assert (rows["5"]["trees_for"], rows["3"]["taxon"]) == ("t.nwk:1", "Felidae")
    assert summary(out)["species"] == 6


def test_names_follow_their_clades_through_shaping():
    trees = cladeweave.read("((A,B)X,(C,(D,O))Y)Z;", nested_taxa=True, outgroup="O")
    assert "(A,B)X" in trees.newick
    assert "Y" not in trees.newick
    assert "Y (input:1)" in trees.warnings[-1]
    assert cladeweave.read("((A,A)X,(B)B);", nested_taxa=True).newick == "((A)X,B);\n"


def test_the_names_of_dropped_trees_go_with_them(files):
    trees = files("t.nwk", "((A,B)X,C); ((A,C)Y,B);")
    out = run_steps("out", trees, nested_taxa=True, burnin=1)
    assert (out / "supertree.nwk").read_text() == "((A,C)Y,B);\n"


def test_lengths_are_fitted_and_a_taxon_at_a_tip_ends_at_its_species():
    result = supertree("(((A:1,B:1)X:1)Y:1,C:3);", branch_lengths="ages")
    assert result.newick == "(((A:1,B:1)X:2)Y:0,C:3);"
    result = supertree("(A:1,B:1)X; (X:3,C:3);", branch_lengths="ages")
    assert result.newick == "((A:1,B:1)X:2,C:3);"
    assert "rough: X" in supertree("(A:1,B:1)X; (X:3,C:3);", branch_lengths="distances").warnings[0]


@pytest.mark.parametrize(
    "settings",
    [
        {"on_conflict": "coalescent"},
        {"duplicates": "paralogs"},
        {"reference": "((Felis,Lynx),Canis);"},
    ],
)
def test_settings_that_cannot_work_say_so(settings):
    with pytest.raises(cladeweave.InputError, match="cannot be used with nested_taxa"):
        supertree(FAMILIES, **settings)


def test_a_name_twice_in_one_tree_is_refused():
    with pytest.raises(cladeweave.InputError, match="input:2: 'X' names two nodes"):
        supertree("(A,B); ((A,B)X,(C,D)X);")


def test_a_deep_ladder_of_taxa():
    count = 20_000
    ladder = "(" * count + "s" + "".join(f",s{i})T{i}" for i in range(count)) + ";"
    result = supertree(f"{ladder} ((T{count - 1},a),b); ((T5,s2),b);", on_conflict="ranked")
    assert result.conflicts[0].species == ["T5", "s2"]
    assert result.newick.count(")T") == count


def test_a_long_circle_of_ancestors_is_proved_minimal():
    trees = "".join(f"(T{(i + 1) % 60},s{i})T{i};" for i in range(60))
    (conflict,) = cladeweave.check(trees, nested_taxa=True).conflicts
    assert (len(conflict.trees), len(conflict.species), conflict.minimal) == (60, 60, True)


def test_a_species_list_keeps_the_names_of_the_clades_that_are_left():
    trees = "((((Aa_x,Aa_y)Inner,Bb_x)Outer,(Cc_x,Cc_y)Lone)All,Dd_x); ((Aa_x,Aa_z)Inner,Dd_x);"
    for listed, expected in (
        ("Aa x,Aa y,Bb x,Cc x", "(((Aa_x,Aa_y)Inner,Bb_x)Outer,Cc_x)All;"),
        ("Aa x,Aa z,Dd x", "((Aa_x,Aa_z)Inner,Dd_x);"),
        ("Aa x,Bb x,Cc x,Cc new", "((Aa_x,Bb_x)Outer,(Cc_new,Cc_x)Lone)All;"),
    ):
        result = cladeweave.supertree(trees, nested_taxa=True, species_list=listed.split(","))
        assert result.newick == expected
