"""Why the genes disagree: the edges' readings, and the genes and species that stand out."""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

from cladeweave._evidence.evidence import Evidence
from cladeweave._output.figure.groups import readable
from cladeweave._output.report.findings import Clade, Findings
from cladeweave._quartets.discordance import BEYOND_SORTING, READINGS
from cladeweave._quartets.edges import distinct_edges
from cladeweave._quartets.gene_votes import edges_in_doubt

EDGES, SUSPECTS = 9, 8


class Edge(NamedTuple):
    clade: Clade
    reading: str
    is_imbalanced: bool
    groups: list[tuple[str, bool]]
    """q1 joins the first two, q2 the first and the third, and q3 the last two."""
    shares: tuple[float, float, float]
    posterior: float
    gcf: float
    imbalance_p: float
    polytomy_p: float


def doubted_edges(evidence: Evidence, findings: Findings) -> dict[str, Any] | None:
    if (support := evidence.quartets) is None:
        return None
    values, distinct = support.values, set(distinct_edges(evidence.tree))
    doubted = [node for node in edges_in_doubt(support) if node in distinct]

    def edge(node: int) -> Edge:
        around = (support.in_q2[node], support.in_q3[node], support.beside[node])
        others = ("the rest of the clade", "the rest of the clade", "its siblings")
        groups = [
            findings.name_with_id(group) if group >= 0 else (otherwise, False)
            for group, otherwise in zip(around, others, strict=True)
        ]
        return Edge(
            findings.clade(node), READINGS[support.reading[node]],
            support.reading[node] == BEYOND_SORTING, groups,
            (values.q1[node], values.q2[node], values.q3[node]), values.posterior[node],
            values.gcf[node], values.imbalance_p[node], values.polytomy_p[node],
        )  # fmt: skip

    return {"edges": list(map(edge, doubted[:EDGES])), "total": len(doubted)}


def outliers(evidence: Evidence) -> dict[str, Any] | None:
    """The worst finding of each gene, and the species that are most often on a long branch."""
    found, catalog = evidence.outliers, evidence.collection.catalog
    worst = {outlier.tree: outlier for outlier in reversed(found)}
    genes = [
        (
            catalog.name_as_read(tree) or catalog.id_as_read(tree),
            worst[tree].reason,
            worst[tree].score,
            [readable(name, evidence) for name in worst[tree].species],
        )
        for tree in list(dict.fromkeys(outlier.tree for outlier in found))[:SUSPECTS]
    ]
    times = Counter(
        name for _, name in dict.fromkeys((o.tree, s) for o in found for s in o.species)
    )
    species = [(readable(name, evidence), count) for name, count in times.most_common(SUSPECTS)]
    return {"genes": genes, "total": len(worst), "species": species} if found else None
