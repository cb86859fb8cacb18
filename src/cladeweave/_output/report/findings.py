"""What to trust in the tree, and the clades, trees and species to check first."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from functools import cache, cached_property
from heapq import nlargest
from itertools import compress
from operator import countOf
from statistics import mode
from typing import Any, NamedTuple

from cladeweave._evidence import suspects
from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.stability import FIRM
from cladeweave._output.figure.groups import readable
from cladeweave._output.figure.outline import Outliner, shares
from cladeweave._trees.arrays import gather, indices_of
from cladeweave._trees.profile import gathered

CLADES, SUSPECTS = 6, 5
LEAST_MISFIT = 0.005


class Clade(NamedTuple):
    node: int
    number: int
    name: tuple[str, bool]
    """As the tree has it, and whether it is set in italics."""
    size: int
    shares: tuple[float, ...]


class Example(NamedTuple):
    """`tree` has `member` closer to `closer_to` than to `than_to`; `clade` has it the other way."""

    tree: str
    member: str
    closer_to: str
    than_to: str
    clade: Clade


class Findings:
    """`listed` has the clades of the page's table, among which no two get one name."""

    def __init__(self, evidence: Evidence, outliner: Outliner, listed: list[int]) -> None:
        self.evidence, self.listed = evidence, listed
        self.mentioned: set[int] = set()
        self._clade_name = cache(outliner.names.of_clade)
        self._uses = Counter(map(self._clade_name, listed))

    def all(self) -> dict[str, Any]:
        """Afterwards, `mentioned` has the nodes that the page links to."""
        evidence = self.evidence
        on_one_tree = compress(evidence.standing, (0 < votes <= 1 for votes in evidence.decisive))
        # Among genes, the section on discordance takes the place of the rivals.
        contested = [] if evidence.quartets else suspects.most_contested_clades(evidence, CLADES)
        return {
            "firm_on_one_tree": countOf(on_one_tree, FIRM),
            "contests": list(map(self._contest, contested)),
            "trees": list(map(self._tree, suspects.most_rejected_trees(evidence, SUSPECTS))),
            "species": list(map(self._species, suspects.most_unstable_species(evidence, SUSPECTS))),
            "misfits": self._misfits(),
            "long_species": self._long_species(),
        }

    def _name(self, species: int) -> str:
        return readable(self.evidence.names[species], self.evidence)

    def clade(self, node: int) -> Clade:
        index, name = self.evidence.clades, self._clade_name(node)
        if self._uses[name] > 1:
            ends = (self._name(own[node]) for own in (index.first, index.last))
            name = f"{name[0]} ({' to '.join(ends)})", name[1]
        self.mentioned.add(node)
        return Clade(node, index.number[node], name, index.size[node], shares(self.evidence, node))

    @cached_property
    def _tips(self) -> dict[str, int]:
        names, species = self.evidence.names, self.evidence.tree.species
        return {names[own]: node for node, own in enumerate(species) if own >= 0}

    def tip(self, name: str, others: int = 0) -> tuple[str, int] | str:
        """With its node, if the tree has it."""
        text = readable(name, self.evidence) + f" and {others:,} more" * (others > 0)
        if name not in self._tips:
            return text
        self.mentioned.add(self._tips[name])
        return text, self._tips[name]

    def _long_species(self) -> list[tuple[tuple[str, int] | str, int]]:
        long = (outlier for outlier in self.evidence.outliers if outlier.length)
        found = dict.fromkeys((outlier.tree, name) for outlier in long for name in outlier.species)
        times = Counter(name for _, name in found)
        return [(self.tip(name), count) for name, count in times.most_common(SUSPECTS)]

    def name_with_id(self, node: int) -> tuple[str, bool]:
        """With its id, since the parts of one genus have one name."""
        (name, is_italic), index = self._clade_name(node), self.evidence.clades
        return (f"{name} (c{index.number[node]})" if index.size[node] > 1 else name), is_italic

    def _contest(self, node: int) -> dict[str, Any]:
        evidence, found = self.evidence, suspects.contest(self.evidence, node)
        groups = (
            (found.than_to, found.lost),
            (found.member, found.shared),
            (found.closer_to, found.gained),
        )
        return {
            "clade": self.clade(node),
            "tree": found.tree,
            "groups": [(readable(name, evidence), len(group) - 1) for name, group in groups],
        }

    def _tree(self, tree: int) -> dict[str, Any]:
        """Its example is against the clade with the most decisive trees."""
        evidence, rejections = self.evidence, self.evidence.rejections
        low, high = bisect_left(rejections.tree, tree), bisect_right(rejections.tree, tree)
        strengths = gathered(evidence.decisive, rejections.contradicted_by[low:high])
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
        cases = next(filter(None, (indices_of(column, species) for column in columns)), None)
        example = None
        if cases:
            clades = gather(rejections.contradicted_by, cases)
            example = self._example(cases[clades.index(mode(clades))])
        return {
            "name": self.tip(evidence.names[species]),
            "instability": evidence.instability[species],
            "trees": evidence.species_trees[species],
            "example": example,
        }

    def _example(self, rejection: int) -> Example:
        evidence, rejections = self.evidence, self.evidence.rejections
        species = (rejections.member, rejections.than_to, rejections.closer_to)
        member, closer_to, than_to = (self._name(column[rejection]) for column in species)
        clade = self.clade(rejections.contradicted_by[rejection])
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
