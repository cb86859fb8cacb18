"""A listed name finds its tip, and a species that has none is placed by all that is known."""

from random import Random

import naive
import pytest
import zoo

import cladeweave

WILLOWS = "(((Salix_alba:2,Salix_nigra:2):3,Populus_alba:5)Salicaceae:5,"
WILLOWS += "(Acer_rubrum:4,Acer_negundo:4):6);"


def shape(newick):
    (tree,) = naive.parse(cladeweave.read(newick).newick)
    return naive.leaves(tree), naive.clades(tree)


def rows(result, table, *columns):
    return set(zip(*map(result.table(table).__getitem__, columns), strict=True))


def placed(result):
    return {name: by for name, by in rows(result, "species", "label", "placed_by") if by != "tree"}


TIP_FORMS = [
    "{g}_{e}", "{g}_{e}_KX{n}", "'{g} {e} isolate {n}'", "{g}_{e}_ott{n}", "KX{n}_{g}_{e}",
    "{g}_{e}_SALICACEAE_MALPIGHIALES", "Salicaceae_{g}_{e}", "{g}_x_{e}", "{g}_{e}_subsp._{e}",
    "'{g} (Vetrix) {e}'", "'{g} {e} Mill.'", "{g}_{e}|{n}",
]  # fmt: skip
LISTED_FORMS = [
    "{g} {e}", "{g}_{e}", "{g} {e} L.", "{g} {e} (Linnaeus, 1758)", "{g} ({g}) {e}", " {g}  {e} ",
    "{g} {e} (DC.) Hook. f. ex Mill.", "{g} ({g}) {e} de Geer, 1773", "{g}\u00a0{e}",
    "{g}\u00a0{e}\u00a0L.",
]  # fmt: skip
LAYOUTS = [
    ("", "{name}"),
    ("species\n", "{name}"),
    ("Plot 7\n\nscientificName\tcount\n", "{name}\t3"),
    ("host;Species;genus\n", "Pinus nigra;{name};{g}"),
    ("family,species\n", 'Salicaceae,"{name}"'),
]


@pytest.mark.parametrize("seed", range(60))
def test_every_spelling_gives_the_clean_tree(seed):
    rng = Random(seed)
    genera, epithets = ["Salix", "Populus", "Idesia"], ["alba", "nigra", "caprea", "novae-angliae"]
    species = [(genus, epithet) for genus in genera for epithet in epithets]
    tree = naive.newick(
        [zoo.random_tree(rng, [f"<{i}>" for i in range(len(species))], polytomy=0.1)]
    )
    listed = [*rng.sample(species, 6), (rng.choice(genera), "ignota")]

    def run(tip_forms, listed_forms, layout):
        text, (header, row) = tree, layout
        for i, (g, e) in enumerate(species):
            text = text.replace(f"<{i}>", rng.choice(tip_forms).format(g=g, e=e, n=1000 + i))
        names = [(g, rng.choice(listed_forms).format(g=g, e=e)) for g, e in listed]
        table = header + "".join(row.format(name=name, g=g) + "\n" for g, name in names)
        return cladeweave.supertree(text, species_list=table)

    clean = run(TIP_FORMS[:1], LISTED_FORMS[:1], LAYOUTS[0])
    found = run(TIP_FORMS, LISTED_FORMS, rng.choice(LAYOUTS))
    assert shape(found.newick) == shape(clean.newick)
    assert set(placed(found).values()) == {listed[-1][0]}


def test_a_tip_with_an_accession_keeps_its_age_and_is_counted_apart():
    tree = WILLOWS.replace("Salix_alba", "Salix_alba_KX1")
    listed = ["Salix alba", "Salix nigra var. nova"]
    result = cladeweave.supertree(tree, species_list=listed, branch_lengths="ages")
    assert result.newick == "(Salix_alba:2,Salix_nigra_var._nova:2);"
    assert ("Salix_alba_KX1", "Salix alba") in rows(result, "names", "label", "species")
    assert "0 are in the trees, 2 are there under a longer or shorter name" in " ".join(
        result.notes
    )


