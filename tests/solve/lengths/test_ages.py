import re
from random import Random
from statistics import median

import dendropy
import naive_lengths as naive
import pytest

import cladeweave
from cladeweave._solve.lengths.result import BASES

SOUND = "(((A:1,B:1):1,C:2):2,D:4);"


def dated(text, **settings):
    return cladeweave.supertree(text, branch_lengths="ages", **settings)


def bases(supertree, lengths):
    words = zip(naive.nodes(supertree), lengths.basis, strict=True)
    return {"".join(sorted(node.species)): BASES[basis] for node, basis in words if basis}


@pytest.mark.parametrize("fossils", [0, 0.3, 1])
def test_subsets_of_one_tree_give_its_lengths_back(fossils):
    resolved = 0
    for seed in range(40):
        rng = Random(seed)
        model = naive.dated_tree(rng, rng.randrange(4, 16), fossils)
        supertree, lengths = naive.fit(naive.subsets(model, rng, 14), "ages")
        if naive.edges(supertree).keys() == naive.edges(model).keys():
            resolved += 1
            assert naive.edges(supertree) == pytest.approx(naive.edges(model), abs=1e-9), seed
            assert list(lengths.misfits) == pytest.approx([0] * 14, abs=1e-8)
            assert not lengths.warnings
    assert resolved > 30


def test_ages_are_medians_or_else_the_ordered_fit_of_least_deviation(fit_weighted):
    plain = adjusted = 0
    for seed in range(120):
        rng = Random(seed)
        model = naive.dated_tree(rng, rng.randrange(4, 12))
        trees = [naive.redate(tree, rng, 0.35) for tree in naive.subsets(model, rng, 6, 0.6)]
        trees[0] = naive.swap_species(trees[0], rng)
        weights = [rng.choice([1, 1, 2, 0.1, 0.3]) for _ in trees]
        supertree, lengths = fit_weighted(trees, weights, "ages")
        if lengths.warnings or max(len(node.children) for node in naive.nodes(supertree)) > 2:
            continue
        for tip in lengths.dropped:  # as misplaced, before any age was fitted
            tree = trees[tip.tree]
            trees[tip.tree] = naive.restrict(tree, tree.species.difference(tip.species))
        given, ages = naive.given_ages(trees, weights, supertree), naive.ages(supertree)
        assert min(naive.edges(supertree).values()) >= 0
        assert list(lengths.estimates) == pytest.approx(list(ages.values()), abs=1e-9)
        assert list(lengths.trees) == [len(pairs) for pairs in given.values()]
        assert list(lengths.lowest) == pytest.approx([min(p)[0] for p in given.values()], abs=1e-9)
        assert list(lengths.highest) == pytest.approx([max(p)[0] for p in given.values()], abs=1e-9)
        cost = sum(naive.deviation(given[clade], ages[clade]) for clade in given)
        assert cost == pytest.approx(naive.least_deviation(given, supertree, ages), abs=1e-7), seed
        medians = {clade: naive.weighted_median(pairs) for clade, pairs in given.items()}
        moved = {"".join(sorted(c)) for c in ages if abs(ages[c] - medians[c]) > 1e-9}
        assert bases(supertree, lengths) == dict.fromkeys(moved, "adjusted")
        if all(medians[a] <= medians[b] for a in medians for b in medians if a < b):
            plain += 1
            assert not moved
        else:
            adjusted += 1
    assert min(plain, adjusted) > 10


def test_rates_and_misfits_compare_the_nodes_that_other_trees_date():
    _, lengths = naive.fit(f"{SOUND}{SOUND}(((A:1.5,B:1.5):2,D:3.5):9,E:12.5);", "ages")
    assert list(lengths.rates) == pytest.approx([1, 1, (1.5 + 3.5) / (1 + 4)])
    assert list(lengths.misfits) == pytest.approx([0, 0, (0.5 + 0.5) / (1 + 4)])


def test_a_parent_that_is_too_young_moves_within_what_its_trees_give():
    assert dated("((A:3,B:3):1,C:4);(A:1,C:1);(B:1,C:1);").newick == "((A:3,B:3):0,C:3);"


def test_a_study_on_another_scale_is_scaled_if_it_would_be_older_than_its_stem():
    backbone = "(((A:10,B:10):12,C:22):8,D:30);"
    result = dated([backbone, backbone, "((A:15,B:15):15,E:30);"])
    assert result.newick == "((((A:10,B:10):10,E:20):2,C:22):8,D:30);"
    assert ["input:3 by 1.5" in warning for warning in result.warnings] == [True]


