"""Why the genes disagree: the edges' readings, and the genes and species that stand out."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from cladeweave._evidence.evidence import Evidence
from cladeweave._output.figure.groups import readable
from cladeweave._output.report.findings import Clade, Findings
from cladeweave._quartets.discordance import BEYOND_SORTING, READINGS
from cladeweave._quartets.edges import distinct_edges
from cladeweave._quartets.gene_votes import edges_in_doubt
from cladeweave._quartets.posterior import REJECTED

if TYPE_CHECKING:
    from cladeweave._flow.events import Event, Flow, Lineage

EDGES, EVENTS, NAMED = 9, 12, 3


class Edge(NamedTuple):
    clade: Clade
    reading: str
    is_imbalanced: bool
    is_rejected: bool
    groups: list[tuple[str, bool]]
    """q1 joins the first two, q2 the first and the third, and q3 the last two."""
    shares: tuple[float, float, float]
    posterior: float
    gcf: float
    imbalance_p: float
    polytomy_p: float


def doubted_edges(evidence: Evidence, findings: Findings) -> dict[str, Any] | None:
    """The events of gene flow, and the edges that are in doubt for other reasons."""
    support, found = evidence.quartets, evidence.gene_flow
    if support is None or found is None:
        return None
    values = support.values
    left = set(distinct_edges(evidence.tree)).difference(*(e.explains for e in found.events))
    doubted = [node for node in edges_in_doubt(support) if node in left]

    def edge(node: int) -> Edge:
        around = (support.in_q2[node], support.in_q3[node], support.beside[node])
        others = ("the rest of the clade", "the rest of the clade", "its siblings")
        groups = [
            findings.name_with_id(group) if group >= 0 else (otherwise, False)
            for group, otherwise in zip(around, others, strict=True)
        ]
        return Edge(
            findings.clade(node), READINGS[support.reading[node]],
            support.reading[node] == BEYOND_SORTING, values.posterior[node] < REJECTED, groups,
            (values.q1[node], values.q2[node], values.q3[node]), values.posterior[node],
            values.gcf[node], values.imbalance_p[node], values.polytomy_p[node],
        )  # fmt: skip

    # The viewer needs both ends of every arrow, also of the events that get no card.
    findings.mentioned.update(
        end.node for event in found.events for end in (event.flow.recipient, event.flow.donor)
    )
    return {
        "events": [_card(event, evidence, findings) for event in found.events[:EVENTS]],
        "edges": list(map(edge, doubted[:EDGES])),
        "total": len(doubted),
    }


def _card(event: Event, evidence: Evidence, findings: Findings) -> dict[str, Any]:
    def name(lineage: Lineage) -> tuple[str, bool]:
        count = len(lineage.species)
        if count > NAMED and count == evidence.clades.size[lineage.node]:
            return findings.name_with_id(lineage.node)
        names = sorted(readable(evidence.names[species], evidence) for species in lineage.species)
        more = f" and {count - NAMED:,} more" if count > NAMED else ""
        return " + ".join(names[:NAMED]) + more, not more

    def named(flow: Flow) -> dict[str, Any]:
        return {**flow._asdict(), "recipient": name(flow.recipient), "donor": name(flow.donor)}

    return {
        **named(event.flow),
        "others": list(map(named, event.others)),
        "is_either": event.direction == "either",
        "is_rough": event.groups == 4,
        "p": event.p,
        "clades": list(map(findings.clade, event.explains)),
        "moves": event.moves,
        "sister": event.sister and name(event.sister),
    }
