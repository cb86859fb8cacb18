"""Inner labels that number the nodes, and would pass for support."""

from __future__ import annotations

from itertools import pairwise

from cladeweave._read.raw_trees import RawTrees

# Support takes few values and favours the highest, so this many without a repeat are not support.
_MANY = 16
_FEW = 3


def numbers_nodes(raw: RawTrees, low: int, high: int, is_quoted: bool) -> bool:
    """Whether the labels of all these trees do. TimeTree puts its numbers in quotes."""
    found = False
    for tree in range(low, high):
        first, end = raw.forest.start[tree : tree + 2]
        numbers = _distinct_integers(raw, first, end)
        if numbers is None:
            return False
        if numbers:
            leaves = end - first - raw.forest.species[first:end].count(-1)
            if not _look_like_node_numbers(numbers, leaves, end - first, is_quoted):
                return False
            found = True
    return found


def has_no_repeats(raw: RawTrees, tree: int) -> bool:
    first, end = raw.forest.start[tree : tree + 2]
    return bool(raw.inner_label) and len(_distinct_integers(raw, first, end) or ()) > 1


def _distinct_integers(raw: RawTrees, first: int, end: int) -> list[int] | None:
    """In preorder; None if some label is anything else."""
    numbers: dict[int, None] = {}
    for node in range(first, end):
        if raw.inner_label[node] >= 0:
            text = raw.inner_labels[raw.inner_label[node]]
            if text.isdecimal() and len(text) < 19 and int(text) not in numbers:
                numbers[int(text)] = None
            elif node != first:
                return None
    return list(numbers)


def _look_like_node_numbers(numbers: list[int], leaves: int, nodes: int, is_quoted: bool) -> bool:
    count, lowest, highest = len(numbers), min(numbers), max(numbers)
    if count < max(2, nodes - leaves - 2):
        return False
    if is_quoted and (count >= _MANY or not 50 <= highest <= 100):
        return True
    if highest > nodes + 1:
        return False
    # ape and PAML count on after the tips; others from 0 or 1, or over all nodes in some order.
    is_run = highest - lowest + 1 == count
    if is_run and leaves <= lowest <= leaves + 2:
        return True
    is_ordered = all(a < b for a, b in pairwise(numbers)) or numbers[0] == highest >= nodes - 1
    return count >= _MANY or (count >= _FEW and (is_ordered or (is_run and lowest <= 2)))