def test_several_tips_or_entries_of_a_species_stay_with_it():
    tree = "(((Aus_bus_1,Aus_bus_2),Aus_cus),(Aus_dus,Eus_fus));"
    listed = ["Aus bus", "Aus cus", "Aus dus", "Aus dus K12", "Aus cf. dus", "Eus fus"]
    result = cladeweave.supertree(tree, species_list=listed)
    expected = "((Aus_bus,Aus_cus),((Aus_dus,Aus_dus_K12,Aus_cf._dus),Eus_fus));"
    assert shape(result.newick) == shape(expected)
    assert placed(result) == {
        "Aus_bus": "Aus bus",
        "Aus_dus_K12": "Aus dus",
        "Aus_cf._dus": "Aus dus",
    }


def test_a_synonym_finds_a_tip_with_an_accession():
    result = cladeweave.supertree(
        "((Felis_concolor_KX1,Acinonyx_jubatus),Felis_catus);",
        species_list=["Puma concolor (Linnaeus, 1771)", "Acinonyx jubatus", "Felis catus"],
        synonyms={"Felis concolor": "Puma concolor"},
    )
    assert result.newick == "((Acinonyx_jubatus,Puma_concolor),Felis_catus);"


def test_a_listed_name_that_took_a_tip_can_be_excluded():
    listed, tree = ["Aus bus", "Aus cus", "Eus fus"], "((Aus_bus_KX1,Aus_cus),Eus_fus);"
    result = cladeweave.supertree(tree, species_list=listed, exclude="Aus bus")
    assert result.newick == "(Aus_cus,Eus_fus);"


def test_a_taxonomy_classifies_a_tip_by_its_species():
    table = "family,species\nF,Aus bus L.\nF,Cus dus L.\nG,Eus fus L.\n"
    result = cladeweave.supertree("(Aus_bus_KX1,Cus_dus,Eus_fus);", taxonomy=table)
    assert result.newick == "((Aus_bus_KX1,Cus_dus)F,Eus_fus);"


def test_candidates_under_another_genus_can_be_given_back():
    tree = "(((Sturnus_albus,Sturnus_vulgaris),Gracula_religiosa),(Corvus_albus,Corvus_corax));"
    table = "species,family\nSturnia alba,Sturnidae\nSturnus vulgaris,Sturnidae\n"
    table += "Gracula religiosa,Sturnidae\nCorvus corax,Corvidae\n"
    found = rows(
        cladeweave.supertree(tree, species_list=table), "names", "label", "species", "relation"
    )
    assert [row[:2] for row in found] == [("Sturnus_albus", "Sturnia alba")]
    synonyms = "label\tspecies\trelation\n" + "".join("\t".join(row) + "\n" for row in found)
    again = cladeweave.supertree(tree, species_list=table, synonyms=synonyms)
    assert "(Sturnia_alba,Sturnus_vulgaris)" in again.newick
    assert not again.warnings


@pytest.mark.parametrize(
    "taxonomy", [None, "genus,family\nMorus,Moraceae\nFicus,Moraceae\nSula,Sulidae\n"]
)
def test_a_gannet_is_no_mulberry(taxonomy):
    table = "species,family\nFicus carica,Moraceae\nSula sula,Sulidae\nMorus bassanus,Sulidae\n"
    table += "Morus rubra,Moraceae\nMorus alba,\n"
    tree = "((Morus_alba,Ficus_carica),(Sula_sula,Anhinga_anhinga));"
    result = cladeweave.supertree(tree, species_list=table, taxonomy=taxonomy)
    expected = "(((Morus_alba,Morus_rubra),Ficus_carica),(Morus_bassanus,Sula_sula));"
    assert shape(result.newick) == shape(expected)


