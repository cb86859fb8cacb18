"""The bar charts of the input."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from operator import add

from cladeweave._evidence.evidence import Evidence
from cladeweave._trees.arrays import tally


def plots(evidence: Evidence) -> dict[str, list[tuple[str, int]]]:
    components = evidence.components
    bins = ["under 10%", *(f"{low} to {low + 9}%" for low in range(10, 100, 10)), "all"]
    shares = Counter[int]()
    # The clades that pruning or contracting took away are neither kept nor rejected.
    judged = (
        map(add, evidence.kept, evidence.rejected)
        if evidence.merged.is_cut
        else evidence.input_clades
    )
    trees = Counter(zip(evidence.kept, judged, strict=True))
    for (kept, clades), count in trees.items():
        if clades:
            shares[10 * kept // clades] += count
    return {
        "components": _by_size(tally(components.of_species, components.count)),
        "trees": _by_size(evidence.collection.forest.tree_sizes()),
        "agreement": [(bins[i], shares[i]) for i in range(10, min(shares, default=11) - 1, -1)],
    }


def _by_size(sizes: Iterable[int]) -> list[tuple[str, int]]:
    """Bins that double in width."""
    counts = Counter(map(int.bit_length, sizes))
    return [
        (f"{1 << (bits - 1):,} to {(1 << bits) - 1:,}" if bits > 1 else "1", counts[bits])
        for bits in range(min(counts), max(counts) + 1)
    ]
