from itertools import combinations
from random import Random

import pytest
from helpers import converted

import cladeweave
from cladeweave._prepare.names.likely_mistakes import is_typing_error
from cladeweave._prepare.names.typos import EditFinder


@pytest.mark.parametrize(
    "other",
    [
        "'Mus musculé'",
        "mus_MUSCULÉ",
        "'  Mus   musculé '",
        "Mus__musculé_",
        "Mus_muscule\u0301",
        "Mus\u00a0musculé",
        "‘Mus musculé’",
    ],
)
def test_spellings_are_one_species_written_the_same_in_any_order(other):
    trees = ["((Mus_musculé,B),C);", f"(({other},B),D);"]
    assert {cladeweave.supertree(order).newick for order in (trees, trees[::-1])} == {
        "((B,Mus_musculé),C,D);"
    }


def test_what_was_merged_is_reported_and_the_commonest_spelling_wins():
    trees = cladeweave.read("(wolf,A); (wolf,B); (Wolf,C);")
    assert "wolf" in trees.species
    assert "'Wolf' = 'wolf'" in trees.warnings[0]
    assert "exact_names" in trees.warnings[0]


def test_labels_that_one_tree_keeps_apart_stay_apart():
    trees = cladeweave.read("((Dog,B),(Dog_,C)); (Dog_,X); (CAT,cat);")
    assert trees.newick == "((Dog,B),(Dog_,C));\n(Dog_,X);\n(CAT,cat);\n"
    assert "'Dog' and 'Dog_'" in trees.warnings[0]


def test_numbers_stay_text():
    assert cladeweave.read("(007,7); (7.0,1e1); (10,7);").species == [
        "007",
        "10",
        "1e1",
        "7",
        "7.0",
    ]


def test_exact_names():
    trees = cladeweave.read("(a_b,C); ('a b',c);", exact_names=True)
    assert (trees.newick, trees.warnings) == ("('a_b',C);\n('a b',c);\n", [])


def test_label_pattern():
    text = "((Homo_sapiens_g1,Homo_sapiens_g2),'Pan paniscus g1',Mus_musculus_g1);"
    assert (
        converted(text, label_pattern="^([^_]+_[^_]+)_")
        == "(Homo_sapiens,Pan_paniscus,Mus_musculus);"
    )
    with pytest.raises(
        cladeweave.InputError, match=r"tree 2, line 2, column 6: label_pattern.*'B'"
    ):
        cladeweave.read("(A_1,B_1);\n(A_2,B);", label_pattern=r"(.+)_\d")


def test_translation_keys_are_not_labels():
    text = "#NEXUS\nbegin trees; translate 1 A_x, 2 B_x; tree t = (1,2); end;"
    assert converted(text, label_pattern="(.)_x") == "(A,B);"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "rows",
    [
        "Old é,Mid\nMid,New\n",
        "name;accepted name\r\nold_é;Mid\r\n\r\nMid ; New\r\n;\r\n",
        "Accepted name,synonym\nNew,Old é\n",
        "My synonyms, 2020\t\nname\taccepted\nOld é\tNew\t\n",
        'sep=,\n,"Old é","New"\r,"Smith, 1900",Other\r',
    ],
)
def test_synonyms_from_a_spreadsheet(files, rows, encoding):
    assert (
        converted("((Old_é,B),C); (new,D);", synonyms=files("s", rows.encode(encoding)))
        == "((New,B),C);(New,D);"
    )


@pytest.mark.parametrize(
    ("setting", "rows", "complaint"),
    [
        ("synonyms", "A,B\nA,C\n", "line 2.*two accepted names"),
        ("synonyms", "A,B\nB,A\n", "lead back"),
        ("synonyms", "A,B\nC\n", "line 2.*two cells"),
        ("synonyms", "A,X,B\n", "beyond its two cells"),
        ("synonyms", "X Y\n", "no row with two cells"),
        ("synonyms", "PK\x03\x04", "damaged or cut-off zip"),
        ("weights", "genes.nkw,2\n", "Did you mean 'genes.nwk'"),
        ("weights", "genes.nwk:2,2\n", "no input file or tree id"),
        ("weights", "genes.nwk,-1\n", "no weight"),
        ("weights", "genes.nwk,many\n", "no weight"),
        ("weights", "genes.nwk;1,000\n", "decimals or thousands"),
        ("weights", "genes.nwk,1\ngenes.nwk,2\n", "two weights"),
    ],
)
def test_bad_tables(files, setting, rows, complaint):
    with pytest.raises(cladeweave.InputError, match=f"^table.*{complaint}"):
        cladeweave.read(files("genes.nwk", "(A,B);"), **{setting: files("table", rows)})


@pytest.mark.parametrize(
    "rows", ["g;2,5", "Weights\n\nfile\tweight\ng\t2.5", "./g,25e-1", 'g:1,"2,5"']
)
def test_weights_from_a_spreadsheet(files, rows):
    trees = cladeweave.read(files("g", "(A,B);"), weights=files("w", rows))
    assert trees._collection.trees.weights.tolist() == [2.5]


@pytest.mark.parametrize(
    ("first", "second", "flagged"),
    [
        ("Homo_sapiens", "Homo_sapeins", True),
        ("Homo_sapiens", "Homo_sapien", True),
        ("Homo_sapiens", "Homosapiens", True),
        ("Isoetes", "Isoëtes", True),
        ("Mus_musculus", "Mos_musculus", True),
        ("strain_12", "strain_13", False),
        ("sample1", "sample12", False),
        ("Bacillus_sp_A", "Bacillus_sp_B", False),
        ("Clade_III", "Clade_VII", False),
        ("Cat", "Rat", False),
    ],
)
def test_probable_typing_errors(first, second, flagged):
    warnings = cladeweave.read(f"({first},X,Y); ({second},X,Y);").warnings
    assert ["typing error" in w and "synonyms" in w for w in warnings] == [True] * flagged
    assert not cladeweave.read(f"({first},X,Y); ({second},{first},Y);").warnings


def test_the_edit_finder_agrees_with_comparing_all_pairs():
    rng = Random(0)
    keys = sorted({"wxy" + "".join(rng.choices("ab", k=rng.randint(1, 7))) for _ in range(150)})
    found = {frozenset(pair) for pair in EditFinder(keys).find(10**6)}
    pairs = combinations(range(len(keys)), 2)
    assert found == {frozenset((a, b)) for a, b in pairs if is_typing_error(keys[a], keys[b])}
    assert len(found) > 100


@pytest.mark.parametrize(
    ("second", "flagged"),
    [
        ("(Homo_sapiens_COI,Mus_musculus_COI,Bos_taurus_COI);", True),
        ("(Homo_sapiens|12,Mus_musculus|7,Bos_taurus|93);", True),
        ("(Homo_erectus,Mus_spretus,Bos_grunniens);", False),
        ("(Zea_mays_1,Poa_annua_1,Iris_lutea_1);", False),
    ],
)
def test_trees_isolated_by_a_suffix(second, flagged):
    warnings = cladeweave.read(f"(Homo_sapiens,Mus_musculus,Bos_taurus); {second}").warnings
    assert ["label_pattern" in w and "input:2" in w for w in warnings] == [True] * flagged


def test_a_network_in_extended_newick_is_refused():
    with pytest.raises(cladeweave.InputError, match=r"input:2 seems to be a network.*'#H1'"):
        cladeweave.read("(A,B); ((A,(B)#H1),(#H1,C));")
    assert "#H1" in cladeweave.read("((A,B),(#H1,C));", exact_names=True).species
    assert cladeweave.read("((A#1,B#2),C);").warnings == []
