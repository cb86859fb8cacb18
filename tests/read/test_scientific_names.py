"""The parts of scientific names."""

from random import Random

import pytest

from cladeweave._read.tables.scientific import Outline, genus_of, parse, species_of, without_authors


@pytest.mark.parametrize(
    ("name", "species", "below", "rest", "plain"),
    [
        ("Salix_alba_KX1001", "Salix alba", "", "KX1001", None),
        ("Salix_alba_ott123", "Salix alba", "", "ott123", None),
        ("Salix_alba|KX1001", "Salix alba", "", "|KX1001", None),
        ("KX1001_Salix_alba", "Salix alba", "", "", None),
        ("Salicaceae_Salix_alba", "Salix alba", "", "", None),
        ("Salix_alba_SALICACEAE_MALPIGHIALES", "Salix alba", "", "SALICACEAE MALPIGHIALES", None),
        ("SALIX ALBA L.", "Salix alba", "", "", "Salix alba"),
        ("Salix \u00d7rubens Schrank", "Salix rubens", "", "", "Salix \u00d7rubens"),
        (
            "Salix alba L. var. tristis (L.) Ser.",
            "Salix alba",
            "tristis",
            "",
            "Salix alba var. tristis",
        ),
        ("Aus bus (DC.) Hook. f. ex Mill.", "Aus bus", "", "", "Aus bus"),
        ("Aus bus Hook. f. f. cus", "Aus bus", "cus", "", "Aus bus f. cus"),
        (
            "Bombus (Bombus) terrestris (Linnaeus, 1758)",
            "Bombus terrestris",
            "",
            "",
            "Bombus terrestris",
        ),
        ("Canis lupus dingo Meyer, 1793", "Canis lupus", "dingo", "", "Canis lupus dingo"),
        ("Escherichia coli str. K-12", "Escherichia coli", "", "str. K-12", None),
        ("Aus bus Smith 123", "Aus bus", "", "Smith 123", None),
        ("Aus bus 1968", "Aus bus", "", "1968", None),
        ("Capsella bursa-pastoris", "Capsella bursa-pastoris", "", "", None),
        ("Inga sp. 1", "", "", "", None),
        ("Inga_morpho2", "", "", "", None),
        ("Populus L.", "", "", "", "Populus"),
        ("Clade B", "", "", "", None),
    ],
)
def test_parts(name, species, below, rest, plain):
    parts = parse(name)
    assert (species_of(name), parts.below, parts.rest) == (species, below, rest)
    assert parts.plain == (plain or name)


def test_a_likeness_or_a_cross_is_not_the_species():
    names = ["Salix cf. alba", "Salix alba x fragilis", "Salix x rubens", "Salix alba"]
    assert [parse(name).is_doubtful for name in names] == [True, True, False, False]


def test_a_bare_word_is_an_author_only_where_that_merges_nothing():
    strains = ["Bacillus subtilis Marburg", "Bacillus subtilis Natto"]
    assert without_authors([*strains, "Aus bus L.", "Aus cus Mill"]) == [
        *strains,
        "Aus bus",
        "Aus cus",
    ]
    assert without_authors(["Homo sapiens Yoruba"]) == ["Homo sapiens Yoruba"]


@pytest.mark.parametrize("seed", range(5))
def test_the_outline_misses_no_longer_name(seed):
    rng = Random(seed)
    words = [
        "Aus",
        "bus",
        "x",
        "\u00d7cus",
        "K12",
        "(Aus)",
        "Aidae",
        "cf.",
        "L.",
        "bus-cus",
        "bus|1",
    ]
    names = [rng.choice(" _").join(rng.choices(words, k=rng.randint(1, 4))) for _ in range(2000)]
    outline = Outline(names)
    assert outline.genera == list(map(genus_of, names))
    longer = {i for i, n in enumerate(names) if species_of(n) not in ("", n.replace("_", " "))}
    assert longer
    assert longer <= outline.longer
