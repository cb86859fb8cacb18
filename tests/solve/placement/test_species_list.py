"""A tree for exactly the species of a list, and its random resolutions."""

from collections import Counter
from io import StringIO
from itertools import combinations
from random import Random

import lists
import naive
import pytest
import zoo
from Bio import Phylo

import cladeweave

DATED = "((((Aa_a:5,Aa_b:5):5,Aa_c:10):20,Bb_a:30):70,(Cc_a:40,Dd_a:40):60);"
TABLE = "species,family\nAa a,F\nAa new,F\nBb new,F\nBb newer,F\nEe new,F\nCc a,G\nZz lost,\n"


def distances(newick):
    tree = Phylo.read(StringIO(newick), "newick")
    names = sorted(tip.name for tip in tree.get_terminals())
    return {pair: tree.distance(*pair) for pair in combinations(names, 2)}


def test_each_species_is_accounted_for():
    result = cladeweave.supertree(DATED, species_list=TABLE, branch_lengths="ages")
    species = result.table("species")
    assert dict(zip(species["label"], species["placed_by"], strict=True)) == {
        "Aa_a": "tree", "Cc_a": "tree", "Aa_new": "Aa", "Bb_new": "Bb", "Bb_newer": "Bb",
        "Ee_new": "F",
    }  # fmt: skip
    found = distances(result.newick)
    assert (found["Aa_a", "Aa_new"], found["Aa_a", "Cc_a"], found["Aa_a", "Ee_new"]) == (
        20,
        200,
        60,
    )
    assert found["Bb_new", "Bb_newer"] < 60
    assert "no relative in the trees: Zz lost" in " ".join(result.warnings)


def core(tree, genus):
    """The clade with most of the genus that is most like it; of equals, the largest."""
    members = {name for name in naive.leaves(tree) if name.startswith(genus)}
    clades = {naive.leaves(tree), *naive.clades(tree), *(frozenset([name]) for name in members)}
    able = [clade for clade in clades if 2 * len(clade & members) > len(members)]
    return max(able, key=lambda c: (len(c & members) / (len(c) + len(members)), len(c)))


@pytest.mark.parametrize("seed", range(60))
def test_a_new_species_joins_the_core_of_its_genus(seed):
    rng = Random(seed)
    names = [
        f"{rng.choice(['Aa', 'Aa', 'Bb', 'Cc'])}_s{'x' * i}" for i in range(rng.randint(4, 12))
    ]
    tree, genus = zoo.random_tree(rng, names, polytomy=0.2), names[0][:2]
    result = cladeweave.supertree(naive.newick([tree]), species_list=[*names, f"{genus}_new"])
    (found,) = naive.parse(cladeweave.read(result.newick).newick)
    around = (c for c in {naive.leaves(found), *naive.clades(found)} if f"{genus}_new" in c)
    assert min(around, key=len) - {f"{genus}_new"} == core(tree, genus)
    assert naive.clades(naive.restrict(found, set(names))) == naive.clades(tree)


def test_resolutions_keep_the_trees_and_put_a_species_anywhere_in_its_genus():
    listed = ["Aa a", "Aa b", "Aa c", "Aa new", "Bb a", "Bb new", "Bb newer", "Cc a"]
    settings = {"species_list": listed, "branch_lengths": "ages", "resolutions": 200}
    drawn, given, sisters = (
        cladeweave.supertree(DATED, **settings).resolutions,
        distances(DATED),
        Counter(),
    )
    for newick in drawn:
        tree, found = Phylo.read(StringIO(newick), "newick"), distances(newick)
        assert {len(clade) for clade in tree.get_nonterminals()} == {2}
        assert min(clade.branch_length for clade in list(tree.find_clades())[1:]) > 0
        assert [tree.distance(tip) for tip in tree.get_terminals()] == pytest.approx([100] * 8)
        assert all(
            found[pair] == pytest.approx(given[pair]) for pair in found.keys() & given.keys()
        )
        assert (found["Aa_new", "Bb_a"], found["Aa_a", "Bb_new"]) == pytest.approx((60, 60))
        parent = tree.get_path("Aa_new")[-2]
        sisters[len(parent.get_terminals()), "Aa_c" in (c.name for c in parent)] += 1
    # The genus has 25 units of branch: 10 above Aa_c, 10 above the other two tips and 5 within.
    assert [sisters[key] / 200 for key in ((2, True), (2, False), (3, False))] == pytest.approx(
        [0.4, 0.4, 0.2], abs=0.08
    )
    assert cladeweave.supertree(DATED, **{**settings, "resolutions": 3}).resolutions == drawn[:3]
    assert cladeweave.supertree(DATED, **settings, seed=2).resolutions != drawn


def test_a_polytomy_takes_each_resolution():
    drawn = cladeweave.supertree("((A,B,C),D);", resolutions=60).resolutions
    assert set(drawn) == {"(((A,B),C),D);", "(((A,C),B),D);", "((A,(B,C)),D);"}


def test_a_dated_backbone_of_genera_takes_the_trees_of_their_species():
    trees = "((Felis:30,Bb:30):20,Cc:50); ((Felis_a:2,Felis_b:2):3,Felis_c:5);"
    found = distances(cladeweave.supertree(trees, nested_taxa=True, branch_lengths="ages").newick)
    assert (found["Felis_a", "Felis_c"], found["Bb", "Felis_a"], found["Bb", "Cc"]) == (10, 60, 100)
    assert "nested_taxa" in " ".join(cladeweave.supertree(trees).warnings)


def test_authors_come_off_a_listed_name_and_a_variety_stays():
    listed = ["Rosa canina L.", "Rosa gallica var major", "Pinus nigra van Houtte"]
    result = cladeweave.supertree("((Rosa_canina,Rosa_gallica),Pinus_nigra);", species_list=listed)
    assert result.newick == "(Pinus_nigra,(Rosa_canina,Rosa_gallica_var_major));"


def test_the_forest_agrees_with_v_phylomaker(shared):
    found = lists.forest(shared / "data/megatrees/plants")
    assert (found.species, found.largest_change) == (225, pytest.approx(0, abs=1e-6))
    assert found.mean_pairwise >= 0.98
    assert found.nearest_taxon >= 0.95


def test_every_added_fish_is_within_its_genus_or_family(shared):
    assert lists.fishes_outside(shared / "data/megatrees/carangaria") == (0, 642)
