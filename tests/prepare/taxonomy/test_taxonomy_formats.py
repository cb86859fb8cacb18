"""Taxonomies as tables, lineages, GTDB trees and NCBI's dump."""

import gzip
import tarfile
import zipfile
from random import Random

import naive
import pytest
import zoo
from helpers import run_steps, summary, table

import cladeweave

TREE = "((Felis_catus,Lynx_lynx),Canis_lupus);"
WHOLE = "(Canis_lupus,((Felis_catus,Felis_chaus)Felis,Lynx_lynx)Felidae);"
ROWS = [
    ("Felidae", "Felis", "catus"),
    ("Felidae", "Felis", "chaus"),
    ("Felidae", "Lynx", "lynx"),
    ("Canidae", "Canis", "lupus"),
]
NODES = [
    (1, 1, "no rank", "root"),
    (40, 1, "family", "Felidae"),
    (7, 40, "genus", "Felis"),
    (9685, 7, "species", "Felis catus"),
    (61376, 7, "species", "Felis chaus"),
    (13125, 40, "species", "Lynx lynx"),
    (9612, 1, "species", "Canis lupus"),
    (9615, 9612, "subspecies", "Canis lupus familiaris"),
    (2_000_000_000, 1, "no rank", "environmental samples"),
]


def lines(pattern, header=""):
    return header + "".join(pattern.format(*row) + "\n" for row in ROWS)


def dump_texts(nodes=NODES):
    names = [(taxon, name, "scientific name") for taxon, _, _, name in nodes]
    names += [(13125, "Felis lynx", "synonym"), (9685, "cat", "common name")]
    return {
        "nodes.dmp": "".join(f"{t}\t|\t{p}\t|\t{rank}\t|\tXX\t|\n" for t, p, rank, _ in nodes),
        "names.dmp": "".join(f"{t}\t|\t{name}\t|\t\t|\t{kind}\t|\n" for t, name, kind in names),
    }


def built(files, text, trees=TREE, **settings):
    return cladeweave.supertree(trees, taxonomy=files("taxonomy", text), **settings)


@pytest.mark.parametrize(
    "text",
    [
        lines("{0},{1},{1} {2}", "family,genus,species\n"),
        lines("{1} {2};{1};{0}", "\ufeffSpecies;Genus;Family\r\n"),
        lines("{0}\t{1}\t{2}", "A checklist\nFamily\tGenus\tspecificEpithet\n"),
        lines(
            '7,{0},{1},{1} {2},"{1} {2} (L., 1758)",9', "id,family,genus,species,name,genusKey\n"
        ),
        lines("{1}_{2},{1},{0}", "tip,genus,family\n"),
        lines("{0},{1},{1} {2}", "Familie,Gattung,Art\n"),
        lines("{0},{1},{1} {2}"),
        lines("{0};{1};{1} {2}"),
        lines("{1}_{2}\t{0};{1};"),
        lines("{1}_{2}\t{0}(100);{1}(98);unclassified(98);"),
        lines("{1}_{2},D_0__{0};D_1__{1}", "name,lineage\n"),
        lines("x{2}\t{0}; {1}; {1} {2}\t0.9", "Feature ID\tTaxon\tConfidence\n#q2:types\ta\tb\n"),
    ],
)
def test_tables_and_lineages(files, text):
    assert built(files, text).newick == WHOLE


def test_a_workbook_and_a_data_frame(files):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(ROWS, columns=["family", "genus", "species"])
    frame.to_excel("taxonomy.xlsx", index=False)
    for given in (frame, "taxonomy.xlsx", lines("{0},{1},{2}", "family,genus,species\n")):
        assert cladeweave.supertree(TREE, taxonomy=given).newick == WHOLE


def test_prefixes_give_the_ranks(files):
    text = (
        lines("G_{2}\td__E;o__;f__{0};g__{1};s__{1} {2}")
        + "G_x\td__E;f__Felidae\nG_y\tUnassigned\n"
    )
    assert built(files, text, "(G_catus,G_lupus);").newick == (
        "((((G_catus,G_chaus)g__Felis,G_lynx,G_x)f__Felidae,G_lupus)d__E,G_y);"
    )
    by_species = built(files, lines("{2}\tf__{0}; g__{1}; s__{2}")).newick
    assert by_species == WHOLE.replace(")Fel", ")g__Fel").replace("g__Felid", "f__Felid")


