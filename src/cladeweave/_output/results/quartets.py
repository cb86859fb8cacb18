"""What `on_conflict=coalescent` adds to the results. docs/coalescent.md defines it."""

from __future__ import annotations

from math import isnan
from typing import TYPE_CHECKING

from cladeweave._evidence.evidence import Evidence
from cladeweave._output.results.columns import Column, Counts, choices, numbers_at, texts
from cladeweave._quartets.discordance import READINGS
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather, gather_reals

if TYPE_CHECKING:
    from cladeweave._quartets.support import QuartetSupport

DIGITS = 6
_SUPPORT = {
    "q1": "q1", "q2": "q2", "q3": "q3", "effective_genes": "genes",
    "local_posterior": "posterior", "coalescent_length": "length",
}  # fmt: skip
_DISCORDANCE = ("gcf", "gdf1", "gdf2", "gdfp", "gn", "imbalance_p", "polytomy_p")
_WORDS = ("reading", "q2_joins", "q3_joins")


def node_columns(support: QuartetSupport | None, nodes: Ints) -> dict[str, Column]:
    if support is None:
        return dict.fromkeys(_SUPPORT, Column(len(nodes)))
    return {
        key: numbers_at(getattr(support.values, field), nodes, DIGITS)
        for key, field in _SUPPORT.items()
    }


def discordance_columns(evidence: Evidence, nodes: Ints) -> dict[str, Column]:
    if (support := evidence.quartets) is None:
        return dict.fromkeys((*_DISCORDANCE, *_WORDS), Column(len(nodes)))
    columns = {key: numbers_at(getattr(support.values, key), nodes, DIGITS) for key in _DISCORDANCE}
    counts = arrays.ints_of(
        -1 if isnan(n) else round(n) for n in gather_reals(support.values.gn, nodes)
    )
    joined = [resolutions(evidence, node) for node in nodes]
    return {
        **columns,
        "gn": Counts(counts),
        "reading": choices(gather(support.reading, nodes), READINGS),
        "q2_joins": texts([own[1] for own in joined]),
        "q3_joins": texts([own[2] for own in joined]),
    }


def resolutions(evidence: Evidence, node: int) -> tuple[str, str, str]:
    """The two groups that q1, q2 and q3 each join, in words."""
    assert evidence.quartets is not None
    if evidence.quartets.reading[node] < 0:
        return "", "", ""
    first, second, beside = groups_around(evidence, node)
    return f"{first} + {second}", f"{first} + {beside}", f"{second} + {beside}"


def groups_around(evidence: Evidence, node: int) -> tuple[str, str, str]:
    """The child that q2 takes out of the clade, the one that q3 takes, and their neighbour."""
    support, own = evidence.quartets, f"c{evidence.clades.number[node]}"
    assert support is not None

    def name(group: int, otherwise: str) -> str:
        if group < 0:
            return otherwise
        index, names = evidence.clades, evidence.names
        if index.size[group] == 1:
            return names[index.first[group]]
        span = f"{names[index.first[group]]} to {names[index.last[group]]}"
        return f"c{index.number[group]} ({evidence.clade_names.get(group, span)})"

    return (
        name(support.in_q2[node], f"the rest of {own}"),
        name(support.in_q3[node], f"the rest of {own}"),
        name(support.beside[node], f"the siblings of {own}"),
    )


def annotation(support: QuartetSupport, node: int) -> str:
    values = ((key, getattr(support.values, field)[node]) for key, field in _SUPPORT.items())
    return "".join(f",{key}={value:.{DIGITS}g}" for key, value in values if not isnan(value))


def score(value: float) -> float | None:
    return None if isnan(value) else round(value, DIGITS)
