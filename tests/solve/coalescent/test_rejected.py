"""No edge that the genes reject, and ASTRAL's own score."""

from itertools import product
from random import Random

import naive
import pytest
import zoo

import cladeweave
from cladeweave._quartets.posterior import local_posterior
from cladeweave._solve.policies.coalescent.rejected import is_rejected

MIXTURE = "(C,O,(E,(D,B)));" * 500 + "(C,(D,O),(B,E));" * 400


def mixture(seed):
    rng = Random(seed)
    species = [f"s{i}" for i in range(rng.randint(5, 9))]
    trees = [zoo.random_tree(rng, species, polytomy=0) for _ in range(2)]
    if seed % 3 == 0:
        trees.append(naive.restrict(zoo.random_tree(rng, species), set(rng.sample(species, 4))))
    return "".join(naive.newick([tree]) * rng.randint(20, 90) for tree in trees)


def test_a_mixture_gives_the_more_frequent_tree():
    result = cladeweave.supertree(MIXTURE, on_conflict="coalescent", outgroup="O")
    assert result.newick == "((((B,D),E),C),O);"
    assert "mended" in result._merged.derivation.account.steps


@pytest.mark.parametrize("seed", range(80))
def test_no_edge_of_a_mixture_is_rejected_and_equal_weights_never_score_less(seed):
    settings = {"on_conflict": "coalescent", "outgroup": "s0" if seed % 2 else None}
    scores = []
    for weights in ("balanced", "equal"):
        result = cladeweave.supertree(mixture(seed), quartet_weights=weights, **settings)
        posteriors = [p for p in result.table("clades")["local_posterior"] if p is not None]
        assert min(posteriors, default=1) >= 0.05
        scores.append(result.summary()["quartet_score"])
    assert scores[1] >= scores[0]


def test_the_shortcut_for_the_leading_resolution_never_changes_the_verdict():
    amounts = [0, 0.3, 1, 2, 3, 5, 8, 13, 30, 36, 42, 50, 1000, 1040, 1080, 1120]
    for counts in product(amounts, repeat=3):
        if any(counts):
            assert is_rejected(counts) == (local_posterior(counts) < 0.05), counts
