"""The scale of each file's support, and the edges that are too weak or too short to count."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log, Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._base.wording import counted
from cladeweave._prepare.support.values import SupportReader
from cladeweave._prepare.support.weak_edges import (
    count_measured,
    divide,
    highest_support,
    unmark_short,
    unmark_weak,
)
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import whole_root_edges

_LENGTH_ROUNDING = 1 + 1e-9  # halved or summed lengths must still equal the limit
_ROUNDING = 1 + 1e-6
# 0.57 is not exactly 57 / 100, and a value equal to the threshold must be kept.
_TOLERANCE = 1e-11


class Support(NamedTuple):
    values: Reals
    """From 0 to 1, or NaN, for each node as read. It is empty if the labels were not kept."""
    scales: list[str]
    log: Log
    """What to tell if it is used."""


def read_support(raw: RawTrees, settings: Settings) -> Support:
    try:
        if raw.has_support_texts:
            return Support(*_as_fractions(raw, settings, log := Log()), log)
    except InputError:
        if settings.uses_support:  # otherwise it only describes the trees, and is no reason to stop
            raise
    return Support(arrays.reals(0, 0), [], Log())


class Contraction:
    def __init__(
        self,
        raw: RawTrees,
        support: Support,
        settings: Settings,
        is_asked_for: bool,
        remarks: Remarks,
    ) -> None:
        """`is_asked_for` if `min_length` is the user's own."""
        self._raw, self._settings, self._remarks = raw, settings, remarks
        self._scales, self._is_asked_for = support.scales, is_asked_for

    def apply(self, trees: Profile) -> Profile:
        """The rooted trees without their weak and their short clades."""
        settings, actions, forest = self._settings, self._remarks.actions, trees.forest
        if not settings.min_support and settings.min_length in (None, "never"):
            return trees
        read_as, keep_nodes = trees.read_as, arrays.ints(forest.node_count, 1)
        if settings.min_support > 0:
            weak = unmark_weak(forest, trees.support, _threshold(settings), keep_nodes)
            self._remarks.counts["weak_edges"] += sum(weak)
            for read, count in _by_tree_as_read(weak, read_as).items():
                if scale := self._scales[read]:
                    actions[read].append(
                        f"contracted {counted(count, 'edge')} (support as {scale})"
                    )
        if isinstance(settings.min_length, int | float):
            limit = settings.min_length * _LENGTH_ROUNDING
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
        if unmeasured and self._is_asked_for:
            remarks.log.warn(
                "min_length had no effect, for lack of branch lengths, on {unmeasured:file}: "
                "{unmeasured:some}.",
                unmeasured=unmeasured,
            )
        if flattened and self._is_asked_for:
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


def _threshold(settings: Settings) -> float:
    return settings.min_support / 100 - _TOLERANCE


def _as_fractions(raw: RawTrees, settings: Settings, log: Log) -> tuple[Reals, list[str]]:
    """The support of each node, and the name of each tree's own scale."""
    reader = SupportReader(raw, settings, log)
    support, start = reader.read(), raw.forest.start
    highest = highest_support(raw.forest, support)
    scales, hopeless = [], []
    files: dict[str, list[str]] = defaultdict(list)
    for document, low, high in raw.spans():
        top = max(highest[low:high])
        scale, full = _scale(top, support[start[low] : start[high]], settings.support_max)
        if top > full * _ROUNDING:
            problem = "is neither a fraction nor a percentage"
            raise InputError(
                f"{raw.tree_place(highest.index(top, low))}: the support value {top:g} "
                f"{'is above support_max' if settings.support_max else problem}. Set support_max "
                "to the value of full support, such as the number of replicates; or, if the labels "
                "number the nodes, remove them."
            )
        if scale == "percentages" and any(0 < value <= 1 for value in highest[low:high]):
            log.warn(
                "{path}: support was read as percentages, but some trees have no value above 1. If "
                "those are fractions, put them in a file of their own for min_support.",
                path=document.path,
            )
        if scale and top / full < _threshold(settings):
            hopeless.append(f"{document.name} (at most {top:g} of {full:g})")
        divide(support, start[low], start[high], full)
        files[scale].append(document.name)
        scales += [scale] * (high - low)

    lacking = files.pop("", [])
    for scale, names in sorted(files.items()):
        log.note(
            "support was read as {scale} in {files:file}: {files:some}.", scale=scale, files=names
        )
    if settings.min_support:
        _warn_of_cut_off(settings.min_support, lacking, reader, hopeless)
    return support, scales


def _scale(top: float, values: Reals, support_max: float | None) -> tuple[str, float]:
    if top < 0:
        return "", 1
    # Counts of replicates are whole, so a file of posteriors may stand beside them.
    if support_max and (top > _ROUNDING or support_max <= 1 or not any(0 < v < 1 for v in values)):
        return f"a share of {support_max:g}", support_max
    return ("fractions", 1) if top <= _ROUNDING else ("percentages", 100)


def _warn_of_cut_off(
    min_support: float, lacking: list[str], reader: SupportReader, hopeless: list[str]
) -> None:
    hints, log = reader.hints, reader.log
    if lacking := [name for name in lacking if hints.get(name) != []]:
        hinted = next((name for name in lacking if name in hints), None)
        advice = " {file} has {fields:some quoted}; to use one, set support_field." * bool(hinted)
        log.warn(
            "min_support had no effect, for lack of support values, on {files:file}: {files:some}."
            + advice,
            files=lacking,
            file=hinted,
            fields=hints.get(hinted or "", []),
        )
    if hopeless:
        log.warn(
            "min_support removed every edge that has a value from {files:file}: {files:some}. If "
            "the values count replicates, set support_max to their number; or see support_field.",
            files=hopeless,
        )
    if min_support <= 1:
        log.warn(
            "min_support is a percentage, so {min_support:g} contracts next to nothing. For a "
            "fraction of {min_support:g}, set min_support to {percentage:g}.",
            min_support=min_support,
            percentage=100 * min_support,
        )
