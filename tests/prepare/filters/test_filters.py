"""exclude, min_species, outliers, and the measures of each gene."""

from array import array
from random import Random
from statistics import mean, variance

import naive
import naive_quartets as twin
import pytest
import zoo
from helpers import run_steps, table

import cladeweave
from cladeweave._prepare.filters.measures import Branches, contradicted_shares

SPECIES = [f"s{i}" for i in range(12)]
MODEL = (zoo.random_tree(Random(0), SPECIES[1:], polytomy=0), "s0")


def written(tree, rng, rate=1, long=()):
    """The outgroup is on a long branch in every gene."""
    own = tree if isinstance(tree, str) else None
    length = rate * rng.uniform(0.5, 1.5) * (20 if own == "s0" else 1)
    length += 300 * (naive.leaves(tree) == set(long))
    inside = own or f"({','.join(written(child, rng, rate, long) for child in tree)})"
    return f"{inside}:{length}"


def genes(**odd):
    """Gene 7 is the odd one."""
    rng = Random(1)
    return "".join(
        written(**{"tree": MODEL, "rng": rng, **(odd if number == 7 else {})}) + ";\n"
        for number in range(1, 41)
    )


def found(text):
    outliers = cladeweave.supertree(text, on_conflict="coalescent").table("outliers")
    return set(zip(outliers["tree"], outliers["species"], outliers["reason"], strict=True))


def test_each_kind_of_outlier_is_named_and_nothing_else():
    cherry = min(naive.clades(MODEL), key=lambda clade: (len(clade), sorted(clade)))
    shuffled = dict(zip(SPECIES[1:], Random(2).sample(SPECIES[1:], 11), strict=True))
    assert found(genes()) == set()
    assert found(genes(long=["s5"])) == {("input:7", "s5", "long branch")}
    assert found(genes(long=cherry)) == {("input:7", name, "long branch") for name in cherry}
    assert found(genes(rate=8)) == {("input:7", None, "fast")}
    assert found(genes(rate=0.01)) == {("input:7", None, "slow")}
    mixed_up = zoo.renamed(MODEL, {"s0": "s0", **shuffled})
    assert found(genes(tree=mixed_up)) == {("input:7", None, "odd shape")}


@pytest.mark.parametrize("policy", ["vote", "ranked", "coalescent"])
def test_dropping_is_recorded_in_the_tables_and_the_methods(files, policy):
    text = genes(long=["s5"]) + written(MODEL, Random(3), rate=9) + ";"
    out = run_steps("out", files("g.nwk", text), outliers="drop", on_conflict=policy)
    trees = {row["id"]: row for row in table(out / "trees.tsv")}
    assert (trees["g.nwk:7"]["species"], trees["g.nwk:7"]["actions"]) == (
        "11",
        "left out s5 (outlier)",
    )
    assert trees["g.nwk:41"]["actions"] == "skipped: outlier"
    assert {row["action"] for row in table(out / "outliers.tsv")} == {"dropped"}
    assert "we removed 1 tip" in (out / "report.html").read_text()


