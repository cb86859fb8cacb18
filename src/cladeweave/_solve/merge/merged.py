"""The finished supertree, with all that later stages need to know of it."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cladeweave._prepare.collection import Collection
from cladeweave._solve.lengths.result import Lengths
from cladeweave._solve.merge.conflicts import Conflict
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.named_trees import NamedTrees, NestedSupertree

if TYPE_CHECKING:
    from cladeweave._quartets.support import QuartetSupport


class Merged(NamedTuple):
    collection: Collection
    tree: Forest
    without_taxonomy: Forest
    conflicts: list[Conflict]
    taxon_places: Ints
    """The node of each taxon, or -1 if it is broken."""
    clade_names: dict[int, str]
    warnings: list[str]
    lengths: Lengths | None = None
    nested: NestedSupertree | None = None
    root_is_arbitrary: bool = False
    kept: Forest | None = None
    """With a taxonomy, the input clades that the tree is built from, if it is."""
    methods: tuple[str, ...] = ()
    """The policy's account of how it settled the conflicts."""
    placed_by_lengths: bool = False
    """Whether ages or lengths had a say in where the free clades went."""
    placed_by: dict[int, str] = {}  # noqa: RUF012
    """The taxon that placed each species that no tree has."""
    solved: Forest | None = None
    """The tree that displays the kept clades, if `tree` was cut down from it."""
    uncut: Merged | None = None
    """The whole result before that."""
    quartets: QuartetSupport | None = None
    """The policy's own measures of support, once they have been asked for."""
    collapsed_edges: int = 0

    @property
    def notes(self) -> list[str]:
        return [*self.collection.notes, *(self.lengths.notes if self.lengths else ())]

    @property
    def edge_lengths(self) -> Reals | None:
        return self.lengths and self.lengths.lengths

    @property
    def unique(self) -> bool:
        """Only a binary tree that agrees with all the input is the only one to do so."""
        agrees = not (
            self.solved or self.conflicts or -1 in self.taxon_places or self.root_is_arbitrary
        )
        if self.nested is not None:
            return agrees and self.nested.is_only_tree
        return agrees and self.tree.node_count == 2 * self.tree.leaf_count() - 1

    @property
    def shown(self) -> NamedTrees:
        if self.nested is not None:
            return self.nested.shown(self.edge_lengths)
        return NamedTrees(self.tree, self.collection.names, self.clade_names, self.edge_lengths)

    def newick(self) -> str:
        mark = "[&U]" if self.root_is_arbitrary else ""
        return mark + self.shown.newick(self.collection.settings.exact_names)
