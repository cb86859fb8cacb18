"""gene_flow.tsv and supertree.network.nwk. docs/discordance.md defines them."""

from __future__ import annotations

from array import array
from typing import TYPE_CHECKING, Any

from cladeweave._evidence.evidence import Evidence
from cladeweave._output.results.cells import Cells, Table
from cladeweave._output.results.columns import numbers_at, texts
from cladeweave._trees import arrays
from cladeweave._trees.newick_writer import write_trees

if TYPE_CHECKING:
    from cladeweave._flow.events import Flow, Lineage

DIGITS = 3


def table(evidence: Evidence, cells: Cells) -> Table:
    events = evidence.gene_flow.events if evidence.gene_flow else []
    rows = arrays.count(0, len(events))

    def listed(lineage: Lineage) -> str:
        return ",".join(sorted(evidence.names[species] for species in lineage.species))

    def in_words(flow: Flow) -> str:
        donor = "an unsampled lineage" if flow.is_unsampled else listed(flow.donor)
        return f"{listed(flow.recipient)} from {donor}"

    return {
        "recipient": texts([listed(event.flow.recipient) for event in events]),
        "donor": texts(["" if e.flow.is_unsampled else listed(e.flow.donor) for e in events]),
        "direction": texts([event.direction for event in events]),
        "share": numbers_at(array("d", (event.flow.share for event in events)), rows, DIGITS),
        "p": numbers_at(array("d", (event.p for event in events)), rows, DIGITS),
        "clades": texts([",".join(_ids(evidence, event.explains)) for event in events]),
        "alternatives": texts(["; ".join(map(in_words, event.others)) for event in events]),
    }


def network(evidence: Evidence) -> str:
    if (found := evidence.gene_flow) is None:
        return ""
    names, exact = evidence.names, evidence.collection.settings.exact_names
    if found.network is None:
        return write_trees(evidence.tree, names, exact)
    return found.network.newick(names, exact, [event.flow.share for event in found.events])


def summary(evidence: Evidence) -> dict[str, Any] | None:
    if (found := evidence.gene_flow) is None:
        return None
    return {
        "events": len(found.events),
        "unexplained": _ids(evidence, found.unexplained),
        "main_tree_differs": any(event.moves for event in found.events),
        "met_limit": found.met_limit,
    }


def _ids(evidence: Evidence, nodes: list[int]) -> list[str]:
    return [f"c{evidence.clades.number[node]}" for node in nodes]
