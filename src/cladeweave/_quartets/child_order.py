"""One order of children for each tree, even where a species has several leaves."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals, Sorter
from cladeweave._trees.forest import Forest

PRIME = 2_147_483_647


def order_children(forest: Forest, edges: tuple[Reals, Reals]) -> tuple[Forest, Ints]:
    """Children in the order of a hash of their subtrees, and the old node behind each new one."""
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    end, code = arrays.view(forest.subtree_ends()), arrays.long_view(_subtree_codes(forest, edges))
    origins = arrays.count(0, forest.node_count)
    new_parents = arrays.ints(forest.node_count, -1)
    origin, new_parent = arrays.view(origins), arrays.view(new_parents)
    largest = 0
    for tree in range(forest.tree_count):
        largest = max(largest, start[tree + 1] - start[tree])
    children = Sorter(largest)
    for place in range(len(parent)):
        child, count = origin[place] + 1, 0
        while child < end[origin[place]]:
            children.keys[count] = code[child]
            children.items[count] = child
            child = end[child]
            count += 1
        children.sort(count)
        free = place + 1
        for i in range(count):
            child = children.items[i]
            origin[free] = child
            new_parent[free] = place
            free += end[child] - child
    species = arrays.gather(forest.species, origins)
    return Forest(forest.start, new_parents, species, forest.species_count), origins


def _subtree_codes(forest: Forest, edges: tuple[Reals, Reals]) -> Ints:
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    result = arrays.longs(forest.node_count, 0)
    code = arrays.long_view(result)
    for values in edges:
        _add_values(result, values)
    for node in range(forest.node_count - 1, -1, -1):
        code[node] = _mixed(_mixed(code[node] + species[node] + 2))
        if parent[node] >= 0:
            code[parent[node]] += code[node]
    return result


def _add_values(codes: Ints, values: Reals) -> None:
    as_integers = arrays.longs(0, 0)
    as_integers.frombytes(values.tobytes())
    code, bits = arrays.long_view(codes), arrays.long_view(as_integers)
    for node in range(len(bits)):
        code[node] = _mixed(code[node] + (bits[node] & PRIME) + (bits[node] >> 32 & PRIME))


def _mixed(number: int) -> int:
    number = (number % PRIME * 48271 + 11) % PRIME
    return (number * number + 1_000_003 * number) % PRIME
