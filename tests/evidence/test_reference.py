"""The setting `reference`."""

import pytest
from helpers import run_steps, summary, table

import cladeweave

TREES = "((((A,B),C),(D,E)),O);" * 3 + "((((A,C),B),(D,E)),O);"


def evidence(reference, trees=TREES, **settings):
    result = cladeweave.supertree(trees, reference=reference, **settings)
    columns, said = result.table("clades"), result.summary()
    rows = sorted(zip(columns["size"], columns["for"], columns["against"], strict=True))
    return rows, " ".join(said["warnings"]), " ".join(said["notes"])


def test_the_evidence_is_for_the_reference_and_the_supertree_stays(files):
    reference = files("last_year.nwk", "((((A,C),B),D,X),O);")
    out = run_steps("out", files("t", TREES), reference=reference)
    assert (out / "supertree.nwk").read_text() == "((((A,B),C),(D,E)),O);\n"
    assert (out / "supertree.forced.nwk").read_text() == "((((A,B),C),(D,E)),O);\n"
    rows = [
        (r["size"], r["decisive"], r["rival_trees"], r["forced"]) for r in table(out / "clades.tsv")
    ]
    assert rows == [("5", "4", "0", "yes"), ("3", "4", "0", "yes"), ("2", "1", "3", "no")]
    assert "tree reference = [&R] ((((A,C)[&" in (out / "supertree.annotated.nex").read_text()
    found = summary(out)
    assert (found["reference"]["only_in_reference"], found["reference"]["only_in_trees"]) == (
        ["X"],
        ["E"],
    )
    assert (found["input_clades_rejected"], found["reference"]["input_clades_contradicted"]) == (
        1,
        3,
    )
    assert [file["role"] for file in found["inputs"]] == ["trees", "reference"]
    species = {r["species"]: (r["trees"], r["in_reference"]) for r in table(out / "species.tsv")}
    assert (species["X"], species["E"], species["A"]) == (("0", "yes"), ("4", "no"), ("4", "yes"))


@pytest.mark.parametrize(
    ("reference", "settings", "note"),
    [
        ("[&U](A,(B,(C,((D,E),O))));", {}, "unrooted"),
        ("(A,B,(C,((D,E),O)));", {}, "unrooted"),
        ("(((A:1,B:1):1,C:1):1,(D:1,E:1):1,O:1);", {}, "unrooted"),
        ("(A,(B,(C,((D,E)1:0.3,O)0.9:1)1:2):0.0);", {"outgroup": "O"}, "outgroup"),
    ],
)
def test_an_unrooted_reference_is_rooted(reference, settings, note):
    rows, _, notes = evidence(reference, **settings)
    assert rows == [(2, 3, 1), (2, 4, 0), (3, 4, 0), (5, 4, 0)]
    assert note in notes


def test_a_root_that_looks_arbitrary_is_kept_with_a_warning():
    rows, warnings, _ = evidence("(A,(B,(C,((D,E),O))));")
    assert (5, 0, 4) in rows
    assert "start the tree with [&U]" in warnings


def test_a_polytomy_at_the_root_that_causes_no_conflict_is_kept():
    assert evidence("(((A,B),C),(D,E),O);") == ([(2, 3, 1), (2, 4, 0), (3, 4, 0)], "", "")


def test_names_follow_the_rules_of_the_trees(files):
    trees = "(((Homo_sapiens|1,Pan|2),Gorilla|3),Pongo|4);"
    synonyms = files("synonyms.csv", "name,accepted name\nChimp,Pan\n")
    settings = {"label_pattern": "^([^|]+)", "synonyms": synonyms}
    for reference in (
        "((('homo sapiens',Chimp),Gorilla),Pongo);",
        "(((Homo_sapiens|7,Pan|8),(Gorilla|1,Gorilla|2)),Pongo|9);",
    ):
        rows, warnings, _ = evidence(reference, trees, **settings)
        assert rows == [(2, 1, 0), (3, 1, 0)]
        assert "the reference" not in warnings


def test_taxa_name_the_clades_of_the_reference():
    taxonomy = "(((A,B,C)Abc,(D,E)De)In,O);"
    result = cladeweave.supertree(TREES, taxonomy=taxonomy, reference="[&R]((D,(C,(B,A))),(E,O));")
    assert result.table("clades")["taxon"] == [None, "Abc", None, None]
    taxa = result.table("taxa")
    assert dict(zip(taxa["taxon"], taxa["clade"], strict=True)) == {
        "Abc": "c3",
        "De": None,
        "In": None,
    }


@pytest.mark.parametrize(
    ("reference", "message"),
    [
        ("((A,B),C); ((A,C),B);", "must be one tree"),
        ("((X,Y),A);", "too few to compare"),
        ("((A,B),(A,C));", "separate places"),
    ],
)
def test_a_reference_that_cannot_be_used(reference, message):
    with pytest.raises(cladeweave.InputError, match=message):
        cladeweave.supertree(TREES, reference=reference)


@pytest.mark.parametrize("kind", ["ages", "distances"])
def test_lengths_are_fitted_to_the_reference(kind):
    trees = "(((A:1,B:1):2,C:3):1,(D:2,E:2):2); (E:1,F:1); (F:1,G:1);"
    result = cladeweave.supertree(trees, reference="[&R]((C,(B,A)),D,X);", branch_lengths=kind)
    assert result.table("clades")["length"][1] == pytest.approx(2)


def test_quartets_are_counted_on_the_reference():
    trees = "((A,B),(C,D));" * 3 + "((A,C),(B,D)); ((E,F),D); (E,F);"
    result = cladeweave.supertree(
        trees, reference="[&R]((A,C),(B,(D,X)));", on_conflict="coalescent"
    )
    assert result.table("clades")["q1"][0] == 0.25
