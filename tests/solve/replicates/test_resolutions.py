"""Resolutions carry the doubt of the samples and of collapsed edges, and keep what is given."""

import re
from collections import Counter
from itertools import combinations
from random import Random

import dendropy
import naive
import pytest
import zoo

import cladeweave
from cladeweave._solve.placement import completion

DRAWN = ["(((A:1,B:1):1,C:2):1,D:3);", "(((A:1,B:1):3,C:4):1,D:5);", "(((A:2,C:2):1,B:3):4,D:7);"]


def distances(newick):
    tree = dendropy.Tree.get(data=newick, schema="newick", preserve_underscores=True)
    matrix, taxa = tree.phylogenetic_distance_matrix(), sorted(tree.taxon_namespace)
    return {(a.label, b.label): matrix.distance(a, b) for a, b in combinations(taxa, 2)}


def lengths(newick):
    return list(map(float, re.findall(r":([^,()]+)", newick)))


def dated(rng, tree):
    """Its Newick and its age. Each node is 1 to 3 above its oldest child."""
    if isinstance(tree, str):
        return tree, 0
    children = [dated(rng, child) for child in tree]
    age = max(own for _, own in children) + rng.randint(1, 3)
    return f"({','.join(f'{text}:{age - own}' for text, own in children)})", age


def test_each_tree_of_a_sample_is_pruned_in_turn_with_its_own_ages(files):
    path = files("posterior.nwk", "\n".join(DRAWN))
    settings = {"species_list": ["A", "B", "D"], "branch_lengths": "ages"}
    drawn = cladeweave.supertree(path, resolutions=6, **settings).resolutions
    pruned = ["((A:1,B:1):2,D:3);", "((A:1,B:1):4,D:5);", "((A:3,B:3):4,D:7);"]
    assert sorted(drawn[:3]) == sorted(drawn[3:]) == pruned
    assert cladeweave.supertree(path, resolutions=2, **settings).resolutions == drawn[:2]


def test_a_tree_is_drawn_by_its_probability(files):
    path = files("a.trprobs", "[&W 0.8]((A,B),C);\n[&W 0.2]((A,C),B);\n")
    drawn = cladeweave.supertree(path, resolutions=300).resolutions
    assert drawn.count("((A,B),C);") == pytest.approx(240, abs=20)


def test_a_drawn_tree_has_the_whole_vote_of_its_sample_among_the_studies(files):
    paths = [files("posterior.nwk", "((A,B),C);\n((A,C),B);\n((A,C),B);\n((A,C),B);\n")]
    paths += [files("s.nwk", "(((A,B),C),D);\n(((A,C),B),E);\n")]
    drawn = cladeweave.supertree(paths, resolutions=8).resolutions
    assert sum(frozenset("AB") in naive.clades(tree) for tree in drawn) == 2


def test_collapsed_edges_are_resolved_anew_after_pruning():
    trees = "((((A,X),B),C),O);\n((((A,X),C),B),O);\n(((B,C),(A,X)),O);\n"
    result = cladeweave.supertree(
        trees, collapse_below=50, species_list=list("ABCO"), resolutions=90
    )
    counts = Counter(result.resolutions)
    assert counts.keys() == {"(((A,B),C),O);", "(((A,C),B),O);", "((A,(B,C)),O);"}
    assert min(counts.values()) > 18


@pytest.mark.parametrize("seed", range(25))
def test_two_species_stay_as_far_apart_as_the_trees_put_them(seed):
    rng = Random(seed)
    names = [f"s{number}" for number in range(9)]
    model = dated(rng, zoo.random_tree(rng, names, polytomy=0.4))[0] + ";"
    parts = [
        cladeweave.supertree(model, branch_lengths="ages", species_list=rng.sample(names, 5)).newick
        for _ in range(3)
    ]
    result = cladeweave.supertree(parts, branch_lengths="ages", resolutions=5)
    fitted = distances(result.newick)
    given = {p: d for part in parts for p, d in distances(part).items() if fitted[p] == d}
    for tree in result.resolutions:
        found = distances(tree)
        assert {pair: found[pair] for pair in given} == pytest.approx(given, abs=0.02)
        assert min(lengths(tree)) >= 0.001


def test_species_that_no_tree_has_together_join_at_any_age():
    trees = "((A:10,B:10):10,O:20);\n((A:10,C:10):10,O:20);\n"
    drawn = cladeweave.supertree(trees, branch_lengths="ages", resolutions=40).resolutions
    assert min(distances(tree)["B", "C"] for tree in drawn) < 10


def test_room_for_added_species_is_not_taken_from_given_ages():
    listed = ["Aa a", "Aa b", "Bb a", *(f"Aa new{letter}" for letter in "abcdefghij")]
    tree, settings = "((Aa_a:0.02,Aa_b:0.02):1,Bb_a:1.02);", {"branch_lengths": "ages"}
    for drawn in cladeweave.supertree(
        tree, species_list=listed, resolutions=30, **settings
    ).resolutions:
        assert distances(drawn)["Aa_a", "Aa_b"] == pytest.approx(0.04)
        assert min(lengths(drawn)) >= 0.001


def test_short_edges_of_the_input_stay_and_the_factor_for_cafe_is_given():
    tree = "(((A:0.0002,B:0.0002):0,C:0.0002):0.0008,D:0.001);"
    result = cladeweave.supertree(tree, branch_lengths="ages", resolutions=1)
    assert min(lengths(result.resolutions[0])) == 0.0002
    assert "multiply all lengths by 10." in " ".join(result.notes)


@pytest.mark.parametrize("key", ["resolutions", "bootstrap"])
def test_the_number_has_a_limit(key):
    with pytest.raises(cladeweave.InputError, match="at most 100,000"):
        cladeweave.supertree("(A,B,C);", **{key: 100_001})


def test_drawing_points_by_chance_gives_the_trees_that_listing_the_branches_does(monkeypatch):
    """The genera Aus and Bus are scattered, so their new species go anywhere but into Cus."""
    tree = "(Aus_a:9,(Bus_a:7,((Cus_a:2,Cus_b:2):3,(Aus_b:4,(Bus_b:1,Dus_a:1):3):1):2):2);"
    names = [*re.findall("[A-D]us_.", tree), "Aus_c", "Aus_d", "Bus_c"]

    def clades(many):
        monkeypatch.setattr(completion, "MANY_BRANCHES", many)
        result = cladeweave.supertree(
            tree, species_list=names, branch_lengths="ages", resolutions=4000
        )
        trees = naive.parse(re.sub(":[^,)]*", "", "".join(result.resolutions)))
        return Counter(clade for own in trees for clade in naive.clades(own))

    listed, by_chance = clades(500), clades(0)
    assert listed != by_chance
    assert listed[frozenset(["Cus_a", "Cus_b"])] == by_chance[frozenset(["Cus_a", "Cus_b"])] == 4000
    for clade in listed | by_chance:
        assert abs(listed[clade] - by_chance[clade]) < 4 * (listed[clade] + by_chance[clade]) ** 0.5