def test_a_row_with_a_gap_joins_the_fuller_rows(files):
    rows = "C,Felidae,Felis,catus\n,Felidae,Lynx,lynx\nC,NA,Felis,chaus\n"
    rows += "C,Canidae,Canis,lupus\nC,Barren,Genus,\n"
    assert built(files, f"order,family,genus,species\n{rows}").newick == WHOLE[:-1] + "C;"


def test_homonyms_are_different_taxa(files):
    rows = "Animalia,Morus,bassanus\nAnimalia,Morus,alba\nPlantae,Morus,alba\nPlantae,Morus,nigra\n"
    result = built(files, f"kingdom,genus,species\n{rows}", "(Morus_nigra,Morus_bassanus);")
    assert result.newick == (
        "((Morus_alba_<Animalia>,Morus_bassanus)Morus,(Morus_alba_<Plantae>,Morus_nigra)Morus);"
    )
    result = built(files, f"kingdom,genus,species\n{rows}", "(Morus_nigra,Morus_alba);")
    assert "Morus_alba (in Animalia and in Plantae)" in result.warnings[0]
    text = "genus,subgenus,species\nD,D,D a\nD,D,D b\nD,S,D c\n"
    assert built(files, text, "(D_a,D_c);").newick == "((D_a,D_b)D,D_c)D;"


def test_a_species_with_a_variety_is_kept(files):
    text = "genus,species,variety\nOryza,sativa,\nOryza,sativa,indica\nOryza,punctata,\nZea,mays,\n"
    for trees in ("(Oryza_sativa,Zea_mays);", "(Oryza_punctata,Zea_mays);"):
        result = built(files, text, trees)
        assert "(Oryza_sativa,Oryza_sativa_indica))Oryza" in result.newick
        assert not result.warnings
    nested = built(files, text, "(Oryza_sativa,Zea_mays);", nested_taxa=True)
    assert "(Oryza_sativa_indica)Oryza_sativa)Oryza" in nested.newick
    assert not built(files, text, "('Oryza sativa var. indica',Zea_mays);").warnings


def test_a_higher_taxon_at_a_tip_draws_a_warning(files):
    result = built(files, lines("{0},{1},{2}", "family,genus,species\n"), "(Felidae,Canis_lupus);")
    assert "higher taxa: Felidae" in result.warnings[0]


@pytest.mark.parametrize(
    ("taxonomy", "expected"),
    [
        ("(((A,B)'31.0:f__F; g__G',C)99.0,D)'d__B';", "(((A,B)g__G,C),D)d__B;"),
        ("[a comment] (A,B,(C,D)X);", "(A,B,(C,D)X);"),
        ("(((A,B)9604,C)10,D)2759;", "(((A,B)9604,C)10,D)2759;"),
        ("(((A,B)'ncbi:9604',C)100,D);", "(((A,B)'ncbi:9604',C),D);"),
    ],
)
@pytest.mark.parametrize("species", ["all", "used"])
def test_support_is_no_part_of_a_name(taxonomy, expected, species):
    result = cladeweave.supertree("(A,B,C,D);", taxonomy=taxonomy, taxonomy_species=species)
    assert result.newick == expected


def test_used_is_the_taxonomy_cut_down_to_the_trees():
    rng = Random(0)
    for trees in zoo.collections("noisy", 30):
        species = naive.species_of(trees)
        taxonomy = zoo.random_tree(rng, [*sorted(species)[1:], "x", "y", "z"], 0.4)
        whole, cut = (naive.newick([t]) for t in (taxonomy, naive.restrict(taxonomy, species)))
        used = cladeweave.supertree(naive.newick(trees), taxonomy=whole, taxonomy_species="used")
        assert used.newick == cladeweave.supertree(naive.newick(trees), taxonomy=cut).newick


def test_a_table_says_what_its_tree_does(files):
    rng = Random(0)
    for _ in range(30):
        rows = [(f"F{g % 3}", f"G{g}", f"S{i}") for i, g in enumerate(rng.choices(range(7), k=12))]
        groups = {frozenset(r[2] for r in rows if name in r) for row in rows for name in row}
        text = "family,genus,species\n" + "".join(",".join(row) + "\n" for row in rows)
        found = naive.clades(built(files, text, "(S0,S1);").newick)
        assert found == {group for group in groups if 1 < len(group) < len(rows)}


