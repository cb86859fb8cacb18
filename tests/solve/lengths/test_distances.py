import sys
from random import Random

import naive_lengths as naive
import pytest
from helpers import run, succeeded

import cladeweave
from cladeweave._solve.lengths import least_squares
from cladeweave._solve.lengths.result import BASES


def model_tree(rng, count):
    return naive.stretch(naive.dated_tree(rng, count), lambda: rng.uniform(0.01, 0.1))


def noisy(tree, rng, noise):
    rate = rng.lognormvariate(0, 0.7)
    return naive.stretch(tree, lambda: rate * rng.lognormvariate(0, noise))


def fitted(text, **settings):
    return cladeweave.supertree(text, branch_lengths="distances", **settings)


def marked(supertree, lengths):
    words = zip(naive.nodes(supertree), lengths.basis, strict=True)
    return {"".join(sorted(node.species)): BASES[basis] for node, basis in words if basis}


@pytest.mark.parametrize("spread", [0, 1, 5])
@pytest.mark.parametrize(("count", "share"), [(12, 0.7), (60, 0.3)])
def test_subsets_of_one_tree_give_its_lengths_back(spread, count, share):
    resolved = 0
    for seed in range(25):
        rng = Random(seed)
        model = model_tree(rng, rng.randrange(5, 16))
        rates = [rng.lognormvariate(0, spread) for _ in range(count)]
        trees = naive.subsets(model, rng, count, share)
        trees = [naive.stretch(t, lambda r=r: r) for t, r in zip(trees, rates, strict=True)]
        supertree, lengths = naive.fit(trees, "distances")
        if naive.edges(supertree).keys() == naive.edges(model).keys():
            resolved += 1
            typical = naive.weighted_median([(rate, 1) for rate in rates])
            expected = naive.edges(naive.stretch(model, lambda typical=typical: typical))
            assert naive.edges(supertree) == pytest.approx(expected, rel=1e-7), seed
            assert list(lengths.rates) == pytest.approx([rate / typical for rate in rates])
            assert not marked(supertree, lengths)
            for bound in (lengths.lowest, lengths.highest):
                assert list(bound[1:]) == pytest.approx(list(lengths.lengths[1:]))
    assert resolved > 8


def test_a_dense_twin_agrees_on_noisy_conflicting_input(fit_weighted, monkeypatch):
    monkeypatch.setattr(least_squares, "RATE_VARIANCE", 1e9)
    with_zeros = 0
    for seed in range(25):
        rng = Random(seed)
        model = model_tree(rng, rng.randrange(5, 10))
        trees = [noisy(tree, rng, 0.6) for tree in [model, *naive.subsets(model, rng, 5)]]
        weights = [10, *(rng.choice([0.5, 1, 2]) for _ in range(5))]
        inner = max(trees[1].children, key=lambda child: len(child.species))
        others = [child for child in trees[1].children if child is not inner]
        trees[1] = naive.join([naive.swap_species(inner, rng)._replace(length=0.1), *others], 0)
        trees[0] = naive.stretch(trees[0], lambda rng=rng: rng.choice([1, 1, 1, -0.1]))
        supertree, lengths = fit_weighted(trees, weights, "distances")
        expected, rates, misfits = naive.dense_fit(trees, weights, supertree)
        found = naive.edges(supertree)
        with_zeros += 0 in found.values()
        for table in (found, expected):  # only their sum is fitted
            left, right = (child.species for child in supertree.children)
            table[left] += table.pop(right)
        assert found == pytest.approx(expected, abs=1e-6), seed
        assert list(lengths.rates) == pytest.approx(rates, rel=1e-5)
        assert list(lengths.misfits) == pytest.approx(misfits, abs=1e-5)
    assert with_zeros > 5


def test_the_prior_of_the_rates_hardly_moves_a_rate_that_the_data_fix():
    rng = Random(1)
    model = model_tree(rng, 12)
    trees = [noisy(tree, rng, 0.3) for tree in [model, *naive.subsets(model, rng, 5)]]
    supertree, lengths = naive.fit(trees, "distances")
    rates = naive.dense_fit(trees, [1] * 6, supertree)[1]
    assert list(lengths.rates) == pytest.approx(rates, rel=2e-3)


def test_ranges_are_those_of_the_trees_at_a_common_rate():
    trees = "((A:1,B:2):1,C:3);((A:2,B:1):1,C:3);((A:15,B:15):10,C:30);"
    _, lengths = naive.fit(trees, "distances")
    scales = [1 / lengths.rates[0], 2 / lengths.rates[1], 15 / lengths.rates[2]]
    assert (lengths.lowest[2], lengths.highest[2]) == pytest.approx((min(scales), max(scales)))
    assert list(lengths.trees) == [0, 3, 3, 3, 3]


@pytest.mark.parametrize(
    "settings",
    [
        {"unrooted": "midpoint", "ignore_roots": True},
        {"outgroup": "S0", "ignore_roots": True},
        {"unrooted": "infer", "ignore_roots": True},
        {},
    ],
    ids=str,
)
def test_input_roots_do_not_distort_distances(settings):
    for seed in range(20):
        rng = Random(seed)
        model = model_tree(rng, 10)
        trees = [naive.reroot(model, rng) for _ in range(5)]
        trees = [trees[0]] * 6 + trees  # a majority keeps the shape whole
        trees += [
            naive.reroot(naive.restrict(model, model.species - {f"S{i}"}), rng) for i in (3, 4)
        ]
        supertree, lengths = naive.fit(trees, "distances", **settings)
        assert naive.distances(supertree) == pytest.approx(naive.distances(model)), seed
        assert max(lengths.misfits) < 1e-8
        assert len(marked(supertree, lengths)) == (2 if settings else 0)


