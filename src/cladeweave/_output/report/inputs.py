"""The tables and bar charts about the input."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import Any

from cladeweave._evidence.evidence import Evidence
from cladeweave._output.results.tables import table_values
from cladeweave._trees.arrays import tally

MAX_ROWS = 10_000


def tables(evidence: Evidence, summary: dict[str, Any]) -> dict[str, dict[str, Any]]:
    def table(name: str, headings: dict[str, str], total: int) -> dict[str, Any]:
        is_filtered = name == "taxa"
        values = table_values(evidence, name, None if is_filtered else MAX_ROWS) if total else {}
        rows: Iterable[Any] = zip(*(values.get(key, ()) for key in headings), strict=True)
        if is_filtered and total:
            rows = (row for row, s in zip(rows, values["status"], strict=True) if s == "broken")
        cells = [["" if cell is None else cell for cell in row] for row in islice(rows, MAX_ROWS)]
        columns = list(headings.values())
        return {"columns": columns, "rows": cells, "total": total, "file": f"{name}.tsv"}

    has_components = summary["components"] > 1
    return {
        "components": table(
            "components",
            {"component": "Component", "first_species": "Includes", "trees": "Trees",
             "species": "Species", "verdict": "Verdict"},
            summary["components"] if has_components else 0,
        ),
        "trees": table(
            "trees",
            {"id": "Tree", **({"component": "Component"} if has_components else {}),
             "species": "Species", "kept": "Clades kept", "rejected": "Clades rejected",
             **({"rate": "Rate", "misfit": "Misfit"} if summary["branch_lengths"] else {}),
             "actions": "What was done"},
            summary["trees"] + summary["skipped_trees"],
        ),
        "taxa": table(
            "taxa",
            {"taxon": "Taxon", "size": "Species", "broken_by": "Broken by"},
            len(summary["broken_taxa"]),
        ),
    }  # fmt: skip


def plots(evidence: Evidence) -> dict[str, list[tuple[str, int]]]:
    components = evidence.components
    bins = ["under 10%", *(f"{low} to {low + 9}%" for low in range(10, 100, 10)), "all"]
    shares = Counter[int]()
    trees = Counter(zip(evidence.kept, evidence.input_clades, strict=True))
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
