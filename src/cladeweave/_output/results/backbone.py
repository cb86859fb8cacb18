"""What the backbone costs, and what the sources say of each of its clades."""

from __future__ import annotations

from math import nan
from typing import Any

from cladeweave._evidence.clade_trees import CladeTrees, tally_verdicts
from cladeweave._evidence.differences import differences
from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.survey import CladeIndex
from cladeweave._output.results import quartets
from cladeweave._output.results.cells import Cells, Table, votes_at
from cladeweave._output.results.columns import Column, Counts, numbers_at
from cladeweave._trees import arrays
from cladeweave._trees.arrays import gather
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest

MOST_LISTED = 10
_HEADER = (
    "size", "species_1", "species_2", "for", "against", "trees_for", "trees_against",
    "sources_for", "sources_for_rival", "p",
)  # fmt: skip


def table(evidence: Evidence, cells: Cells) -> Table:
    if (constrained := evidence.merged.derivation.constrained) is None:
        return dict.fromkeys(_HEADER, Column(0))
    tree, nodes = constrained.backbone, constrained.backbone.clades()
    records = Concordance(evidence.collection.forest, tree).reference_verdicts.to_array()
    sides = [
        CladeTrees(tree, records, verdict, evidence.collection.trees.shares) for verdict in (1, -1)
    ]
    p = arrays.reals(tree.node_count, nan)
    own, rival = arrays.ints(tree.node_count, -1), arrays.ints(tree.node_count, -1)
    for node, dispute in evidence.merged.tests["backbone"].disputes.items():
        p[node], own[node], rival[node] = dispute
    columns = [
        *cells.spans(CladeIndex(tree), nodes).values(),
        *(votes_at(side.votes, nodes) for side in sides),
        *(cells.trees(side, nodes) for side in sides),
        *(Counts(gather(sources, nodes)) for sources in (own, rival)),
        numbers_at(p, nodes, quartets.DIGITS),
    ]
    return dict(zip(_HEADER, columns, strict=True))


def summary(evidence: Evidence) -> dict[str, Any] | None:
    merged, given = evidence.merged, evidence.collection.backbone
    if (constrained := merged.derivation.constrained) is None:
        return None
    assert given is not None
    assert constrained.free is not None
    tree, free, forest = constrained.backbone, constrained.free, evidence.collection.forest
    lost = differences(free, merged.solved, merged.final.root_is_arbitrary).gained
    verdicts = Concordance(free, merged.solved).verdicts
    score = evidence.score if merged.solved is evidence.tree else evidence.score_of(merged.solved)
    return {
        "path": given.path,
        "species": tree.leaf_count(),
        "clades": len(tree.clades()),
        "species_of_its_own": tree.species_count - forest.species_count,
        "clades_given_up": gather(verdicts, lost).count(-1),
        "input_clades_kept": evidence.supertree_kept,
        "input_clades_kept_without": evidence.total(
            tally_verdicts(forest, Concordance(forest, free).verdicts, 1)
        ),
        "quartet_score": quartets.score(score),
        "quartet_score_without": quartets.score(evidence.score_of(free)),
        **test_summary(evidence, "backbone", tree),
    }


def test_summary(evidence: Evidence, role: str, tree: Forest) -> dict[str, Any]:
    test, index = evidence.merged.tests[role], CladeIndex(tree)
    worst = sorted(test.disputes.items(), key=lambda item: item[1].worst_first())
    return {
        "p": _rounded(test.p),
        "clades_disputed": len(worst),
        "most_disputed_clades": [
            {
                "size": index.size[node],
                "species_1": evidence.names[index.first[node]],
                "species_2": evidence.names[index.last[node]],
                "sources_for": dispute.sources_for,
                "sources_for_rival": dispute.sources_against,
                "p": _rounded(dispute.p),
            }
            for node, dispute in worst[:MOST_LISTED]
        ],
    }


def _rounded(p: float) -> float:
    return float(f"{p:.{quartets.DIGITS}g}")
