from random import Random

import naive
import pytest
import zoo
from helpers import run_steps, summary, table

import cladeweave

TAXONOMY = (
    "(((Homo,Pan,Gorilla)Hominidae,((Macaca,Papio)Papionini)Cercopithecidae)Primates,Mus)Mammalia;"
)


def test_places_uncovered_species_and_names_clades():
    result = cladeweave.supertree("((Homo,Pan),Gorilla);", taxonomy=TAXONOMY)
    assert (
        result.newick
        == "(((Gorilla,(Homo,Pan))Hominidae,(Macaca,Papio)Papionini)Primates,Mus)Mammalia;"
    )
    assert result.unique
    assert result.to_biophylo().root.name == "Mammalia"


@pytest.mark.parametrize("policy", ["vote", "ranked", "fail"])
def test_a_broken_taxon_never_fails_the_run(policy):
    result = cladeweave.supertree("((Homo,Macaca),Pan);", taxonomy=TAXONOMY, on_conflict=policy)
    assert result.compatible
    assert not result.unique
    assert "Hominidae" not in result.newick
    assert "Hominidae (input:1)" in result.warnings[-1]


@pytest.mark.parametrize("kind", ["compatible", "noisy", "disjoint"])
def test_it_is_ranked_last(kind):
    rng = Random(0)
    for trees in zoo.collections(kind, 40):
        species = rng.sample(sorted(naive.species_of(trees)), len(naive.species_of(trees)) // 2)
        taxonomy = zoo.random_tree(rng, [*species, "new1", "new2"], 0.4)
        result = cladeweave.supertree(
            naive.newick(trees), taxonomy=naive.newick([taxonomy]), on_conflict="ranked"
        )
        everything = [*trees, taxonomy]
        assert naive.clades(result.newick) == naive.greedy(
            naive.species_of(everything), naive.statements(everything)
        )


def test_it_casts_no_vote():
    for taxonomy in ("((A,B),C);", "((A,C),B);"):
        tied = "((A,B),C); ((A,C),B);"
        assert (
            cladeweave.supertree(tied, taxonomy=taxonomy).newick
            == cladeweave.supertree(tied).newick
        )


def test_the_tables_name_the_trees_that_break_a_taxon(files):
    trees = files("t.nwk", "((Homo,Pan),Mus); ((Homo,Macaca),Pan); ((Macaca,Papio),Mus);")
    out = run_steps("out", trees, taxonomy=files("tax.nwk", TAXONOMY))
    taxa = {row["taxon"]: (row["status"], row["broken_by"]) for row in table(out / "taxa.tsv")}
    assert taxa["Hominidae"] == ("broken", "t.nwk:2")
    assert taxa["Primates"] == taxa["Cercopithecidae"] == ("kept", "")
    assert summary(out)["broken_taxa"] == [{"taxon": "Hominidae", "trees": ["t.nwk:2"]}]
    (rival,) = [row for row in table(out / "clades.tsv") if row["taxonomy"] == "contradicts"]
    assert (rival["species_1"], rival["species_2"], rival["taxon"]) == ("Homo", "Papio", "")


def test_trees_that_break_a_taxon_only_together_are_all_named(files):
    trees = files("t.nwk", "((B,C),D); ((X,Y),A); ((A,D),B);")
    out = run_steps("out", trees, taxonomy=files("tax.nwk", "((A,B)Genus,C);"))
    assert summary(out)["broken_taxa"] == [{"taxon": "Genus", "trees": ["t.nwk:1", "t.nwk:3"]}]


def test_its_names_are_matched_like_the_trees_own():
    result = cladeweave.supertree(
        "((Homo_sapiens_g1,Pan_paniscus_g1),Mus_musculus_g1);",
        taxonomy="(('homo sapiens',Pan_paniscus,Pongo_abelii)Apes,Mus_musculus);",
        label_pattern="(.+)_[^_]+$",
    )
    assert result.newick == "((Homo_sapiens,Pan_paniscus,Pongo_abelii)Apes,Mus_musculus);"


def test_species_it_lacks_and_leaves_named_as_taxa_draw_warnings():
    warnings = cladeweave.read("((Primates,Rattus),Mus);", taxonomy=TAXONOMY).warnings
    assert "lacks 2 species" in warnings[0]
    assert "higher taxa: Primates" in warnings[1]


def test_it_must_be_one_tree():
    with pytest.raises(cladeweave.InputError, match="must be one"):
        cladeweave.read("(A,B);", taxonomy="(A,B); (C,D);")
