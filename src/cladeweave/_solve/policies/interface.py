"""What a policy is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from cladeweave._trees.arrays import Ints, Reals, gather_reals
from cladeweave._trees.edge_values import EdgeValues
from cladeweave._trees.forest import Forest
from cladeweave._trees.gene_trees import Roots, Samples
from cladeweave._trees.reshape import Selector


class Problem(NamedTuple):
    """Trees in order of rank, with all that a policy may know of them."""

    forest: Forest
    names: list[str]
    weights: Reals | None
    clade_weights: str
    edges: EdgeValues
    roots: Roots
    samples: Samples | None

    def take(self, trees: Ints, selector: Selector) -> tuple[Problem, Ints]:
        """The problem of these trees alone, and the old number of each of its species."""
        forest, species = selector.take(trees)
        weights = gather_reals(self.weights, trees) if self.weights else None
        problem = Problem(
            forest,
            [self.names[member] for member in species],
            weights,
            self.clade_weights,
            self.edges.take(self.forest, trees),
            self.roots.take(trees, species),
            self.samples and self.samples.take(trees, species),
        )
        return problem, species


class Choice(NamedTuple):
    kept: Forest
    """Compatible trees that hold every species. The result is BUILD's tree for them."""
    warnings: tuple[str, ...] = ()


Policy = Callable[[Problem], Choice]
"""Settles one incompatible component."""
