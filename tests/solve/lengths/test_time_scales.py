"""Dated trees on other time scales, or on none, with and without a backbone."""

from random import Random

import naive_lengths as naive
import pytest
from backbone import errors

import cladeweave

BACKBONE = "(((A:10,X:10):10,Y:20):10,O:30);"


def dated(text, **settings):
    return cladeweave.supertree(text, branch_lengths="ages", **settings)


def ages(result):
    found = naive.ages(naive.parse(result.newick))
    return {"".join(sorted(clade)): round(age, 6) for clade, age in found.items() if len(clade) > 1}


@pytest.mark.parametrize("fossils", [0, 0.3])
def test_no_age_depends_on_the_order_of_trees_or_children(fossils):
    for seed in range(40):
        rng = Random(seed)
        model = naive.dated_tree(rng, 12, fossils)
        trees = [
            naive.stretch(tree, lambda factor=rng.choice([1, 1, 1.3, 7, 1e6]): factor)  # noqa: B008
            for tree in naive.subsets(model, rng, rng.randint(2, 4), 0.5)
        ]
        others = [naive.shuffled(tree, rng) for tree in rng.sample(trees, len(trees))]
        assert dated(naive.newick(trees)).newick == dated(naive.newick(others)).newick, seed


def test_of_two_units_the_larger_tree_wins_and_then_the_younger():
    young, old = "((A:1,B:1):1,C:2);", "((A:7,B:7):7,C:14);"
    assert dated(young + old).newick == dated(old + young).newick == young
    assert ages(dated(young + "(((A:7,B:7):7,C:14):7,D:21);"))["ABC"] == 14


@pytest.mark.parametrize("others", [0, 1, 3])
def test_one_absurd_branch_moves_no_age(others):
    for seed in range(30):
        rng = Random(seed)
        model = naive.dated_tree(rng, 14)
        target = rng.choice([node for node in naive.nodes(model) if len(node.species) < 11])

        def spoiled(node, target=target):
            length = 5000 if node is target else node.length
            return node._replace(children=tuple(map(spoiled, node.children)), length=length)

        result = dated(naive.newick([spoiled(model), *naive.subsets(model, rng, others, 0.4)]))
        assert naive.edges(naive.parse(result.newick)) == pytest.approx(naive.edges(model)), seed
        assert "(input:1) ends far beyond" in result.warnings[0]


def test_trees_of_height_1_outvote_nothing():
    result = dated("((A:30,B:30):20,C:50);" + "((A:0.5,X:0.5):0.5,B:1);" * 3)
    assert ages(result) == {"AX": 15, "ABX": 30, "ABCX": 50}
    assert result.table("trees")["factor"] == [1, 30, 30, 30]
    assert "no unit of time" in result.warnings[0]


def test_a_tree_of_height_1_that_shares_one_species_gets_the_crown_of_pure_birth():
    found = ages(dated(BACKBONE + "((A:0.5,B:0.5):0.5,C:1);"))
    assert found == pytest.approx(
        {"AB": 25 / 11, "ABC": 50 / 11, "ABCX": 10, "ABCXY": 20, "ABCOXY": 30}
    )


def test_a_backbone_of_height_1_goes_above_its_dated_clades():
    clades = "((A:5,A2:5):14,A3:19); ((B:1,B2:1):1,B3:2);"
    found = ages(dated("((A:0.5,B:0.5):0.5,C:1);" + clades))
    assert sorted(found.values()) == [1, 2, 5, 19, 20, 40]


def test_lengths_that_are_all_1_are_no_ages():
    flat = "(((A:1,X:1):1,(B:1,Y:1):1):1,((C:1,Z:1):1,(D:1,W:1):1):1);"
    result = dated("((A:4,B:4):8,(C:5,D:5):7);" + flat)
    assert [ages(result)[clade] for clade in ("ABXY", "CDWZ", "ABCDWXYZ")] == [4, 5, 12]
    assert "(input:2) with lengths that are all 1" in result.warnings[0]
    assert dated(flat).newick.count(":1") == 14


def test_a_tree_in_substitutions_makes_no_fossils():
    result = dated(BACKBONE + "((A:0.1,B:0.3):0.1,(C:0.05,D:0.2):0.3);")
    assert set(result.table("species")["age"]) == {0}
    assert [ages(result)[clade] for clade in ("ABCDX", "ABCDXY")] == [10, 20]
    genes = "((A:1,B:3):1,(C:2,D:5):2); ((A:4,B:1):1,(C:4,D:1):2); ((A:2,B:2):3,(C:1,D:2):2);"
    assert set(dated(genes).table("species")["age"]) == {0}


def test_serial_samples_outlast_a_level_pair_and_as_a_backbone_any_one_shared_tip():
    serial = "((A:1,B:3):1,(C:2.5,D:5):2);"
    assert max(dated(serial + "(A:0.5,E:0.5);").table("species")["age"]) == 5
    result = dated("((A:0.2,E:0.2):0.3,F:0.5);", backbone=serial)
    assert max(result.table("species")["age"]) == 5


def test_ages_keep_together_what_shapes_do_unless_shared_nodes_agree():
    backbone = "(((A:10,B:10):10,Y:20):10,O:30);"
    assert "ABC" in ages(dated(backbone + "(Y:1.5,Y2:1.5); ((A:12,B:12):13,C:25);"))
    assert "ABYY2" in ages(dated(backbone + "(Y:1.5,Y2:1.5); ((A:10,B:10):15,C:25);"))


