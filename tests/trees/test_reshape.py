"""Forests, and what is made of them, against twins that climb from node to node."""

from array import array
from itertools import combinations
from random import Random

import naive
import pytest
import zoo

from cladeweave._trees import components, reshape
from cladeweave._trees.ancestors import images
from cladeweave._trees.canonical import SortedTrees
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.rerooter import Rerooter, rooted_at
from cladeweave._trees.subtrees import Subtrees

NAMES = [f"s{number:02}" for number in range(40)]
NUMBERS = array("i", range(len(NAMES)))
NO_VALUES = array("d")


def ints(values):
    return array("i", values)


def flat(trees):
    """Built here, so that the parser has no part in these tests. None is an empty tree."""
    start, parent, species = [0], [], []

    def add(tree, above):
        node = len(parent)
        parent.append(above)
        species.append(NAMES.index(tree) if isinstance(tree, str) else -1)
        for child in () if isinstance(tree, str) else tree:
            add(child, node)

    for tree in trees:
        if tree is not None:
            add(tree, -1)
        start.append(len(parent))
    return Forest(ints(start), ints(parent), ints(species), len(NAMES))


def arrays_of(forest):
    return list(forest.start), list(forest.parent), list(forest.species)


def path(forest, node):
    """The node and its ancestors, upwards."""
    return [] if node < 0 else [node, *path(forest, forest.parent[node])]


def below(forest):
    found = [set() for _ in forest.parent]
    for leaf, species in enumerate(forest.species):
        for node in path(forest, leaf) if species >= 0 else ():
            found[node].add(NAMES[species])
    return list(map(frozenset, found))


def nodes_of(forest, tree):
    return range(forest.start[tree], forest.start[tree + 1])


def distances(forest, lengths):
    """Between every two leaves of each tree."""
    found = {}
    for tree in range(forest.tree_count):
        leaves = [node for node in nodes_of(forest, tree) if forest.species[node] >= 0]
        for a, b in combinations(leaves, 2):
            between = set(path(forest, a)) ^ set(path(forest, b))
            pair = frozenset([forest.species[a], forest.species[b]])
            found[tree, pair] = sum(lengths[node] for node in between)
    return found


def random_values(rng, forest):
    return array("d", (rng.randint(1, 64) for _ in forest.parent))


def cases(least=1, most=14):
    """Trees from single leaves to ladders and stars."""
    for seed in range(150):
        rng = Random(seed)
        samples = (rng.sample(NAMES, rng.randint(least, most)) for _ in range(rng.randint(1, 5)))
        polytomy, ladder = rng.choice([0, 0.3, 0.9]), seed % 5 == 0
        trees = [zoo.random_tree(rng, species, polytomy, ladder) for species in samples]
        yield rng, trees, flat(trees)


def test_what_a_forest_says_of_its_nodes():
    for rng, trees, _ in cases():
        trees.insert(rng.randint(0, len(trees)), None)
        forest = flat(trees)
        nodes, sets = range(forest.node_count), below(forest)
        within = [[other for other in nodes if node in path(forest, other)] for node in nodes]
        sizes = [len(naive.leaves(tree or ())) for tree in trees]
        assert (list(forest.tree_sizes()), forest.leaf_count()) == (sizes, sum(sizes))
        assert list(forest.leaves_below()) == list(map(len, sets))
        assert list(forest.subtree_ends()) == [own[-1] + 1 for own in within]
        assert list(forest.first_species()) == [
            next(forest.species[n] for n in own if forest.species[n] >= 0) for own in within
        ]
        assert all(node in nodes_of(forest, t) for node, t in enumerate(forest.tree_of_nodes()))
        assert [sets[node] for node in forest.clades()] == [
            clade for tree in trees for clade in naive.preorder_clades(tree or ())
        ]


def test_restriction_keeps_the_shape_and_the_distances_of_what_is_left():
    for rng, trees, forest in cases():
        keep = set(rng.sample(NAMES, rng.randint(0, len(NAMES))))
        marks, lengths = ints(name in keep for name in NAMES), random_values(rng, forest)
        expected = arrays_of(flat([naive.restrict(tree, keep) for tree in trees]))
        assert arrays_of(reshape.restrict_to_species(forest, marks)) == expected
        left = Profile(forest, lengths).restricted_to_species(marks)
        assert arrays_of(left.forest) == expected
        assert distances(left.forest, left.lengths).items() <= distances(forest, lengths).items()


