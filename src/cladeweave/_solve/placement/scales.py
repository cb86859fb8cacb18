"""The heights of all input nodes on one scale, from the lengths of their edges.

Shared paths give each tree a rate, and shared tips an offset. So exact subtrees of one tree get
their heights in that tree, whatever their units, and whether or not their tips are level.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from math import exp, log
from statistics import fmean, median
from typing import NamedTuple

from cladeweave._solve.placement.heights import (
    Links,
    Sharing,
    node_depths,
    node_heights,
    tree_codes,
)
from cladeweave._trees import arrays, codes
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.components import find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile

# Rates count as equal if their logarithms lie this close to the median, on average.
EQUAL_RATES = 0.15
# Studies that disagree on single nodes seem to differ in scale. Their ages stand as written unless
# the difference is this many times the usual disagreement, which is guessed where none shows.
NOISE_FACTOR, USUAL_NOISE = 10, 0.025


class Heights(NamedTuple):
    of_node: Reals
    """From 0 at the lowest tip to 1 at most. They are 0 in a tree without lengths."""
    is_measured: Ints
    """1 for each tree whose heights can be compared with the others'."""


def common_heights(trees: Profile, are_ages: bool) -> Heights:
    """Ages are in the same units, and rates equal, where no shared path says otherwise.

    If rates do differ, only the largest set of each component with known ratios is measured.
    """
    forest = trees.forest
    depths, totals = node_depths(forest, trees.lengths)
    shared, weights = (
        Sharing(forest).of_trees(),
        trees.weights or arrays.reals(forest.tree_count, 1),
    )
    shapes = tree_codes(forest, trees.lengths, codes.name_codes(trees.names))
    keys = {
        tree: (-shared[tree], shapes[tree])
        for tree in range(forest.tree_count)
        if 1e-100 < totals[tree] < 1e100 and weights[tree] > 0
    }
    # Of equal trees only one is measured, so that repeating the input changes nothing.
    example = {key: tree for tree, key in keys.items()}
    usable = arrays.ints_of(map(example.__getitem__, sorted(example)))
    like = arrays.count(0, forest.tree_count)
    for tree, key in keys.items():
        like[tree] = example[key]
    links = Links(forest, depths, usable)
    noise = median(links.disagreements() or [USUAL_NOISE]) if are_ages else 0
    logs, leaders = links.log_rates(usable, min(NOISE_FACTOR * noise, log(2)))
    groups = defaultdict(list)
    for tree in usable:
        groups[leaders[tree]].append(logs[tree])
    usual = {leader: median(group) for leader, group in groups.items()}
    rates = arrays.reals(forest.tree_count, 1)
    for tree in usable:
        rates[tree] = exp(logs[tree] - usual[leaders[tree]])
    spread = [abs(x - usual[leader]) for leader, own in groups.items() if own[1:] for x in own]

    is_measured = arrays.ints(forest.tree_count, 0)
    arrays.mark(is_measured, usable)
    if not are_ages and len(groups) > 1 and (not spread or fmean(spread) > EQUAL_RATES):
        _keep_largest_groups(forest, usable, leaders, is_measured)
    offsets, linked = links.offsets(usable, rates)
    heights = node_heights(forest, depths, rates, offsets, linked, like)
    return Heights(heights, arrays.gather(is_measured, like))


def _keep_largest_groups(forest: Forest, usable: Ints, leaders: Ints, is_measured: Ints) -> None:
    component, members = find_components(forest).of_tree, Counter(arrays.gather(leaders, usable))
    largest: dict[int, int] = {}
    for leader, _ in members.most_common():
        largest.setdefault(component[leader], leader)
    for tree in usable:
        leader = leaders[tree]
        is_measured[tree] = largest[component[tree]] == leader and members[leader] > 1
