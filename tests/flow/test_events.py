"""Events of gene flow, from the genes to the table, the network and the remarks."""

import re
import shutil
from functools import cache
from random import Random

import naive
import pytest
from gene_simulation import Dated, gene_tree
from helpers import run, succeeded

import cladeweave
from cladeweave._flow import cycles, fitting, mending, search

TREE = "(((((A,B),C),D),(E,(F,(G,H)))),O);"
A_BESIDE_H = "((((B,C),D),(E,(F,(G,(H,A))))),O);"
DISTANT = TREE * 80 + A_BESIDE_H * 20
TWICE = "".join(
    f"(({one},{other}),O);" * count
    for one, other, count in [
        ("(((A,B),C),D)", "(((E,F),G),H)", 120),
        ("((B,C),(D,A))", "(((E,F),G),H)", 50),
        ("(((A,B),C),D)", "((F,G),(H,E))", 30),
    ]
)
NEIGHBOURS = "((((A,B),C),D),O);" * 70 + "((((C,B),A),D),O);" * 25 + "((((A,C),B),D),O);" * 5


def solved(genes, **settings):
    return cladeweave.supertree(genes, **{"on_conflict": "coalescent", "outgroup": "O", **settings})


def events(result, columns="recipient donor direction"):
    return list(zip(*map(result.table("gene_flow").get, columns.split()), strict=True))


def written(result, folder):
    result.write(folder)
    return (folder / "supertree.network.nwk").read_text()


def main_clades(network, donor=""):
    tree = re.sub(r"#H1:::[\d.]+,", donor, re.sub(r"\)#H1:::[\d.]+", ")", network))
    return {clade for clade in naive.clades(tree) if len(clade) > 1}


@cache
def sorted_genes(text, count, individuals=1, missing=0.0):
    """Under the coalescent, with 0.8 units from each node down to its highest child."""
    model, rng = Dated(), Random(text)

    def add(node):
        if isinstance(node, str):
            return model.add(label=node)
        children = tuple(map(add, node))
        return model.add(children, max(model.age[child] for child in children) + 0.8)

    add(naive.parse(text)[0])
    held = (
        {n: individuals for n in model.label if n and rng.random() >= missing} for _ in range(count)
    )
    return "".join(gene_tree(model, own, rng).newick() for own in held if len(own) > 3)


def test_distant_lineages_are_named_and_not_their_neighbours(tmp_path):
    result = solved(DISTANT)
    assert events(result) == [("A", "H", "known")]
    [(share, p, clades)] = events(result, "share p clades")
    assert share == pytest.approx(0.2, abs=0.01)
    # Twenty genes against none, at one of six edges.
    assert p == pytest.approx(6 * 2 * 0.5**20 / search.ON_EDGES, rel=0.01)
    table = result.table("clades")
    flagged = [
        c for c, p in zip(table["clade"], table["imbalance_p"], strict=True) if p and p < 0.05
    ]
    assert clades.split(",") == flagged
    assert result.summary()["gene_flow"] == {
        "events": 1, "unexplained": [], "main_tree_differs": False, "met_limit": False,
    }  # fmt: skip
    major, minor = f"#H1:::{1 - share:.3f}", f"#H1:::{share:.3f}"
    assert written(result, tmp_path) == f"((((((A){major},B),C),D),(E,(F,(G,({minor},H))))),O);\n"


@pytest.mark.parametrize(
    ("more", "settings"),
    [((), {}), ((1, 0.25), {}), ((2,), {"duplicates": "individuals"}), ((), {"reference": TREE})],
)
def test_under_sorting_with_missing_species_individuals_or_a_reference(more, settings):
    genes = sorted_genes(TREE, 450, *more) + sorted_genes(A_BESIDE_H, 150, *more)
    result = solved(genes, **settings)
    assert events(result) == [("A", "H", "known")]
    assert events(result, "share")[0][0] == pytest.approx(0.25, abs=0.05)
    assert result.summary()["gene_flow"]["unexplained"] == []


def test_sorting_alone_names_nothing_and_the_network_is_the_tree(tmp_path):
    result = solved(sorted_genes(TREE, 450))
    assert events(result) == []
    assert written(result, tmp_path) == (tmp_path / "supertree.nwk").read_text()


def test_other_policies_leave_both_files_empty(tmp_path):
    result = solved(DISTANT, on_conflict="vote")
    assert (events(result), written(result, tmp_path)) == ([], "")
    assert result.summary()["gene_flow"] is None


@pytest.mark.parametrize(
    "reference",
    [
        A_BESIDE_H,
        "(((((A,C),B),D),(E,(F,(G,H)))),O);",
        "(((((A,G),C),F),(E,(D,(B,H)))),O);",
        "((A,B,E,H),(C,D,F,G),O);",
    ],
)
def test_a_wrong_reference_is_no_gene_flow_and_hides_none(reference):
    assert events(solved(sorted_genes(TREE, 450), reference=reference)) == []
    found = solved(sorted_genes(TREE, 450) + sorted_genes(A_BESIDE_H, 150), reference=reference)
    assert events(found) == [("A", "H", "known")]


def test_nor_is_a_wrong_backbone():
    backbone, genes = "[&R](((A,G),(B,H)),O);", sorted_genes(TREE, 450)
    result = solved(genes, backbone=backbone)
    assert (events(result), bool(result.summary()["gene_flow"]["unexplained"])) == ([], True)
    result = solved(genes + sorted_genes(A_BESIDE_H, 150), backbone=backbone)
    assert events(result) == [("A", "H", "known")]


