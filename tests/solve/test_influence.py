"""One bad item changes only itself, and the order of trees and children changes nothing."""

import re
from collections import Counter
from functools import cache
from random import Random
from statistics import median

import gene_simulation
import naive_lengths as naive
import pytest

import cladeweave


def genes(rng):
    family = gene_simulation.Family(species=10, genes=60, branch=15, missing=0.1, sites=4000)
    return list(map(naive.parse, gene_simulation.simulate(family, rng.random())[0].split()))


def studies(rng):
    model = naive.dated_tree(rng, 16)
    return [naive.redate(tree, rng, 0.03) for tree in naive.subsets(model, rng, 9, 0.85)]


def sample(rng):
    model = naive.dated_tree(rng, 12)
    return [naive.redate(model, rng, 0.05) for _ in range(9)]


def backbone(rng):
    """Each clade's tree shares the species that span it, and an outgroup."""
    model, clades = naive.dated_tree(rng, 80), []
    pending = [model]
    while pending:
        node = pending.pop()
        if len(node.species) > 16:
            pending += node.children
        else:
            clades.append(node)
    spanning = {min(child.species) for clade in clades for child in clade.children or [clade]}
    outgroups = [rng.choice(sorted(spanning - clade.species)) for clade in clades]
    samples = [spanning, *(c.species | {o} for c, o in zip(clades, outgroups, strict=True))]
    return [naive.restrict(model, frozenset(own)) for own in samples if len(own) > 3]


def replaced(tree, old, new):
    if tree is old:
        return new
    return (
        naive.join([replaced(c, old, new) for c in tree.children], tree.length)
        if tree.children
        else tree
    )


def tips(tree):
    return [node for node in naive.nodes(tree) if not node.children]


def mislabelled_tip(trees, rng):
    """A tip that fewest trees have takes the name of a species of another tree."""
    uses = Counter(name for tree in trees for name in tree.species)
    own = max(range(len(trees)), key=lambda t: sum(uses[name] == 1 for name in trees[t].species))
    tree = trees[own]
    tip = min(rng.sample(tips(tree), len(tree.species)), key=lambda tip: uses[min(tip.species)])
    if absent := sorted(uses.keys() - tree.species):
        name = rng.choice(absent)
        trees[own] = replaced(tree, tip, naive.leaf(name, tip.length))
        return {name, *tip.species}
    trees[own] = naive.swap_species(tree, rng)
    return set()


def chosen_tree(trees, rng):
    """Any but the first, and the species of which nothing else can tell: a clade's own."""
    own = rng.randrange(1, len(trees))
    others = frozenset().union(*(tree.species for tree in trees if tree is not trees[own]))
    ingroup = max((child.species for child in trees[own].children), key=len)
    return own, ingroup if len(ingroup - others) > 1 else frozenset()


def absurd_branch(trees, rng):
    own = rng.randrange(len(trees))
    node = rng.choice(naive.nodes(trees[own])[1:])
    others = frozenset().union(*(tree.species for tree in trees if tree is not trees[own]))
    if len(trees[own].species & others) < len(trees[own].species) / 2:
        node = rng.choice(tips(trees[own]))
    longest = max(naive.edges(trees[own]).values())
    trees[own] = replaced(trees[own], node, node._replace(length=10_000 * longest))
    return node.species - others


def wrong_root(trees, rng):
    own, species = chosen_tree(trees, rng)
    first, *rest = trees[own].children
    two_way = naive.join([first, naive.join(rest, 0)], 0) if rest[1:] else trees[own]
    trees[own] = naive.reroot(two_way, rng)
    return species


def random_tree(trees, rng):
    own, species = chosen_tree(trees, rng)
    names = sorted(trees[own].species)
    shuffled = dict(zip(names, rng.sample(names, len(names)), strict=True))
    text = re.sub(r"(?<=[(,])\w+", lambda name: shuffled[name[0]], naive.newick([trees[own]]))
    trees.append(naive.parse(text))
    return species


def solved(trees, lengths, **settings):
    """The supertree, and whether its root is real."""
    newick = cladeweave.supertree(naive.newick(trees), branch_lengths=lengths, **settings).newick
    return naive.parse(newick.removeprefix("[&U]")), not newick.startswith("[&U]")


@cache
def clean(kind, lengths, seed):
    return solved(kind(Random(seed)), lengths)


def groups(tree, is_rooted):
    clades = {node.species for node in naive.nodes(tree)}
    return clades if is_rooted else clades | {tree.species - clade for clade in clades}


KINDS = [
    (genes, "substitutions"),
    (genes, "distances"),
    (studies, "distances"),
    (studies, "ages"),
    (sample, "ages"),
    (backbone, "distances"),
    (backbone, "ages"),
]
PLANTS = (mislabelled_tip, absurd_branch, wrong_root, random_tree)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("plant", PLANTS)
@pytest.mark.parametrize(("kind", "lengths"), KINDS)
def test_one_bad_item_changes_only_itself(kind, lengths, plant, seed):
    before, was_rooted = clean(kind, lengths, seed)
    trees = kind(Random(seed))
    others = before.species - plant(trees, Random(seed))
    after, is_rooted = solved(trees, lengths)
    before, after = naive.restrict(before, others), naive.restrict(after, others)
    assert is_rooted == was_rooted
    assert groups(after, is_rooted) == groups(before, is_rooted)
    # Nothing outvotes a clade's only tree, so its rate is less sure.
    expected, little = naive.distances(before), 0.2 if kind is backbone else 0.1
    least = little * median(expected.values())
    assert naive.distances(after) == pytest.approx(expected, rel=little, abs=least)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("kind", "lengths", "settings"),
    [
        *((kind, lengths, {}) for kind, lengths in KINDS),
        (genes, "coalescent", {}),
        (genes, "substitutions", {"min_length": 0.02}),
        (genes, "distances", {"min_length": 0.02}),
        (genes, "distances", {"on_conflict": "vote"}),
    ],
    ids=lambda value: getattr(value, "__name__", str(value)),
)
def test_the_order_of_trees_and_children_changes_no_number(kind, lengths, settings, seed):
    """On input with every kind of fault, since ties arise where trees conflict."""
    rng = Random(seed)
    trees = kind(rng)
    for plant in PLANTS:
        plant(trees, rng)
    expected = naive.edges(solved(trees, lengths, **settings)[0])
    trees = [naive.shuffled(tree, rng) for tree in rng.sample(trees, len(trees))]
    assert naive.edges(solved(trees, lengths, **settings)[0]) == pytest.approx(expected, rel=1e-5)
