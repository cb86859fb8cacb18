"""The setting `backbone`: a tree that the result must display, on the species of the input."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._base.wording import excerpt, some_of
from cladeweave._prepare.copies.duplicates import marked_copies
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.reference import match_labels, refuse_several_trees
from cladeweave._prepare.roots.positions import THREE_WAY, dated_trees, root_shapes
from cladeweave._read.formats.document import ROOTED, UNMARKED, UNROOTED
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather, inverse
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import restrict_to_species


class Backbone(NamedTuple):
    path: str
    tree: Profile
    """Rooted as written. In a collection, the species that only it has follow the trees'."""
    mark: int
    """`ROOTED` or `UNROOTED` if its mark, dates or look say so, and else `UNMARKED`."""

    def guide(self, species_count: int) -> Forest | None:
        """For rooting the trees, which have the first so many species."""
        forest = self.tree.forest
        own = arrays.ints(forest.species_count - species_count, 0)
        shared = restrict_to_species(forest, arrays.ints(species_count, 1) + own)
        if self.mark == UNROOTED or not shared.clades():
            return None
        return Forest(shared.start, shared.parent, shared.species, species_count)

    def among_genes(self) -> Backbone:
        """There a polytomy at the root is how an unrooted tree is written."""
        is_unrooted = self.mark == UNMARKED and self.tree.forest.parent.count(0) > 2
        return self._replace(mark=UNROOTED) if is_unrooted else self

    def numbered(self, in_trees: Ints, excluded: Ints, names: list[str]) -> tuple[Backbone, Ints]:
        """Also returns the old numbers of the species: those `in_trees`, and then its own."""
        keep = arrays.ints(len(names), 1)
        arrays.mark(keep, excluded, 0)
        tree = self.tree.restricted_to_species(keep)
        own = arrays.ints_of(species for species in tree.forest.species if species >= 0)
        if not any(gather(arrays.tally(in_trees, len(names)), own)):
            examples = [some_of([excerpt(names[s]) for s in some[:3]]) for some in (own, in_trees)]
            raise InputError(
                f"the backbone {self.path} shares no species with the trees. It has "
                f"{examples[0] or 'none left'}, and they have {examples[1]}. If those are other "
                "names for the same species, set synonyms or label_pattern."
            )
        species = arrays.joined(in_trees, own)
        return self._replace(tree=tree.relabel(inverse(species, len(names)), len(species))), species


def read_backbone(
    raw: RawTrees, names: list[str], renamer: Renamer, settings: Settings, remarks: Remarks
) -> tuple[Backbone, list[str]]:
    """Also returns the `names`, followed by those that only the backbone has."""
    refuse_several_trees(raw, "backbone")
    species_of_label, names = match_labels(raw.labels, names, renamer, remarks, "backbone")
    prune = settings.duplicates == "prune"
    forest, keep = marked_copies(raw, species_of_label, names, prune, remarks.log)
    tree = Profile(forest, raw.lengths).restricted(keep)
    return Backbone(raw.documents[0].path, tree, _mark(tree, raw, settings)), names


def _mark(tree: Profile, raw: RawTrees, settings: Settings) -> int:
    if tree.lengths and dated_trees(tree.forest, tree.lengths)[0]:
        return ROOTED
    if raw.marks[0] != UNMARKED:
        return raw.marks[0]
    shape = root_shapes(tree.forest)[0]
    is_by_a_program = raw.arbitrary_root[0] or (shape == THREE_WAY and raw.has_lengths[0])
    return UNROOTED if is_by_a_program or (settings.ignore_roots and shape) else UNMARKED
