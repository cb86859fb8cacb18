"""How far each species lies, in the input trees, from its place in the reference."""

from __future__ import annotations

from cladeweave._evidence.spans import BothSpans, Spans
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.compare.comparison import Comparison
from cladeweave._trees.compare.concordance import Observer
from cladeweave._trees.forest import Forest


class Instability(Observer):
    """A species' move is the least that any of its neighbours, in either tree, bears out.

    A rogue is far from all of them. Its neighbours are far from the rogue alone.
    """

    def __init__(self, forest: Forest, spans: BothSpans) -> None:
        self.species, self.spans = forest.species, spans
        self.thirds = arrays.longs(forest.species_count, 0)

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        left, right = comparison.left, comparison.right
        own, reference = self.spans.own, self.spans.reference
        for leaf in range(left.count if disputed else 0):
            twin = left.twin[leaf]
            here, there = left.up[leaf], right.up[twin]
            if (here == left.root or left.verdict[here] >= 0) and (
                there == right.root or right.verdict[there] >= 0
            ):
                continue
            move = _steps(own, leaf, reference, there)
            if move > 0:
                move = min(move, _steps(reference, twin, own, here))
            if move > 1 and here != left.root:
                move = min(move, 1 + _steps(own, here, reference, there))
            if move > 1 and there != right.root:
                move = min(move, 1 + _steps(reference, there, own, here))
            # A single step is as much that of the two groups that it passes between.
            self.thirds[self.species[left.node[leaf]]] += 3 * move if move > 1 else move

    def means(self, trees: Ints) -> Reals:
        """`trees` counts the trees of each species."""
        result = arrays.reals(len(trees), 0)
        mean, count = arrays.real_view(result), arrays.view(trees)
        for species in range(len(self.thirds)):
            if self.thirds[species]:
                mean[species] = self.thirds[species] / (3.0 * count[species])
        return result


def _steps(spans: Spans, node: int, other: Spans, start: int) -> int:
    """The nodes of `other` to pass from `start` to the edge above the siblings of `node`."""
    parent = spans.tree.up[node]
    low = spans.next_low[parent] if spans.low[node] == spans.low[parent] else spans.low[parent]
    high = spans.next_high[parent] if spans.high[node] == spans.high[parent] else spans.high[parent]
    target = other.common(low, high)
    turn = other.common(target, start)
    return (
        other.depth[start] - other.depth[turn] + max(other.depth[target] - other.depth[turn] - 1, 0)
    )
