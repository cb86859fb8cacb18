"""What `vote` promises, with every pair of trees compared and with each shortcut forced."""

from collections import Counter
from random import Random

import naive
import naive_votes
import pytest
import zoo

import cladeweave
from cladeweave._solve.policies.vote import draft, rivals

SPECIES = [f"s{number}" for number in range(12)]
DRAW = ("MATCHES", "MATCHES_PER_LEAF", "SAMPLE_MATCHES")
GUIDE = ("GUIDE_SPECIES", "UNJUDGED_SHARE", "UNJUDGED_PER_SPECIES")
LIFTED = {"all pairs": (), "draw": DRAW, "guide": GUIDE, "draw and guide": DRAW + GUIDE}


@pytest.fixture(params=LIFTED)
def limits(request, monkeypatch):
    for name in LIFTED[request.param]:
        monkeypatch.setattr(draft, name, 0)


@pytest.fixture
def vote(files):
    def run(trees, weights=None):
        rows = "".join(f"t.nwk:{i + 1},{weight!r}\n" for i, weight in enumerate(weights or []))
        result = cladeweave.supertree(
            files("t.nwk", naive.newick(trees)),
            on_conflict="vote",
            weights=weights and files("w.csv", rows),
        )
        return naive.parse(result.newick)[0]

    return run


def genes(rng, model, count, present=1.0):
    """Copies of the model with a few species swapped, and some missing."""
    trees = []
    while len(trees) < count:
        tree = model
        for _ in range(rng.randrange(3)):
            tree = zoo.with_swap(rng, tree)
        keep = {name for name in sorted(naive.leaves(model)) if rng.random() < present}
        if len(keep) > 2:
            trees.append(naive.restrict(zoo.contracted(rng, tree, 0.1), keep))
    return trees


@pytest.mark.usefixtures("limits")
def test_a_clade_that_over_half_of_the_weight_holds_is_in_the_result(vote):
    rng, checked = Random(0), 0
    for _ in range(80):
        model = zoo.random_tree(rng, SPECIES)
        trees, others = genes(rng, model, rng.randint(3, 25)), rng.choice([0, 3])
        trees += genes(rng, zoo.random_tree(rng, SPECIES), others, 0.7)
        weights, held = [rng.choice([0.1, 1, 2, 7]) for _ in trees], Counter()
        for tree, weight in list(zip(trees, weights, strict=True))[: len(trees) - others]:
            held.update(dict.fromkeys(naive.clades(tree), weight))
        majority = {clade for clade in held if 2 * held[clade] > sum(weights) + 1e-9}
        assert majority <= naive.clades(vote(trees, weights))
        checked += len(majority)
    assert checked > 100


@pytest.mark.usefixtures("limits")
@pytest.mark.parametrize("kind", ["noisy", "triples", "stars"])
def test_a_tree_that_outweighs_all_others_is_displayed(vote, kind):
    rng = Random(1)
    for trees in zoo.collections(kind, 50):
        weights, heavy = [rng.randint(1, 5) for _ in trees], rng.randrange(len(trees))
        weights[heavy] = sum(weights) - weights[heavy] + rng.choice([1, 10**6])
        assert naive.displays(vote(trees, weights), trees[heavy])


@pytest.mark.usefixtures("limits")
@pytest.mark.parametrize("present", [1, 0.6])
def test_order_repeats_and_the_scale_of_weights_change_nothing(vote, present):
    rng = Random(2)
    for _ in range(25):
        trees = genes(rng, zoo.random_tree(rng, SPECIES), rng.randint(3, 20), present)
        weights = [rng.randint(1, 3) for _ in trees]
        expected, factor = vote(trees, weights), rng.choice([1 / 3, 0.7, 1e-12, 1e40])
        assert vote(trees * 3, weights * 3) == expected
        assert vote(trees, [weight * factor for weight in weights]) == expected
        order = rng.sample(range(len(trees)), len(trees))
        mixed = [zoo.shuffled(rng, trees[i]) for i in order]
        assert vote(mixed, [weights[i] for i in order]) == expected


@pytest.mark.usefixtures("limits")
def test_no_rejected_clade_could_be_added(vote):
    rng = Random(3)
    for _ in range(30):
        trees = genes(rng, zoo.random_tree(rng, SPECIES[:8]), rng.randint(3, 14), 0.6)
        result, species = vote(trees), naive.species_of(trees)
        statements = naive.statements(trees)
        kept = [s for s in statements if naive.concordance(s[0], s[0] | s[1], result) == 1]
        assert naive.build_from(species, kept) == naive.clades(result)
        assert not any(naive.build_from(species, [*kept, s]) for s in statements if s not in kept)


