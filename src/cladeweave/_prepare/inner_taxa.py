"""The names that the trees give to inner nodes, with and without `nested_taxa`."""

from __future__ import annotations

from array import array
from bisect import bisect_right

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log, Remarks
from cladeweave._base.wording import excerpt
from cladeweave._build.buildst.expansion import higher_taxa
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._prepare.taxonomy.numbering import names_of
from cladeweave._prepare.taxonomy.tree import one_for_each_rank
from cladeweave._read.catalog import Catalog
from cladeweave._read.inner_names import inner_names
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather, inverse
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.semi_labelled import (
    attach_names,
    repeated_name,
    same_clades,
    without_inner_names,
)


class InnerTaxa:
    """Entry i gives the name `labels[names[i]]` to `nodes[i]`."""

    def __init__(self, raw: RawTrees) -> None:
        self.nodes, self.names, self.labels = inner_names(raw)
        if ";" in "".join(self.labels):
            labels = list(map(self.labels.__getitem__, self.names))
            self.nodes, self.labels = one_for_each_rank(self.nodes, labels)
            self.names = arrays.count(0, len(self.labels))

    def on_nodes(self) -> list[tuple[int, str]]:
        return list(zip(self.nodes, map(self.labels.__getitem__, self.names), strict=True))

    def follow(self, raw: RawTrees, written: Forest, shaped: Profile, remarks: Remarks) -> None:
        """Move to the nodes of the shaped trees. A name goes if its clade is gone."""
        nodes = gather(same_clades(written, shaped.forest, shaped.read_as), self.nodes)
        if -1 in nodes:
            lost, used = [], set(shaped.read_as)
            for i in arrays.indices_of(nodes, -1):
                tree = bisect_right(written.start, self.nodes[i]) - 1
                if tree in used:
                    label = self.labels[self.names[i]]
                    remarks.actions[tree].append(f"lost the clade of {label}")
                    lost.append(f"{label} ({raw.tree_id(tree)})")
            if lost:
                remarks.log.warn(
                    "rooting, pruning or contraction removed {lost:named clade}: {lost:some}. "
                    "Those names say nothing in those trees.",
                    lost=lost,
                )
        stays = arrays.marked(arrays.where_not(nodes, -1))
        names = gather(self.names, stays)
        in_use = arrays.joined(names, names)
        self.nodes, self.names = (
            gather(nodes, stays),
            gather(inverse(in_use, len(self.labels)), names),
        )
        self.labels = list(map(self.labels.__getitem__, in_use))

    def attach(self, trees: Profile, index: NameIndex, catalog: Catalog) -> Profile:
        """The semi-labelled trees. The nodes of a unary chain share the values of its edge."""
        names = gather(index.add(index.renamed(self.labels)), self.names)
        forest, origins = attach_names(trees.forest, self.nodes, names, len(index.names))
        if (node := repeated_name(forest)) >= 0:
            raise InputError(
                f"{catalog.tree_id(bisect_right(forest.start, node) - 1)}: "
                f"{excerpt(index.names[forest.species[node]])} names two nodes of this tree. With "
                "nested_taxa a name is one taxon: rename one of them, or remove an inner label."
            )
        outgroup = trees.outgroup + arrays.ints(len(index.names) - len(trees.outgroup), -1)
        return trees.reshaped(forest, origins)._replace(outgroup=outgroup)

    def tips_among(self, index: NameIndex) -> list[str]:
        """The names of the index that are also inner labels."""
        found = set(index.find(index.renamed(self.labels))) - {-1}
        return [index.names[name] for name in found]


def _taxa_of(collection: Collection) -> Ints:
    """1 for each name that has members, in the trees or in the taxonomy."""
    is_taxon = higher_taxa(collection.forest)
    is_taxon += arrays.ints(len(collection.names) - len(is_taxon), 0)
    if collection.taxonomy is not None:
        arrays.mark(is_taxon, array("i", (n for n in collection.taxonomy.numbers if n >= 0)))
    return is_taxon


def refuse_other_settings(collection: Collection, log: Log) -> None:
    """Those that would give a wrong answer, or a rough one, where higher taxa have a part."""
    settings = collection.settings
    if settings.reference is not None:
        raise InputError(
            "reference cannot be used with nested_taxa: the input is held against it species by "
            "species. Leave out one of the two."
        )
    if settings.branch_lengths != "none":
        tips = names_of(without_inner_names(collection.forest))
        stand_in = gather(tips, arrays.marked(gather(_taxa_of(collection), tips)))
        names = sorted({collection.names[tip] for tip in stand_in})
        if names and settings.branch_lengths == "ages":
            log.note(
                "the branches of higher taxa at tips are taken to end at their species: "
                "{names:some}.",
                names=names,
            )
        elif names:
            log.warn(
                "the branch of a higher taxon at a tip is taken to end at its first species, so "
                "the lengths above it are rough: {names:some}.",
                names=names,
            )
