"""Seeded, awkward collections of small trees, shared by the property tests."""

from random import Random

import naive

import cladeweave
from cladeweave._trees.newick_writer import write_trees


def random_tree(rng, species, polytomy=0.0, ladder=False):
    nodes = rng.sample(sorted(species), len(species))
    while len(nodes) > 1:
        size = 2
        while size < len(nodes) and rng.random() < polytomy:
            size += 1
        if not ladder:
            rng.shuffle(nodes)
        nodes[:size] = [tuple(rng.sample(nodes[:size], size))]
    return nodes[0]


def shuffled(rng, tree):
    if isinstance(tree, str):
        return tree
    return tuple(rng.sample([shuffled(rng, child) for child in tree], len(tree)))


def contracted(rng, tree, chance):
    if isinstance(tree, str):
        return tree
    children = []
    for child in (contracted(rng, child, chance) for child in tree):
        children += child if isinstance(child, tuple) and rng.random() < chance else [child]
    return tuple(children)


def renamed(tree, names):
    return (
        names.get(tree, tree) if isinstance(tree, str) else tuple(renamed(c, names) for c in tree)
    )


def with_swap(rng, tree):
    members = sorted(naive.leaves(tree))
    a, b = rng.choice(members), rng.choice(members)
    return renamed(tree, {a: b, b: a})


def samples(rng, prefix="s", count=None, size=None, ladder=False, contract=0.2):
    species = [f"{prefix}{i}" for i in range(rng.randint(4, 16))]
    model = random_tree(rng, species, ladder=ladder)
    subsets = (
        set(rng.sample(species, size or rng.randint(1, len(species))))
        for _ in range(count or rng.randint(1, 7))
    )
    return [shuffled(rng, contracted(rng, naive.restrict(model, s), contract)) for s in subsets]


def spoiled(rng, trees, swaps):
    for _ in range(swaps):
        place = rng.randrange(len(trees))
        trees[place] = with_swap(rng, trees[place])
    return trees


def disjoint(rng):
    trees = [t for p in "abc" for t in spoiled(rng, samples(rng, p, 3), rng.randint(0, 1))]
    return rng.sample(trees, len(trees))


KINDS = {
    "compatible": samples,
    "barely_incompatible": lambda rng: spoiled(rng, samples(rng, count=5), 1),
    "noisy": lambda rng: spoiled(rng, samples(rng, count=7), 8),
    "disjoint": disjoint,
    "triples": lambda rng: spoiled(
        rng, samples(rng, count=18, size=3, contract=0), rng.randint(0, 5)
    ),
    "stars": lambda rng: spoiled(rng, samples(rng, count=6, contract=0.75), 3),
    "ladders": lambda rng: spoiled(rng, samples(rng, ladder=True, contract=0), rng.randint(0, 2)),
}


def collections(kind, count):
    return [KINDS[kind](Random(f"{kind}{seed}")) for seed in range(count)]


def scattered(seed, species=300, count=200, size=8):
    """A model, and small samples of it in each of which two neighbours change places."""
    rng = Random(seed)
    names = [f"s{number}" for number in range(species)]
    model, trees = random_tree(rng, names), []
    for _ in range(count):
        tree = shuffled(rng, naive.restrict(model, set(rng.sample(names, size))))
        tips = naive.newick([tree]).strip().translate(str.maketrans("", "", "();")).split(",")
        place = rng.randrange(size - 1)
        first, second = tips[place : place + 2]
        trees.append(renamed(tree, {first: second, second: first}))
    return model, trees


def ladder_text(names):
    return "(" * (len(names) - 1) + names[0] + "".join(f",{name})" for name in names[1:]) + ";\n"


def ring(length):
    """Triples that conflict only all together."""
    names = [f"r{i}" for i in range(length + 1)]
    chain = [((names[i], names[i + 1]), names[i + 2]) for i in range(length - 1)]
    return [*chain, ((names[0], names[-1]), names[1])]


def prepared(trees, package=cladeweave):
    """The internal collection for trees or their Newick."""
    return package.read(trees if isinstance(trees, str) else naive.newick(trees))._collection


def forest_and_names(trees):
    collection = prepared(trees)
    return collection.forest, collection.names


def nested(tree, names):
    """One flat tree as the twins take it."""
    return naive.parse(write_trees(tree, names, False))[0]


def flat_clades(forest, names):
    below = [set() for _ in forest.parent]
    for node in reversed(range(forest.node_count)):
        if forest.species[node] >= 0:
            below[node].add(names[forest.species[node]])
        if forest.parent[node] >= 0:
            below[forest.parent[node]] |= below[node]
    return {node: frozenset(below[node]) for node in forest.clades()}