@pytest.mark.usefixtures("limits")
def test_trees_that_agree_with_both_rivals_decide_nothing(vote):
    """Two trees and one differ in the place of W. The others lack W, and add species."""
    rng = Random(4)
    for _ in range(150):
        model = zoo.random_tree(rng, SPECIES[:9])
        backbone = naive.restrict(model, set(SPECIES[:7]))
        right, wrong = grafted(rng, backbone, "W"), grafted(rng, backbone, "W")
        neutral = [naive.restrict(model, set(rng.sample(SPECIES[:9], 7))) for _ in range(8)]
        assert naive.displays(vote([right, right, wrong, *neutral * 3]), right)


def grafted(rng, tree, name):
    if isinstance(tree, str) or rng.random() < 0.2:
        return (tree, name)
    place = rng.randrange(len(tree))
    return (*tree[:place], grafted(rng, tree[place], name), *tree[place + 1 :])


CONTESTED_NEUTRALS = (
    "(((E,(G,W)),P),O);" * 2 + "(((E,G),(P,W)),O);" + "(((E,G),P),O);" * 9 + "(((E,P),G),O);"
)


def test_neutral_trees_decide_nothing_even_when_they_are_contested_themselves():
    assert cladeweave.supertree(CONTESTED_NEUTRALS).newick == "(((E,(G,W)),P),O);"


def test_votes_between_rivals_say_so_when_they_reach_their_limit(monkeypatch):
    monkeypatch.setattr(rivals, "MAX_ROUNDS", 0)
    result = cladeweave.supertree(CONTESTED_NEUTRALS)
    assert result.newick == "((((E,G),W),P),O);"
    assert "work limit" in result.warnings[0]


def test_a_draft_from_a_draw_is_announced_and_every_tree_corrects_it(monkeypatch):
    rng, corrected = Random(5), 0
    for _ in range(6):
        trees = genes(rng, zoo.random_tree(rng, SPECIES), 300, 0.8)
        exact = cladeweave.supertree(naive.newick(trees), on_conflict="vote")
        assert not any("draw" in warning for warning in exact.warnings)
        with monkeypatch.context() as patch:
            for name in ("MATCHES", "MATCHES_PER_LEAF", "SAMPLE_MATCHES_PER_LEAF"):
                patch.setattr(draft, name, 0)
            patch.setattr(draft, "SAMPLE_MATCHES", 300)
            drawn = cladeweave.supertree(naive.newick(trees), on_conflict="vote")
            patch.setattr(rivals, "MAX_ROUNDS", 0)
            corrected += (
                cladeweave.supertree(naive.newick(trees), on_conflict="vote").newick != exact.newick
            )
        assert drawn.newick == exact.newick
        assert any("draw" in warning for warning in drawn.warnings)
        voters = naive_votes.plain_voters(trees)
        for a, b, c in naive_votes.binary_edges(naive.parse(drawn.newick)[0]):
            votes = [
                naive_votes.deciding_votes(*p, voters) for p in ((a, b, c), (a, c, b), (b, c, a))
            ]
            assert votes[0] == max(votes)
    assert corrected


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("support", "((A,B)95,C);((A,C)30,B);((A,C)30,B);", "((A,B),C);"),
        ("support", "((A,B)55,C);((A,C)30,B);((A,C)30,B);", "((A,C),B);"),
        ("support", "(((A,C)100,X)10,B,O);((A,B)90,C,O);", "(((A,C),X),B,O);"),
        ("support", "((A,B)100,C);((A,C),B);((A,C),B);", "((A,C),B);"),
        ("length", "((A:1,B:1):2,C:3);" + "((A:1,C:1):.1,B:1);" * 2, "((A,B),C);"),
        ("length", "((A:1,B:1):2,C:3);" + "((A:1e3,C:1e3):100,B:1e3);" * 2, "((A,B),C);"),
        ("length", "((A:1,B:1):9,C:3);((A,C),B);((A,C),B);", "((A,C),B);"),
        ("length", "((A:0,B:0):0,C:0);((A:1,C:1):-1,B:1);((A,B),C);", "((A,B),C);"),
    ],
)
def test_clade_weights(kind, text, expected):
    assert cladeweave.supertree(text, clade_weights=kind).newick == expected


@pytest.mark.parametrize("kind", ["support", "length"])
def test_trees_without_values_are_named_and_vote_as_without_the_setting(kind):
    result = cladeweave.supertree("((A:1,B:1)90:1,C:1); ((A,C),B);", clade_weights=kind)
    (warning,) = result.warnings
    assert "1 tree" in warning
    assert "input:2" in warning
    for trees in zoo.collections("noisy", 30):
        text = naive.newick(trees)
        assert cladeweave.supertree(text, clade_weights=kind).newick == (
            cladeweave.supertree(text).newick
        )


def test_a_tree_of_weight_0_takes_part_and_is_named(files):
    trees = files("t.nwk", "(A,B,C); ((A,C),B);")
    result = cladeweave.supertree(trees, weights=files("w.csv", "t.nwk:2,0"))
    assert result.newick == "((A,C),B);"
    (warning,) = result.warnings
    assert "weight 0" in warning
    assert "t.nwk:2" in warning
