"""The tables about single genes. docs/discordance.md defines them."""

from __future__ import annotations

from math import nan

from cladeweave._evidence.evidence import Evidence
from cladeweave._output.results import quartets
from cladeweave._output.results.cells import Cells, Table
from cladeweave._output.results.columns import Column, Counts, Words, choices, numbers_at, texts
from cladeweave._trees import arrays
from cladeweave._trees.arrays import gather

DIGITS = 4
_SHARES = ("q1", "q2", "q3")
_TIE = 1 - 1e-9


def outliers(evidence: Evidence, cells: Cells) -> Table:
    """A row for each tip, or else for the whole tree."""
    catalog = evidence.collection.catalog
    tips = [
        (outlier, name, label)
        for outlier in evidence.outliers
        for name, label in zip(outlier.species or [""], outlier.labels or [""], strict=True)
    ]
    found = [outlier for outlier, _, _ in tips]
    scores, lengths, rows = arrays.reals(0, 0), arrays.reals(0, 0), arrays.count(0, len(found))
    scores.extend(outlier.score for outlier in found)
    lengths.extend(nan if outlier.length is None else outlier.length for outlier in found)
    return {
        "tree": texts([catalog.id_as_read(outlier.tree) for outlier in found]),
        "species": texts([name for _, name, _ in tips]),
        "reason": texts([outlier.reason for outlier in found]),
        "score": numbers_at(scores, rows, DIGITS),
        "length": numbers_at(lengths, rows, DIGITS),
        "action": texts(["dropped" if outlier.is_dropped else "kept" for outlier in found]),
        "label": texts([label for _, _, label in tips]),
        "other_trees": texts([",".join(outlier.other_trees) for outlier in found]),
    }


def gene_votes(evidence: Evidence, cells: Cells) -> Table:
    votes = evidence.gene_votes
    if votes is None or evidence.quartets is None:
        return dict.fromkeys(("clade", "tree", "favours", "joins", *_SHARES), Column(0))
    favoured = arrays.ints_of(map(_favoured, zip(*votes.shares, strict=True)))
    places = {node: place for place, node in enumerate(dict.fromkeys(votes.node))}
    joined = [text for node in places for text in (*quartets.resolutions(evidence, node), "")]
    rows = arrays.count(0, len(favoured))
    return {
        "clade": Counts(gather(evidence.clades.number, votes.node), clade_ids=True),
        "tree": Words(votes.tree, cells.tree_ids),
        "favours": choices(favoured, (*_SHARES, "tie")),
        "joins": choices(
            arrays.ints_of(
                4 * places[node] + own for node, own in zip(votes.node, favoured, strict=True)
            ),
            joined,
        ),
        **{
            key: numbers_at(own, rows, DIGITS)
            for key, own in zip(_SHARES, votes.shares, strict=True)
        },
    }


def _favoured(shares: tuple[float, ...]) -> int:
    second, best = sorted(shares)[1:]
    return 3 if second > best * _TIE else shares.index(best)
