"""One classification and one mapping in many layouts: the clean result, or a message."""

from random import Random

import pytest

import cladeweave

TAXA = [
    ("Fagales", "Fagaceae", "Quercus", "rubra"),
    ("Fagales", "Fagaceae", "Quercus", "alba"),
    ("Fagales", "Fagaceae", "Fagus", "sylvatica"),
    ("Fagales", "Betulaceae", "Alnus", "rubra"),
    ("Fagales", "Betulaceae", "Betula", "alba"),
    ("Rosales", "Rosaceae", "Rosa", "alba"),
    ("Rosales", "Rosaceae", "Rosa", "canina"),
    ("Rosales", "Moraceae", "Morus", "rubra"),
    ("Rosales", "Moraceae", "Ficus", "carica"),
]
SPECIES = [f"{genus}_{epithet}" for *_, genus, epithet in TAXA]
SAMPLES = [f"DNA{100 + 7 * i}" for i in range(len(TAXA))]
GAPS = ["", "NA", "N/A", "-", "incertae sedis", "unclassified", "Fagales_unclassified", "unknown"]


def name_columns(rng, titles):
    if rng.random() < 0.5:
        epithets = rng.choice(["species", "epithet", "specificEpithet"])
        return {"genus": [row[2] for row in TAXA], epithets: [row[3] for row in TAXA]}
    names = [name.replace("_", rng.choice(" _")) for name in SPECIES]
    return {"genus": [row[2] for row in TAXA], rng.choice(titles): names}


def written(columns, rng):
    extras = {
        "TAXON_ORDER": [str(200 + i) for i in range(len(TAXA))],
        "notes": [rng.choice(["", "checked", "NA"]) for _ in TAXA],
        "growth form": [rng.choice(["tree", "shrub"]) for _ in TAXA],
        "Family count": [str(rng.randint(1, 3)) for _ in TAXA],
        "collector": [rng.choice(["north team", "south team"]) for _ in TAXA],
    }
    columns = [*columns.items(), *rng.sample(sorted(extras.items()), rng.randint(0, 3))]
    rng.shuffle(columns)
    case = rng.choice([str, str.upper, str.capitalize])
    header, rows = (
        [case(title) for title, _ in columns],
        list(zip(*(c for _, c in columns), strict=True)),
    )
    rng.shuffle(rows)
    if rng.random() < 0.25:  # as R writes it
        header = [f'"{title}"' for title in header]
        rows = [(f'"{number}"', *row) for number, row in enumerate(rows, 1)]
    lines = [rng.choice(",;\t").join] * (len(rows) + 1)
    text = "\n".join(join(row) for join, row in zip(lines, [header, *rows], strict=True))
    return rng.choice(["", "", "Table S1. The species sampled\n\n", "# exported\n"]) + text + "\n"


def outcome(trees, **settings):
    """None for a refusal or a warning that names the table."""
    try:
        result = cladeweave.supertree(trees, **settings)
    except cladeweave.InputError as error:
        return None, [str(error)]
    return result.newick, [warning for warning in result.warnings if "table.txt" in warning]


def classification(rng):
    columns = {"order": [row[0] for row in TAXA], "family": [row[1] for row in TAXA]}
    if rng.random() < 0.5:
        columns["subfamily"] = rng.choices(GAPS, k=len(TAXA))
    return columns | name_columns(rng, ["species", "scientificName", "genus.species", "binomial"])


def mapping(rng):
    columns = {rng.choice(["sample", "sample_id", "tip label", "voucher"]): SAMPLES}
    return columns | name_columns(rng, ["species", "scientific name", "accepted name"])


@pytest.mark.parametrize(
    ("setting", "draw", "tips", "clean"),
    [
        (
            "taxonomy",
            classification,
            SPECIES,
            "order,family,genus,species\n" + "\n".join(map(",".join, TAXA)),
        ),
        (
            "synonyms",
            mapping,
            SAMPLES,
            "\n".join(map(",".join, zip(SAMPLES, SPECIES, strict=True))),
        ),
    ],
    ids=["classification", "mapping"],
)
def test_no_layout_gives_another_tree_in_silence(files, setting, draw, tips, clean):
    trees = f"(({tips[0]},{tips[1]}),{','.join(tips[2:])});"
    expected, refused = outcome(trees, **{setting: files("table.txt", clean)})[0], 0
    for seed in range(300):
        rng = Random(seed)
        text = written(draw(rng), rng)
        found, messages = outcome(trees, **{setting: files("table.txt", text)})
        assert found == expected or "table.txt" in "".join(messages), text
        refused += found != expected
    assert refused == 0


def test_the_user_can_overrule_the_reading(files):
    table = files("t.csv", "species,other,genus\nA,X,G\nB,Y,G\nC,Z,H\n")
    assert (
        cladeweave.read("(A,B,C);", synonyms=table, synonym_columns="1,other").newick
        == "(X,Y,Z);\n"
    )
    result = cladeweave.supertree("(X,Y,Z);", taxonomy=table, taxonomy_columns=["genus", 2])
    assert result.newick == "((X,Y)G,Z);"


def test_the_synonyms_of_a_checklist_rename_and_add_no_species():
    checklist = (
        "taxonID,acceptedNameUsageID,taxonomicStatus,family,genus,scientificName\n"
        "1,,accepted,Felidae,Puma,Puma concolor\n2,1,synonym,Felidae,Felis,Felis concolor\n"
        "3,,accepted,Felidae,Felis,Felis catus\n4,,accepted,Canidae,Canis,Canis lupus\n"
    )
    result = cladeweave.supertree("(Felis_concolor,Felis_catus,Canis_lupus);", taxonomy=checklist)
    assert result.newick == "(Canis_lupus,(Felis_catus,Puma_concolor)Felidae);"


def test_open_trees_taxonomy_matches_names_and_ids(files):
    rows = [
        ("uid", "parent_uid", "name", "rank"), ("1", "", "life", "no rank"),
        ("2", "1", "Felis", "genus"), ("3", "2", "Felis catus", "species"),
        ("4", "2", "Felis chaus", "species"), ("5", "1", "Bos taurus", "species"),
    ]  # fmt: skip
    path = files("taxonomy.tsv", "".join("\t|\t".join(row) + "\t|\t\n" for row in rows))
    result = cladeweave.supertree("(Felis_catus,ott4,Bos_taurus_ott5);", taxonomy=path)
    assert result.newick == "(Bos_taurus_ott5,(Felis_catus,ott4)Felis)life;"


def test_the_fishes_have_each_genus_under_its_own_name(shared):
    folder = shared / "data/megatrees/carangaria"
    result = cladeweave.supertree(folder / "Carangaria.tre", taxonomy=folder / "Carangaria.csv")
    names = [clade.name for clade in result.to_biophylo().get_nonterminals() if clade.name]
    assert (names.count("Carangaria"), "Toxotes" in names) == (1, True)


def test_a_title_above_a_list_is_no_species():
    listed = "Plot report,\n,\nspecies,family\nRosa a,F\nPrunus new,F\nPinus a,G\n"
    result = cladeweave.supertree("(Rosa_a,Pinus_a);", species_list=listed)
    assert result.newick == "(Pinus_a,(Prunus_new,Rosa_a));"


def test_a_matrix_may_have_its_species_in_any_column_and_notes_beside_them():
    matrix = "one,species,two,Remarks\n1,A,1,checked\n1,B,1,\n0,C,1,new\n0,D,0,new\n"
    result = cladeweave.supertree([], characters=matrix)
    assert result.newick == "(((A,B),C),D);"
    assert "ignored 'Remarks'" in " ".join(result.warnings)