def test_species_that_no_gene_has_stay_with_their_relatives(tmp_path):
    """The reference also has the recipient halfway to its donor."""
    result = solved(DISTANT, reference="[&R]((((((B,Y),C),D),(A,Z)),(E,(F,(G,H)))),O);")
    assert events(result) == [("A", "H", "known")]
    assert "differs from the reference" in " ".join(result.summary()["warnings"])
    clades = main_clades(written(result, tmp_path))
    assert {frozenset("BY"), frozenset("AZ"), frozenset("AZBY"), frozenset("AZBYC")} <= clades


def test_a_pulled_recipient_is_put_back_and_that_is_said(tmp_path):
    result = solved(sorted_genes(TREE, 360) + sorted_genes(A_BESIDE_H, 240))
    assert frozenset("AB") not in naive.clades(naive.parse(result.newick)[0])
    assert events(result) == [("A", "H", "known")]
    assert result.summary()["gene_flow"]["main_tree_differs"]
    assert "differs from supertree.nwk" in " ".join(result.summary()["warnings"])
    assert events(result, "share")[0][0] == pytest.approx(0.4, abs=0.05)
    assert main_clades(written(result, tmp_path)) == naive.clades(TREE)


def test_an_even_hybrid_is_found_though_its_place_is_a_tie():
    [(recipient, donor, share)] = events(
        solved(TREE * 50 + A_BESIDE_H * 50), "recipient donor share"
    )
    assert (recipient, donor in "BH", share) == ("A", True, pytest.approx(0.5, abs=0.01))


def test_neighbours_have_no_direction_and_an_unsampled_lineage_fits_as_well():
    [(*named, share, others)] = events(
        solved(NEIGHBOURS), "recipient donor direction share alternatives"
    )
    assert named == ["B", "C", "either"]
    assert share == pytest.approx((25 - 5) / (70 + 25 - 2 * 5), abs=0.02)
    assert others == "C from B; A from an unsampled lineage"


def test_flow_from_beyond_the_root_of_a_clade_has_no_sampled_donor(tmp_path):
    result = solved("((((((A,B),C),D),E),F),O);" * 75 + "((((((B,C),D),E),A),F),O);" * 25)
    assert events(result) == [("A", None, "known")]
    network = main_clades(written(result, tmp_path), donor="X,")
    assert {frozenset("ABCDE"), frozenset("ABCDEX")} <= network


def test_without_a_root_it_says_what_it_cannot_tell(tmp_path):
    result = solved(DISTANT, outgroup=None, ignore_roots=True)
    assert events(result) == [("A", "H", "known")]
    assert "without a root, a donor" in " ".join(result.summary()["notes"])
    assert "(A)#H1" in written(result, tmp_path)


def test_each_component_has_its_own_events(tmp_path):
    result = cladeweave.supertree(
        DISTANT + DISTANT.lower(), on_conflict="coalescent", outgroup="O,o", exact_names=True
    )
    assert sorted(events(result)) == [("A", "H", "known"), ("a", "h", "known")]
    assert written(result, tmp_path).count("#H") == 4


def test_the_order_of_the_genes_changes_nothing():
    genes = (sorted_genes(TREE, 450) + sorted_genes(A_BESIDE_H, 150)).splitlines()
    assert solved("".join(genes)).table("gene_flow") == solved("".join(genes[::-1])).table(
        "gene_flow"
    )


def test_an_imbalance_that_no_event_explains_stays_flagged():
    """The second event needs nodes that the first one's cycle has."""
    result = solved(TREE * 120 + A_BESIDE_H * 60 + "((((A,B),(C,D)),(E,(F,(G,H)))),O);" * 40)
    assert events(result) == [("A", "H", "known")]
    assert result.summary()["gene_flow"]["unexplained"]


def test_two_events_and_a_sample_of_their_quartets(monkeypatch):
    assert events(solved(TWICE)) == [("A", "D", "known"), ("E", "H", "known")]
    monkeypatch.setattr(fitting, "MOST_QUARTETS", 30)
    assert events(solved(DISTANT)) == [("A", "H", "known")]


@pytest.mark.parametrize(
    ("module", "limit", "value", "left"),
    [
        (search, "MOST_STARTS", 1, 1),
        (mending, "MOST_ROUNDS", 0, 0),
        (mending, "MOST_COUNTS", -1, 0),
    ],
)
def test_a_work_limit_is_reported(monkeypatch, module, limit, value, left):
    monkeypatch.setattr(module, limit, value)
    summary = solved(TWICE).summary()
    assert (summary["gene_flow"]["events"], summary["gene_flow"]["met_limit"]) == (left, True)
    assert summary["gene_flow"]["unexplained"]
    assert "a work limit ended the search for gene flow" in " ".join(summary["notes"])


def test_a_cycle_stops_growing_at_its_limit(monkeypatch):
    for module in cycles, search:
        monkeypatch.setattr(module, "MOST_GROUPS", 6)
    assert solved(DISTANT).summary()["gene_flow"]["met_limit"]


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_ape_reads_the_network(tmp_path):
    written(solved(TWICE), tmp_path)
    script = 'n = ape::read.evonet("supertree.network.nwk"); cat(n$tip.label, nrow(n$reticulation))'
    printed = succeeded(run(["Rscript", "-e", script], cwd=tmp_path)).stdout
    assert sorted(printed.split()) == list("2ABCDEFGHO")
