"""The library as a notebook uses it."""

from pathlib import Path

import dendropy
import pandas as pd
import pytest
from helpers import run_steps

import cladeweave
from cladeweave._base.layout import RESULTS

TREES = "((Homo_sapiens:1,B:1)90:1,C:2); ((Homo_sapiens:1,C:1)40:1,B:2); (('x y',C),B);"


def test_write_gives_the_workflows_bytes_and_spares_the_users_files(files):
    out, result = run_steps("out", files("t.nwk", TREES)), cladeweave.supertree("t.nwk")
    for _ in range(2):
        result.write("mine")
    assert [n for n in RESULTS if Path("mine", n).read_bytes() != (out / n).read_bytes()] == []
    assert result._repr_svg_() == (out / "supertree.svg").read_text()
    files("mine/trees.tsv", "my notes")
    with pytest.raises(cladeweave.InputError, match=r"trees\.tsv, which cladeweave did not write"):
        result.write("mine")
    assert Path("mine/supertree.nwk").exists()


def test_trees_can_be_indexed_iterated_and_used_again():
    trees = cladeweave.read(TREES)
    assert [tree.id for tree in trees] == trees.ids
    assert (trees[-1].species, trees[0].newick) == (["B", "C", "x y"], "((Homo_sapiens,B),C);")
    assert [bool(cladeweave.check(own)) for own in (trees[:2], trees[1:], trees[0])] == [0, 1, 1]
    with pytest.raises(IndexError):
        trees[3]


def test_trees_of_dendropy_keep_their_lengths_support_and_marks():
    settings = {"min_support": 50, "branch_lengths": "ages"}
    given = dendropy.TreeList.get(data=TREES, schema="newick")
    expected = cladeweave.read(TREES, **settings).newick
    assert cladeweave.read(given, **settings).newick == expected
    assert cladeweave.read(given[0], **settings).newick == expected.splitlines(keepends=True)[0]
    with pytest.raises(cladeweave.InputError, match="marked unrooted"):
        cladeweave.read(
            dendropy.Tree.get(data="[&U](A,B,(C,D));", schema="newick"), unrooted="error"
        )


def test_trees_of_ete_have_no_lengths_that_were_never_set():
    ete3 = pytest.importorskip("ete3", reason="ETE 3 needs Python 3.12 or older")
    given = [ete3.Tree("((A:1,B:2)40:1,C:2);"), ete3.Tree("((A,B),D);")]
    found = cladeweave.read(given, min_support=50, branch_lengths="distances")
    assert found.newick == "(A:2,B:3,C:2);\n((A,B),D);\n"
    assert len(cladeweave.read(given[0])) == 1


@pytest.mark.parametrize("synonyms", [{"B": "Z"}, pd.DataFrame({"name": ["B"], "accepted": ["Z"]})])
@pytest.mark.parametrize("weights", [[1, 5, 1], {"input:2": 5}])
def test_tables_can_be_objects(files, synonyms, weights):
    result = cladeweave.supertree(TREES, synonyms=synonyms, weights=weights)
    assert result.newick == "((C,Homo_sapiens,x_y),Z);"
    result.write("out")
    assert '"synonyms": "(given in memory)"' in Path("out/summary.json").read_text()


def test_the_table_of_species_joins_to_the_tree():
    result = cladeweave.supertree(TREES + "(('it''s (odd)',C),B);")
    tree = dendropy.Tree.get(data=result.newick, schema="newick", preserve_underscores=True)
    assert set(result.table("species")["label"]) == set(tree.taxon_namespace.labels())


def test_a_result_outlives_its_files(files):
    result = cladeweave.supertree(files("t.nwk", TREES))
    Path("t.nwk").unlink()
    assert result.table("trees")["id"] == ["t.nwk:1", "t.nwk:2", "t.nwk:3"]
    assert result.summary()["warnings"] == []
