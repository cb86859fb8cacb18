"""The finished supertree, with all that later stages need to know of it."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cladeweave._base.remarks import Remark
from cladeweave._build.buildst.engine import build
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._solve.lengths.result import Lengths
from cladeweave._solve.merge.conflicts import Conflict
from cladeweave._solve.policies.interface import Account
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.named_trees import names_apart, newick
from cladeweave._trees.profile import NO_INTS, NO_REALS, Profile
from cladeweave._trees.reshape import concatenate

if TYPE_CHECKING:
    from cladeweave._quartets.support import QuartetSupport
    from cladeweave._solve.merge.backbone import Constrained
    from cladeweave._solve.merge.paired_test import PairedTest

BROKEN, UNRESOLVED = -1, -2
"""In place of a taxon's node, where the tree contradicts it; or neither has it nor does that."""


class Nested(NamedTuple):
    """A tree with all its taxa: where one node has several, they form a unary chain."""

    tree: Profile
    origins: Ints
    """For each node, that of the tree on species."""
    is_only_tree: bool


class Phylogeny(NamedTuple):
    """One tree, with what is known of its nodes. Each step of finishing gives a new one."""

    tree: Forest
    names: list[str]
    placed_by: dict[int, str] = {}  # noqa: RUF012
    """The taxon that placed each species that no input tree has."""
    taxon_places: Ints = NO_INTS
    """The node of each taxon of the result's taxonomy."""
    clade_names: dict[int, str] = {}  # noqa: RUF012
    nested: Nested | None = None
    root_is_arbitrary: bool = False
    lengths: Lengths | None = None
    quartets: QuartetSupport | None = None
    """If they had to be counted to finish the tree."""
    percentages: Reals = NO_REALS
    """The support by trees that each edge had before others were collapsed."""

    @property
    def edge_lengths(self) -> Reals:
        return self.lengths.lengths if self.lengths else NO_REALS

    @property
    def shown(self) -> tuple[Profile, dict[int, str]]:
        """As users get it, and the names of its inner nodes."""
        plain = Profile(self.tree, self.edge_lengths, names=self.names)
        if self.nested is None:
            return plain, self.clade_names
        named, origins, _ = self.nested
        return names_apart(plain.reshaped(named.forest, origins)._replace(names=named.names))

    def newick(self, exact: bool) -> str:
        trees, clade_names = self.shown
        return ("[&U]" if self.root_is_arbitrary else "") + newick(trees, exact, clade_names)


class Derivation(NamedTuple):
    """How the shape came about."""

    account: Account
    without_taxonomy: Forest
    kept: Forest | None
    """With a taxonomy, the input clades that the tree is built from, if it is."""
    by_lengths: bool
    """Whether ages or lengths had a say in where the free clades went."""
    highest: Forest | None
    """BUILD's tree, if `placement=together` has added to it."""
    is_placed: bool
    """Whether placement may have chosen among several trees that fit."""
    constrained: Constrained | None = None
    """With a backbone."""


class Merged(NamedTuple):
    collection: Collection
    """On species alone, also where the input has higher taxa."""
    conflicts: list[Conflict]
    derivation: Derivation
    taxonomy: Taxonomy | None
    """On the species of the result."""
    whole: Phylogeny
    """Before it was pruned and collapsed."""
    final: Phylogeny
    reference: Phylogeny | None
    remarks: list[Remark]
    """All of the run so far, from reading on."""
    tests: dict[str, PairedTest]
    """Of the `backbone` and the `reference`, where they are given."""
    bootstrap: Reals = NO_REALS
    """For each node of the subject, the percentage of replicates that have its clade."""

    @property
    def subject(self) -> Phylogeny:
        """What the evidence is about."""
        return self.reference or self.final

    @property
    def with_backbone(self) -> Collection:
        """All the trees that shaped the result, the backbone last."""
        constrained = self.derivation.constrained
        return constrained.collection if constrained else self.collection

    @property
    def solved(self) -> Forest:
        """The tree that displays the kept clades."""
        return self.derivation.without_taxonomy if self.collection.listed else self.whole.tree

    @property
    def is_cut(self) -> bool:
        return self.final.tree is not self.whole.tree

    @property
    def unique(self) -> bool:
        """One tree alone agrees with all the input just if BUILD's tree is binary."""
        final = self.final
        if self.is_cut or self.conflicts or BROKEN in final.taxon_places or final.root_is_arbitrary:
            return False
        if final.nested is not None:
            return final.nested.is_only_tree
        if not final.tree.is_binary() or (self.collection.listed and final.placed_by):
            return False
        if not self.derivation.is_placed:
            return True
        if self.taxonomy is None:
            return False
        inputs = [self.collection.forest, self.taxonomy.tree]
        tree = build(concatenate(inputs, self.taxonomy.tree.species_count)).tree
        return tree is not None and tree.is_binary()

    def newick(self) -> str:
        return self.final.newick(self.collection.settings.exact_names)