def test_trees_that_could_each_be_a_clade_of_the_other_are_named():
    (warning,) = dated(BACKBONE + "((A:5,B:5):20,C:25);").warnings
    assert "(input:1, input:2)" in warning
    assert "backbone" in warning
    assert not dated(BACKBONE + "((A:5,B:5):2,C:7);").warnings


def test_trees_that_share_no_species_keep_their_ages():
    found = ages(dated("((A:1,B:1):1,C:2); ((D:5,E:5):5,F:10);"))
    assert found == {"AB": 1, "ABC": 2, "DE": 5, "DEF": 10, "ABCDEF": 10}


def test_a_new_species_changes_no_other_age():
    trees = "((Ro_aa:5,Ro_bb:5):5,Ro_cc:10);" * 2 + "(Ro_aa:14,Ro_bb:14,Ro_cc:14);"
    result = dated(trees, species_list=["Ro aa", "Ro cc", "Ro nova"])
    assert result.newick == "(Ro_aa:10,Ro_cc:10,Ro_nova:10);"


def test_clade_trees_on_any_scale_get_their_ages_from_the_backbone():
    for seed in range(30):
        rng = Random(seed)
        model = naive.dated_tree(rng, 30)
        clades = [child for node in model.children for child in node.children or [node]]
        sample = frozenset().union(*(sorted(clade.species)[:2] for clade in clades))
        trees = [clade for clade in clades if clade.children]
        factors = [rng.choice([0.01, 0.9, 1.5, 40]) for _ in trees]
        trees = [naive.stretch(t, lambda f=f: f) for t, f in zip(trees, factors, strict=True)]
        result = dated(naive.newick(trees), backbone=naive.newick([naive.restrict(model, sample)]))
        assert naive.edges(naive.parse(result.newick)) == pytest.approx(naive.edges(model)), seed
        assert result.table("trees")["factor"] == pytest.approx([1 / f for f in factors], rel=1e-3)
        assert max(result.table("trees")["misfit"]) < 1e-6
        assert not result.warnings


def test_a_factor_within_the_noise_of_the_shared_nodes_changes_nothing():
    result = dated("((((A:4,B:4):6,X:10):9,Y:19):15,O:34);", backbone=BACKBONE)
    assert ages(result) == {"AB": 4, "ABX": 10, "ABXY": 20, "ABOXY": 30}
    result = dated("((((A:8,B:8):12,X:20):18,Y:38):30,O:68);", backbone=BACKBONE)
    assert ages(result)["AB"] == pytest.approx(8 * 30 / 68)


@pytest.mark.parametrize(
    ("trees", "backbone", "published", "most_missing", "most_off"),
    [
        ("upham/patches_relative.nwk", "upham/backbone.nwk", "upham.reference.nwk", 7, 300),
        # The 412 murids are older than their stem in this backbone.
        ("upham/patches.nwk", "upham/backbone.nwk", "upham.reference.nwk", 6, 450),
        ("upham/backbone.nwk upham/patches.nwk", "", "upham.reference.nwk", 6, 30),
        ("mammals", "mammals/00*", "mammals.reference.nex", 2, 70),
    ],
)
def test_published_grafts(shared, trees, backbone, published, most_missing, most_off):
    folder = shared / "data/timetrees"
    backbone = next(folder.glob(backbone)) if backbone else None
    found = dated([folder / name for name in trees.split()], backbone=backbone).newick
    _, missing, off = errors(found, dated(folder / published).newick, 0.1)
    assert missing <= most_missing
    assert off <= most_off
    if backbone:
        given = naive.parse(dated(backbone).newick)
        kept = naive.restrict(naive.parse(found), given.species)
        assert naive.edges(kept) == pytest.approx(naive.edges(given), abs=1e-7)


def test_a_tree_is_scaled_through_other_trees():
    result = dated("((A:1,B:1):3,X:4); ((A:30,C:30):10,B:40);", backbone=BACKBONE)
    assert ages(result) == {"AC": 1.875, "ABC": 2.5, "ABCX": 10, "ABCXY": 20, "ABCOXY": 30}


def test_a_tree_that_is_older_than_its_stem_is_squeezed_below_it():
    result = dated("((A:5,B:5):20,C:25);", backbone=BACKBONE)
    assert ages(result) == {"AB": 1.9, "ABC": 9.5, "ABCX": 10, "ABCXY": 20, "ABCOXY": 30}
    clades = result.table("clades")
    assert clades["estimate_basis"] == ["fixed", "fixed", "squeezed", "squeezed"]
    assert result.table("trees")["factor"] == [0.38]
    assert ages(dated("((A:5,B:5):2,C:7);", backbone=BACKBONE))["ABC"] == 7


@pytest.mark.parametrize("fossils", [0, 0.3])
def test_the_ages_of_the_backbone_stay_whatever_the_trees_say(fossils):
    squeezed = 0
    for seed in range(80):
        rng = Random(seed)
        backbone = naive.restrict(naive.dated_tree(rng, 12, fossils), {f"S{i}" for i in range(6)})
        trees = [naive.subsets(naive.dated_tree(rng, 12, fossils), rng, 1)[0] for _ in range(3)]
        result = dated(naive.newick(trees), backbone=naive.newick([backbone]))
        found = naive.parse(result.newick)
        assert min(naive.edges(found).values()) >= 0, seed
        if "leaves out 1 tree (backbone" not in " ".join(result.warnings):
            kept = naive.restrict(found, backbone.species)
            assert naive.edges(kept) == pytest.approx(naive.edges(backbone), abs=1e-8), seed
        squeezed += "squeezed" in result.table("clades")["estimate_basis"]
    assert squeezed > 10
