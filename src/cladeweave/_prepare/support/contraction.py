"""The edges that are too weak or too short to count."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._base.wording import counted
from cladeweave._prepare.support.scales import support_as_fractions, threshold
from cladeweave._prepare.support.weak_edges import count_measured, unmark_short, unmark_weak
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import whole_root_edges

_ROUNDING = 1 + 1e-9  # lengths that were halved or summed must still equal the limit


class Contraction:
    """`support` has a value from 0 to 1, or NaN, for each node as read; or is empty if not kept."""

    def __init__(self, raw: RawTrees, settings: Settings, remarks: Remarks) -> None:
        self._raw, self._settings, self._remarks = raw, settings, remarks
        self.applies = settings.min_support > 0 or settings.min_length is not None
        self.support, self._scales = arrays.reals(0, 0), list[str]()
        if settings.uses_support:
            self.support, self._scales = support_as_fractions(raw, settings, remarks)
        elif raw.has_support_texts:
            # Support that only describes the trees is no reason to warn or to stop.
            with suppress(InputError):
                self.support = support_as_fractions(raw, settings, Remarks())[0]

    def apply(self, trees: Profile) -> Profile:
        """The rooted trees without their weak and their short clades."""
        settings, actions, forest = self._settings, self._remarks.actions, trees.forest
        read_as, keep_nodes = trees.read_as, arrays.ints(forest.node_count, 1)
        if settings.min_support > 0:
            weak = unmark_weak(forest, trees.support, threshold(settings), keep_nodes)
            self._remarks.counts["weak_edges"] += sum(weak)
            for read, count in _by_tree_as_read(weak, read_as).items():
                if scale := self._scales[read]:
                    actions[read].append(
                        f"contracted {counted(count, 'edge')} (support as {scale})"
                    )
        if settings.min_length is not None:
            limit = settings.min_length * _ROUNDING
            lengths = trees.lengths and whole_root_edges(
                forest, trees.lengths, trees.roots, inner_only=True
            )
            short = unmark_short(forest, lengths, limit, keep_nodes)
            self._remarks.counts["short_edges"] += sum(short)
            self._tell_of_short(forest, lengths, read_as, _by_tree_as_read(short, read_as))
        return trees.restricted(keep_nodes)

    def _tell_of_short(
        self, forest: Forest, lengths: Reals, read_as: Ints, short: Counter[int]
    ) -> None:
        raw, remarks = self._raw, self._remarks
        measured = _by_tree_as_read(count_measured(forest, lengths), read_as)
        for read, count in short.items():
            if measured[read]:
                remarks.actions[read].append(f"contracted {counted(count, 'edge')} (min_length)")
        unmeasured, flattened = [], []
        for document, low, high in raw.spans():
            edge_count = sum(measured[read] for read in range(low, high))
            if not edge_count and not any(raw.has_lengths[low:high]):
                unmeasured.append(document.name)
            elif edge_count and edge_count == sum(short[read] for read in range(low, high)):
                flattened.append(document.name)
        remarks.log.note("min_length contracted {edge_count:edge}.", edge_count=short.total())
        if unmeasured:
            remarks.log.warn(
                "min_length had no effect, for lack of branch lengths, on {unmeasured:file}: "
                "{unmeasured:some}.",
                unmeasured=unmeasured,
            )
        if flattened:
            remarks.log.warn(
                "min_length removed every inner edge from {flattened:file}: {flattened:some}. "
                "Check that it is in the units of the lengths.",
                flattened=flattened,
            )


def _by_tree_as_read(counts: Ints, read_as: Ints) -> Counter[int]:
    """A gene family may have become several trees."""
    sums = Counter[int]()
    for read, count in zip(read_as, counts, strict=True):
        sums[read] += count
    return sums
