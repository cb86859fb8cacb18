from array import array
from collections import Counter
from fractions import Fraction
from itertools import product
from operator import ne
from random import Random
from statistics import pvariance

import naive
import pytest
import zoo
from helpers import converted, run_steps, table
from rootings import flat, rewritten, rootings, sorted_forms

import cladeweave
from cladeweave._prepare.roots import inference, reconciling
from cladeweave._prepare.roots.positions import nearest_to_roots
from cladeweave._prepare.roots.search import FREE, Objections, RootSearch
from cladeweave._trees.codes import name_codes
from cladeweave._trees.profile import AS_GIVEN, ESTIMATED, ON_OUTGROUP
from cladeweave._trees.rerooter import rooted_at

INFER = {"ignore_roots": True, "unrooted": "infer"}


def compatible(trees):
    return naive.build(trees) is not None


def inferred(trees, **settings):
    return naive.parse(converted(naive.newick(trees), **{**INFER, **settings}))


def test_every_position_can_become_the_root():
    for seed in range(60):
        tree = zoo.random_tree(Random(seed), "ABCDEFGH"[: 3 + seed % 6], 0.3 * (seed % 2))
        forest, names = flat([tree])
        for position, expected in rootings(tree).items():
            moved = rooted_at(forest, array("d"), array("d"), array("i", [position]))[0]
            assert naive.clades(zoo.nested(moved, names)) == naive.clades(expected)


def test_objections_are_to_exactly_the_incompatible_roots():
    proofs = 0
    for seed in range(250):
        rng = Random(seed)
        trees = zoo.samples(rng, count=2, contract=0.3 * (seed % 2))
        if min(len(naive.leaves(tree)) for tree in trees) < 3:
            continue
        tree, partner = (rewritten(rng, tree) for tree in trees)
        if seed % 3 == 0:
            tree = zoo.with_swap(rng, tree)
        forest, names = flat([tree, partner])
        position, rooted = rng.choice(list(rootings(partner).items()))
        objections = Objections(forest, name_codes(names))
        disagree = objections.add(0, 1, 2 * forest.start[1] + position, seed, 1)
        fits = {p for p, own in rootings(tree).items() if compatible([own, rooted])}
        unopposed = {p for p in rootings(tree) if not objections.total[p]}
        assert unopposed == fits or not fits
        assert not (disagree and fits)
        proofs += disagree
    assert proofs > 5


def test_a_lone_tree_gets_the_root_of_least_variance():
    def text(tree):
        inside = tree if isinstance(tree, str) else f"({','.join(map(text, tree))})"
        return f"{inside}:{length.setdefault(naive.leaves(tree), rng.randint(1, 400))}"

    def depths(tree, depth):
        if isinstance(tree, str):
            return [depth]
        return [d for child in tree for d in depths(child, depth + edge(child))]

    def edge(side):
        own = naive.leaves(side)
        return length.get(own, 0) + length.get(everyone - own, 0)

    def variance(sides):
        one, other = (depths(side, 0) for side in sides)
        whole = edge(sides[0])
        return min(
            pvariance([d + x for d in one] + [d + whole - x for d in other])
            for x in (whole * step / 40 for step in range(41))
        )

    for seed in range(25):
        rng, length, everyone = Random(seed), {}, frozenset("ABCDEFG")
        tree = zoo.random_tree(rng, everyone)
        (found,) = naive.parse(converted(f"{text(tree)};", **INFER))
        least = min(variance(sides) for sides in rootings(tree).values() if len(sides) == 2)
        assert variance(found) == pytest.approx(least, rel=0.01)


def test_a_known_root_overrules_a_long_branch():
    text = "[&R](A,(B,(C,D))); [&U](A:1,B:1,(C:1,D:90):1); [&R]((A,C),(X,Y)); [&R]((A,X),C);"
    trees = cladeweave.read(text, unrooted="infer")
    assert naive.clades(trees.newick.split()[1]) == naive.clades("(A,(B,(C,D)));")
    assert naive.clades(converted(text.split(";")[1] + ";", unrooted="infer")) == naive.clades(
        "(D,(C,(A,B)));"
    )


