"""What `on_conflict=coalescent` adds to the results. docs/coalescent.md defines it."""

from __future__ import annotations

from math import isnan
from typing import TYPE_CHECKING

from cladeweave._output.results.columns import Column, numbers_at
from cladeweave._trees.arrays import Ints, Reals

if TYPE_CHECKING:
    from cladeweave._solve.policies.coalescent.quartets.support import QuartetSupport

DIGITS = 6
_KEYS = ("q1", "q2", "q3", "effective_genes", "local_posterior", "coalescent_length")


def _by_key(support: QuartetSupport) -> dict[str, Reals]:
    values = (support.q1, support.q2, support.q3, support.genes, support.posterior, support.length)
    return dict(zip(_KEYS, values, strict=True))


def node_columns(support: QuartetSupport | None, nodes: Ints) -> dict[str, Column]:
    if support is None:
        return dict.fromkeys(_KEYS, Column(len(nodes)))
    return {key: numbers_at(values, nodes, DIGITS) for key, values in _by_key(support).items()}


def annotation(support: QuartetSupport, node: int) -> str:
    known = ((key, v[node]) for key, v in _by_key(support).items() if not isnan(v[node]))
    return "".join(f",{key}={value:.{DIGITS}g}" for key, value in known)


def score(support: QuartetSupport | None) -> float | None:
    return None if support is None or isnan(support.score) else round(support.score, DIGITS)
