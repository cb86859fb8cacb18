"""Weights, groups, lists, taxonomies and clock rates in their rarer forms."""

import re

import naive
import pandas as pd
import pytest

import cladeweave

CONFLICT = "((A,C),B); ((A,B),C); ((A,B),C);"
CATS = "(((Felis_catus,Lynx_lynx),Puma_concolor),(Canis_lupus,Vulpes_lagopus));"


@pytest.mark.parametrize(
    "weights",
    [
        [3, 1, 1],
        (0.3, 0.1, 0.1),
        {"input:1": 3},
        [("input:2", 0.1), ("input:3", 0.1)],
        pd.Series([3, 1, 1]),
        pd.Series({"input:1": 3}),
        pd.DataFrame({"tree": ["input:1"], "weight": [3]}),
    ],
)
def test_weights_as_objects(weights):
    assert cladeweave.supertree(CONFLICT, weights=weights).newick == "((A,C),B);"


@pytest.mark.parametrize(
    ("weights", "complaint"), [([1, 2], "2 numbers for 3 trees"), (3, "cannot be")]
)
def test_weights_that_fit_no_trees_are_refused(weights, complaint):
    with pytest.raises(cladeweave.InputError, match=complaint):
        cladeweave.read(CONFLICT, weights=weights)


def test_a_missing_weight_is_one_and_is_named():
    result = cladeweave.supertree(CONFLICT, weights={"input:1": 3, "input:2": None})
    assert result.table("trees")["weight"] == [3, 1, 1]
    assert "no weight for input:2" in " ".join(result.warnings)


@pytest.mark.parametrize(
    "text",
    [
        "- Felis catus\n- Lynx lynx\n",
        "1. Felis catus\n2) Lynx lynx\n",
        "Felis catus, Lynx lynx",
        "name\nFelis catus\nLynx lynx\n",
    ],
)
def test_a_list_as_people_type_it(files, text):
    result = cladeweave.supertree(CATS, exclude=files("list.txt", text))
    assert result.newick == "((Canis_lupus,Vulpes_lagopus),Puma_concolor);"


def test_a_matrix_of_plots_lists_the_species_in_its_header(files):
    text = "plot,Felis catus,Lynx lynx,Canis lupus\n1,0,2,1\n2,1,0,0\n"
    result = cladeweave.supertree(CATS, species_list=files("plots.csv", text))
    assert result.newick == "(Canis_lupus,(Felis_catus,Lynx_lynx));"


@pytest.mark.parametrize(
    "groups",
    [
        {"cats": ["Felis catus", "Lynx lynx"], "dogs": {"Canis lupus"}},
        {"Felis_catus": "cats", "Lynx_lynx": "cats", "Canis_lupus": "dogs"},
        [(4, "cats", "Felis catus"), (20, "cats", "Lynx lynx"), (40, "dogs", "Canis lupus")],
    ],
)
def test_the_species_of_a_group_share_a_colour(groups):
    svg = cladeweave.supertree(CATS, groups=groups).svg
    colour = {name: fill for fill, name in re.findall(r'italic" fill="(#\w+)">(\w+)', svg)}
    assert set(colour) == {"Felis", "Lynx", "Canis"}
    assert colour["Felis"] == colour["Lynx"] != colour["Canis"]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("species,group\nFelis catus,cats\nFelis catus,dogs\n", "line 3: this species has two"),
        ("species,group\nMus musculus,mice\n", "needs a column of species that are in the trees"),
    ],
)
def test_unusable_groups_are_refused(files, text, complaint):
    with pytest.raises(cladeweave.InputError, match=complaint):
        cladeweave.supertree(CATS, groups=files("groups.csv", text)).summary()


def test_a_genus_at_a_tip_beside_its_species_is_pointed_out():
    trees = cladeweave.read([CATS, "((Felis,Puma_concolor),Canis_lupus);"])
    assert any("Felis" in warning and "nested_taxa" in warning for warning in trees.warnings)


def test_the_taxonomy_settles_a_root_that_the_trees_leave_open():
    for outside in "ABCD":
        inside = ",".join(sorted(set("ABCD") - {outside}))
        taxonomy = f"(({inside})Inner,{outside})All;"
        result = cladeweave.supertree("[&U](A,B,(C,D));", unrooted="infer", taxonomy=taxonomy)
        (inner,) = result.to_biophylo().find_clades("Inner")
        assert sorted(tip.name for tip in inner.get_terminals()) == inside.split(",")


def test_a_taxon_may_be_the_outgroup():
    settings = {"taxonomy": "((A,B)Alpha,(C,D,E)Gamma)All;", "outgroup": "Alpha"}
    trees = cladeweave.read("[&U](D,E,(C,(A,B)));", **settings)
    assert naive.clades(trees.newick) == naive.clades("((A,B),(C,(D,E)));")


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        ("1\t|\t\t|\tlife\t|\tno rank\t|\t\n2\t|\t1", "line 3: .* is not a line of Open Tree's"),
        ("2\t|\t1\t|\tA\t|\tspecies\t|\t\n1\t|\t\t|\tlife\t|\tno rank\t|\t\n", "not listed before"),
    ],
)
def test_a_damaged_taxonomy_of_open_tree_is_refused(files, lines, complaint):
    path = files("taxonomy.tsv", f"uid\t|\tparent_uid\t|\tname\t|\trank\t|\t\n{lines}")
    with pytest.raises(cladeweave.InputError, match=complaint):
        cladeweave.read(CONFLICT, taxonomy=path)


def test_the_clock_rate_of_mrbayes_turns_substitutions_into_ages(files):
    tree = "tree gen.1 = [&R] [&clockrate=2.0e-02] ((A:0.1,B:0.1):0.3,C:0.4);"
    path = files("run.t", f"#NEXUS\nbegin trees;\n{tree}\nend;\n")
    assert cladeweave.supertree(path, branch_lengths="ages").newick == "((A:5,B:5):15,C:20);"
    assert "C:0.4" in cladeweave.read(path, branch_lengths="distances").newick