def test_lengths_choose_among_the_roots_that_fit():
    for long, expected in ("X", "(X,(Y,(A,(B,C))));"), ("Y", "(Y,(X,(A,(B,C))));"):
        own = "[&U]((X:1,Y:1):1,A:1,(B:1,C:1):1);".replace(f"{long}:1", f"{long}:9")
        found = cladeweave.read(f"[&R](A,(B,C)); {own}", unrooted="infer").newick.split()[1]
        assert naive.clades(found) == naive.clades(expected)


def test_no_clade_is_invented_for_a_star():
    assert converted("[&U](A,B,C); [&U](D,E,F,G);", unrooted="infer") == "(A,B,C);(D,E,F,G);"
    assert converted("((A,B),C);", **INFER) == "(A,B,C);"


def test_trees_that_agree_without_roots_become_compatible():
    for seed in range(300):
        rng = Random(seed)
        trees = [rewritten(rng, tree) for tree in zoo.samples(rng, contract=0.2 * (seed % 2))]
        found = inferred(trees)
        assert list(map(naive.unrooted_splits, found)) == list(map(naive.unrooted_splits, trees))
        assert compatible(found)


def test_the_search_finds_what_trying_every_root_finds():
    verdicts = []
    for seed in range(60):
        rng = Random(seed)
        trees = [zoo.random_tree(rng, rng.sample("ABCDEF", 4)) for _ in range(3)]
        choices = [[r for r in rootings(tree).values() if len(r) == 2][1:] for tree in trees]
        verdicts.append(any(map(compatible, product(*choices))))
        assert compatible(inferred(trees)) == verdicts[-1]
    assert 10 < sum(verdicts) < 55


def test_sparse_trees_need_the_supertree(monkeypatch):
    rng = Random(1)
    model = zoo.random_tree(rng, [f"s{i}" for i in range(120)])
    subsets = (set(rng.sample(sorted(naive.leaves(model)), 12)) for _ in range(40))
    trees = [rewritten(rng, naive.restrict(model, subset)) for subset in subsets]
    assert compatible(inferred(trees))
    monkeypatch.setattr(reconciling, "MOST_ATTEMPTS", 0)
    assert not compatible(inferred(trees))


def test_more_trees_than_a_species_lists():
    rng = Random(2)
    trees = [rewritten(rng, tree) for tree in zoo.samples(rng, count=400, size=4, contract=0)]
    assert cladeweave.supertree(naive.newick(trees), **INFER).compatible


def test_the_order_and_written_roots_have_no_say():
    for seed in range(200):
        rng = Random(seed)
        trees = zoo.spoiled(rng, zoo.samples(rng, count=rng.randint(2, 20)), seed % 4)
        other = [rewritten(rng, tree) for tree in rng.sample(trees, len(trees))]
        first, second = (converted(naive.newick(given), **INFER) for given in (trees, other))
        assert sorted_forms(first) == sorted_forms(second)


def test_ladders():
    names = [f"s{i}" for i in range(20_000)]
    text = zoo.ladder_text(names) + zoo.ladder_text(names[::-3])
    assert cladeweave.supertree(text, **INFER).compatible


def test_each_tree_tells_how_it_was_rooted(tmp_path):
    text = "(O,A,(B,C)); [&R](A,(B,C)); (A,D,(B,C));"
    settings = {"outgroup": "O", "unrooted": "infer"}
    trees = cladeweave.read(text, **settings)
    assert list(trees._collection.trees.roots) == [ON_OUTGROUP, AS_GIVEN, ESTIMATED]
    (warning,) = trees.warnings
    assert "input:3" in warning
    assert "verdict rests on these inferred roots" in warning
    (tmp_path / "t.nwk").write_text(text)
    rows = table(run_steps(tmp_path / "out", tmp_path / "t.nwk", **settings) / "trees.tsv")
    assert [row["actions"] for row in rows] == ["rooted on O", "taken as written", "root inferred"]