def test_ages_that_no_scale_puts_in_order_draw_a_warning():
    result = dated("(((A:1,B:1):8,C:9):1,D:10); (((A:1,B:1):1,C:2):8,D:10); ((A:1,B:1):9,D:10);")
    assert not result.warnings
    result = dated("(((A:5,B:5):1,C:6):4,D:10); (((A:1,B:1):1,C:2):8,D:10); ((A:3,E:3):7,D:10);")
    assert not result.warnings
    result = dated(["((A:5,B:5):5,D:10);", "((A:2,C:2):8,D:10);", "((A,B),C);"])
    assert "outside what its trees give" in result.warnings[-1]


def test_no_node_is_younger_than_its_fossil():
    fossil = "(((F:1,A:4):1,B:5):1,C:6);"
    supertree, _ = naive.fit(fossil + "((A:2,B:2):4,C:6);" * 3, "ages")
    ages = naive.ages(supertree)
    assert ages[frozenset("F")] == 3
    assert ages[frozenset("FA")] == ages[frozenset("FAB")] == 4


@pytest.mark.parametrize("factor", [3, 0.25, 10, 1e6, 1e-3])
@pytest.mark.parametrize("position", [0, 2])
@pytest.mark.parametrize("fossils", [0, 0.2])
def test_a_wild_study_is_named_and_does_no_harm(factor, position, fossils):
    rng = Random(1)
    model = naive.dated_tree(rng, 30, fossils)
    sound = naive.restrict(model, frozenset(rng.sample(sorted(model.species), 12)))
    trees = [sound, sound]
    trees.insert(position, naive.stretch(model, lambda: factor))
    supertree, lengths = naive.fit(trees, "ages")
    assert naive.edges(supertree) == pytest.approx(naive.edges(model), abs=1e-8)
    (warning,) = lengths.warnings
    assert f"input:{position + 1} by {factor:.3g}" in warning
    assert lengths.rates[position] == pytest.approx(factor, rel=0.05)
    assert max(lengths.misfits) == lengths.misfits[position]


def test_units_are_found_through_a_backbone_that_shares_one_node_with_each_study():
    backbone = "((A:2e6,B:2e6):3e6,(C:3e6,D:3e6):2e6);"
    result = dated(backbone + "((A:1,E:1):1,B:2);((C:1,F:1):2,D:3);")
    assert result.newick == "(((A:1,E:1):1,B:2):3,((C:1,F:1):2,D:3):2);"
    assert "input:1 by 1e+06" in result.warnings[0]
    assert "other units" in result.warnings[0]


def test_different_splits_within_a_polytomy_are_no_sign_of_other_units():
    result = dated("((A:1,B:1):9,X:10);((B:9,C:9):1,X:10);", placement="highest")
    assert result.newick == "((A:9,B:9,C:9):1,X:10);"
    assert "other units" not in " ".join(result.warnings)


@pytest.mark.parametrize("position", [0, 1])
def test_a_tree_in_substitutions_is_named_and_left_out(position):
    for seed in range(20):
        rng = Random(seed)
        model = naive.dated_tree(rng, 12)
        trees = [model]
        trees.insert(position, naive.stretch(model, lambda rng=rng: rng.uniform(0.002, 0.02)))
        supertree, lengths = naive.fit(trees, "ages")
        assert naive.edges(supertree) == pytest.approx(naive.edges(model)), seed
        (warning,) = lengths.warnings
        assert f"(input:{position + 1}) as not a time tree" in warning
        assert lengths.trees_fitted == 1


def test_gene_trees_alone_draw_a_warning():
    for seed in range(20):
        rng = Random(seed)
        model = naive.stretch(naive.dated_tree(rng, 12), lambda rng=rng: rng.uniform(0.5, 2))
        trees = [naive.stretch(model, lambda rng=rng: rng.uniform(0.5, 2)) for _ in range(seed + 1)]
        warnings = " ".join(naive.fit(trees, "ages")[1].warnings)
        assert "time tree" in warnings
        assert "branch_lengths=distances" in warnings


def test_a_tree_of_old_samples_is_placed_by_those_it_shares():
    result = dated("(((A:1,B:2):1,C:6):1,D:8);((A:0.5,E:1):0.5,B:2);")
    assert result.newick == "((((A:0.5,E:1):0.5,B:2):1,C:6):1,D:8);"
    assert not result.warnings


