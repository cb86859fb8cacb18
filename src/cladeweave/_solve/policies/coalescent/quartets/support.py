"""The quartet support of a finished tree, with the definitions that ASTRAL uses."""

from __future__ import annotations

from math import fsum, nan
from typing import NamedTuple

from cladeweave._base.parallel import map_in_order
from cladeweave._solve.policies.coalescent.quartets import limits
from cladeweave._solve.policies.coalescent.quartets.agreement import Agreement
from cladeweave._solve.policies.coalescent.quartets.binary_genes import BinaryGenes
from cladeweave._solve.policies.coalescent.quartets.genes import Genes, canonical_genes
from cladeweave._solve.policies.coalescent.quartets.parts import (
    clades_and_children,
    in_two,
)
from cladeweave._solve.policies.coalescent.quartets.posterior import (
    coalescent_length,
    local_posterior,
)
from cladeweave._solve.policies.coalescent.quartets.tally import LEAVES_PER_PROCESS, Parts, Tally
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints, Reals
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest, single_tree
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import Selector, name_ranks


class QuartetSupport(NamedTuple):
    """Values for the edge above each node of the tree, NaN where no gene has a quartet around it.

    The two edges below a root with two children are one, and both have its values.
    """

    genes: Reals
    """The effective number of genes: the weight of those that resolve a quartet there."""
    q1: Reals
    """The frequency of the tree's own resolution."""
    q2: Reals
    """That of the more frequent of the two others."""
    q3: Reals
    posterior: Reals
    length: Reals
    """In coalescent units."""
    score: float
    """The share of the genes' resolved quartets that the tree displays; NaN if there are none."""
    warnings: tuple[str, ...]


def quartet_support(given: Profile, components: Components, tree: Forest) -> QuartetSupport:
    """Every individual counts. `tree` may have further species."""
    everything = Profile((given.samples or given).forest, weights=given.weights, names=given.names)
    selector, subtrees = Selector(everything.forest), _Subtrees(tree)
    counts: dict[int, list[tuple[float, float, float]]] = {}
    displayed: list[float] = []
    resolved: list[float] = []
    warnings: list[str] = []
    for component in range(components.count):
        trees = components.trees.of(component)
        own, species = everything.take(trees, selector)
        if excess := limits.excess(own.forest):
            warnings.append(
                f"quartet support was not computed for the trees that hold {min(own.names)}: "
                f"they have {excess}."
            )
        elif len(species) > 3:
            ranks = name_ranks(own.names)
            genes = canonical_genes(own, ranks, arrays.ints(len(trees), 0))
            subtree, origins = subtrees.on(species, ranks)
            for node, found in _edge_counts(genes, subtree).items():
                counts.setdefault(origins[node], []).append(found)
            agreement = Agreement(genes, subtree)
            displayed += _displayed(agreement, genes.forest, subtree)
            resolved.append(agreement.resolved())
    score = fsum(displayed) / fsum(resolved) if any(resolved) and not warnings else nan
    return QuartetSupport(*_columns(counts, tree.node_count), score, tuple(warnings))


def _edge_counts(genes: Genes, tree: Forest) -> dict[int, tuple[float, float, float]]:
    below, children = clades_and_children(tree)
    parts: dict[int, Parts] = {}
    for node in tree.clades():
        parent = tree.parent[node]
        beside = [other for other in children[parent] if other != node]
        if parent == 0 and len(beside) == 1:
            beside = children[beside[0]]
        outside = [below[other] for other in beside]
        if parent > 0:
            outside.append(below[0] ^ below[parent])
        if outside:
            parts[node] = (*in_two(below[child] for child in children[node]), *in_two(outside))
    ones = arrays.reals(genes.forest.node_count, 1)
    tally = Tally(BinaryGenes(genes, ones, ones, shared=False), per_gene=True)
    tally.prepare(parts.values())
    weights = {node: tally.weights(around) for node, around in parts.items()}
    return {node: (own, max(rivals), min(rivals)) for node, (own, *rivals) in weights.items()}


def _displayed(agreement: Agreement, forest: Forest, tree: Forest) -> list[float]:
    nodes = range(tree.node_count)
    costs = [forest.node_count] * len(nodes)
    return map_in_order(agreement.displayed_at, nodes, costs, LEAVES_PER_PROCESS)


def _columns(
    counts: dict[int, list[tuple[float, float, float]]], node_count: int
) -> tuple[Reals, Reals, Reals, Reals, Reals, Reals]:
    genes, q1, q2, q3, posterior, length = (arrays.reals(node_count, nan) for _ in range(6))
    for node, of_components in counts.items():
        own, second, third = map(fsum, zip(*of_components, strict=True))
        if total := own + second + third:
            genes[node] = total
            q1[node], q2[node], q3[node] = own / total, second / total, third / total
            posterior[node] = local_posterior((own, second, third))
            length[node] = coalescent_length((own, second, third))
    return genes, q1, q2, q3, posterior, length


class _Subtrees:
    """Cuts a tree down to some species, in time that does not depend on the others."""

    def __init__(self, tree: Forest) -> None:
        self.leaves = Groups(tree.species, tree.species_count)
        self.ancestors, self.end = Ancestors(tree), tree.subtree_ends()

    def on(self, species: Ints, new_numbers: Ints) -> tuple[Forest, list[int]]:
        """Also returns the old node behind each new one."""
        number = {self.leaves.of(s)[0]: new for s, new in zip(species, new_numbers, strict=True)}
        leaves = sorted(number)
        origins = sorted({*leaves, *map(self.ancestors.common, leaves, leaves[1:])})
        parent, new_species = arrays.ints(0, 0), arrays.ints(0, 0)
        for new, node in enumerate(origins):
            above = new - 1
            while above >= 0 and self.end[origins[above]] <= node:
                above = parent[above]
            parent.append(above)
            new_species.append(number.get(node, -1))
        return single_tree(parent, new_species, len(species)), origins