def test_edges_that_pruning_joins_have_their_highest_support():
    for rng, _, forest in cases():
        keep, sets = set(rng.sample(NAMES, 25)), below(forest)
        support = random_values(rng, forest)
        left = Profile(forest, support=support).restricted_to_species(
            ints(n in keep for n in NAMES)
        )
        left_sets, tree_of = below(left.forest), left.forest.tree_of_nodes()
        for node in left.forest.clades():
            joined = [
                n for n in nodes_of(forest, tree_of[node]) if sets[n] & keep == left_sets[node]
            ]
            assert left.support[node] == max(support[n] for n in joined)


def test_contraction_keeps_the_marked_clades_and_tells_their_origins():
    for rng, _, forest in cases():
        marks, sets = ints(rng.random() < 0.5 for _ in forest.parent), below(forest)
        contracted, origins = reshape.contract(forest, marks)
        assert list(origins) == [
            n for n, mark in enumerate(marks) if mark or n not in forest.clades()
        ]
        assert below(contracted) == [sets[node] for node in origins]


def test_unary_chains_add_their_lengths_and_keep_their_lowest_support():
    def stretched(rng, tree):
        tree = tree if isinstance(tree, str) else tuple(stretched(rng, child) for child in tree)
        return stretched(rng, (tree,)) if rng.random() < 0.1 else tree

    for rng, trees, plain in cases(most=8):
        forest = flat([(stretched(rng, tree),) for tree in trees])
        lengths, support = random_values(rng, forest), random_values(rng, forest)
        found, new_lengths, new_support = reshape.suppress_unary(forest, lengths[:], support[:])
        assert arrays_of(found) == arrays_of(plain)
        assert distances(found, new_lengths) == distances(forest, lengths)
        sets, tree_of = below(forest), found.tree_of_nodes()
        for node, members in enumerate(below(found)):
            chain = [n for n in nodes_of(forest, tree_of[node]) if sets[n] == members]
            assert new_support[node] == min(support[n] for n in chain)


def test_a_subset_takes_each_tree_with_all_its_values():
    for rng, trees, forest in cases():
        numbers = range(len(trees))
        lengths, chosen = random_values(rng, forest), ints(rng.choices(numbers, k=3))
        whole = Profile(forest, lengths, weights=array("d", numbers), names=NAMES)
        expected = flat([trees[tree] for tree in chosen])
        subset, (taken, old_numbers) = whole.subset(chosen), whole.take(chosen)
        assert arrays_of(subset.forest) == arrays_of(expected)
        assert arrays_of(taken.forest.relabel(old_numbers, len(NAMES))) == arrays_of(expected)
        assert taken.names == list(dict.fromkeys(NAMES[s] for s in expected.species if s >= 0))
        for part in (subset, taken):
            assert list(part.lengths) == [lengths[n] for t in chosen for n in nodes_of(forest, t)]
            assert list(part.weights) == list(chosen)
        joined = reshape.concatenate([flat([tree]) for tree in trees], len(NAMES))
        assert arrays_of(joined) == arrays_of(forest)


def test_sorting_puts_the_child_with_the_first_species_first():
    def in_order(tree, rank):
        if isinstance(tree, str):
            return tree
        children = (in_order(child, rank) for child in tree)
        return tuple(sorted(children, key=lambda child: min(map(rank, naive.leaves(child)))))

    for rng, trees, forest in cases():
        order = rng.sample(NAMES, len(NAMES))
        found = reshape.sort_children(forest, ints(map(order.index, NAMES)))
        assert arrays_of(found) == arrays_of(flat([in_order(t, order.index) for t in trees]))


def test_trees_have_one_form_and_one_digest_exactly_if_they_have_one_shape():
    outcomes = set()
    for rng, (tree, *_), _ in cases(most=6):
        other = zoo.shuffled(rng, zoo.with_swap(rng, tree))
        outcomes.add(is_same := naive.clades(tree) == naive.clades(other))
        first, second = SortedTrees(flat([tree, other]), NUMBERS, NO_VALUES).digests
        assert (first == second) == is_same
        first, second = (
            reshape.order_children(flat([t]), (NO_VALUES,) * 2)[0] for t in (tree, other)
        )
        assert (arrays_of(first) == arrays_of(second)) == is_same
    assert outcomes == {True, False}


def test_components_are_the_sets_of_trees_that_overlap():
    for _, trees, forest in cases(most=6):
        forest, species = reshape.Selector(forest).take(ints(range(len(trees))))
        parts = naive.parts(naive.species_of(trees), map(naive.leaves, trees))
        of_tree = [next(part for part in parts if naive.leaves(tree) <= part) for tree in trees]
        in_order, found = list(dict.fromkeys(of_tree)), components.find_components(forest)
        assert (found.count, list(found.of_tree)) == (
            len(parts),
            list(map(in_order.index, of_tree)),
        )
        assert all(NAMES[s] in in_order[c] for s, c in zip(species, found.of_species, strict=True))