@pytest.mark.parametrize("form", [".2f", ".6f", ".3g", ".6g"])
def test_rounded_input_gives_a_tree_that_dendropy_finds_ultrametric(form):
    rng = Random(2)
    model = naive.stretch(naive.dated_tree(rng, 40), lambda: 10)
    trees = [naive.redate(tree, rng, 0.1) for tree in naive.subsets(model, rng, 6)]
    text = re.sub(r"(?<=:)[^,)]+", lambda m: format(float(m[0]), form), naive.newick(trees))
    result = dated(text)
    assert not result.warnings
    dendropy.Tree.get(data=result.newick, schema="newick").calc_node_ages(1e-10)


def test_tips_that_are_all_a_little_off_are_levelled_with_a_note():
    rng = Random(2)
    result = dated(
        naive.newick([naive.stretch(naive.dated_tree(rng, 30), lambda: rng.gauss(1, 1e-3))])
    )
    dendropy.Tree.get(data=result.newick, schema="newick").calc_node_ages(1e-10)
    assert not result.warnings
    assert "(input:1) are level to within 1%" in result.notes[0]


def test_ages_in_years_are_ultrametric_too():
    rng = Random(3)
    model = naive.stretch(naive.dated_tree(rng, 40), lambda: 1e8)
    result = dated(naive.newick(naive.subsets(model, rng, 6)))
    assert dendropy.Tree.get(data=result.newick, schema="newick").calc_node_ages()


def test_a_young_fossil_is_not_taken_for_rounding():
    living = ",".join(f"S{i}:66" for i in range(10))
    text = f"((A:6.123456,F:6.083456):59.876544,{living});"
    assert dated(text).newick == text


def test_undated_nodes_are_spaced_evenly_and_marked():
    supertree, lengths = naive.fit("((A:1,B:1):9,C:10);((((A,B),D),E),C);((A,B,C),O);", "ages")
    ages = {"".join(sorted(clade)): age for clade, age in naive.ages(supertree).items()}
    assert [ages[clade] for clade in ("AB", "ABD", "ABDE", "ABCDE", "ABCDEO")] == [1, 4, 7, 10, 10]
    assert bases(supertree, lengths) == {
        **dict.fromkeys(["ABD", "ABDE", "ABCDEO"], "interpolated"),
        **dict.fromkeys("DEO", "unknown"),
    }


def test_components_are_joined_at_the_age_of_the_oldest():
    supertree, lengths = naive.fit("((A:1,B:1):1,C:2);" * 3 + "((D:3,E:3):3,F:6);", "ages")
    assert supertree == naive.parse("(((A:1,B:1):1,C:2):4,((D:3,E:3):3,F:6):0);")
    assert bases(supertree, lengths) == {"ABCDEF": "joining"}
    assert "only a minimum" in lengths.warnings[0]
    assert list(lengths.misfits) == [0] * 4


def test_mammals(shared):
    folder = shared / "data/timetrees"
    result = dated(folder / "mammals", unrooted="as_written")
    dendropy.Tree.get(data=result.newick, schema="newick").calc_node_ages()
    reference = cladeweave.read(
        folder / "mammals.reference.nex", branch_lengths="ages", unrooted="as_written"
    )
    found, true = (naive.ages(naive.parse(tree.newick)) for tree in (result, reference))
    errors = [
        abs(found[clade] / true[clade] - 1) for clade in true if len(clade) > 1 and clade in found
    ]
    assert len(true.keys() - found.keys()) <= 2 >= len(found.keys() - true.keys())
    assert median(errors) < 1e-3


def test_a_polytomy_is_as_old_as_its_oldest_split_and_says_what_that_costs():
    young = "((A:1,B:1):1,C:2); ((A:1,B:1):1,D:2);"
    result = dated(young + "((A:1,B:1):3,E:4);", placement="highest")
    assert result.newick == "((A:1,B:1):3,C:4,D:4,E:4);"
    assert "one has 4, and a split of 2" in result.warnings[0]
    assert "set placement to lowest" in result.warnings[1]
    same_split = dated("(A:1,B:1,C:1); (A:2,B:2,C:2); (A:3,B:3,C:3);")
    assert (same_split.newick, same_split.warnings) == ("(A:2,B:2,C:2);", [])