def test_missing_species_are_listed_and_many_new_ones_draw_a_hint(files):
    text = "genus,species\n" + "".join(f"G{i % 5},S{i}\n" for i in range(200))
    out = run_steps("out", files("t.nwk", "((S1,S2),X);"), taxonomy=files("t.csv", text))
    assert table(out / "names.tsv") == [
        {"label": "X", "species": "X", "relation": "not in the taxonomy"}
    ]
    assert any("taxonomy_species to used" in warning for warning in summary(out)["warnings"])
    unused = cladeweave.supertree("((A,B),C);", taxonomy="t.csv", taxonomy_species="used")
    assert "places no species" in unused.warnings[0]


@pytest.mark.parametrize("form", ["dump", "dump/nodes.dmp", "gz/names.dmp.gz", "d.tgz", "d.zip"])
def test_ncbi(files, form):
    with tarfile.open("d.tgz", "w:gz") as tar, zipfile.ZipFile("d.zip", "w") as archive:
        for name, text in sorted(dump_texts().items()):
            tar.add(files(f"dump/{name}", text), name)
            archive.writestr(name, text)
            files(f"gz/{name}.gz", gzip.compress(text.encode()))
    whole = cladeweave.supertree(TREE, taxonomy=form).newick
    assert (
        whole == WHOLE.replace("Canis_lupus", "(Canis_lupus,Canis_lupus_familiaris)")[:-1] + "root;"
    )
    trees = files("t.nwk", "(9685,Felis_lynx,Canis_lupus,cat);")
    out = run_steps("out", trees, taxonomy=form, taxonomy_species="used")
    assert (
        out / "supertree.nwk"
    ).read_text() == "((9685,Felis_lynx)Felidae,Canis_lupus,cat)root;\n"


def test_ncbi_at_any_depth(files):
    rng = Random(0)
    for depth in range(1, 20):
        ids = rng.sample(range(2, 99), depth)
        chain = [(t, p, "clade", f"T{t}") for t, p in zip(ids, [1, *ids], strict=False)]
        tips = [(100 + t, t, "species", f"S{t}") for t in ids]
        for name, text in dump_texts([NODES[0], *chain, *tips, (99, 1, "species", "O")]).items():
            files(name, text)
        found = cladeweave.supertree(f"(O,S{ids[-1]});", taxonomy=".", taxonomy_species="used")
        taxa = found._merged.taxonomy.taxa
        assert taxa == ["root", *(f"T{taxon}" for taxon in ids)]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("nodes.dmp", "7\t|\t40", "7\t|\t41"), "lacks taxon 41, the parent of 7"),
        (("nodes.dmp", "40\t|\t1", "40\t|\t7"), "runs in a circle"),
        (("nodes.dmp", "7\t|\t40", "7,40"), "nodes.dmp, line 3"),
        (("names.dmp", "7\t|\tFelis\t", "8\t|\tFelis\t"), "no scientific name for taxon 7"),
    ],
)
def test_a_damaged_dump_is_refused(files, change, message):
    for name, text in dump_texts().items():
        files(name, text.replace(*change[1:]) if name == change[0] else text)
    with pytest.raises(cladeweave.InputError, match=message):
        cladeweave.read(TREE, taxonomy=".", taxonomy_species="used")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("nodes.dmp", "", "names.dmp does not exist"),
        ("copy", dump_texts()["nodes.dmp"], "part of NCBI's dump"),
        ("t.csv", "family,genus,species\n", "is no taxonomy"),
        ("t.csv", "taxon,parent\nFelis catus,Felis\nFelis,Felidae\n", "each taxon's parent"),
        ("t.txt", "Felis catus\nLynx lynx\n", "holds no tree"),
    ],
)
def test_what_is_no_taxonomy_is_refused(files, name, text, message):
    with pytest.raises(cladeweave.InputError, match=message):
        cladeweave.read(TREE, taxonomy=files(name, text))


@pytest.mark.parametrize("pattern", ["{},{},{}", "{0};{1};{1} {2}"])
@pytest.mark.parametrize(
    "odd", ["FELIDAE", "felidae", "Felidae.", "Ｆｅｌｉｄａｅ", "Feli\u00addae"]
)
def test_a_taxon_spelled_otherwise_in_one_row_is_the_same_taxon(files, pattern, odd):
    header = "family,genus,species\n" if "," in pattern else ""
    taxonomy = files("taxonomy", lines(pattern, header).replace("Felidae", odd, 1))
    assert cladeweave.supertree(TREE, taxonomy=taxonomy).newick == WHOLE
    assert cladeweave.supertree(TREE, taxonomy=taxonomy, exact_names=True).newick != WHOLE
