"""`duplicates=paralogs`: gene families are rooted, and then cut at their duplications."""

from __future__ import annotations

from collections import Counter

from cladeweave._base.remarks import Remarks
from cladeweave._base.wording import counted
from cladeweave._prepare.copies.families import duplication_costs, species_counts, split_families
from cladeweave._prepare.roots.positions import THREE_WAY, Positions, root_shapes, written_roots
from cladeweave._prepare.roots.rooting import AT_DUPLICATION
from cladeweave._read.formats.document import ROOTED, UNMARKED, UNROOTED
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.profile import Profile
from cladeweave._trees.rerooter import rooted_at


def split_paralogs(
    trees: Profile, marks: bytearray, name_codes: Ints, keep_roots: bool, remarks: Remarks
) -> tuple[Profile, bytearray]:
    """The parts and their marks. A tree without copies is its own part."""
    species = gather(species_counts(trees.forest)[0], trees.forest.start[:-1])
    leaves = trees.forest.tree_sizes()
    families = [tree for tree in range(len(marks)) if leaves[tree] > species[tree]]
    trees, rerooted = _root_families(trees, [] if keep_roots else families, marks, name_codes)
    forest, origins = split_families(trees.forest, trees.lengths, name_codes)
    tops = gather(origins, forest.start[:-1])
    family_of = gather(trees.forest.tree_of_nodes(), tops)
    children = arrays.tally(forest.parent, forest.node_count)
    new_marks = bytearray()
    for part, family in enumerate(family_of):
        at_duplication = trees.forest.parent[tops[part]] >= 0 or children[forest.start[part]] == 1
        if family in rerooted:
            new_marks.append(AT_DUPLICATION if at_duplication else UNROOTED)
        else:
            new_marks.append(ROOTED if at_duplication else marks[family])
    parts = trees.reshaped(forest, origins).restricted(arrays.ints(forest.node_count, 1))

    part_count = Counter(family_of)
    for family, size in zip(family_of, parts.forest.tree_sizes(), strict=True):
        leaves[family] -= size
    for family in families:
        actions = remarks.actions[trees.read_as[family]]
        if family in rerooted:
            actions.append("family rooted for the fewest duplications and losses")
        actions.append(
            f"cut at duplications into {counted(part_count[family], 'part')}, "
            f"leaving out {counted(leaves[family], 'gene')}"
        )
    remarks.counts["families"] += len(families)
    remarks.log.note(
        "cut {tree_count:tree} at duplications into {part_count:part} (duplicates=paralogs), and "
        "left out {gene_count:gene} in parts of fewer than three species.",
        tree_count=len(families),
        part_count=sum(part_count[family] for family in families),
        gene_count=sum(leaves),
    )
    # The parts of a family are no alternatives to each other.
    is_sampled = arrays.ints(len(family_of), 0)
    return parts.with_values_of(family_of)._replace(is_sampled=is_sampled), new_marks


def _root_families(
    trees: Profile, families: list[int], marks: bytearray, name_codes: Ints
) -> tuple[Profile, set[int]]:
    """An unmarked family keeps its written root unless the best one needs fewer duplications."""
    forest, rerooted = trees.forest, set()
    duplications, costs = duplication_costs(forest, 0), duplication_costs(forest, 1)
    positions = Positions(forest, trees.lengths, name_codes)
    roots, shapes = written_roots(forest), root_shapes(forest)
    for tree in families:
        if marks[tree] != ROOTED:
            best = positions.cheapest(tree, costs, 2 * forest.start[tree])
            looks_rooted = marks[tree] == UNMARKED and shapes[tree] != THREE_WAY
            if not looks_rooted or duplications[best] < duplications[roots[tree]]:
                roots[tree] = best
                rerooted.add(tree)
    return trees.with_edges(*rooted_at(*trees.edges, roots)), rerooted
