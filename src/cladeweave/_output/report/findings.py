"""What to trust in the tree, and the clades, trees and species to check first."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from heapq import nlargest, nsmallest
from math import isnan
from statistics import mode
from typing import Any, NamedTuple

from cladeweave._evidence import suspects
from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.standing import FIRM
from cladeweave._output.figure.groups import readable
from cladeweave._output.figure.outline import Outliner, shares
from cladeweave._trees.arrays import gather, marked, where

CLADES, SUSPECTS = 6, 5
HIGH_POSTERIOR, LEAST_MISFIT = 0.95, 0.005


class Clade(NamedTuple):
    node: int
    number: int
    parts: list[tuple[str, bool]]
    """Its name, or those of the groups that it joins; and whether each is set in italics."""
    size: int
    shares: tuple[int, ...]
    quartets: tuple[float, ...] | None
    """q1, q2, q3, effective genes, local posterior and length."""


class Example(NamedTuple):
    """`tree` has `member` closer to `closer_to` than to `than_to`; `clade` has it the other way."""

    tree: str
    member: str
    closer_to: str
    than_to: str
    clade: Clade


class Findings:
    def __init__(self, evidence: Evidence, outliner: Outliner) -> None:
        self.evidence, self.outliner = evidence, outliner
        self.mentioned: set[int] = set()

    def all(self) -> dict[str, Any]:
        """Afterwards, `mentioned` has the nodes that the page links to."""
        evidence, quartets = self.evidence, self.evidence.quartets and self.evidence.quartets.values
        posteriors = {v: quartets.posterior[v] for v in evidence.clade_nodes} if quartets else {}
        posteriors = {node: value for node, value in posteriors.items() if not isnan(value)}
        weak = [node for node, value in posteriors.items() if value < HIGH_POSTERIOR]
        on_one_tree = gather(evidence.standing, marked(where(evidence.decisive, 1)))
        return {
            "firm_on_one_tree": on_one_tree.count(FIRM),
            "with_posterior": len(posteriors),
            "with_low_posterior": len(weak),
            "weakest": [
                self._clade(v) for v in nsmallest(2 * SUSPECTS, weak, posteriors.__getitem__)
            ],
            "contests": list(map(self._contest, suspects.most_contested_clades(evidence, CLADES))),
            "trees": list(map(self._tree, suspects.most_rejected_trees(evidence, SUSPECTS))),
            "species": list(map(self._species, suspects.most_unstable_species(evidence, SUSPECTS))),
            "misfits": self._misfits(),
        }

    def _name(self, species: int) -> str:
        return readable(self.evidence.names[species], self.evidence)

    def _clade(self, node: int) -> Clade:
        evidence, support = self.evidence, self.evidence.quartets and self.evidence.quartets.values
        self.mentioned.add(node)
        quartets = None
        if support and not isnan(support.q1[node]):
            columns = (support.q1, support.q2, support.q3, support.genes, support.posterior)
            quartets = tuple(column[node] for column in (*columns, support.length))
        number, size = evidence.clades.number[node], evidence.clades.size[node]
        return Clade(node, number, self._parts(node), size, shares(evidence, node), quartets)

    def _parts(self, node: int) -> list[tuple[str, bool]]:
        if node in self.evidence.clade_names:
            return [self.outliner.clade_name(node)]
        children, end = [node + 1], self.outliner.end
        while end[children[-1]] < end[node]:
            children.append(end[children[-1]])
        largest = nlargest(2, children, self.outliner.size.__getitem__)
        parts = [self.outliner.clade_name(child) for child in reversed(largest)]
        return parts if len(children) == 2 else [*parts, (f"{len(children) - 2:,} more", False)]

    def _contest(self, node: int) -> dict[str, Any]:
        evidence, found = self.evidence, suspects.contest(self.evidence, node)
        groups = (
            (found.than_to, found.lost),
            (found.member, found.shared),
            (found.closer_to, found.gained),
        )
        return {
            "clade": self._clade(node),
            "tree": found.tree,
            "groups": [(readable(name, evidence), len(group) - 1) for name, group in groups],
        }

    def _tree(self, tree: int) -> dict[str, Any]:
        """Its example is against the clade with the most decisive trees."""
        evidence, rejections = self.evidence, self.evidence.rejections
        low, high = bisect_left(rejections.tree, tree), bisect_right(rejections.tree, tree)
        strengths = gather(evidence.decisive, rejections.contradicted_by[low:high])
        return {
            "id": evidence.tree_ids[tree],
            "rejected": evidence.rejected[tree],
            "clades": evidence.input_clades[tree],
            "example": self._example(low + strengths.index(max(strengths))),
        }

    def _species(self, species: int) -> dict[str, Any]:
        """Its example is against the clade that it leaves most often, or else that it enters."""
        evidence, rejections = self.evidence, self.evidence.rejections
        columns = (rejections.member, rejections.than_to, rejections.closer_to)
        cases = next(filter(None, (marked(where(column, species)) for column in columns)), None)
        example = None
        if cases:
            clades = gather(rejections.contradicted_by, cases)
            example = self._example(cases[clades.index(mode(clades))])
        return {
            "name": self._name(species),
            "instability": evidence.instability[species],
            "trees": evidence.species_trees[species],
            "example": example,
        }

    def _example(self, rejection: int) -> Example:
        evidence, rejections = self.evidence, self.evidence.rejections
        species = (rejections.member, rejections.than_to, rejections.closer_to)
        member, closer_to, than_to = (self._name(column[rejection]) for column in species)
        clade = self._clade(rejections.contradicted_by[rejection])
        return Example(
            evidence.tree_ids[rejections.tree[rejection]], member, closer_to, than_to, clade
        )

    def _misfits(self) -> list[tuple[str, float, float]]:
        lengths = self.evidence.subject.lengths
        if lengths is None:
            return []
        trees = (tree for tree, misfit in enumerate(lengths.misfits) if misfit >= LEAST_MISFIT)
        return [
            (self.evidence.tree_ids[tree], lengths.rates[tree], lengths.misfits[tree])
            for tree in nlargest(SUSPECTS, trees, lengths.misfits.__getitem__)
        ]
