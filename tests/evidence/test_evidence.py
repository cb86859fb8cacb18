"""Small cases in which the right reading is plain."""

from random import Random

import naive
import naive_evidence as twin
import pytest
import zoo
from helpers import cli, run_steps, summary, table

import cladeweave
from cladeweave._evidence import clade_trees
from cladeweave._evidence.stability import hanging_groups


def clade(result, size):
    columns = result.table("clades")
    return {key: cells[columns["size"].index(size)] for key, cells in columns.items()}


def test_trees_that_lack_the_species_do_not_decide():
    text = "((((A,B),C),D),O); ((((A,B),D),C),O);" + "((A,B),O);" * 100
    row = clade(cladeweave.supertree(text), 3)
    counts = [row[key] for key in ("for", "against", "decisive", "rival_trees", "undecided")]
    assert (counts, row["standing"]) == ([101, 1, 1, 1, 100], "contested")


def test_one_rival_is_recognised_whatever_species_are_missing():
    main, hybrid = "((((A,a),(B,b)),(C,c)),O);", "((((A,a),(C,c)),(B,b)),O);"
    partial = "(((A,C),B),O); ((a,(C,c)),b); (((A,a),c),(B,b));"
    row = clade(cladeweave.supertree(main * 9 + hybrid + partial + "((B,C),A);"), 4)
    assert (row["against"], row["rival_trees"], row["rival_size"]) == (5, 4, 4)
    assert row["trees_for_rival"] == "input:10,input:11,input:12,input:13"


def test_only_trees_that_contradict_a_rejected_clade_are_named():
    text = "((A,C),O);" * 3 + "(((A,C),B),O); ((A,B),C);"
    rejected = cladeweave.supertree(text, on_conflict="ranked").table("rejected")
    assert rejected["trees_for_contradicting"] == ["input:4"]


def test_a_search_for_contradicting_trees_that_is_cut_says_so(monkeypatch):
    collections = [naive.newick(trees) for trees in zoo.collections("noisy", 10)]
    exact = [cladeweave.supertree(text).table("rejected") for text in collections]
    monkeypatch.setattr(clade_trees, "WORK", 0)
    monkeypatch.setattr(clade_trees, "WORK_PER_LEAF", 1)
    cut = 0
    for text, expected in zip(collections, exact, strict=True):
        result = cladeweave.supertree(text)
        cells = result.table("rejected")["trees_for_contradicting"]
        marked = [cell for cell in cells if cell and cell.endswith("(+? more)")]
        for cell, whole in zip(cells, expected["trees_for_contradicting"], strict=True):
            assert cell == whole or cell in marked
        assert bool(marked) == any("(+? more)" in note for note in result.summary()["notes"])
        cut += len(marked)
    assert cut


def test_a_clade_that_is_only_builds_choice_is_not_in_the_forced_tree(files):
    out = run_steps("out", files("t", "(((A,B),C),O); (((A,B),C,D),O); (((A,D),E),O);"))
    forced = {row["size"]: row["forced"] for row in table(out / "clades.tsv")}
    assert forced["5"] == "yes"
    assert "no" in forced.values()
    assert naive.clades((out / "supertree.forced.nwk").read_text()) == twin.common_clades(
        frozenset("ABCDEO"), naive.statements(naive.parse((out.parent / "t").read_text()))
    )
    assert summary(out)["forced"]["not_known"] == 0


def with_rogue(rng, tree, rogue):
    place = rng.choice(sorted(map(sorted, twin.groups(tree) - {naive.leaves(tree)})))

    def graft(node):
        if sorted(naive.leaves(node)) == place:
            return node, rogue
        return node if isinstance(node, str) else tuple(map(graft, node))

    return graft(tree)


@pytest.mark.parametrize("ladder", [False, True])
@pytest.mark.parametrize(("species", "rogues"), [(6, 1), (12, 1), (30, 3)])
def test_rogues_come_first_before_their_neighbours_and_common_species(species, rogues, ladder):
    for seed in range(5):
        rng = Random(seed)
        model = zoo.random_tree(rng, [f"s{i}" for i in range(species)], ladder=ladder)
        trees = [model] * 12
        for rogue in range(rogues):
            trees = [with_rogue(rng, tree, f"rogue{rogue}") for tree in trees]
        trees += [zoo.with_swap(rng, model)] + [model] * 20
        first = cladeweave.supertree(naive.newick(trees)).table("species")["species"][:rogues]
        assert sorted(first) == [f"rogue{rogue}" for rogue in range(rogues)]


def test_a_tree_that_hangs_by_one_species_is_named_by_build_and_by_run(files):
    paths = [files("bb.nwk", "((Felis,Canis),Bos);"), files("cats.nwk", "((Felis,Lynx),Panthera);")]
    sentence = "cats.nwk:1 hangs on bb.nwk:1 by Felis"
    assert sentence in cli("build", *paths).stderr
    assert sentence in summary(run_steps("out", paths))["warnings"][0]
    assert not cladeweave.supertree(paths, taxonomy="((Felis,Lynx),Canis);").warnings[1:]


def test_the_species_that_trees_hang_by():
    seen = 0
    for seed in range(200):
        rng = Random(seed)
        species = [f"s{i}" for i in range(12)]
        trees = [zoo.random_tree(rng, rng.sample(species, rng.randint(1, 4))) for _ in range(6)]
        collection = zoo.prepared(trees)
        found = {collection.names[group[2]] for group in hanging_groups(collection.forest)}
        assert found == twin.hanging(trees)
        seen += len(found)
    assert seen


def test_the_tables_are_columns_that_pandas_takes():
    pandas = pytest.importorskip("pandas")
    result = cladeweave.supertree("((A,B),C); ((A,B),C); ((A,C),B);")
    frame = pandas.DataFrame(result.table("clades"))
    assert frame.query("decisive > rival_trees")["clade"].tolist() == ["c2"]
    assert pandas.DataFrame(result.table("species"))["instability"].dtype == float
    with pytest.raises(cladeweave.InputError, match="Choose from components"):
        result.table("clade")
