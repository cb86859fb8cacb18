"""The scale of each file's support: fractions, percentages, or up to `support_max`."""

from __future__ import annotations

from collections import defaultdict

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.support.values import SupportReader
from cladeweave._prepare.support.weak_edges import divide, highest_support
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees.arrays import Reals

_ROUNDING = 1 + 1e-6
# 0.57 is not exactly 57 / 100, and a value equal to the threshold must be kept.
_TOLERANCE = 1e-11


def threshold(settings: Settings) -> float:
    return settings.min_support / 100 - _TOLERANCE


def support_as_fractions(
    raw: RawTrees, settings: Settings, remarks: Remarks
) -> tuple[Reals, list[str]]:
    """The support of each node, and the name of each tree's own scale."""
    reader = SupportReader(raw, settings, remarks.log)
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
            remarks.log.warn(
                "{path}: support was read as percentages, but some trees have no value above 1. If "
                "those are fractions, put them in a file of their own for min_support.",
                path=document.path,
            )
        if scale and top / full < threshold(settings):
            hopeless.append(f"{document.name} (at most {top:g} of {full:g})")
        divide(support, start[low], start[high], full)
        files[scale].append(document.name)
        scales += [scale] * (high - low)

    lacking = files.pop("", [])
    for scale, names in sorted(files.items()):
        remarks.log.note(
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
