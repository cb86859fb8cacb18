"""The settings `outgroup` and `unrooted`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from itertools import groupby

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks, Topic
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.names.spelling import fold
from cladeweave._prepare.roots.marks import FITS_AS_WRITTEN, rootless_policy
from cladeweave._prepare.roots.outgroup import Outgroup
from cladeweave._prepare.roots.positions import Positions
from cladeweave._read.formats.document import ROOTED, UNMARKED, UNROOTED
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.codes import name_codes
from cladeweave._trees.profile import AS_GIVEN, ESTIMATED, ON_OUTGROUP, ROOTLESS, Profile
from cladeweave._trees.rerooter import Rerooter

AT_DUPLICATION = 255
"""The mark of a part of a gene family that an estimated duplication gives its root."""

_REMEDY = (
    "Set outgroup to species that it has, or set unrooted to infer, midpoint, skip or as_written. "
    "For gene trees, set on_conflict to coalescent, which needs no roots."
)
_CAVEAT = " The verdict rests on these inferred roots: a wrong one can make a false conflict."
_INFERRED, _BY_DUPLICATION = "root inferred", "rooted at a duplication"
_LEFT_IN_PLACE = {AT_DUPLICATION: _BY_DUPLICATION, FITS_AS_WRITTEN: "unrooted; fits as written"}
_ROOT_UNDER = {"as_written": AS_GIVEN, "midpoint": ESTIMATED}
_WITHOUT_ROOT = {
    "skip": (
        "skipped: no root",
        "skipped {count:tree} for lack of a root (unrooted=skip): {trees:some}.",
    ),
    "midpoint": (
        "rooted at the midpoint",
        "rooted {count:tree} at the midpoint (unrooted=midpoint): {trees:some}." + _CAVEAT,
    ),
    "infer": (
        _INFERRED,
        "inferred the root of {count:tree} that came unrooted: {trees:some}." + _CAVEAT,
    ),
    "as_written": (
        "no root known; taken as written",
        "took {count:tree} without a known root as written (unrooted=as_written): {trees:some}.",
    ),
}


class Rooting:
    def __init__(
        self,
        raw: RawTrees,
        names: list[str],
        renamer: Renamer,
        members_of: Callable[[str], list[int]] | None,
        settings: Settings,
        remarks: Remarks,
    ) -> None:
        self.raw, self.names, self.settings, self.remarks = raw, names, settings, remarks
        self.outgroup = Outgroup(settings.outgroup, names, renamer, members_of)
        remarks.log += self.outgroup.problems
        self.policy = rootless_policy(settings)
        self._actions: list[str] = []

    @cached_property
    def name_codes(self) -> Ints:
        return name_codes(fold(self.names))

    def apply(self, trees: Profile, marks: bytearray) -> Profile:
        """Under `infer`, a rootless tree is for now rooted by its own lengths or shape."""
        roots, read_as = arrays.ints(len(marks), AS_GIVEN), trees.read_as
        trees = trees._replace(roots=roots, outgroup=self.outgroup.choices)
        has_outgroup = bool(self.settings.outgroup)
        if not (has_outgroup or {UNROOTED, *_LEFT_IN_PLACE}.intersection(marks)):
            return trees
        rerooter, sizes = Rerooter(*trees.edges), trees.forest.tree_sizes()
        positions, no_costs = None, arrays.reals(0, 0)
        if self.policy == "infer":
            positions = Positions(trees.forest, trees.lengths, self.name_codes)
            no_costs = arrays.reals(4 * max(sizes), 0)
        actions, scattered = [""] * len(marks), []
        for tree, mark in enumerate(marks):
            chosen = rerooter.first_outgroup(tree, self.outgroup.choices)
            if chosen >= 0:
                roots[tree] = ON_OUTGROUP
                actions[tree] = f"rooted on {self.outgroup.alternatives[chosen].strip()}"
                if not rerooter.on_outgroup(tree, self.outgroup.choices, chosen, self.name_codes):
                    actions[tree] += ", which is not monophyletic"
                    scattered.append(read_as[tree])
            elif mark == ROOTED or (mark == UNMARKED and not has_outgroup) or sizes[tree] < 3:
                rerooter.copy(tree)
            elif mark in _LEFT_IN_PLACE:
                roots[tree], actions[tree] = ESTIMATED, _LEFT_IN_PLACE[mark]
                rerooter.copy(tree)
            else:
                if positions:
                    rerooter.at_position(tree, positions.cheapest(tree, no_costs, 0))
                else:
                    self._without_root(tree, read_as[tree], rerooter)
                roots[tree] = _ROOT_UNDER.get(self.policy, ROOTLESS)
                actions[tree] = _WITHOUT_ROOT[self.policy][0]
        del positions  # which take more room than the trees
        self._record(actions, trees)
        self._warn(
            "the outgroup is not monophyletic in {count:tree}: {trees:some}. Each was rooted to "
            "keep the largest outgroup-free clade whole; a narrower outgroup may serve better.",
            scattered,
            "input",
        )
        self.remarks.counts["scattered_outgroups"] = len(set(scattered))
        self._actions = actions
        return trees.with_edges(*rerooter.finish())

    def refuse_unknown_outgroup(self) -> None:
        """Inferring every root would hide a slip of the pen."""
        if self.outgroup.problems and max(self.outgroup.choices) < 0:
            raise InputError(f"{self.outgroup.problems[0]} Correct it, or leave outgroup out.")

    def warn_of_rootless(self, trees: Profile) -> None:
        """Given the trees after pruning, so that a root counts only if its tree is still there."""
        sizes = trees.forest.tree_sizes()
        for policy, (action, message) in _WITHOUT_ROOT.items():
            named = (action, _BY_DUPLICATION) if action == _INFERRED else (action,)
            own = (tree for tree, done in enumerate(self._actions) if done in named)
            reads = [trees.read_as[t] for t in own if sizes[t] or policy == "skip"]
            self.remarks.counts[f"unrooted={policy}"] = len(set(reads))
            self._warn(message, reads, "verdict" if message.endswith(_CAVEAT) else "input")

    def _without_root(self, tree: int, read: int, rerooter: Rerooter) -> None:
        if self.policy == "error":
            problem = "the tree is marked unrooted"
            if self.settings.ignore_roots:
                problem = "ignore_roots makes the tree unrooted"
                problem += ", and it lacks the outgroup" if self.settings.outgroup else ""
            elif self.settings.outgroup:
                problem = (
                    "the tree holds none of the outgroup, or nothing else, and is not marked rooted"
                )
            notes = "".join(f" Note that {problem}" for problem in self.outgroup.problems)
            raise InputError(f"{self.raw.tree_place(read)}: {problem}. {_REMEDY}{notes}")
        if self.policy != "midpoint":
            rerooter.copy(tree)
        elif not rerooter.at_midpoint(tree):
            raise InputError(
                f"{self.raw.tree_place(read)}: unrooted=midpoint needs a length on every branch, "
                "not all zero. Set outgroup, or set unrooted to infer, skip or as_written."
            )

    def _record(self, actions: list[str], trees: Profile) -> None:
        for read, own in groupby(range(len(actions)), trees.read_as.__getitem__):
            parts, count = defaultdict(list), 0
            for tree in own:
                # Parts are numbered as in their ids, and one that is skipped has none.
                skipped = self.policy == "skip" and trees.roots[tree] == ROOTLESS
                count += not skipped
                parts[actions[tree]].append("the main one" if skipped else str(count))
            for action, numbers in parts.items():
                which = f" (parts: {', '.join(numbers)})" if len(parts) > 1 else ""
                if action:
                    self.remarks.actions[read].append(action + which)

    def _warn(self, message: str, reads: list[int], about: Topic) -> None:
        ids = list(map(self.raw.tree_id, dict.fromkeys(reads)))
        if ids:
            self.remarks.log.warn(message, about, count=len(reads), trees=ids)