def test_a_far_animal_does_not_make_a_genus_of_plants_a_homonym():
    table = "species,family\nSalix nova,Salicaceae\nFelis catus,Felidae\n"
    result = cladeweave.supertree("((Salix_alba,Acer_rubrum),Felis_catus);", species_list=table)
    assert placed(result) == {"Salix_nova": "Salix"}


def test_a_subclass_of_plants_is_no_family_of_animals():
    table = "species,family\nSalix nova,Salicaceae\nAcer rubrum,Sapindaceae\n"
    result = cladeweave.supertree(WILLOWS.replace("Salicaceae", "Rosidae"), species_list=table)
    assert placed(result) == {"Salix_nova": "Salix"}


def test_a_genus_without_tips_follows_the_listed_family():
    genera = "genus,family\nSalix,Salicaceae\nAcer,Sapindaceae\nIdesia,Sapindaceae\n"
    table = "species,family\nIdesia polycarpa,Salicaceae\nAcer novum,Salicaceae\n"
    result = cladeweave.supertree(WILLOWS, species_list=table, taxonomy=genera)
    assert placed(result) == {"Idesia_polycarpa": "Salicaceae", "Acer_novum": "Acer"}
    assert "Acer novum (Sapindaceae)" in " ".join(result.warnings)


@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize(
    "settings",
    [
        {"species_list": "species,family\nIdesia nova,Salicaceae\nSalix alba,\nAcer rubrum,\n"},
        {
            "species_list": ["Idesia nova", "Salix alba", "Acer rubrum"],
            "taxonomy": "genus,family\nIdesia,Salicaceae\nAcer,Sapindaceae\n",
        },
    ],
)
def test_a_family_on_a_node_takes_a_new_genus_at_its_crown(settings, nested):
    result = cladeweave.supertree(WILLOWS, branch_lengths="ages", nested_taxa=nested, **settings)
    assert "(Idesia_nova:5,Salix_alba:5)" in result.newick


def test_with_nested_taxa_a_taxonomy_adds_a_genus_at_the_crown():
    names = ["Salix alba", "Salix nigra", "Populus alba", "Idesia nova"]
    table = "family,species\n" + "".join(f"Salicaceae,{name}\n" for name in names)
    result = cladeweave.supertree(WILLOWS, taxonomy=table, branch_lengths="ages", nested_taxa=True)
    assert "Idesia_nova:5," in result.newick


@pytest.mark.parametrize("titles", ["species.relative,genus.relative", "close_sp,close_genus"])
def test_named_relatives(titles):
    table = f"species,{titles}\nXus aus,Salix nigra,Acer\nYus bus,,Acer\nSalix nova,Zus cus,\n"
    table += "Salix nigra,,\nSalix alba,,\nAcer rubrum,,\n"
    result = cladeweave.supertree(WILLOWS, species_list=table)
    expected = "(((Salix_nigra,Xus_aus),Salix_alba,Salix_nova),(Acer_rubrum,Yus_bus));"
    assert shape(result.newick) == shape(expected)
    assert placed(result) == {"Xus_aus": "Salix nigra", "Yus_bus": "Acer", "Salix_nova": "Salix"}
    assert "Zus cus (for Salix nova)" in " ".join(result.warnings)


@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize("taxonomy", [None, "genus,family\nSalix,Salicaceae\nAcer,Sapindaceae\n"])
def test_a_listed_genus_is_one_more_tip_of_it(taxonomy, nested):
    listed = "Salix\nSalix alba\nSalix nova\nAcer rubrum\n"
    result = cladeweave.supertree(
        WILLOWS, species_list=listed, taxonomy=taxonomy, nested_taxa=nested
    )
    assert shape(result.newick) == shape("((Salix,Salix_alba,Salix_nova),Acer_rubrum);")
    assert placed(result) == {"Salix": "Salix", "Salix_nova": "Salix"}