def test_a_species_in_every_tree_settles_it(monkeypatch):
    monkeypatch.setattr(reconciling, "ATTEMPTS_PER_START", 1)
    monkeypatch.setattr(reconciling, "MOST_NODES", 0)
    for seed in range(20):
        rng, names = Random(seed), [f"s{i}" for i in range(20)]
        model = zoo.random_tree(rng, [*names, "X"])
        subsets = ({"X", *rng.sample(names, 4)} for _ in range(20))
        assert compatible(inferred([rewritten(rng, naive.restrict(model, s)) for s in subsets]))


@pytest.mark.parametrize("seed", range(20))
def test_a_sweep_reuses_only_what_it_would_find_again(seed):
    rng, species = Random(seed), [f"s{number}" for number in range(12)]
    trees = [zoo.random_tree(rng, rng.sample(species, 10)) for _ in range(30)]
    prepared = cladeweave.read(naive.newick(trees), on_conflict="vote", unrooted="as_written")
    forest, codes = prepared._collection.forest, name_codes(prepared._collection.names)

    def found(second_fixed_say):
        """No tree is fixed, so another say for such trees does nothing but rule out reuse."""
        search = RootSearch(forest, array("d"), codes, array("i", [FREE] * len(trees)))
        search.sweep(3, 1, 0.075, 0.025)
        search.sweep(3, second_fixed_say, 0.075, 0.075)
        return search.roots, search.comparisons, search.disagreements

    assert found(1) == found(2)


@pytest.mark.parametrize("seed", range(10))
def test_the_species_nearest_to_the_roots(seed):
    rng = Random(seed)
    trees, shares = zoo.samples(rng, count=6), Counter()
    pending = [(tree, Fraction(1)) for tree in trees]
    for node, share in pending:
        if isinstance(node, str):
            shares[node] += share
        else:
            pending += [(child, share / len(node)) for child in node]
    forest, names = flat(trees)
    wanted = rng.randint(1, forest.leaf_count())
    is_kept = nearest_to_roots(forest, name_codes(names), wanted)
    kept = {name for name, marked in zip(names, is_kept, strict=True) if marked}
    assert min(map(shares.get, kept)) >= max(map(shares.get, shares.keys() - kept), default=0)
    assert wanted <= sum(len(kept & naive.leaves(tree)) for tree in trees) < wanted + len(trees)


def genes_with_a_rooted_one(seed, swaps):
    """All but the first are unrooted. The first two species are near the root, and never move."""
    rng, names = Random(seed), [f"s{number}" for number in range(80)]
    ingroup = zoo.random_tree(rng, names)
    genes = [("A", ("B", own)) for own in zoo.spoiled(rng, [ingroup] * 8, swaps)]
    lines = [f"[&R]{naive.newick(genes[:1])}"]
    return genes, lines + [f"[&U]{naive.newick([rewritten(rng, gene)])}" for gene in genes[1:]]


def wrong_roots(swaps):
    wrong = 0
    for seed in range(12):
        genes, lines = genes_with_a_rooted_one(seed, swaps)
        found, backwards = (
            [
                naive.clades(t)
                for t in naive.parse(converted("".join(own), on_conflict="coalescent"))
            ]
            for own in (lines, lines[::-1])
        )
        assert found == backwards[::-1]
        wrong += sum(map(ne, found, map(naive.clades, genes)))
    return wrong


@pytest.mark.parametrize("swaps", [0, 40])
def test_large_genes_are_rooted_by_their_tops_only_if_those_conflict(swaps, monkeypatch):
    in_full, searched, infer = wrong_roots(swaps), [], inference.infer_roots
    monkeypatch.setattr(inference, "TOP_LEAVES", 0)
    monkeypatch.setattr(
        inference, "infer_roots", lambda *a: searched.append(a[0].leaf_count()) or infer(*a)
    )
    assert wrong_roots(swaps) <= in_full <= swaps / 2
    assert (max(searched) < 8 * 82 / 2) == bool(swaps)