def test_a_root_that_no_tree_gives_halves_its_edge():
    supertree, lengths = naive.fit("[&U](A:1,B:2,O:6);", "distances", outgroup="O")
    assert supertree == naive.parse("((A:1,B:2):3,O:3);")
    assert marked(supertree, lengths) == {"AB": "divided", "O": "divided"}


def test_paths_through_an_unresolved_root_are_kept():
    distances = naive.distances(naive.fit("((A:1,B:1):1,C:2);((A:1,B:1):4,D:5);", "distances")[0])
    assert [distances["A", other] for other in "BCD"] == pytest.approx([2, 4, 10])


def test_sums_are_divided_evenly_and_marked():
    supertree, lengths = naive.fit("((A:1,B:2):9,C:5);((((A,B),D),E),C);", "distances")
    assert supertree == naive.parse("((((A:1,B:2):3,D:0):3,E:0):3,C:5);")
    assert marked(supertree, lengths) == {
        **dict.fromkeys(["AB", "ABD", "ABDE"], "divided"),
        **dict.fromkeys("DE", "unknown"),
    }
    assert "no tree gives a length for 2 edges" in lengths.warnings[-1]


def test_each_component_keeps_its_own_units():
    result = fitted("((A:1,B:2):1,C:3);" + "((D:100,E:300):200,F:600);" * 3)
    assert result.newick == "((A:1,B:2):1,C:3,(D:100,E:300):200,F:600);"
    assert "means nothing" in result.warnings[0]


def test_rates_that_cannot_be_compared_are_equal_and_said_to_be():
    supertree, lengths = naive.fit("((A:1,B:2):1,C:3);((C:1,D:1):1,E:7);", "distances")
    assert list(lengths.rates) == [1, 1]
    assert naive.distances(supertree)["D", "E"] == 9
    assert "(input:1, input:2)" in lengths.warnings[0]


def test_a_tree_in_other_units_is_named():
    sound = "((A:1,B:2):1,C:3);"
    result = fitted(f"{sound}{sound}(((A:1e3,B:2e3):1e3,C:3e3):9e4,D:7e4);")
    assert result.newick == "(((A:1,B:2):1,C:3):90,D:70);"
    assert "input:3 at 1e+03" in result.warnings[0]


def test_a_paralog_has_the_largest_misfit_and_little_effect():
    rng = Random(4)
    model = model_tree(rng, 20)
    trees = [noisy(model, rng, 0.05) for _ in range(8)]
    trees[3] = naive.parse(naive.newick([model]).replace("S7:", "S7:10"))
    supertree, lengths = naive.fit(trees, "distances")
    assert max(lengths.misfits) == lengths.misfits[3] > 0.5
    found, true = naive.edges(supertree), naive.edges(model)
    assert (
        found[frozenset(["S7"])] / sum(found.values())
        < 0.15
        > max(true.values()) / sum(true.values())
    )


def noisy_studies(count):
    rng = Random(5)
    model = model_tree(rng, count)
    return naive.newick([noisy(tree, rng, 0.3) for tree in naive.subsets(model, rng, 8, 0.4)])


def test_ending_early_is_said_and_changes_little(monkeypatch):
    text = noisy_studies(300)
    exact, lengths = naive.fit(text, "distances")
    assert not [note for note in lengths.notes if "negligible" in note]
    monkeypatch.setattr(least_squares, "EXACT_WORK", 0)
    early, lengths = naive.fit(text, "distances")
    assert "negligible" in lengths.notes[0]
    assert naive.edges(early) != naive.edges(exact)
    typical = sum(naive.edges(exact).values()) / len(naive.edges(exact))
    assert naive.edges(early) == pytest.approx(naive.edges(exact), abs=0.02 * typical)


def test_running_out_of_steps_is_a_warning(monkeypatch):
    monkeypatch.setattr(least_squares, "MOST_ROUNDS", 2)
    assert "limit of steps" in " ".join(naive.fit(noisy_studies(50), "distances")[1].warnings)


def test_the_bytes_do_not_depend_on_the_threads_of_blas(files):
    """OpenBLAS shares out a dot product from 10,000 elements on."""
    files("trees.nwk", noisy_studies(6000))
    script = (
        "import cladeweave, hashlib; from cladeweave._solve.lengths import least_squares as s;"
        "s.EXACT_WORK = 0; r = cladeweave.supertree('trees.nwk', branch_lengths='distances');"
        "print(hashlib.sha1(r._merged.final.lengths.rates).hexdigest(), r)"
    )
    command = [sys.executable, "-c", script]
    one, two = (succeeded(run(command, env={"OPENBLAS_NUM_THREADS": n})).stdout for n in "12")
    assert one == two


@pytest.mark.parametrize("lengths", [(1e5, 1), (1, 1e5), (1e5, 1e3), (1e3, 1e7)])
def test_an_absurd_branch_is_left_out_and_a_long_one_of_all_trees_stays(lengths):
    tree = "((((A:{},B:2):1,(E:1,F:1):1):1,(C:3,D:1):2):1,O:{});"
    usual = tree.format(1, 1e3 if 1e3 in lengths else 1)
    result = fitted(tree.format(*lengths) + usual * 2)
    expected = naive.distances(naive.parse(usual))
    assert naive.distances(naive.parse(result.newick)) == pytest.approx(expected)
    assert "1 tree (input:1) had a branch over 10 times" in " ".join(result.warnings)
