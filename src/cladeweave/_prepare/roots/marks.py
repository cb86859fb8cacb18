"""Which trees count as unrooted: most programs write no mark."""

from __future__ import annotations

from itertools import compress

from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._build.buildst.engine import build
from cladeweave._prepare.copies.individuals import has_duplicates
from cladeweave._prepare.roots.positions import (
    THREE_WAY,
    TWO_WAY,
    UNRESOLVED,
    dated_trees,
    root_shapes,
)
from cladeweave._read.formats.document import ROOTED, UNMARKED, UNROOTED
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile

FITS_AS_WRITTEN = 254
"""The mark of an unrooted tree whose written root is as good as any."""

BY_ACCIDENT = 1 / 5
"""So few two-way roots, for each unrooted tree, come of pruning or of another way of writing."""


def rootless_policy(settings: Settings) -> str:
    """Gene trees seldom have roots, so the settings that are meant for them infer any."""
    for_genes = settings.policy.is_for_genes or settings.duplicates == "paralogs"
    infers = settings.unrooted == "auto" or (for_genes and settings.unrooted == "error")
    return "infer" if infers else settings.unrooted


def rootless_marks(
    trees: Profile, raw: RawTrees, settings: Settings, is_by_a_program: bool = True
) -> bytearray:
    """The marks as written, and `UNROOTED` where the settings and a tree's look say so.

    Beside an outgroup, a tree that is left unmarked has no root unless it holds that.
    """
    forest, marks, is_auto = trees.forest, bytearray(raw.marks), settings.unrooted == "auto"
    if settings.ignore_roots:
        return bytearray([UNROOTED]) * len(marks)
    if _takes_written_roots(settings):
        return marks
    shapes = root_shapes(forest)
    if not settings.outgroup:
        rootless = [tree for look in _unrooted_looks(shapes, raw) for tree in look]
        if rootless_policy(settings) == "infer":
            doubtful = (
                _polytomies(shapes, raw, is_auto)
                if is_by_a_program
                else _replicates(trees, shapes, raw)
            )
            # A rooted tree may have a polytomy at its root, so only conflict puts that in doubt.
            if set(doubtful).difference(rootless) and conflict_as_written(forest):
                rootless += doubtful
        for tree in rootless:
            marks[tree] = UNROOTED
        two_way = _unmarked(shapes, raw, TWO_WAY)
        if is_by_a_program and len(two_way) <= BY_ACCIDENT * marks.count(UNROOTED):
            for tree in two_way:
                marks[tree] = UNROOTED
    elif is_auto and not is_by_a_program:
        for tree, shape in enumerate(shapes):
            if marks[tree] == UNMARKED and shape == TWO_WAY and not raw.arbitrary_root[tree]:
                marks[tree] = ROOTED
    if is_auto and (UNROOTED in marks or settings.outgroup):
        for tree in arrays.marked(dated_trees(forest, trees.lengths)):
            marks[tree] = ROOTED
    return marks


def _takes_written_roots(settings: Settings) -> bool:
    policy = rootless_policy(settings)
    return policy == "as_written" or (
        policy in ("error", "skip") and settings.duplicates != "paralogs"
    )


def _unmarked(shapes: Ints, raw: RawTrees, shape: int) -> list[int]:
    return [tree for tree in arrays.indices_of(shapes, shape) if raw.marks[tree] == UNMARKED]


def _unrooted_looks(shapes: Ints, raw: RawTrees) -> tuple[list[int], list[int]]:
    """The unmarked trees that are written as by a likelihood program, and as by ASTRAL."""
    three_way = _unmarked(shapes, raw, THREE_WAY)
    astral = arrays.marked(raw.arbitrary_root)
    return (
        [tree for tree in three_way if raw.has_lengths[tree] and not raw.arbitrary_root[tree]],
        [tree for tree in astral if shapes[tree] and raw.marks[tree] == UNMARKED],
    )


def _polytomies(shapes: Ints, raw: RawTrees, only_if_most: bool) -> list[int]:
    """Binary trees with a three-way root, and where most trees lack a two-way root, any other."""
    three_way, others = _unmarked(shapes, raw, THREE_WAY), _unmarked(shapes, raw, UNRESOLVED)
    are_most = len(three_way) + len(others) > len(_unmarked(shapes, raw, TWO_WAY))
    return three_way + others if are_most else [] if only_if_most else three_way


def _replicates(trees: Profile, shapes: Ints, raw: RawTrees) -> list[int]:
    """Of the whole input or a sample: each has a polytomy just at its root, and no species is at
    every root."""
    three_way, found = set(_unmarked(shapes, raw, THREE_WAY)), []
    for own in (arrays.marked(shapes).tolist(), *trees.sampled()):
        if len(own) > 1 and three_way.issuperset(own):
            forest = trees.subset(arrays.ints_of(own)).forest
            at_a_root = arrays.where(arrays.gather(forest.parent, forest.parent), -1)
            tips = arrays.ints_of(compress(forest.species, at_a_root))
            found += [] if len(own) in arrays.tally(tips, forest.species_count) else own
    return found


def conflict_as_written(forest: Forest) -> bool:
    return has_duplicates(forest) or build(forest).tree is None


def warn_of_written_roots(
    forest: Forest, raw: RawTrees, settings: Settings, remarks: Remarks
) -> None:
    if settings.outgroup or settings.ignore_roots or not _takes_written_roots(settings):
        return
    looks = (
        "having a three-way root as likelihood programs write it",
        "being written as by ASTRAL, whose root is arbitrary",
    )
    for trees, look in zip(_unrooted_looks(root_shapes(forest), raw), looks, strict=True):
        for tree in trees:
            remarks.actions[tree].append("looks unrooted; taken as written")
        if trees:
            remarks.log.warn(
                "{trees:tree} may be unrooted, {look}: {trees:some}. The written root was used, "
                "and a wrong root makes false conflicts. Set outgroup, or unrooted to auto.",
                about="tree",
                trees=list(map(raw.tree_id, trees)),
                look=look,
            )
