"""The start tree of many species, which is joined region by region."""

from random import Random

import naive
import pytest
import zoo

import cladeweave
from cladeweave._solve.policies.coalescent import search, start


@pytest.fixture
def divided(monkeypatch):
    for name, value in {"UNDIVIDED": 30, "SAMPLE": 20, "REGION": 12}.items():
        monkeypatch.setattr(start, name, value)


def splits(newick):
    (tree,) = naive.parse(newick.removeprefix("[&U]"))
    return {min(c, naive.leaves(tree) - c, key=sorted) for c in naive.clades(tree) if len(c) < 119}


def genes(seed):
    rng = Random(seed)
    model = zoo.random_tree(rng, [f"s{i}" for i in range(120)], polytomy=0, ladder=seed % 4 == 0)
    return model, naive.newick([model] * 6 + [zoo.with_swap(rng, model)])


@pytest.mark.parametrize("rooted", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_the_divided_start_leads_to_the_same_tree(request, seed, rooted):
    model, text = genes(seed)
    settings = {"on_conflict": "coalescent", "ignore_roots": not rooted}
    whole = cladeweave.supertree(text, **settings).newick
    request.getfixturevalue("divided")
    assert splits(cladeweave.supertree(text, **settings).newick) == splits(whole)
    assert splits(whole) == splits(naive.newick([model]))


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_divided_start_is_nearly_right_without_the_climb(divided, monkeypatch, seed):
    monkeypatch.setattr(search, "climb", lambda *_: True)
    model, text = genes(seed)
    found = splits(cladeweave.supertree(text, on_conflict="coalescent", ignore_roots=True).newick)
    assert len(found & splits(naive.newick([model]))) > 100