def test_joining_roots_adds_no_clade_and_parting_undoes_it():
    for seed in range(100):
        rng, number = Random(seed), 2 + seed % 4
        trees = [
            zoo.random_tree(rng, NAMES[i::number][: rng.randint(1, 6)], 0.3) for i in range(number)
        ]
        joined = components.join_roots(flat(trees))
        tops = tuple(top for tree in trees for top in ([tree] if isinstance(tree, str) else tree))
        assert arrays_of(joined) == arrays_of(flat([tops]))
        parted = components.part_root(joined, ints(s % number for s in NUMBERS), number)
        assert arrays_of(parted) == arrays_of(flat(trees))


def test_images_and_subtrees_of_a_tree_on_all_species():
    for rng, trees, forest in cases():
        model = zoo.random_tree(rng, NAMES, 0.2)
        whole = flat([model])
        sets = below(whole)
        lowest = [max(n for n, own in enumerate(sets) if part <= own) for part in below(forest)]
        assert list(images(forest, whole)) == lowest
        keep = naive.leaves(trees[0])
        species = ints(map(NAMES.index, sorted(keep)))
        subtree, origins = Subtrees(whole).on(species, species)
        assert arrays_of(subtree) == arrays_of(flat([naive.restrict(model, keep)]))
        assert below(subtree) == [sets[node] & keep for node in origins]


def test_each_clade_is_held_contradicted_or_neither_as_its_twin_says():
    outcomes = set()
    for rng, _, _ in cases():
        model = zoo.random_tree(rng, NAMES[:14], 0.2)
        samples = (naive.restrict(model, set(rng.sample(NAMES[:14], size))) for size in (12, 9, 5))
        reference, *trees = (zoo.contracted(rng, zoo.with_swap(rng, t), 0.2) for t in samples)
        forest = flat(trees)
        verdicts = Concordance(forest, flat([reference])).verdicts
        # Of the clades that look the same to the reference, only the lowest is judged.
        shared = naive.leaves(reference)
        expected = [
            naive.concordance(clade, naive.leaves(tree), reference)
            * all(other & shared != clade & shared for other in naive.clades(tree) if other < clade)
            for tree in trees
            for clade in naive.preorder_clades(tree)
        ]
        assert [verdicts[node] for node in forest.clades()] == expected
        outcomes.update(expected)
    assert outcomes == {-1, 0, 1}


def test_a_new_root_changes_no_distance_and_support_stays_with_its_split():
    def splits(forest):
        sets, tree_of = below(forest), forest.tree_of_nodes()
        for node in forest.clades():
            rest = sets[forest.start[tree_of[node]]] - sets[node]
            if len(rest) > 1:
                yield node, (tree_of[node], frozenset([sets[node], rest]))

    for rng, trees, forest in cases(least=3):
        lengths, support = random_values(rng, forest), random_values(rng, forest)
        value = {split: support[node] for node, split in splits(forest)}
        for node, split in splits(forest):  # the two halves of a root's edge are one split
            support[node] = value[split]
        nodes = [rng.choice(nodes_of(forest, tree)[1:]) for tree in range(len(trees))]
        rooted, new_lengths, new_support = rooted_at(
            forest, lengths, support, ints(2 * n for n in nodes)
        )
        assert distances(rooted, new_lengths) == pytest.approx(distances(forest, lengths))
        assert {(split, new_support[node]) for node, split in splits(rooted)} == set(value.items())
        old_sets, sets = below(forest), below(rooted)
        for root, node in zip(rooted.start, nodes, strict=False):
            tops = {sets[n] for n, above in enumerate(rooted.parent) if above == root}
            assert tops == {old_sets[node], sets[root] - old_sets[node]}


def test_the_midpoint_is_half_the_longest_path_from_the_farthest_leaf():
    for rng, (tree, *_), _ in cases(least=3):
        forest = flat([tree])
        lengths = random_values(rng, forest)
        rerooter = Rerooter(forest, lengths, NO_VALUES)
        assert rerooter.at_midpoint(0)
        rooted, new_lengths, _ = rerooter.finish()
        before = distances(forest, lengths)
        assert distances(rooted, new_lengths) == pytest.approx(before)
        depths = [
            sum(new_lengths[n] for n in path(rooted, v)[:-1]) for v in range(rooted.node_count)
        ]
        assert max(depths) == pytest.approx(max(before.values()) / 2)
