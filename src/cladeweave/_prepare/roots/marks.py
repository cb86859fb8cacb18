"""Which trees count as unrooted: most programs write no mark."""

from __future__ import annotations

from itertools import compress

from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._build.buildst.engine import build
from cladeweave._prepare.copies.individuals import has_duplicates
from cladeweave._prepare.roots.positions import THREE_WAY, TWO_WAY, UNRESOLVED, root_shapes
from cladeweave._read.formats.document import UNMARKED, UNROOTED
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees.forest import Forest


def rootless_policy(settings: Settings) -> str:
    """Gene trees seldom have roots, so the settings that are meant for them infer any."""
    for_genes = settings.policy.is_for_genes or settings.duplicates == "paralogs"
    return "infer" if for_genes and settings.unrooted == "error" else settings.unrooted


def effective_marks(
    forest: Forest, raw: RawTrees, settings: Settings, remarks: Remarks
) -> bytearray:
    """The marks as written, and `UNROOTED` where the settings and a tree's look say so."""
    marks, policy = bytearray(raw.marks), rootless_policy(settings)
    if settings.ignore_roots:
        return bytearray([UNROOTED]) * len(marks)
    if settings.outgroup:
        return marks
    shapes = root_shapes(forest)
    unmarked = [tree for tree in compress(range(len(marks)), shapes) if marks[tree] == UNMARKED]
    three_way = [tree for tree in unmarked if shapes[tree] == THREE_WAY]
    likelihood = [
        tree for tree in three_way if raw.has_lengths[tree] and not raw.arbitrary_root[tree]
    ]
    astral = [tree for tree in unmarked if raw.arbitrary_root[tree]]
    if policy == "as_written" or (
        policy in ("error", "skip") and settings.duplicates != "paralogs"
    ):
        _warn(likelihood, "having a three-way root as likelihood programs write it", raw, remarks)
        _warn(astral, "being written as by ASTRAL, whose root is arbitrary", raw, remarks)
        return marks
    rootless = likelihood + astral
    if policy == "infer":
        doubtful = three_way
        if 2 * sum(shapes[tree] == TWO_WAY for tree in unmarked) < len(unmarked):
            doubtful = doubtful + [tree for tree in unmarked if shapes[tree] == UNRESOLVED]
        # A rooted tree may have a polytomy at its root, so it is doubted only if there is conflict.
        if len(doubtful) > len(likelihood) and _conflict_as_written(forest):
            rootless += doubtful
    for tree in rootless:
        marks[tree] = UNROOTED
    return marks


def _conflict_as_written(forest: Forest) -> bool:
    return has_duplicates(forest) or build(forest).tree is None


def _warn(trees: list[int], look: str, raw: RawTrees, remarks: Remarks) -> None:
    for tree in trees:
        remarks.actions[tree].append("looks unrooted; taken as written")
    if trees:
        remarks.log.warn(
            "{trees:tree} may be unrooted, {look}: {trees:some}. The written root was used, and a "
            "wrong root makes false conflicts. Set outgroup, or unrooted to infer; for gene trees, "
            "set on_conflict to coalescent.",
            trees=list(map(raw.tree_id, trees)),
            look=look,
        )
