"""The heights of all input nodes on one scale, from the lengths of their edges.

Shared paths give each tree a rate, and shared tips an offset. So exact subtrees of one tree get
their heights in that tree, whatever their units, and whether or not their tips are level.
"""

from __future__ import annotations

from array import array
from collections import Counter
from math import exp, log
from statistics import fmean, median
from typing import NamedTuple

from cladeweave._solve.placement.heights import (
    Links,
    Sharing,
    meeting_species,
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
# A tree is on the scale of the others if its shared paths are as long as theirs to within this
# share, or if it shares most of its species, and at least so many.
SAME_SCALE, MANY_SHARED = 0.01, 5


class Heights(NamedTuple):
    of_node: Reals
    """From 0 at the lowest tip to 1 at most. They are 0 in a tree without lengths."""
    is_measured: Ints
    """1 for each node whose height can be compared with the others'."""


def common_heights(trees: Profile, are_ages: bool) -> Heights:
    """Ages are in the same units, and rates equal, where no shared path says otherwise.

    Shared paths link trees into groups. If rates do differ, only the largest group of each
    component is measured, and under a dated backbone only its own. Other ages are measured, but not
    in a group that hangs on one species. Nor is the age of a node that no other tree ties down,
    unless its tree is seen to be on the common scale.
    """
    forest, sharing = trees.forest, Sharing(trees.forest)
    weights = array("d", trees.weights or arrays.reals(forest.tree_count, 1))
    is_backbone = trees.is_backbone or arrays.ints(forest.tree_count, 0)
    is_relative = [False] * forest.tree_count
    if are_ages:
        from cladeweave._solve.lengths.time_trees import TimeTrees

        times = TimeTrees(trees)
        trees, is_relative = times.trees, times.is_relative.tolist()
        for tree in times.is_flat.nonzero()[0].tolist():
            weights[tree] = 0
    depths, totals = node_depths(forest, trees.lengths)
    shared = sharing.of_trees()
    shapes = tree_codes(forest, trees.lengths, codes.name_codes(trees.names))
    keys = {
        tree: (-is_backbone[tree], -shared[tree], shapes[tree])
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
    is_fixed = are_ages and any(is_backbone[tree] for tree in usable[:1])
    noise = median(links.disagreements() or [USUAL_NOISE]) if are_ages and not is_fixed else 0
    logs, leaders = links.log_rates(usable, min(NOISE_FACTOR * noise, log(2)))
    groups: dict[int, list[float]] = {}
    for tree in sorted(usable, key=is_relative.__getitem__):
        if not (is_relative[tree] and leaders[tree] in groups):
            groups.setdefault(leaders[tree], []).append(logs[tree])
    usual = {leader: median(group) for leader, group in groups.items()}
    rates = arrays.reals(forest.tree_count, 1)
    for tree in usable:
        rates[tree] = exp(logs[tree] - usual[leaders[tree]])
    spread = [abs(x - usual[leader]) for leader, own in groups.items() if own[1:] for x in own]

    is_measured = arrays.ints(forest.tree_count, 0)
    arrays.mark(is_measured, usable)
    if len(groups) > 1 and (are_ages or not spread or fmean(spread) > EQUAL_RATES):
        _keep_largest_groups(forest, usable, leaders, is_measured, is_fixed)
    if len(groups) > 1 and are_ages and not is_fixed:
        with_units = {leaders[tree] for tree in usable if not is_relative[tree]}
        meetings = meeting_species(forest, leaders)
        for tree in usable:
            is_measured[tree] |= meetings[leaders[tree]] != 1
            is_measured[tree] &= leaders[tree] in with_units
    offsets, linked = links.offsets(usable, rates)
    heights = node_heights(forest, depths, rates, offsets, linked, like)
    is_measured = arrays.gather(arrays.gather(is_measured, like), forest.tree_of_nodes())
    if are_ages:
        agrees = arrays.gather(links.on_one_scale(SAME_SCALE), like)
        arrays.mark(is_measured, _doubtful_nodes(trees, sharing, agrees), 0)
    return Heights(heights, is_measured)


def _doubtful_nodes(trees: Profile, sharing: Sharing, agrees: Ints) -> Ints:
    """Those that nothing ties down, in the trees that may be on another scale."""
    arrays.mark(agrees, arrays.marked(trees.is_backbone))
    sizes = zip(sharing.of_trees(), trees.forest.tree_sizes(), strict=True)
    for tree, (shared, size) in enumerate(sizes):
        agrees[tree] |= shared >= max(MANY_SHARED, size / 2)
    return arrays.indices_of(sharing.tied_or_of(agrees), 0)


def _keep_largest_groups(
    forest: Forest, usable: Ints, leaders: Ints, is_measured: Ints, first_is_fixed: bool
) -> None:
    component, members = find_components(forest).of_tree, Counter(arrays.gather(leaders, usable))
    largest = {component[usable[0]]: usable[0]} if first_is_fixed else {}
    for leader, _ in members.most_common():
        largest.setdefault(component[leader], leader)
    for tree in usable:
        leader = leaders[tree]
        is_measured[tree] = largest[component[tree]] == leader and members[leader] > 1