@pytest.mark.parametrize("seed", range(10))
def test_the_score_of_a_long_tip_by_its_definition(seed):
    rng = Random(seed)
    samples = (
        naive.restrict(MODEL, set(rng.sample(SPECIES, rng.randint(9, 12)))) for _ in range(14)
    )
    trees = cladeweave.read(
        [written(t, rng, rng.uniform(0.5, 2)) + ";" for t in samples], branch_lengths="distances"
    )
    scales, remoteness = [], []
    for tree in trees.to_biophylo():
        halves, tips = tree.root.clades, tree.get_terminals()
        edges = [c.branch_length for c in list(tree.find_clades())[1:] if c not in halves]
        edges.append(sum(half.branch_length for half in halves))
        cap = sorted(edges)[-max(3, len(edges) // 10)]
        scales.append(sum(min(edge, cap) for edge in edges) / (2 * len(tips) - 3))
        remoteness.append(
            {a.name: mean(tree.distance(a, b) for b in tips if b is not a) for a in tips}
        )
    middle, prepared = mean(sorted(scales)[6:8]), trees._collection.trees
    checked = 0
    for tree, node, length, score in Branches(prepared.forest, prepared.lengths).long_ones(0):
        name = prepared.names[prepared.forest.species[node]]
        own = sorted(r[name] / s for r, s in zip(remoteness, scales, strict=True) if name in r)
        if prepared.forest.species[node] >= 0 and len(own) >= 5:
            usual = own[-(2 + len(own) // 10)] * middle
            assert score == pytest.approx(length / usual / max(1, scales[tree] / middle))
            checked += 1
    assert checked > 100


def test_the_share_of_contradicted_quartets_by_its_definition():
    trees = [MODEL] * 9 + [zoo.random_tree(Random(seed), SPECIES, 0.2) for seed in range(3)]
    forest = twin.as_forest(trees, SPECIES)
    quartets = [{g.named(*q) for q in g.quartets()} for g in twin.graphs(forest, SPECIES)]
    expected = array("d", (len(own - quartets[0]) / len(quartets[0]) for own in quartets))
    assert contradicted_shares(forest, SPECIES) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(15))
def test_excluding_is_the_same_as_never_having_given(seed):
    rng = Random(seed)
    trees = [zoo.random_tree(rng, rng.sample(SPECIES, rng.randint(4, 9))) for _ in range(6)]
    gone, policy = set(rng.sample(SPECIES, 2)), rng.choice(["vote", "ranked", "coalescent"])
    rest = [naive.restrict(tree, set(SPECIES) - gone) for tree in trees[:2] + trees[3:]]
    rest = [tree for tree in rest if len(naive.leaves(tree)) >= 4]
    settings = {"on_conflict": policy, "unrooted": "as_written"}
    result = cladeweave.supertree(
        naive.newick(trees), exclude=[*gone, "input:3"], min_species=4, **settings
    )
    expected = cladeweave.supertree(naive.newick(rest), **settings)
    assert naive.clades(*naive.parse(result.newick)) == naive.clades(*naive.parse(expected.newick))


def test_exclude_takes_a_file_names_of_trees_and_species_of_the_taxonomy(files):
    files(
        "t.nex",
        "#NEXUS\nbegin trees; tree uce-17 = ((A,C),B); tree other = ((A,B),(C,Homo_x)); end;",
    )
    files("drop.txt", "uce-17\nhomo x\nZ\nnobody\n")
    result = cladeweave.supertree("t.nex", exclude="drop.txt", taxonomy="((A,B,Z),C,Y);")
    assert result.newick == "((A,B),C,Y);"
    assert result.table("trees")["name"] == ["uce-17", "other"]
    assert result.table("trees")["actions"] == ["skipped: excluded", "left out Homo_x (excluded)"]
    assert [w for w in result.warnings if "exclude names 'nobody', which" in w]
    assert result.table("names")["relation"].count("excluded") == 2


def test_min_species_takes_a_share_and_never_leaves_nothing():
    trees = "((A,B),(C,D)); ((A,C),E); ((A,C),B);"
    result = cladeweave.supertree(trees, min_species="80%")
    assert result.newick == "((A,B),(C,D));"
    assert "left 1 species in no tree: E" in " ".join(result.warnings)
    with pytest.raises(cladeweave.InputError, match="no tree is left"):
        cladeweave.supertree(trees, min_species="100%")


def test_mean_support_and_variance():
    trees = "(((A:1,B:2)90:1,C:4)60:2,O:1); ((A,B),C,O);"
    rows = cladeweave.supertree(trees, on_conflict="coalescent").table("trees")
    assert rows["mean_support"] == [75, None]
    assert rows["root_to_tip_variance"] == [pytest.approx(variance([4, 5, 6, 1]), rel=1e-5), None]


def test_the_wolverine_is_the_first_outlier_of_the_carnivores(shared):
    path = shared / "data/gene_trees/real/carnivora.nwk"
    outliers = cladeweave.supertree(path, on_conflict="coalescent").table("outliers")
    assert (outliers["tree"][0], outliers["species"][0]) == ("carnivora.nwk:60", "Gulo_gulo")


def test_one_individual_is_named_and_excluded_without_its_species():
    def of_individuals(text):
        return text.replace("s5:", "s5_a:").replace("s6:", "s5_b:").replace("s7:", "s7_a:")

    settings = {"label_pattern": r"^(s\d+)", "duplicates": "individuals"}
    text = of_individuals(genes(long=["s6"]))
    rows = cladeweave.supertree(text, exclude="s1,input:2", **settings).table("outliers")
    assert (rows["tree"], rows["species"], rows["label"]) == (["input:7"], ["s5"], ["s5_b"])
    result = cladeweave.supertree(text, exclude="s5_b,s7_a", **settings)
    assert naive.leaves(*naive.parse(result.newick)) == set(SPECIES) - {"s6", "s7"}
    assert result.table("trees")["actions"][0] == "left out s5_b, s7_a (excluded)"
    assert result.table("outliers")["tree"] == []


def test_a_synonym_excludes_its_species():
    trees = "((A,Puma),B,C); ((A,Cougar),B);"
    result = cladeweave.supertree(trees, exclude="Cougar", synonyms={"Cougar": "Puma"})
    assert result.newick == "(A,B,C);"


@pytest.mark.parametrize(("unrooted", "action"), [("auto", "left out s0"), ("error", "skipped")])
def test_dropping_the_outgroup_stops_no_run(unrooted, action):
    settings = {"outliers": "drop", "outgroup": "s0", "on_conflict": "vote", "unrooted": unrooted}
    result = cladeweave.supertree(genes(long=["s0"]), **settings)
    assert result.table("trees")["actions"][6].startswith(action)
    assert naive.clades(*naive.parse(result.newick)) == naive.clades(MODEL)


def test_drop_says_what_it_could_not_judge():
    few = "".join(genes().splitlines()[:4])
    assert "cannot judge fewer than 5" in cladeweave.read(few, outliers="drop").warnings[0]
    rare = genes() + "((s1:1,x:900):1,(s2:1,s3:1):1);"
    assert "in fewer than 5 trees: x." in cladeweave.read(rare, outliers="drop").warnings[0]
