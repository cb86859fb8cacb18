"""Branches and whole trees that are far from the rest. docs/discordance.md gives the rules."""

from __future__ import annotations

from collections import defaultdict
from math import exp, inf, isnan, log
from statistics import NormalDist, median, quantiles

from cladeweave._prepare.collection import Outlier
from cladeweave._prepare.filters.measures import FEWEST_TREES, Branches, contradicted_shares
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile

LONG_BRANCH, DEEP_SPLIT = "long branch", "deep split"
FAST, SLOW, ODD_SHAPE = "fast", "slow", "odd shape"
_ORDER = (LONG_BRANCH, DEEP_SPLIT, FAST, ODD_SHAPE, SLOW)

LONG_BRANCH_SCORE = 1.5
SMALL_CLADE = 1 / 3
FAST_RATE, SLOW_RATE = 2, 0.1
FALSE_DISCOVERY_RATE = 0.2
ODD_SHARE = 0.45


def judged_trees(trees: Profile) -> dict[int, list[int]]:
    """Each with those that it stands for. A sample would otherwise set the norm for all."""
    sizes = trees.forest.tree_sizes()
    judged = {max(own, key=sizes.__getitem__): own for own in trees.sampled()}
    others = arrays.indices_of(trees.is_sampled, 0) if judged else range(len(sizes))
    return dict(sorted([*judged.items(), *((tree, [tree]) for tree in others)]))


def find_outliers(trees: Profile, written: Profile | None) -> tuple[list[Outlier], Ints]:
    """The worst first, and the leaves on the long branches. `written` has the leaves' labels.

    One tree of a sample is judged and named, but the leaves are those of all its trees.
    """
    written = written or trees
    if 1 not in trees.is_sampled:
        return _outliers(trees, written)
    stands_for, forest = judged_trees(trees), written.forest
    judged = arrays.ints_of(stands_for)
    found = _outliers(trees.subset(judged), written.subset(judged))[0]
    found = [outlier._replace(tree=judged[outlier.tree]) for outlier in found]
    return found, arrays.ints_of(
        leaf
        for outlier in found
        for tree in stands_for[outlier.tree] * bool(outlier.labels)
        for leaf in _leaves(forest, *forest.start[tree : tree + 2])
        if written.names[forest.species[leaf]] in outlier.labels
    )


def _outliers(trees: Profile, written: Profile) -> tuple[list[Outlier], Ints]:
    forest, lengths, names = trees.forest, trees.lengths, trees.names
    found: list[Outlier] = []
    nodes = arrays.ints(0, 0)
    if forest.tree_count < FEWEST_TREES:
        return found, nodes
    if lengths:
        branches = Branches(forest, lengths)
        on_long_branches: dict[int, float] = defaultdict(float)
        ends, sizes = forest.subtree_ends(), forest.tree_sizes()
        for tree, node, length, score in branches.long_ones(LONG_BRANCH_SCORE):
            on_long_branches[tree] += branches.share_of_distances(tree, node)
            leaves = _leaves(forest, node, ends[node])
            if 2 * len(leaves) > sizes[tree]:
                leaves = _leaves(forest, forest.start[tree], node)
                leaves += _leaves(forest, ends[node], forest.start[tree + 1])
            if len(leaves) == 1 or len(leaves) <= SMALL_CLADE * sizes[tree]:
                tips = {
                    (names[forest.species[leaf]], written.names[written.forest.species[leaf]])
                    for leaf in leaves
                }
                species, labels = zip(*sorted(tips), strict=True)
                found.append(Outlier(tree, species, LONG_BRANCH, score, length, labels))
                nodes.extend(leaves)
            else:
                found.append(Outlier(tree, (), DEEP_SPLIT, score, length))
        found += _odd_rates(branches.rates(), on_long_branches, sizes)
    found += _odd_shapes(contradicted_shares(forest, names))
    return sorted(
        found, key=lambda o: (_ORDER.index(o.reason), -_strength(o), o.tree, o.species)
    ), nodes


def _strength(outlier: Outlier) -> float:
    return -outlier.score if outlier.reason == SLOW else outlier.score


def _leaves(forest: Forest, low: int, high: int) -> list[int]:
    return [node for node in range(low, high) if forest.species[node] >= 0]


def _odd_rates(rates: Reals, on_long_branches: dict[int, float], sizes: Ints) -> list[Outlier]:
    """A tree is not called fast for what its long branches explain."""
    trees = [tree for tree, rate in enumerate(rates) if not isnan(rate)]
    if len(trees) < FEWEST_TREES:
        return []
    middle = median(log(rates[tree]) for tree in trees)
    logs = [log(rates[tree]) - middle for tree in trees]
    highest = max(FAST_RATE, exp(_end_of_normal_tail(logs)))
    lowest = min(SLOW_RATE, exp(-_end_of_normal_tail([-value for value in logs])))
    # A tree of a few close relatives has short paths at any rate.
    fewest_species = median(sizes[tree] for tree in trees) / 2
    found = []
    for tree, rate in zip(trees, map(exp, logs), strict=True):
        if rate * (1 - on_long_branches.get(tree, 0)) > highest:
            found.append(Outlier(tree, (), FAST, rate))
        elif rate < lowest and sizes[tree] >= fewest_species:
            found.append(Outlier(tree, (), SLOW, rate))
    return found


def _end_of_normal_tail(values: list[float]) -> float:
    """The limit of Benjamini and Hochberg for high values, around a median of 0.

    The normal curve is fitted to the upper quartile. The more values lie far out, the lower the
    limit, and if none does it is infinite.
    """
    normal = NormalDist()
    spread = quantiles(values, method="inclusive")[2] / normal.inv_cdf(0.75)
    limit = inf
    for rank, value in enumerate(sorted(values, reverse=True)[: len(values) // 2], 1):
        own_limit = -spread * normal.inv_cdf(FALSE_DISCOVERY_RATE * rank / len(values))
        if value > own_limit:
            limit = own_limit
    return limit


def _odd_shapes(shares: Reals) -> list[Outlier]:
    known = sorted((share for share in shares if not isnan(share)), reverse=True)
    if len(known) < FEWEST_TREES:
        return []
    highest = max(ODD_SHARE, 2 * known[1 + len(known) // 10])
    return [Outlier(t, (), ODD_SHAPE, share) for t, share in enumerate(shares) if share > highest]
