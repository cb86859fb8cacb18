"""The heights of all input nodes on one scale, from the lengths of their edges.

Shared paths give each tree a rate, and shared tips an offset. So exact subtrees of one tree get
their heights in that tree, whatever their units, and whether or not their tips are level.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from math import exp, inf, log
from statistics import fmean, median
from typing import NamedTuple

from cladeweave._solve.placement.links import Links
from cladeweave._solve.placement.shapes import Sharing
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
    depths, totals = _depths(forest, trees.lengths)
    shared, weights = (
        Sharing(forest).of_trees(),
        trees.weights or arrays.reals(forest.tree_count, 1),
    )
    shapes = _tree_codes(forest, trees.lengths, codes.name_codes(trees.names))
    keys = {
        tree: (-shared[tree], shapes[tree])
        for tree in range(forest.tree_count)
        if 1e-100 < totals[tree] < 1e100 and weights[tree] > 0
    }
    # Of equal trees only one is measured, so that repeating the input changes nothing.
    example = {key: tree for tree, key in keys.items()}
    usable, like = arrays.ints(0, 0), arrays.count(0, forest.tree_count)
    usable.extend(map(example.__getitem__, sorted(example)))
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
    heights = _heights(forest, depths, rates, offsets, linked, like)
    return Heights(heights, arrays.gather(is_measured, like))


def _keep_largest_groups(forest: Forest, usable: Ints, leaders: Ints, is_measured: Ints) -> None:
    component, members = find_components(forest).of_tree, Counter(arrays.gather(leaders, usable))
    largest: dict[int, int] = {}
    for leader, _ in members.most_common():
        largest.setdefault(component[leader], leader)
    for tree in usable:
        leader = leaders[tree]
        is_measured[tree] = largest[component[tree]] == leader and members[leader] > 1


def _depths(forest: Forest, lengths: Reals) -> tuple[Reals, Reals]:
    """Of each node below its root; and each tree's total length, which is NaN if one is missing."""
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    depths, totals = arrays.reals(forest.node_count, 0), arrays.reals(forest.tree_count, 0)
    length, depth = arrays.real_view(lengths or depths), arrays.real_view(depths)
    total = arrays.real_view(totals)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            total[tree] += abs(length[node])
            depth[node] = depth[parent[node]] + length[node]
    return depths, totals


def _tree_codes(forest: Forest, lengths: Reals, name_codes: Ints) -> Ints:
    length = arrays.real_view(lengths)
    start, code = arrays.view(forest.start), arrays.long_view(codes.clade_codes(forest, name_codes))
    result = arrays.longs(forest.tree_count, 0)
    shape = arrays.long_view(result)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            rounded = int(length[node] * 1048573 + 0.4142) if 0 < length[node] < 1e12 else 0
            shape[tree] = codes.add(shape[tree], codes.mix(code[node] ^ rounded))
    return result


def _heights(
    forest: Forest, depths: Reals, rates: Reals, offsets: Reals, linked: Ints, like: Ints
) -> Reals:
    """A node is measured from the shared tips below it, so errors further off have no say."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    tree_of, depth = arrays.view(forest.tree_of_nodes()), arrays.real_view(depths)
    rate, offset, leader = arrays.real_view(rates), arrays.real_view(offsets), arrays.view(linked)
    tip_depth = arrays.real_view(arrays.reals(forest.species_count, 0))
    uses, example = arrays.scratch(forest.species_count, 0), arrays.view(like)
    for node in range(len(parent)):
        tree = example[tree_of[node]]
        depth[node] = offset[tree] + depth[node] / rate[tree]
        if species[node] >= 0 and leader[tree_of[node]] >= 0:
            tip_depth[species[node]] += depth[node]
            uses[species[node]] += 1

    result = arrays.reals(len(parent), 0)
    error, shared = arrays.real_view(result), arrays.scratch(len(parent), 0)
    top = arrays.real_view(arrays.reals(forest.tree_count, inf))
    bottom = arrays.real_view(arrays.reals(forest.tree_count, -inf))
    for node in range(len(parent) - 1, -1, -1):
        group = leader[example[tree_of[node]]]
        if group >= 0:
            if species[node] >= 0 and uses[species[node]] > 1:
                error[node] = tip_depth[species[node]] / uses[species[node]] - depth[node]
                shared[node] = 1
            if parent[node] >= 0:
                error[parent[node]] += error[node]
                shared[parent[node]] += shared[node]
            depth[node] += error[node] / max(shared[node], 1)
            top[group], bottom[group] = (
                min(top[group], depth[node]),
                max(bottom[group], depth[node]),
            )

    tallest = 1e-300
    for group in range(len(top)):
        tallest = max(tallest, bottom[group] - top[group])
    for node in range(len(parent)):
        group = leader[example[tree_of[node]]]
        error[node] = (bottom[group] - depth[node]) / tallest if group >= 0 else 0.0
    return result
