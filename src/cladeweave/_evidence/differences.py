"""How the supertree differs from the reference, on the species that they share."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.codes import add, clade_codes
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import restrict


class Differences(NamedTuple):
    shared_species: int
    gained: Ints
    """The supertree's nodes whose clade the reference lacks."""
    lost: Ints
    """The reference's nodes whose clade the supertree lacks."""
    as_unrooted: bool
    """Whether splits were compared in place of clades."""

    @property
    def robinson_foulds(self) -> int:
        return len(self.gained) + len(self.lost)


def differences(supertree: Forest, reference: Forest, as_unrooted: bool) -> Differences:
    ours, size = _groups(supertree, reference, as_unrooted)
    theirs, _ = _groups(reference, supertree, as_unrooted)
    gained, lost = arrays.ints(0, 0), arrays.ints(0, 0)
    gained.extend(sorted(ours[code] for code in ours.keys() - theirs.keys()))
    lost.extend(sorted(theirs[code] for code in theirs.keys() - ours.keys()))
    return Differences(size, gained, lost, as_unrooted)


def _groups(tree: Forest, other: Forest, as_unrooted: bool) -> tuple[dict[int, int], int]:
    """The node of each clade or split by its code, and the number of shared species."""
    in_other = arrays.tally(other.species, max(tree.species_count, other.species_count))
    shared, origins = restrict(tree, arrays.gather(in_other, tree.species))
    codes, sizes, groups = clade_codes(shared), shared.leaves_below(), {}
    for node in shared.clades():
        if not as_unrooted:
            groups[codes[node]] = origins[node]
        elif sizes[node] < sizes[0] - 1:
            groups[min(codes[node], add(codes[0], -codes[node]))] = origins[node]
    return groups, shared.leaf_count()
