"""62-bit hashes of species and of sets of them. They tell clades apart, and break ties fairly."""

from __future__ import annotations

import zlib

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

MASK, MULTIPLIER = (1 << 62) - 1, 2685821657736338717


def name_codes(keys: list[str]) -> Ints:
    result = arrays.longs(0, 0)
    result.extend(map(zlib.crc32, map(str.encode, keys)))
    return result


def clade_codes(forest: Forest, of_species: Ints | None = None) -> Ints:
    """For each node the sum of the codes of its species, which by default go by their numbers."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    given = arrays.long_view(of_species or arrays.longs(0, 0))
    code = arrays.long_scratch(forest.node_count, 0)
    for node in range(forest.node_count - 1, -1, -1):
        if species[node] != NO_SPECIES:
            code[node] = given[species[node]] & MASK if len(given) else mix(mix(species[node]))
        if parent[node] != NO_PARENT:
            code[parent[node]] = add(code[parent[node]], code[node])
    return arrays.behind(code)


def position_codes(forest: Forest, codes: Ints) -> Ints:
    """A code for the tree as seen from the edge above node v (at 2v) and from the node (2v + 1).

    It does not depend on the written root, and tells apart the copies of a species.
    """
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    children = arrays.view(arrays.tally(forest.parent, forest.node_count))
    code = arrays.long_scratch(2 * forest.node_count, 0)
    name = arrays.long_view(codes)
    for node in range(forest.node_count - 1, -1, -1):
        code[2 * node] = mix(name[species[node]] if species[node] >= 0 else code[2 * node + 1])
        if parent[node] != NO_PARENT:
            code[2 * parent[node] + 1] = add(code[2 * parent[node] + 1], code[2 * node])
    for node in range(forest.node_count):
        above = parent[node]
        if above >= 0:
            outside = add(code[2 * above + 1], -code[2 * node])
            if parent[above] != NO_PARENT or children[above] > 2:  # a two-way root is no node
                outside = mix(outside)
            code[2 * node] = add(code[2 * node], outside)
            code[2 * node + 1] = add(code[2 * node + 1], outside)
    return arrays.behind(code)


def add(first: int, second: int) -> int:
    return (first + second) & MASK


def mix(value: int) -> int:
    for _ in range(2):
        value = ((value + 1) * MULTIPLIER) & MASK
        value ^= value >> 31
    return value
